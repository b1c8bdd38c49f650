#include "io/document/given_matrices.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

#include "base/error.hpp"
#include "io/json/json_text.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

GivenMatrices::Cells scaled(const GivenMatrices::Cells& cells, const Json& stand_in) {
  if (stand_in.is_null()) return nullptr;
  if (stand_in.size() != 1 || !stand_in.is_array() || stand_in[0].size() != 1 || !stand_in[0].front().is_number())
    throw InputError("travel", "the matrices cannot be set; give other ones instead");
  const auto factor = stand_in[0].front().get<double>();
  if (factor == 1) return cells;
  return [cells, factor](std::size_t from, std::size_t to) { return factor * cells(from, to); };
}

std::vector<double> copy_of(const GivenMatrices::Cells& cells, std::size_t side) {
  std::vector<double> copy(cells ? side * side : 0);
  for (std::size_t from = 0; cells && from < side; ++from) {
    double* const row = &copy[from * side];
    for (std::size_t to = 0; to < side; ++to) {
      const double cell = cells(from, to);
      row[to] = std::isfinite(cell) ? cell : infinity;
    }
  }
  return copy;
}

}  // namespace

void add_stand_ins(const GivenMatrices& matrices, Json& problem) {
  if (!matrices.any() || !matrices.addresses.empty()) return;
  Json& travel = problem["travel"];
  if (!travel.is_null() && !travel.is_object()) throw InputError("travel", "is no object; correct it");
  if (travel.contains("distances") || travel.contains("durations"))
    throw InputError("travel", "the problem has matrices of its own; give them only once");
  travel["ids"] = matrices.ids;
  const Json stand_in = Json::array({Json::array({1})});
  if (matrices.distances) travel["distances"] = stand_in;
  if (matrices.durations) travel["durations"] = stand_in;
}

void remove_stand_ins(GivenMatrices& matrices, Json& problem) {
  if (!matrices.any() || !matrices.addresses.empty()) return;
  Json& travel = problem["travel"];
  if (!travel.is_object() || travel["ids"].size() != matrices.ids.size())
    throw InputError("travel.ids", "must have one id for each row of the matrices; leave it as it is");
  const GivenMatrices::Cells distances = matrices.distances ? matrices.distances : matrices.durations;
  matrices.durations = scaled(matrices.durations ? matrices.durations : distances, travel["durations"]);
  matrices.distances = scaled(distances, travel["distances"]);
  travel.erase("distances");
  travel.erase("durations");
}

void fill_in(const GivenMatrices& matrices, ProblemData& problem) {
  if (!matrices.any()) return;
  TravelSettings& travel = problem.travel;
  if (!matrices.addresses.empty()) {
    const std::set<Point> known(matrices.addresses.begin(), matrices.addresses.end());
    problem.for_each_site([&](const Site& site) {
      if (!travel.ids.empty() || (site.point && !known.contains(*site.point)))
        throw InputError("", fmt::format("the road server's table lacks the place of {}; read the file again instead",
                                         in_quotes(site.id)));
    });
    travel.metric = Metric::matrix;
    travel.addresses = matrices.addresses;
  }
  const std::size_t side = matrices.ids.size() + matrices.addresses.size();
  travel.distances = copy_of(matrices.distances, side);
  travel.durations = copy_of(matrices.durations, side);
}

}  // namespace rondo::io
