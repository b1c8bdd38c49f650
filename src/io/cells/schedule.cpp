#include "io/cells/schedule.hpp"

#include <fmt/core.h>

#include "base/limits.hpp"
#include "io/words/lexicon.hpp"
#include "io/words/recurrence.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr std::size_t most_phases = 400;
constexpr std::size_t longest_phase = 400;

/// Home care writes "2wk3" for two visits a week for three weeks.
std::optional<Schedule> read_shorthand(std::string_view text) {
  Schedule schedule;
  const std::string plain = replace_all(simplify(text), "then", " ");
  for (const std::string_view word : split(plain, " ,;")) {
    Scanner scanner(word);
    const int times = to_whole(scanner.digits());
    const int period = scanner.take({"wk", "w"})   ? Frequency::week
                       : scanner.take({"mo", "m"}) ? Frequency::month
                       : scanner.take({"d"})       ? 1
                                                   : 0;
    const int count = to_whole(scanner.digits());
    if (times < 1 || times > period || count < 1 || count > limits::days || !scanner.done()) return std::nullopt;
    schedule.phases.push_back(
        {.rate = Frequency{1.0 * times, period}, .days = count * period, .follows = !schedule.phases.empty()});
  }
  return schedule.phases.empty() ? std::nullopt : std::optional(std::move(schedule));
}

bool scan_length(Scanner& scanner, Phase& phase) {
  if (!scanner.take({"for", "x"}) || phase.days > 0 || phase.visits > 0) return false;
  scanner.skip({"the", "first", "next"});
  int count = scanner.take({"a"}) ? 1 : 0;
  for (int number = 1; const std::string_view word : {"one", "two", "three", "four", "five", "six", "seven", "eight"})
    count = count == 0 && scanner.take({word}) ? number : (++number, count);
  if (count == 0) count = scanner.sees({"week", "month"}) ? 1 : to_whole(scanner.digits());
  if (count < 1 || count > limits::days_back) return false;
  if (scanner.take({"visits", "visit", "times"})) return (phase.visits = count) > 0;
  const int unit = scanner.take({"days", "day"})                  ? 1
                   : scanner.take({"weeks", "week", "wks", "wk"}) ? Frequency::week
                   : scanner.take({"months", "month"})            ? Frequency::month
                                                                  : 0;
  return (phase.days = count * unit) > 0;
}

/// Takes one of the things that say when a phase holds.
bool scan_limit(Scanner& scanner, Phase& phase) {
  const auto date_after = [&](std::initializer_list<std::string_view> words, std::optional<Date>& date) {
    return !date &&
           (date = scanner.attempt([&] { return scanner.take(words) ? scan_date(scanner, {}) : std::nullopt; }));
  };
  if (date_after({"from", "starting on", "starting", "since", "beginning"}, phase.from) ||
      date_after({"until", "till", "to", "through", "-"}, phase.until) ||
      scanner.attempt([&] { return scan_length(scanner, phase); }))
    return true;
  if (!phase.rate && !phase.until && date_after({"on"}, phase.from)) return (phase.until = phase.from).has_value();
  const bool takes_weekdays = scanner.take({"only"});
  scanner.take({"in", "during"});
  const std::optional<DateRule> when = scan_date_rule(scanner);
  if (!when || (when->spans.empty() && !takes_weekdays)) return false;
  scanner.take({"only"});
  phase.when = phase.when & *when;
  return true;
}

/// The limits stand after the frequency, or before it.
std::optional<Phase> join(std::string_view rate, std::string_view limits, bool limits_lead) {
  Phase phase;
  const auto take_limits = [&] {
    Scanner scanner(limits);
    do {
      scanner.skip({",", "(", ")", ":"});
    } while (!scanner.ends() && scanner.attempt([&] { return scan_limit(scanner, phase); }));
    return scanner.ends();
  };
  try {
    if (!take_limits() || (limits_lead && limits.empty())) return std::nullopt;
    const bool is_dated = phase.from && phase.from == phase.until;
    phase.rate = read_frequency(trim(rate), "");
    return is_dated && phase.rate ? std::nullopt : std::optional(std::move(phase));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<Phase> read_phase(std::string_view text) {
  if (text.size() > longest_phase) return std::nullopt;
  for (const bool limits_lead : {false, true}) {
    for (std::size_t cut = text.size(); cut > 0; --cut) {
      if (cut < text.size() && text[cut] != ' ') continue;
      const std::string_view head = text.substr(0, cut);
      const std::string_view tail = text.substr(cut);
      if (limits_lead && tail.empty()) continue;
      if (auto phase = limits_lead ? join(tail, head, true) : join(head, tail, false)) return phase;
    }
  }
  return std::nullopt;
}

std::optional<Schedule> read_phases(std::string_view text) {
  const std::string marked = replace_all(replace_all(simplify(text), " then ", ";>"), ",;", ";");
  Schedule schedule;
  for (std::string_view part : split(marked, ";\n")) {
    bool follows = part.starts_with('>');
    part.remove_prefix(follows ? 1 : 0);
    for (const std::string_view own : read_phase(part) ? std::vector{part} : split(part, ",")) {
      std::optional<Phase> phase = schedule.phases.size() < most_phases ? read_phase(own) : std::nullopt;
      if (!phase || (follows && schedule.phases.empty())) return std::nullopt;
      phase->follows = std::exchange(follows, false);
      schedule.phases.push_back(std::move(*phase));
    }
  }
  return schedule.phases.empty() ? std::nullopt : std::optional(std::move(schedule));
}

void require_sense(const Schedule& schedule, std::string_view cell) {
  int unlimited = 0;
  for (const Phase* before = nullptr; const Phase& phase : schedule.phases) {
    if (phase.from && phase.until && *phase.until < *phase.from) not_understood(cell, "the earlier date first");
    if (phase.follows && !phase.from && before->days == 0 && before->visits == 0 && !before->until && before->rate)
      not_understood(cell, R"(how long each phase before a "then" lasts, as in weekly for 4 weeks, then monthly)");
    unlimited += phase == Phase{phase.rate} && (!phase.rate || phase.rate->weekdays.empty()) ? 1 : 0;
    before = &phase;
  }
  if (unlimited > 1) not_understood(cell, "one frequency, or when each holds, as in weekly Apr-Oct; monthly Nov-Mar");
}

}  // namespace

Schedule read_schedule(std::string_view text, std::string_view unit, int language) {
  if (std::optional<Schedule> shorthand = read_shorthand(text)) return std::move(*shorthand);
  std::string doubt;
  const std::string words = is_recurrence(text) ? recurrence_in_words(text, doubt) : std::string(text);
  try {
    return {{{read_frequency(words, unit, language)}}, doubt};
  } catch (const InputError& plain) {
    Schedule schedule = in_any_language(words, language, [&](std::string_view english_words) {
      std::optional<Schedule> own = read_phases(english_words);
      if (!own || own->is_plain()) throw InputError("", plain.complaint());
      return std::move(*own);
    });
    require_sense(schedule, text);
    schedule.doubt = std::move(doubt);
    return schedule;
  }
}

std::string schedule_text(const Schedule& schedule) {
  std::string text;
  for (const Phase& phase : schedule.phases) {
    text += text.empty() ? "" : phase.follows ? ", then " : "; ";
    text += phase.rate ? frequency_text(*phase.rate) : "once";
    if (phase.when != DateRule()) text += " only " + phase.when.text();
    if (phase.from) text += (phase.from == phase.until && !phase.rate ? " on " : " from ") + format_date(*phase.from);
    if (phase.until && (phase.from != phase.until || phase.rate)) text += " until " + format_date(*phase.until);
    if (phase.days > 0) text += fmt::format(" for {} days", phase.days);
    if (phase.visits > 0) text += fmt::format(" for {} visits", phase.visits);
  }
  return text;
}

}  // namespace rondo::io
