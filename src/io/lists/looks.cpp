#include "io/lists/looks.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "base/error.hpp"
#include "io/cells/hours.hpp"
#include "io/cells/quantities.hpp"
#include "io/cells/schedule.hpp"
#include "io/cells/values.hpp"
#include "io/lists/row.hpp"
#include "io/words/address_parts.hpp"
#include "io/words/lexicon.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr std::size_t sampled_cells = 48;
constexpr std::size_t longest_telling_cell = 400;

/// Telephone numbers and postcodes have dashes too, but are not on the quarter of an hour.
bool looks_like_hours(const table::Cell& cell, const Locale& locale) {
  if (std::ranges::none_of(cell.text, is_digit) || parse_number(cell.text)) return false;
  const Hours hours = read_hours(cell.text, locale.language);
  const auto is_round = [](Window window) {
    return std::fmod(window.from.value(), 15) == 0 && std::fmod(window.to.value(), 15) == 0;
  };
  return cell.text.find_first_not_of("0123456789- ") != std::string::npos || std::ranges::all_of(hours.usual, is_round);
}

/// Throws InputError where a reader does.
bool has_look(const table::Cell& cell, Look look, const Locale& locale) {
  const std::string& text = cell.text;
  const bool has_digits = std::ranges::any_of(text, is_digit);
  const bool has_letters = std::ranges::any_of(simplify(text), is_letter);
  switch (look) {
    case Look::place: {
      const std::optional<Point> point = has_digits ? parse_coordinates(text) : std::nullopt;
      const auto is_fine = [](double degrees) { return degrees != std::floor(degrees); };
      return point && std::abs(point->y) <= 90 && std::abs(point->x) <= 180 && (is_fine(point->x) || is_fine(point->y));
    }
    case Look::clock:
      return (text.find(':') != std::string::npos || lowercase(text).ends_with('m')) &&
             read_clock(cell) >= Minutes(4 * 60);
    case Look::hours:
      return looks_like_hours(cell, locale);
    case Look::weekdays:
      return has_letters && !has_digits && !read_selectors(text, locale).empty();
    case Look::frequency:
      return has_letters &&
             read_schedule(text, "", locale.language).phases.front().rate.value_or(Frequency{0}).times > 0;
    case Look::duration:
      // A house may have the number 12h.
      return has_digits && (text.find_first_of(": ") != std::string::npos || text.ends_with("min")) &&
             read_duration(cell, locale) < 4 * 60;
    case Look::load:
      return has_digits && text.size() > 3 && find_load_unit(read_amounts(cell, locale).front().unit) != nullptr;
    default:
      return false;
  }
}

bool is_date(const table::Cell& cell) {
  Scanner scanner(cell.text);
  return scan_date(scanner, {.decimal_mark = {}, .day_first = true}) && scanner.ends();
}

bool is_season(const table::Cell& cell) {
  const std::optional<DateRule> rule = parse_date_rule(cell.text);
  return rule && !rule->spans.empty() && !rule->is_brief();
}

/// Degrees have many decimals, and those of one firm lie close together.
bool are_degrees(const Sample& sample) {
  const double first = parse_number(sample.items.front().cell.text).value_or(0);
  return sample.items.size() > 1 && std::abs(first) > 1 && std::abs(first) <= 180 &&
         sample.share([&](const table::Cell& cell) {
           const std::size_t point = cell.text.find('.');
           return point != std::string::npos && cell.text.size() > point + 4 &&
                  std::abs(parse_number(cell.text).value_or(1e3) - first) < 3;
         }) > 0.8;
}

bool splits_list(const Sample& sample, const std::string& header) {
  constexpr std::size_t most_names = 12;
  constexpr std::size_t longest_name = 30;
  const bool takes_numbers =
      says_any(header, {"route", "round", "tour", "crew", "team", "zone", "area", "region", "group"});
  const auto is_name = [&](const table::Cell& cell) {
    return cell.text.size() <= longest_name && (parse_number(cell.text) ? takes_numbers : !parse_flag(cell.text));
  };
  const auto repeated = std::ranges::count_if(sample.items, [](const Sample::Item& item) { return item.count > 1; });
  return sample.items.size() <= most_names && repeated > 1 && 4 * repeated >= 3 * std::ssize(sample.items) &&
         sample.share(is_name) == 1 && address_part_of(header) == address_parts.size();
}

struct LookNames {
  std::string_view field;
  std::string_view plural;
};

constexpr std::array<LookNames, 8> look_names{{{"meta", "text"},
                                               {"coordinates", "places"},
                                               {"opens", "times of day"},
                                               {"windows", "opening hours"},
                                               {"visit_days", "days of the week"},
                                               {"frequency", "frequencies"},
                                               {"service", "durations"},
                                               {"demand", "loads"}}};

}  // namespace

Sample::Sample(std::span<const table::Row> rows, std::size_t column) {
  // A column with few different cells is not counted to its end.
  int counted = 0;
  for (auto row = rows.begin(); row != rows.end() && items.size() < sampled_cells && counted < 5000; ++row) {
    const table::Cell& cell = (*row)[column];
    if (cell.empty()) continue;
    ++counted;
    const auto same = std::ranges::find_if(items, [&](const Item& item) { return item.cell.text == cell.text; });
    if (same != items.end()) {
      ++same->count;
    } else if (!says_nothing(cell, ValueType::depot)) {
      items.push_back({cell, 1, row->number});
    }
  }
}

Look look_of(const Sample& sample, const Locale& locale) {
  // One or two codes such as SA and WE may be anything.
  const auto is_telling = [](const Sample::Item& item) { return item.cell.text.size() > 2; };
  if (sample.items.size() < 3 && std::ranges::none_of(sample.items, is_telling)) return Look::plain;
  for (std::size_t index = 1; index < look_names.size(); ++index) {
    const auto look = static_cast<Look>(index);
    int misses = 0;
    const auto passes = [&](const table::Cell& cell) {
      try {
        if (misses < 8 && cell.text.size() <= longest_telling_cell && !parse_number(cell.text) &&
            has_look(cell, look, locale)) {
          misses = 0;
          return true;
        }
      } catch (const InputError&) {
        // It looks like something else.
      }
      ++misses;
      return false;
    };
    if (sample.share(passes) > 0.5) return look;
  }
  return Look::plain;
}

std::optional<Hint> hint_of(const Sample& sample, const std::string& header, const Locale& locale) {
  if (sample.items.empty()) return std::nullopt;
  const auto example = [&](auto is_so) {
    const auto item = std::ranges::find_if(sample.items, is_so, &Sample::Item::cell);
    return item == sample.items.end() ? "" : item->cell.text;
  };
  const auto state_of = [](const table::Cell& cell) {
    return parse_flag(cell.text) ? std::nullopt : parse_activity(cell.text);
  };
  const auto is_live = [&](const table::Cell& cell) { return state_of(cell) == true; };
  const auto is_depot = [](const table::Cell& cell) { return english_for(cell.text) == "depot"; };
  const auto is_number = [](const table::Cell& cell) { return parse_number(cell.text).has_value(); };
  const auto is_minutes = [](const std::string& word) {
    return word.size() > 2 && word != "min" && minutes_in(word) == 1;
  };
  const std::string& first = sample.items.front().cell.text;
  if (std::string gone = example([&](const table::Cell& cell) { return state_of(cell) == false; }); !gone.empty())
    return Hint{"active", "states", std::move(gone)};
  if (const double live = sample.share(is_live); live >= 0.5 && live < 1)
    return Hint{"active", "states", example(std::not_fn(is_live))};
  if (const double depots = sample.share(is_depot); depots > 0 && depots <= 0.5)
    return Hint{"type", "kinds of places", example(is_depot)};
  if (sample.share(is_date) > 0.5) return Hint{"visit_days", "dates", example(is_date)};
  if (sample.share(is_season) > 0.5) return Hint{"visits.days", "seasons", example(is_season)};
  if (are_degrees(sample))
    return Hint{std::abs(parse_number(first).value_or(0)) > 90 ? "lon" : "lat", "degrees", first};
  if (sample.share(is_number) > 0.5 && std::ranges::any_of(english_words_of(header, locale.language), is_minutes))
    return Hint{"service", "minutes", example(is_number)};
  if (splits_list(sample, header)) return Hint{"vehicles", "a few names that split the list", first};
  return std::nullopt;
}

bool suits(Look look, ValueType type) {
  using enum ValueType;
  switch (look) {
    case Look::place:
      return type == coordinates;
    case Look::clock:
      return type == opens || type == closes;
    case Look::hours:
      return type == hours || type == pause || type == span;
    case Look::weekdays:
      return type == visit_days || type == frequency || type == days;
    case Look::frequency:
      return type == frequency;
    default:
      return false;
  }
}

std::string_view field_for(Look look) { return look_names[static_cast<int>(look)].field; }

std::string_view name_of(Look look) { return look_names[static_cast<int>(look)].plural; }

}  // namespace rondo::io
