#include "io/schema/normalise.hpp"

#include "io/json/node.hpp"

namespace rondo::io {
namespace {

/// `per_base` says how many of each unit make one kilometre or minute.
void convert_matrix(Json& problem, const char* unit_key, const char* matrix_key, Node::Keys units,
                    std::span<const double> per_base) {
  const std::optional<Node> travel = Node(problem).find("travel");
  const std::optional<Node> unit = travel ? travel->find(unit_key) : std::nullopt;
  if (!unit) return;
  if (!travel->find(matrix_key))
    unit->fail(std::string("there is no matrix of ") + matrix_key + "; add it, or remove this setting");
  const double divisor = per_base[unit->choice(units)];
  problem["travel"].erase(unit_key);
  for (Json& row : problem["travel"][matrix_key]) {
    for (Json& cell : row) {
      if (cell.is_number()) cell = json_number(cell.get<double>() / divisor);
    }
  }
}

}  // namespace

void normalise(Json& problem) {
  convert_matrix(problem, "distance_unit", "distances", {"km", "m", "metres", "meters", "mi", "miles"},
                 std::array{1.0, 1000.0, 1000.0, 1000.0, 1 / 1.609344, 1 / 1.609344});
  convert_matrix(problem, "duration_unit", "durations", {"min", "minutes", "s", "seconds", "h", "hours"},
                 std::array{1.0, 1.0, 60.0, 60.0, 1 / 60.0, 1 / 60.0});
}

}  // namespace rondo::io
