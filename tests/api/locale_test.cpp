#include <gmock/gmock.h>
#include <unistd.h>

#include <clocale>
#include <cstdlib>
#include <filesystem>
#include <locale>
#include <regex>
#include <sstream>

#include "io/problem_file.hpp"
#include "rondo/v1.hpp"
#include "table/xlsx.hpp"

namespace rondo::v1 {
namespace {

class Commas : public std::numpunct<char> {
  char do_decimal_point() const override { return ','; }
  char do_thousands_sep() const override { return '.'; }
  std::string do_grouping() const override { return "\3"; }
};

/// Builds a locale with a decimal comma and dots between thousands, and gives it to the whole process for a while.
class CommaLocale {
 public:
  CommaLocale() : folder_(std::filesystem::temp_directory_path() / ("rondo-locale-" + std::to_string(::getpid()))) {
    std::filesystem::create_directory(folder_);
    const std::string command = "localedef -i de_DE -f ISO-8859-1 '" + (folder_ / "de_DE").string() + "'";
    EXPECT_EQ(std::system(command.c_str()), 0) << "the package locales is needed";  // NOLINT(cert-env33-c)
    ::setenv("LOCPATH", folder_.c_str(), 1);
    EXPECT_NE(std::setlocale(LC_ALL, "de_DE"), nullptr);
    // A named C++ locale would do for both, but glibc's newlocale leaks its copy of LOCPATH.
    std::locale::global(std::locale(std::locale::classic(), new Commas));
  }
  CommaLocale(const CommaLocale&) = delete;
  CommaLocale& operator=(const CommaLocale&) = delete;
  ~CommaLocale() {
    std::locale::global(std::locale::classic());
    ::unsetenv("LOCPATH");
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

 private:
  std::filesystem::path folder_;
};

/// A workbook's bytes hold the time of writing, so its cells are compared instead.
std::string cells_of(const std::string& bytes) {
  std::string text;
  for (const table::Sheet& sheet : table::parse_xlsx(bytes)) {
    for (const table::Row& row : sheet.rows) {
      for (const table::Cell& cell : row.cells) text += cell.text + '|';
    }
  }
  return text;
}

std::map<std::string, std::string> everything_written() {
  const std::string json = R"({"horizon": {"days": 2, "start": "2027-01-04"}, "travel": {"speed": 37.5},
    "depots": [{"id": "base", "lat": 52.25, "lon": 5.125}], "vehicles": [{"id": "van", "capacity": 2500.5}],
    "customers": [{"id": "a", "lat": 52.3, "lon": 5.2, "demand": 1234.5, "meta": {"Share": 0.75}},
                  {"id": "b", "lat": 52.4, "lon": 5.3, "demand": 2500.75}, {"id": "c", "lat": 52.5, "lon": 5.1}]})";
  const std::string workbook = io::format_workbook(io::parse_problem(json, "test", {}, io::KeepJson::yes).json);
  std::map<std::string, std::string> written{{"workbook", cells_of(workbook)}};
  const std::map<std::string, std::string> inputs{
      {"json", json},
      {"xlsx", workbook},
      {"csv", "ID,Lat,Lon,Service\ndepot,52.25,5.125,\na,52.3,5.2,7.5\n"},
      {"cordeau", "1 1 1 1\n0 9\n0 0.5 0.25 0 0 0 0\n1 3.5 4.75 0 5 1 1 1\n"}};
  for (const auto& [name, bytes] : inputs) {
    const Problem problem = Problem::parse(bytes);
    const Plan plan = solve(problem, {.iterations = 100, .threads = 1});
    for (const char* format : {"json", "csv", "geojson", "html"}) written[name + " to " + format] = plan.format(format);
    written[name + " to xlsx"] = cells_of(plan.format("xlsx"));
    written[name + " to ics"] = std::regex_replace(plan.format("ics"), std::regex("(DTSTAMP|SEQUENCE):\\w+"), "");
    written[name + " proved"] = solve(problem, {.iterations = 100, .threads = 1, .method = "milp"}).format("json");
  }
  Builder builder;
  builder.set("horizon.days", 1).add("depots", {{"id", "d"}, {"x", 0.5}, {"y", 1000}}).add("vehicles", {{"id", "v"}});
  builder.add("customers", {{"id", "c"}, {"x", 1234.25}, {"y", 2000}});
  written["built"] = solve(builder.build(), {.iterations = 10, .threads = 1}).format("json");
  return written;
}

TEST(Locale, ADecimalCommaOfTheHostChangesNothing) {
  const auto plain = everything_written();
  const CommaLocale comma;
  ASSERT_EQ(std::to_string(0.5), "0,500000");
  ASSERT_EQ((std::ostringstream() << 1234.5).str(), "1.234,5");
  for (const auto& [name, text] : everything_written()) EXPECT_TRUE(text == plain.at(name)) << name;
  EXPECT_EQ(std::to_string(0.5), "0,500000") << "the host has lost its locale";
}

}  // namespace
}  // namespace rondo::v1
