// Opening hours as OpenStreetMap specifies them: rules of days, times and a state, of which each overrides the earlier.
#include <algorithm>

#include "io/cells/hours.hpp"
#include "io/cells/spans.hpp"

namespace rondo::io {
namespace {

constexpr std::size_t most_seasons = 200;
constexpr Minutes midnight(24 * 60);

std::vector<Window> joined(std::vector<Window> windows, const std::vector<Window>& more) {
  windows.insert(windows.end(), more.begin(), more.end());
  std::ranges::sort(windows, {}, &Window::from);
  std::vector<Window> apart;
  for (const Window window : windows) {
    if (apart.empty() || window.from > apart.back().to) apart.push_back(window);
    apart.back().to = std::max(apart.back().to, window.to);
  }
  return apart;
}

class RuleReader {
 public:
  explicit RuleReader(std::string_view text) : scanner_(without_comments(text)) {}

  std::optional<OpeningRules> read() {
    for (bool adds = false; !scanner_.ends();) {
      if (!read_rule(adds) || hours_.seasons.size() > most_seasons) return std::nullopt;
      adds = scanner_.take({","});
      // A fallback rule can only be a comment.
      if (scanner_.take({"||"}) && !scanner_.ends()) return std::nullopt;
      if (!adds && !scanner_.take({";"}) && !scanner_.ends()) return std::nullopt;
    }
    if (!has_opened_) return has_closed_ ? open_otherwise() : std::nullopt;
    return OpeningRules{std::move(hours_), needs_rules_};
  }

 private:
  struct Closure {
    DateRule days;
    std::vector<Window> times;
  };

  std::string without_comments(std::string_view text) {
    std::string rest;
    for (bool is_comment = false; const char letter : text) {
      if (letter == '"') is_comment = !is_comment;
      if (letter != '"' && !is_comment) rest += letter;
    }
    if (rest.size() < text.size()) note("has a comment, which is not used");
    return rest;
  }

  void note(std::string doubt) {
    hours_.doubt = std::move(doubt);
    needs_rules_ = true;
  }

  /// Whoever says only when it is closed is open at all other times.
  std::optional<OpeningRules> open_otherwise() {
    hours_ = {{Window{}}, {}, hours_.doubt};
    for (const auto& [days, times] : closures_) close(days, times);
    return OpeningRules{std::move(hours_), needs_rules_};
  }

  bool take_holidays() {
    const bool has_any = scanner_.take({"ph", "sh"});
    if (has_any) hours_.doubt = holiday_doubt;
    return has_any;
  }

  /// Gives no weekdays for a rule that is about holidays alone.
  DateRule scan_days() {
    std::optional<DateRule> days = scanner_.attempt([&] { return scan_date_rule(scanner_); });
    const bool is_listed = days && scanner_.attempt([&] { return scanner_.take({","}) && take_holidays(); });
    if (!is_listed && !take_holidays()) return days.value_or(DateRule());
    std::optional<DateRule> more;
    while (scanner_.attempt(
        [&] { return scanner_.take({","}) && (take_holidays() || (more = scan_date_rule(scanner_))); })) {
    }
    // "PH Sa" is a holiday that falls on a Saturday.
    if (scanner_.attempt([&] { return scan_date_rule(scanner_); })) needs_rules_ = true;
    if (is_listed && more) {
      for (int weekday = 0; weekday < days_in_week; ++weekday) days->turns[weekday] |= more->turns[weekday];
    }
    return is_listed ? *days : more ? days.value_or(DateRule()) & *more : DateRule::on({});
  }

  bool read_rule(bool adds) {
    const std::size_t before = scanner_.rest().size();
    const DateRule days = scan_days();
    const bool has_days = scanner_.rest().size() < before;
    scanner_.take({":"});
    SpanReader spans(scanner_, has_days);
    const std::optional<std::vector<Window>> times =
        scanner_.sees({"off", "closed", "unknown"}) ? std::nullopt : scanner_.attempt([&] { return spans.day(); });
    if (!spans.doubt.empty()) hours_.doubt = spans.doubt;
    const bool is_off = scanner_.take({"off", "closed"});
    const bool is_unknown = !is_off && scanner_.take({"unknown"});
    if (is_unknown) note("has hours that are unknown, which are taken as open");
    const bool says_open = !is_off && scanner_.take({"open"});
    // In "Jul 8-18" the figures may be dates or hours.
    if (!times && !is_off && !is_unknown &&
        (!has_days || days.is_brief() || days.text().find(" to ") != std::string::npos))
      return false;
    needs_rules_ = needs_rules_ || !days.is_weekly() || (times && (is_off || says_open));
    if (days.weekdays().none()) return true;
    const std::vector<Window> windows = times.value_or(std::vector<Window>(1));
    if (is_off) {
      close(days, closures_.emplace_back(Closure{days, windows}).times);
      return has_closed_ = true;
    }
    change(
        days, [&](const std::vector<Window>& old) { return joined(adds ? old : std::vector<Window>(), windows); },
        !adds);
    if (has_days && days.is_weekly()) open_next_morning(days.weekdays(), windows);
    return has_opened_ = true;
  }

  void close(const DateRule& days, const std::vector<Window>& times) {
    const auto rest_of = [&](std::vector<Window> windows) {
      for (const Window time : times) windows = without(windows, time);
      return windows;
    };
    change(days, rest_of, rest_of({Window{}}).empty());
  }

  /// A span past midnight belongs to both days.
  void open_next_morning(Weekdays weekdays, const std::vector<Window>& windows) {
    const Minutes end = windows.empty() ? Minutes(0) : windows.back().to;
    if (end <= midnight || end == Minutes::unlimited()) return;
    needs_rules_ = true;
    change(
        DateRule::on((weekdays << 1) | (weekdays >> (days_in_week - 1))),
        [&](const std::vector<Window>& old) {
          return joined(old, {{Minutes(0), end - midnight}});
        },
        false);
  }

  /// Gives these days the hours that `next` makes of their old ones. One that `replaces` them does not look at those.
  template <class Next>
  void change(const DateRule& days, Next next, bool replaces) {
    const auto seasons = hours_.seasons;
    const auto add = [&](DateRule rule, const std::vector<Window>& old) {
      if (rule.weekdays().any()) hours_.seasons.emplace_back(std::move(rule), next(old));
    };
    if (replaces && !days.is_weekly()) return add(days, {});
    for (int weekday = 0; weekday < days_in_week; ++weekday) {
      if (!days.is_weekly())
        add(days & DateRule::on(Weekdays().set(weekday)), hours_.on(weekday));
      else if (days.weekdays()[weekday])
        hours_.weekdays[weekday] = next(hours_.on(weekday));
    }
    for (const auto& [rule, windows] : seasons) add(rule & days, windows);
  }

  Hours hours_;
  /// Whether the text says something that a plain list of days and hours cannot.
  bool needs_rules_ = false;
  bool has_opened_ = false;
  bool has_closed_ = false;
  std::vector<Closure> closures_;
  Scanner scanner_;
};

}  // namespace

std::optional<OpeningRules> read_opening_rules(std::string_view text) { return RuleReader(text).read(); }

}  // namespace rondo::io
