#include "io/lists/judge.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "io/words/date_rule.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

using table::Cell;

bool is_free_text(ValueType type) {
  return type == ValueType::text || type == ValueType::depot || type == ValueType::role;
}

bool is_figures(ValueType type) { return type == ValueType::load || type == ValueType::duration; }

std::string remedy_for(std::string_view field, std::string_view header) {
  return fmt::format("add {} to use it, or {} to say that it does not matter", column_flag(field, header),
                     column_flag("meta", header));
}

/// Whether a header says that the lowest number goes first, as "1 = highest" does.
bool ranks_upwards(std::string_view header) {
  std::vector<std::string_view> words = split(header, " ()[]=:,;-/");
  std::erase_if(words, [](std::string_view word) {
    return Scanner::is_one_of(word, {"is", "the", "goes", "number", "priority"});
  });
  const auto is_top = [](std::string_view word) {
    return Scanner::is_one_of(word, {"high", "highest", "higher", "top", "most", "more", "first", "urgent", "best",
                                     "hoch", "hochste", "hoog", "hoogste", "haute", "alta"});
  };
  const auto is_least = [](std::string_view word) {
    return Scanner::is_one_of(word, {"0", "1", "lower", "smaller", "smallest"});
  };
  return (words.size() > 1 && is_top(words[0]) && words[1] == "1") ||
         std::ranges::adjacent_find(words, [&](auto one, auto next) { return is_least(one) && is_top(next); }) !=
             words.end();
}

class Judge {
 public:
  Judge(const Sample& sample, const std::string& header, const Locale& locale, const FleetNames& fleet)
      : sample_(sample), header_(header), style_{locale, true}, fleet_(fleet) {}

  Verdict decide(std::vector<Meaning>& meanings) {
    const auto is_likely = [](const Meaning& meaning) { return meaning.certainty != Certainty::possible; };
    const auto first = std::ranges::find_if(
        meanings, [&](const Meaning& one) { return is_likely(one) && (sample_.items.empty() || fits(one)); });
    const auto evident =
        std::ranges::find_if(meanings, [&](const Meaning& one) { return !is_likely(one) && is_evident(one); });
    if (evident != meanings.end() && (first == meanings.end() || is_free_text(first->field->type))) return {*evident};
    if (first != meanings.end() && evident != meanings.end() && evident->field->type == ValueType::pause) {
      return {*first, fmt::format("{} is read as days of the plan; for hours, add {}", example(),
                                  column_flag(evident->field->path, header_))};
    }
    if (first != meanings.end()) return {*first};
    if (!meanings.empty() && insists(meanings.front())) return {meanings.front()};
    return {std::nullopt, sample_.items.empty() ? "" : doubt_about(meanings)};
  }

 private:
  Look look() {
    if (!look_) look_ = look_of(sample_, style_.locale);
    return *look_;
  }

  std::string example() const { return in_quotes(sample_.items.front().cell.text); }

  /// What is wrong with the cell in this meaning, or nothing.
  std::string fault_of(const Cell& cell, const Meaning& meaning) {
    try {
      builder_.begin(0);
      builder_.add(cell, meaning);
      return {};
    } catch (const InputError& error) {
      return error.what();
    }
  }

  bool names_vehicles() const {
    return sample_.share([&](const Cell& cell) {
      const auto names = split(cell.text, ",;|\n");
      return !names.empty() && fleet_.contains(simplify(names.front()));
    }) >= 0.5;
  }

  /// "Delivery time" over 10:30 is no visit of ten hours.
  bool is_clock_for_duration(const Meaning& meaning) {
    return meaning.field->path == "service" && meaning.certainty != Certainty::sure && look() == Look::clock;
  }

  bool fits(const Meaning& meaning) {
    if (is_free_text(meaning.field->type)) return true;
    if (meaning.field->path == "vehicles" && meaning.certainty != Certainty::sure) return names_vehicles();
    if (is_clock_for_duration(meaning)) return false;
    // A small number under a header that may be a time or a day is no date.
    const bool needs_date = meaning.certainty != Certainty::sure &&
                            (meaning.field->type == ValueType::day || meaning.field->type == ValueType::past_day);
    return sample_.share([&](const Cell& cell) {
      return fault_of(cell, meaning).empty() && (!needs_date || cell.text.size() > 3);
    }) >= 0.5;
  }

  bool is_evident(const Meaning& meaning) {
    if (meaning.field->path == "vehicles") return names_vehicles();
    return suits(look(), meaning.field->type) && fits(meaning);
  }

  /// Whether cells that do not fit are errors, rather than a sign that the column is about something else.
  bool insists(const Meaning& meaning) {
    const ValueType type = meaning.field->type;
    const bool has_figures = sample_.share([](const Cell& cell) {
      return cell.kind != Cell::Kind::text || cell.text.find_first_of("0123456789#=") <= 1;
    }) >= 0.5;
    if (meaning.certainty == Certainty::sure) return has_figures || !is_figures(type);
    return meaning.certainty == Certainty::plausible && has_figures &&
           (is_figures(type) || type == ValueType::frequency) && look() == Look::plain;
  }

  /// Whether it is worth asking if the column has this meaning.
  bool is_worth_asking(const Meaning& meaning) {
    const ValueType type = meaning.field->type;
    if (meaning.field->path == "vehicles") return sample_.items.size() > 1;
    if (type == ValueType::active)
      return sample_.share([](const Cell& cell) { return parse_activity(cell.text) == false; }) > 0;
    // Nearly any column of small numbers can be read as days, hours or coordinates, and a lone X is any letter.
    const bool takes_any_number = type == ValueType::visit_days || type == ValueType::opens ||
                                  type == ValueType::closes || type == ValueType::number || type == ValueType::weeks ||
                                  type == ValueType::closed;
    const auto is_bare = [](const Cell& cell) { return parse_number(cell.text).has_value(); };
    return !is_free_text(type) && (!takes_any_number || sample_.share(is_bare) <= 0.5) && fits(meaning);
  }

  std::string doubt_about(std::span<const Meaning> meanings) {
    const auto remedy = [&](std::string_view field) { return remedy_for(field, header_); };
    if (look() != Look::plain) {
      const auto suited = std::ranges::find_if(meanings, [&](const Meaning& one) { return is_worth_asking(one); });
      return fmt::format("is not used, but its cells look like {}, such as {}; {}", name_of(look()), example(),
                         remedy(suited != meanings.end() ? suited->field->path : field_for(look())));
    }
    for (const Meaning& meaning : meanings) {
      if (!is_worth_asking(meaning)) continue;
      const std::string unit = meaning.unit.empty() ? "" : fmt::format(" ({})", meaning.unit);
      return fmt::format("is not used, but may be the field {}, with cells such as {}; {}", meaning.field->path,
                         example(), remedy(std::string(meaning.field->path) + unit));
    }
    if (meanings.empty() || meanings.front().certainty == Certainty::possible) return {};
    for (const Sample::Item& item : sample_.items) {
      if (const std::string fault = fault_of(item.cell, meanings.front()); !fault.empty()) {
        return fmt::format("is not used, since its cells cannot be read as {} (row {}: {}); mend them, or add {}",
                           meanings.front().field->path, item.row, fault, column_flag("meta", header_));
      }
    }
    return fmt::format("is not used, but may be the field {}; {}", meanings.front().field->path,
                       remedy(meanings.front().field->path));
  }

  const Sample& sample_;
  const std::string& header_;
  ListStyle style_;
  RecordBuilder builder_{style_};
  const FleetNames& fleet_;
  std::optional<Look> look_;
};

}  // namespace

Verdict judge_column(std::vector<Meaning> meanings, const Sample& sample, const std::string& header,
                     const Locale& locale, const FleetNames& fleet) {
  return Judge(sample, header, locale, fleet).decide(meanings);
}

Verdict judge_by_cells(const Sample& sample, const std::string& header, const Locale& locale) {
  const std::optional<Hint> hint = hint_of(sample, header, locale);
  if (!hint) return {};
  if (hint->field == "type" && says_any(header, {"type", "kind", "role", "category"})) {
    Meaning meaning = recognise("type", customer_fields()).value();
    meaning.rank = -1;
    return {std::move(meaning)};
  }
  return {std::nullopt, fmt::format("is not used, but its cells look like {}, such as {}; {}", hint->plural,
                                    in_quotes(hint->example), remedy_for(hint->field, header))};
}

std::string settle_wording(const std::string& header, Meaning& meaning) {
  const ValueType type = meaning.field->type;
  const std::string plain = simplify(header);
  if (type == ValueType::coordinates && std::min(plain.find("lon"), plain.find("lng")) < plain.find("lat") &&
      plain.find("lat") != std::string::npos)
    std::tie(meaning.unit, meaning.passed_over) = std::pair(longitude_first, "");
  if (type == ValueType::priority && ranks_upwards(plain))
    std::tie(meaning.unit, meaning.passed_over) = std::pair(lowest_first, "");
  // These take any unit, or say themselves that they do not know it.
  if (meaning.passed_over == meaning.unit &&
      (is_figures(type) || type == ValueType::frequency || type == ValueType::past_day ||
       type == ValueType::time_rule || type == ValueType::weekday || type == ValueType::priority))
    meaning.passed_over.clear();
  if (meaning.passed_over == meaning.unit) meaning.unit.clear();
  const auto is_telling = [](std::string_view word) {
    Scanner scanner(word);
    return scan_month(scanner) || scanner.take({"summer", "winter", "spring", "autumn", "season", "holiday", "holidays",
                                                "weekend", "old", "former", "previous", "not", "except"});
  };
  if (is_free_text(type) || (std::ranges::none_of(split(meaning.passed_over, " ,-/"), is_telling) &&
                             meaning.passed_over.find('=') == std::string::npos))
    return {};
  return fmt::format("is read as {}, with no regard to {}; if that is wrong, say it in the cells, or add {}",
                     meaning.field->path, in_quotes(meaning.passed_over), column_flag("meta", header));
}

std::string column_flag(std::string_view field, std::string_view header) {
  std::string choice = fmt::format("{}={}", field, header);
  std::ranges::replace_if(
      choice, [](unsigned char letter) { return letter < ' ' || letter == '"'; }, ' ');
  const bool is_plain = std::ranges::all_of(lowercase(choice), [](char letter) {
    return is_letter(letter) || is_digit(letter) || letter == '=' || letter == '_' || letter == '.';
  });
  return is_plain ? "--column " + choice : fmt::format("--column \"{}\"", choice);
}

}  // namespace rondo::io
