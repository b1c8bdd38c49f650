// Headers by their words, and the tables of docs/spreadsheets.md, which must be the vocabulary's own.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "io/bytes/files.hpp"
#include "io/cells/fields.hpp"
#include "io/sheets/parts.hpp"
#include "io/words/lexicon.hpp"
#include "io/words/units.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

std::string listed(std::span<const std::string_view> words, std::size_t most) {
  std::string text;
  for (const std::string_view word : words.first(std::min(most, words.size())))
    text.append(text.empty() ? "" : ", ").append(word);
  return text;
}

/// A field without another header has no row, but is named below the table.
std::string field_table(std::span<const Field> fields) {
  std::string table = "| field, or for example | cell |\n|---|---|\n";
  std::vector<std::string> others;
  for (const Field& field : fields) {
    if (field.type == ValueType::weekday && field.path != "mon") continue;
    const auto aliases = split(field.aliases, " ");
    const auto name_of = [](std::string_view alias) { return alias.substr(0, alias.find_first_of("=?")); };
    const auto other = std::ranges::find_if(aliases, [&](std::string_view alias) {
      return !alias.empty() && !alias.ends_with('!') && name_of(alias) != field.path;
    });
    if (other == aliases.end()) {
      others.push_back(fmt::format("`{}`", field.path));
      continue;
    }
    table += fmt::format("| `{}`{}, {} | {} |\n", field.path, field.path == "mon" ? " to `sun`" : "",
                         replace_all(name_of(*other), "-", " "), replace_all(field.help, "|", "\\|"));
  }
  return table + fmt::format("\nThe other fields are {}.", fmt::join(others, ", "));
}

std::string language_table() {
  std::string table = "| language | some headers | some cells |\n|---|---|---|\n";
  for (const Language& language : languages().subspan(1)) {
    const auto words_for = [](std::string_view entries, std::initializer_list<std::string_view> meanings) {
      std::vector<std::string_view> words;
      for (const Translation& entry : entries_of(entries)) {
        if (std::ranges::count(meanings, entry.english) > 0) words.push_back(entry.words.front());
      }
      return listed(words, words.size());
    };
    table += fmt::format("| {} | {} | {} |\n", language.name,
                         words_for(language.headers, {"customer", "frequency", "weight", "vehicle"}),
                         words_for(language.cells, {"mon", "weekly", "fortnightly", "closed"}));
  }
  return table;
}

std::string unit_table() {
  std::string table = "| of | units |\n|---|---|\n";
  for (int dimension = 0; const char* name : {"mass", "volume", "things", "time", "length"}) {
    std::vector<std::string_view> names;
    for (const Unit& unit : units()) {
      if (static_cast<int>(unit.dimension) == dimension) names.push_back(unit.name());
    }
    table += fmt::format("| {} | {} |\n", name, listed(names, names.size()));
    ++dimension;
  }
  return table;
}

TEST(Vocabulary, TheDocsShowItsTables) {
  const std::string page = replace_all(read_file(RONDO_TESTS_DIR "/../docs/spreadsheets.md"), ",\n", ", ");
  for (const std::string& table :
       {field_table(customer_fields()), field_table(vehicle_fields()), language_table(), unit_table()})
    EXPECT_TRUE(page.find("\n\n" + table + (table.ends_with('.') ? "" : "\n")) != std::string::npos)
        << "docs/spreadsheets.md needs this table:\n"
        << table;
  for (const std::string_view words : part_words())
    EXPECT_TRUE(page.find("| " + replace_all(words, " ", ", ") + " |") != std::string::npos)
        << "docs/spreadsheets.md needs a row for " << words;
}

TEST(Vocabulary, EachAliasNamesItsFieldHoweverItIsTyped) {
  for (const auto fields :
       {customer_fields(), vehicle_fields(), facility_fields(), supply_point_fields(), setting_fields()}) {
    for (const Field& field : fields) {
      EXPECT_EQ(meanings_of(field.path, fields).at(0).field, &field) << field.path;
      for (const std::string_view alias : split(field.aliases, " ")) {
        for (const char* joint : {" ", "_", ""}) {
          const std::string header = uppercase(replace_all(split(alias, "=?!").front(), "-", joint));
          EXPECT_THAT(meanings_of(header, fields), ::testing::Contains(::testing::Field(&Meaning::field, &field)))
              << header;
        }
      }
    }
  }
}

TEST(Vocabulary, HeadersAreMatchedByTheirWordsAndUnits) {
  const std::vector<std::pair<const char*, const char*>> cases{{"Delivery frequency", "frequency "},
                                                               {"No. of calls per month", "frequency per month"},
                                                               {"Frequency (monthly)", "frequency per month"},
                                                               {"avgCallDurationSecs", "service s"},
                                                               {"Total weight in lbs", "demand.lb lb"},
                                                               {"No. of cases", "demand.cases cases"},
                                                               {"Time window (start)", "opens "},
                                                               {"Date of last visit", "last_visit "},
                                                               {"Lieferrhythmus", "frequency "},
                                                               {"Besuchsdauer (Std)", "service h"},
                                                               {"Oeffnungszeiten", "windows "},
                                                               {"Jours de livraison", "visit_days "},
                                                               {"Visitas por semana", "frequency per week"},
                                                               {"Tempo de atendimento", "service "},
                                                               {"Klantnummer", "id "},
                                                               {"Peso (kg)", "demand.kg kg"}};
  for (const auto& [header, meant] : cases) {
    const std::optional<Meaning> meaning = recognise(header, customer_fields());
    EXPECT_EQ(meaning ? meaning->dotted() + " " + meaning->unit : "", meant) << header;
  }
  for (const char* header : {"Phone number", "Delivery note", "Invoice frequency", "Max weight", "Annual sales",
                             "Weekly total", "Customer type", "PAID", "Mar"})
    EXPECT_FALSE(recognise(header, customer_fields())) << header;
}

}  // namespace
}  // namespace rondo::io
