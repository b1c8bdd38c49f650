// The exact bound. The paper's model has a variable for each leg; this one has one for each whole trip and where it
// leads, which has the same optimum and a far tighter relaxation.
#include <bit>
#include <map>

#include "exact/zones/zone_bounds.hpp"
#include "exact/zones/zone_network.hpp"
#include "lp/mip.hpp"
#include "model/features.hpp"

namespace rondo::exact {
namespace {

constexpr std::size_t most_zone_customers = 20;
constexpr std::size_t most_listed_trips = 150'000;

class TripModel {
 public:
  TripModel(const Problem& problem, const ZoneNetwork& network) : problem_(problem), network_(network) {
    // What arrives at a supply point leaves it.
    model_.rows.assign(network.zones(), {.terms = {}, .lower = 0, .upper = 0});
    lp::Row fleet{.terms = {}, .upper = static_cast<double>(network.vehicles())};
    for (int zone = 0; zone < network.zones(); ++zone) {
      if (network.start_cost(zone) == infinity) continue;
      fleet.terms.push_back({model_.add(lp::Variable{.cost = network.start_cost(zone), .integer = true})});
      model_.rows[zone].terms.push_back(fleet.terms.back());
    }
    model_.add(std::move(fleet));
  }

  const lp::Model& model() const { return model_; }

  /// Lists the trips by the set of their customers, one more at a time. Returns false if there are too many.
  bool add_zone(int zone, const Deadline& deadline) {
    const std::span customers = network_.customers(zone);
    trips_row_ = model_.add(lp::Row{.terms = {}, .lower = static_cast<double>(network_.least_trips(zone))});
    for (const int customer : customers) {
      lp::Row row{.terms = {}, .lower = 1, .upper = 1};
      if (const std::optional<Cost> penalty = problem_.customers()[customer].penalty)
        row.terms.push_back({model_.add(lp::Variable{.cost = penalty->value()})});
      model_.add(std::move(row));
    }
    std::map<unsigned, std::vector<Path>> sets{{0, {{network_.place(zone), 0, network_.loaded(zone)}}}};
    for (; !sets.empty(); sets.erase(sets.begin())) {
      if (model_.variables.size() > most_listed_trips || deadline.passed()) return false;
      const auto& [set, paths] = *sets.begin();
      if (set != 0 || has_shortcuts(problem_)) add_trips(zone, set, paths);
      for (unsigned next = 0; next < customers.size(); ++next) {
        if ((set >> next & 1) != 0 || !fits(customers, set | 1U << next)) continue;
        for (const Path& path : paths) {
          const auto [cost, time] = network_.to_customer(path.last, customers[next]);
          const Path longer{problem_.customer_place(customers[next]), path.cost + cost,
                            network_.served(customers[next], path.end + time)};
          if (longer.end < infinity) keep_unless_beaten(longer, sets[set | 1U << next]);
        }
      }
    }
    return true;
  }

 private:
  struct Path {
    Place last = nowhere;
    double cost = 0;
    double end = 0;

    bool beats(const Path& other) const { return last == other.last && cost <= other.cost && end <= other.end; }
  };

  static void keep_unless_beaten(const Path& path, std::vector<Path>& paths) {
    if (std::ranges::any_of(paths, [&](const Path& known) { return known.beats(path); })) return;
    std::erase_if(paths, [&](const Path& known) { return path.beats(known); });
    paths.push_back(path);
  }

  bool fits(std::span<const int> customers, unsigned set) const {
    Load load(problem_.load_units().size());
    for (; set != 0; set &= set - 1) {
      const Load& demand = network_.demand(customers[std::countr_zero(set)]);
      for (std::size_t unit = 0; unit < load.size(); ++unit) load[unit] += demand[unit];
    }
    return network_.fits(load);
  }

  /// A variable for each supply point that the set can lead to, and one for going home.
  void add_trips(int zone, unsigned set, std::span<const Path> paths) {
    for (int next = 0; next <= network_.zones(); ++next) {
      const bool goes_home = next == network_.zones();
      double cost = infinity;
      for (const Path& path : paths)
        cost = std::min(cost, path.cost + (goes_home ? network_.home_cost(path.last)
                                                     : network_.to_supply(path.last, path.end, next)));
      if (cost == infinity) continue;
      const int variable = model_.add(lp::Variable{.cost = cost, .upper = set != 0 ? 1 : infinity, .integer = true});
      model_.rows[zone].terms.push_back({variable, -1});
      if (!goes_home) model_.rows[next].terms.push_back({variable});
      if (set != 0) model_.rows[trips_row_].terms.push_back({variable});
      for (unsigned left = set; left != 0; left &= left - 1)
        model_.rows[trips_row_ + 1 + std::countr_zero(left)].terms.push_back({variable});
    }
  }

  const Problem& problem_;
  const ZoneNetwork& network_;
  lp::Model model_;
  /// Of the zone being added. Its customers' rows follow.
  int trips_row_ = 0;
};

}  // namespace

std::optional<Proof> bound_by_trips(const Problem& problem, std::span<const Access> access, const Deadline& deadline) {
  const ZoneNetwork network(problem, access);
  TripModel trips(problem, network);
  for (int zone = 0; zone < network.zones(); ++zone) {
    if (network.customers(zone).size() > most_zone_customers || !trips.add_zone(zone, deadline)) return std::nullopt;
  }
  const lp::MipResult result = lp::solve_mip(trips.model(), {.deadline = deadline});
  return network.proof(result.bound, result.finished, "zone trips");
}

}  // namespace rondo::exact
