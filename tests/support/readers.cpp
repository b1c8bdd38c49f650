#include "support/readers.hpp"

#include <zip.h>

#include <stdexcept>

#include "base/error.hpp"
#include "check/checker.hpp"
#include "check/timing.hpp"
#include "io/bytes/encoding.hpp"
#include "io/cells/frequency.hpp"
#include "io/cells/hours.hpp"
#include "io/cells/places.hpp"
#include "io/cells/values.hpp"
#include "io/plan_file.hpp"
#include "io/problem_file.hpp"
#include "io/roads/answers.hpp"
#include "io/roads/geocoder.hpp"
#include "io/solution_file.hpp"
#include "planner/solve.hpp"
#include "report/formats.hpp"
#include "table/formats.hpp"
#include "text/text.hpp"

namespace rondo::testing {
namespace {

using Parts = std::map<std::string, std::string>;

constexpr std::string_view stored_problem = RONDO_TESTS_DIR "/fuzz/cases/json/everything.json";

/// Several files in one: each starts with "== ", its name and a line end. So the fuzzer need not forge a zip file.
Parts split_parts(std::string_view bytes) {
  Parts parts;
  std::string* part = nullptr;
  for (const std::string_view line : split(bytes, "\n")) {
    if (line.starts_with("== ")) {
      part = &parts[std::string(line.substr(3))];
    } else if (part != nullptr) {
      part->append(line) += '\n';
    }
  }
  return parts;
}

std::string zip_up(const Parts& parts) {
  const std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> buffer(zip_source_buffer_create(nullptr, 0, 0, nullptr),
                                                                      zip_source_free);
  zip_t* archive = zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr);
  zip_source_keep(buffer.get());
  for (const auto& [name, text] : parts) {
    zip_source_t* source = zip_source_buffer(archive, text.data(), text.size(), 0);
    const zip_int64_t index = zip_file_add(archive, name.c_str(), source, 0);
    if (index < 0) zip_source_free(source);
    zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
  }
  if (zip_close(archive) != 0) zip_discard(archive);
  zip_stat_t facts;
  if (zip_source_stat(buffer.get(), &facts) != 0 || zip_source_open(buffer.get()) != 0) return "";
  std::string bytes(facts.size, 0);
  zip_source_read(buffer.get(), bytes.data(), bytes.size());
  zip_source_close(buffer.get());
  return bytes;
}

void write_reports(const Problem& problem, const Plan& plan) {
  const report::Digest digest(problem, plan);
  report::to_html(digest);
  report::to_csv(digest);
  report::to_geojson(digest);
  report::to_ics(digest, {}, {});
}

/// What was accepted converts to a file that converts to itself. If it is small, it can be planned and reported.
void use(const io::ProblemFile& file) {
  try {
    if (io::parse_problem(file.json, "again", {}, io::KeepJson::yes).json.size() < file.json.size())
      throw std::logic_error("converting again loses something");
    const Problem& problem = file.problem;
    if (file.roads || problem.customers().size() * problem.horizon().days > 300 || problem.vehicles().size() > 50)
      return;
    SolveOptions options;
    options.iterations = 20;
    options.threads = 1;
    write_reports(problem, solve(problem, options).plan);
  } catch (const InputError& error) {
    throw std::logic_error(std::string("accepted at first, but then: ") + error.what());
  }
}

void read_problem_bytes(std::string_view bytes) {
  use(io::parse_problem(std::string(bytes), "case", {}, io::KeepJson::yes));
}

void read_list(std::string_view bytes) {
  const io::Overrides flags{.shorthands = {{"depot", "52,5"}, {"start", "2027-01-04"}}};
  use(io::parse_problem(std::string(bytes), "case", flags, io::KeepJson::yes));
}

void read_sheets(std::string_view bytes) { use(io::parse_sheets(split_parts(bytes), "case", {}, io::KeepJson::yes)); }

void read_workbook_parts(std::string_view bytes) { read_list(zip_up(split_parts(bytes))); }

/// Returns whether the grammar accepts the text.
template <class Read>
bool accepts(Read read) {
  try {
    read();
    return true;
  } catch (const InputError&) {
    return false;
  }
}

void check_hours(const io::Hours& hours) {
  for (int weekday = 0; weekday < 7; ++weekday) {
    for (const Window window : hours.on(weekday)) {
      if (window.from < Minutes(0) || window.to < window.from) throw std::logic_error("a window ends before it starts");
    }
  }
}

void check_frequency(const std::optional<io::Frequency>& frequency) {
  if (!frequency) return;
  const std::string words = io::frequency_text(*frequency);
  if (!accepts([&] { return io::read_frequency(words, ""); }) ||
      io::frequency_text(*io::read_frequency(words, "")) != words)
    throw std::logic_error("a frequency's own words read back as another: " + words);
}

/// Each line is read as a header, and as a cell of every kind. It is refused if no grammar accepts it.
void read_cell_lines(std::string_view bytes) {
  std::vector<std::string> ignored;
  const std::string text = io::decode(std::string(bytes), ignored);
  for (const std::string_view line : split(text, "\n")) {
    bool is_read = !io::meanings_of(line, io::customer_fields()).empty() || io::parse_coordinates(line);
    is_read |= accepts([&] { check_hours(io::read_hours(line)); });
    is_read |= accepts([&] { check_frequency(io::read_frequency(line, "per month")); });
    is_read |= accepts([&] { io::read_weeks(line); });
    for (const char* field : {"demand", "demand (kg)", "service", "priority", "last_visit", "closed", "lat", "x"})
      is_read |= accepts([&] { io::read_value(std::string(line), *io::recognise(field, io::customer_fields()), {}); });
    if (!is_read) throw InputError("", "no grammar accepts " + in_quotes(line));
  }
}

/// The first line is a number format, and each other a value to show in it.
void read_number_format(std::string_view bytes) {
  const table::NumberFormat format(bytes.substr(0, bytes.find('\n')));
  for (const std::string_view line : split(bytes, "\n")) {
    const std::optional<double> number = parse_number(line) ? parse_number(line) : table::parse_iso_moment(line, {});
    if (number && !is_utf8(format.show(*number, {}).text)) throw std::logic_error("a format shows what is not text");
  }
}

void read_encoded_text(std::string_view bytes) {
  std::vector<std::string> ignored;
  const std::string text = io::decode(std::string(bytes), ignored);
  if (!is_utf8(text) || text.find('\0') != std::string::npos) throw std::logic_error("the decoded bytes are not text");
}

/// A line is a flag's name, a space and its value.
void read_flags(std::string_view bytes) {
  io::Overrides flags;
  for (const std::string_view line : split(bytes, "\n")) {
    const std::string name(line.substr(0, line.find(' ')));
    std::string value(line.substr(std::min(line.size(), name.size() + 1)));
    if (name == "set" || name == "column") {
      (name == "set" ? flags.settings : flags.columns).push_back(std::move(value));
    } else {
      flags.shorthands[name] = std::move(value);
    }
  }
  use(io::parse_problem("ID,Lat,Lon,Load,Often\na,52.1,5,3,weekly\nb,52,5.1,4,2x per week\n", "case", flags,
                        io::KeepJson::yes));
}

void read_plan_bytes(std::string_view bytes) {
  static const Problem problem = io::read_problem(std::string(stored_problem)).problem;
  std::vector<std::string> warnings;
  const Plan plan = check::complete(problem, io::parse_plan_file(std::string(bytes), problem, warnings));
  check::check(problem, plan);
  write_reports(problem, plan);
}

void read_published_routes(std::string_view bytes) {
  static const Problem problem = io::read_problem(RONDO_TESTS_DIR "/fuzz/cases/benchmark/vrplib-fleet").problem;
  std::vector<std::string> warnings;
  check::check(problem, check::complete(problem, io::parse_plan_file(std::string(bytes), problem, warnings)));
}

void read_solution_bytes(std::string_view bytes) {
  static const Problem problem =
      io::parse_problem("1 2 2 2\n0 9\n0 9\n0 0 0 0 0 0 0\n1 3 4 0 5 1 2 1 2\n2 4 3 0 5 2 1 3\n", "tiny").problem;
  plan_from_solution(problem, {}, io::parse_solution(bytes));
}

void read_road_answer(std::string_view bytes) {
  TravelSettings travel;
  travel.distances = travel.durations = std::vector<double>(9);
  std::vector<double> snaps(3);
  std::vector<Point> shape;
  try {
    io::interpret_answer(bytes, [&](const io::Node& answer) {
      answer.find("routes") ? io::append_shape(answer, shape) : io::read_table(answer, {1, 2, 1, 2}, travel, snaps);
    });
  } catch (const OutsideError& error) {
    throw InputError("", error.what());
  }
}

void read_geocoder_answer(std::string_view bytes) { io::read_matches(bytes, "Mill Lane 1, Oakham"); }

}  // namespace

const std::map<std::string, Reader>& readers() {
  static const std::map<std::string, Reader> all{
      {"json", read_problem_bytes},      {"ods", read_workbook_parts},      {"geojson", read_list},
      {"mapping", read_sheets},          {"cell", read_cell_lines},         {"format", read_number_format},
      {"encoding", read_encoded_text},   {"benchmark", read_problem_bytes}, {"list", read_list},
      {"sheets", read_sheets},           {"xlsx", read_workbook_parts},     {"flags", read_flags},
      {"plan", read_plan_bytes},         {"solution", read_solution_bytes}, {"roads", read_road_answer},
      {"routes", read_published_routes}, {"geocoder", read_geocoder_answer}};
  return all;
}

}  // namespace rondo::testing
