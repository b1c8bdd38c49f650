// Reading a problem back, packing it, and changing a copy of it.
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>

#include <numeric>

#include "api/inside.hpp"
#include "base/bytes.hpp"
#include "io/json/json_text.hpp"

namespace rondo::v1 {
namespace {

/// Stored bytes start with this. A later layout gets another mark, and this one stays readable.
constexpr std::string_view pack_mark = "rondo problem 1\n";

io::GivenMatrices::Cells cells_of(const std::vector<double>& matrix, std::size_t side) {
  if (matrix.empty()) return nullptr;
  return [cells = matrix.data(), side](std::size_t from, std::size_t to) { return cells[from * side + to]; };
}

/// They refer to the settings.
io::GivenMatrices given_matrices(const TravelSettings& travel) {
  const std::size_t side = travel.ids.size() + travel.addresses.size();
  return {travel.ids, travel.addresses, cells_of(travel.distances, side), cells_of(travel.durations, side)};
}

io::Json rows_of(const Matrix& matrix, std::size_t side) {
  io::Json rows = io::Json::array();
  for (std::size_t from = 0; from < side; ++from) {
    auto& row = rows.emplace_back(io::Json::array()).get_ref<io::Json::array_t&>();
    row.reserve(side);
    for (std::size_t to = 0; to < side; ++to) {
      const double cell = matrix(from, to);
      row.push_back(cell < infinity ? io::json_number(cell) : io::Json());
    }
  }
  return rows;
}

}  // namespace

const std::string& Problem::outline() const { return state_->file.outline; }

Matrices Problem::matrices() const {
  const rondo::Problem& own = state_->file.problem;
  const TravelSettings& travel = own.travel().settings();
  if (travel.metric != Metric::matrix) return {};
  Matrices matrices{travel.ids};
  std::vector<std::size_t> rows(travel.ids.size());
  std::iota(rows.begin(), rows.end(), 0);
  // A road server's table has one row for all the sites at an address.
  const auto add = [&](const Site& site, Place place) {
    if (place == nowhere || travel.addresses.empty()) return;
    matrices.ids.push_back(site.id);
    rows.push_back(place);
  };
  for (int depot = 0; depot < std::ssize(own.depots()); ++depot) add(own.depots()[depot], own.depot_place(depot));
  for (const StopKind kind : {StopKind::reload, StopKind::supply, StopKind::wait, StopKind::customer}) {
    for (int site = 0; site < own.sites(kind); ++site) add(own.site(kind, site), own.place(kind, site));
  }
  const auto share = [&](const std::vector<double>& cells) -> Matrix {
    if (cells.empty()) return nullptr;
    return [keep = state_, cells = cells.data(), side = own.travel().places(), rows](std::size_t from, std::size_t to) {
      return cells[rows.at(from) * side + rows.at(to)];
    };
  };
  matrices.distances = share(travel.distances);
  matrices.durations = share(travel.durations);
  return matrices;
}

std::string Problem::format(const std::string& extension) const {
  const std::string kind = format_among(extension, "a problem", {"json", "xlsx"});
  return with_public_errors([&] {
    io::Json json = io::parse_json(outline());
    if (const auto [ids, distances, durations] = matrices(); distances) {
      io::Json& travel = json["travel"];
      // An object that grows copies its members, so the keys come before their values.
      travel.update({{"ids", ids}, {"distances", nullptr}});
      if (durations) travel["durations"] = rows_of(durations, ids.size());
      travel["distances"] = rows_of(distances, ids.size());
    }
    std::string text = io::format_json(json);
    return kind == "json" ? text : io::format_workbook(text);
  });
}

Problem Problem::with_changes(const Settings& settings) const {
  io::Overrides overrides = overrides_of(settings);
  if (!overrides.matrices.any()) overrides.matrices = given_matrices(state_->file.problem.travel().settings());
  return with_public_errors([&] {
    io::ProblemFile changed = io::parse_problem(outline(), settings.name, overrides);
    if (!changed.roads && !overrides.matrices.addresses.empty()) changed.roads = state_->file.roads;
    if (changed.tiles.empty()) changed.tiles = state_->file.tiles;
    return Inside::wrap(std::move(changed));
  });
}

std::string Problem::pack() const {
  const TravelSettings& travel = state_->file.problem.travel().settings();
  std::vector<double> coordinates;
  for (const auto [x, y] : travel.addresses) coordinates.insert(coordinates.end(), {x, y});
  return pack_values(outline(), warnings(), notes(), travel.ids, coordinates, travel.distances, travel.durations)
      .insert(0, pack_mark);
}

Problem Problem::unpack(std::string bytes) {
  if (!bytes.starts_with(pack_mark))
    throw InputError("these bytes are no packed problem, or one of a later version; give what pack has made");
  const auto damaged = [] { return InputError("the packed problem is cut off or damaged; pack it again"); };
  std::string outline;
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
  std::vector<double> coordinates;
  TravelSettings travel;
  try {
    unpack_values(std::move(bytes.erase(0, pack_mark.size())), outline, warnings, notes, travel.ids, coordinates,
                  travel.distances, travel.durations);
  } catch (const std::exception&) {
    throw damaged();
  }
  for (std::size_t at = 0; at + 1 < coordinates.size(); at += 2)
    travel.addresses.push_back({coordinates[at], coordinates[at + 1]});
  const std::size_t side = travel.ids.size() + travel.addresses.size();
  for (const std::vector<double>* matrix : {&travel.distances, &travel.durations}) {
    if (!matrix->empty() && matrix->size() != side * side) throw damaged();
  }
  return with_public_errors([&] {
    io::ProblemFile file = io::parse_problem(std::move(outline), "problem", {.matrices = given_matrices(travel)});
    file.warnings = std::move(warnings);
    file.notes = std::move(notes);
    return Inside::wrap(std::move(file));
  });
}

}  // namespace rondo::v1
