#include "report/remarks.hpp"

#include "model/checksum.hpp"
#include "report/labels.hpp"

namespace rondo::report {
namespace {

struct Remark {
  std::string_view kind;
  std::string id = {};
  std::optional<Day> day = std::nullopt;
  std::optional<Day> due = std::nullopt;
  std::string vehicle = {};
  std::string detail = {};
};

table::Sheet remark_sheet(std::string name, std::span<const Remark> remarks, const Problem& problem) {
  using table::Cell;
  table::Sheet sheet{std::move(name)};
  sheet.add({"Day", "Date", "Weekday", "Vehicle", "Due day", "Kind", "ID", "Name", "Exception"});
  const auto number = [](std::optional<Day> day) { return day ? Cell::number(*day + 1) : Cell(); };
  for (const auto& [kind, id, day, due, vehicle, detail] : remarks) {
    const std::optional<Date> date = day ? date_of(problem.horizon(), *day) : std::nullopt;
    sheet.add({number(day), date ? Cell::date(*date) : Cell(), day ? weekday_label(problem.horizon(), *day) : "",
               vehicle, number(due), std::string(kind), id, name_by_id(problem, id), detail});
  }
  return sheet;
}

}  // namespace

table::Sheet change_sheet(const Problem& problem, std::span<const Change> changes) {
  table::Sheet sheet{"Changes"};
  sheet.add({"ID", "Name", "Change", "What"});
  for (const auto& [id, kind, detail] : changes) sheet.add({id, name_by_id(problem, id), kind, detail});
  return sheet;
}

table::Sheet exception_sheet(const Digest& digest) {
  std::vector<Remark> remarks;
  remarks.reserve(digest.exceptions.size() + 1);
  for (const auto& [id, kind, due, day, detail] : digest.exceptions)
    remarks.push_back({name_of(kind), id, day, due, "", detail});
  for (const Round& round : digest.rounds) {
    for (const Call& call : round.calls) {
      for (const int index : call.exceptions) remarks[index].vehicle = digest.problem.vehicles()[round.vehicle].name;
    }
  }
  if (!remarks.empty()) {
    remarks.push_back({.kind = "checksum",
                       .id = checksum(digest.plan.routes, digest.exceptions),
                       .detail = "once a visit is edited, Rondo works out the exceptions anew"});
  }
  return remark_sheet("Exceptions", remarks, digest.problem);
}

table::Sheet past_sheet(const Digest& digest) {
  std::vector<Remark> remarks;
  if (digest.plan.frozen_days > 0)
    remarks.push_back(
        {.kind = "frozen", .day = digest.plan.frozen_days - 1, .detail = "the routes up to this day are facts"});
  for (const auto& [id, due, day, vehicle] : digest.plan.past) remarks.push_back({"past", id, day, due, vehicle});
  return remark_sheet("Past", remarks, digest.problem);
}

table::Sheet bound_sheet(const Digest& digest) {
  std::vector<Remark> remarks;
  if (std::string saving = saving_label(digest); !saving.empty())
    remarks.push_back({.kind = "bound", .detail = std::move(saving)});
  return remark_sheet("Bound", remarks, digest.problem);
}

}  // namespace rondo::report
