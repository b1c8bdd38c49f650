#include "search/stages/provinces.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/parallel.hpp"
#include "base/random.hpp"
#include "search/large/district.hpp"

namespace rondo::search {
namespace {

constexpr int most_undivided_customers = 5000;
constexpr std::size_t most_province_customers = 3200;

struct Province {
  std::vector<int> customers;
  std::vector<int> vehicles;
};

double way(const Instance& instance, Place from, Place to) { return instance.hop(from, to, 0).distance; }

Place farthest(const Instance& instance, std::span<const int> customers, Place from) {
  const auto apart = [&](int customer) { return way(instance, from, instance.client(customer).place); };
  return instance.client(std::ranges::max(customers, {}, apart)).place;
}

/// Both lists are sorted along the longest way across the customers. Each half has visits in proportion to its
/// vehicles.
void divide(const Instance& instance, Province whole, std::vector<Province>& provinces) {
  if (whole.customers.size() <= most_province_customers || whole.vehicles.size() < 2) {
    std::ranges::sort(whole.vehicles);
    provinces.push_back(std::move(whole));
    return;
  }
  const Problem& problem = instance.problem();
  const Place first = farthest(instance, whole.customers, instance.client(whole.customers.front()).place);
  const Place last = farthest(instance, whole.customers, first);
  const auto sort_along = [&](std::vector<int>& list, auto place_of) {
    std::vector<std::pair<double, int>> keyed(list.size());
    std::ranges::transform(list, keyed.begin(), [&](int index) {
      return std::pair(
          std::pow(way(instance, first, place_of(index)), 2) - std::pow(way(instance, last, place_of(index)), 2),
          index);
    });
    std::ranges::stable_sort(keyed, {}, &std::pair<double, int>::first);
    std::ranges::transform(keyed, list.begin(), &std::pair<double, int>::second);
  };
  sort_along(whole.customers, [&](int customer) { return instance.client(customer).place; });
  sort_along(whole.vehicles, [&](int vehicle) { return problem.depot_place(problem.entry_of(vehicle).start); });

  const auto visits = [&](int customer) { return instance.client(customer).calendar->least_visits(); };
  const auto vehicle_cut = whole.vehicles.begin() + std::ssize(whole.vehicles) / 2;
  auto left =
      std::transform_reduce(whole.customers.begin(), whole.customers.end(), std::int64_t{0}, std::plus{}, visits) *
      (std::ssize(whole.vehicles) / 2) / std::ssize(whole.vehicles);
  auto cut = whole.customers.begin();
  while (left > 0) left -= visits(*cut++);
  divide(instance, {{whole.customers.begin(), cut}, {whole.vehicles.begin(), vehicle_cut}}, provinces);
  divide(instance, {{cut, whole.customers.end()}, {vehicle_cut, whole.vehicles.end()}}, provinces);
}

}  // namespace

bool suits_provinces(const Instance& instance, const Options& options) {
  return options.start.empty() && std::ssize(instance.servable()) > most_undivided_customers &&
         suits_districts(instance, options);
}

Result plan_provinces(const Instance& instance, const Options& options, const Solver& solver) {
  Province whole{{instance.servable().begin(), instance.servable().end()}, {}};
  for (const Group& group : instance.groups()) {
    for (int number = 0; number < group.count; ++number) whole.vehicles.push_back(group.first_vehicle + number);
  }
  // Vehicles with one start are dealt out at random, so that each part gets some of each kind.
  Random(options.seed).shuffle(whole.vehicles);
  std::vector<Province> provinces;
  divide(instance, std::move(whole), provinces);

  const Excerpts excerpts(instance.problem());
  const Roster nobody(instance.problem(), {});
  const int count = static_cast<int>(provinces.size());
  std::vector<Result> results(count);
  in_parallel(count, options.lanes(), [&](int index) {
    District district(instance, excerpts, nobody, provinces[index].vehicles, provinces[index].customers);
    Options own = district.restate(options);
    own.budget = options.budget.turn(index, count, options.lanes());
    own.threads = std::max(1, options.threads / count);
    own.shares.reset();
    const std::vector<Access> access = assess_access(district.problem());
    if (options.ended() || std::ranges::none_of(access, &Access::possible)) return;
    results[index] = search_anywhere(Instance(district.problem(), access, {}, {}, own.reference), own, solver);
    results[index].routes = district.rename(std::move(results[index].routes));
  });
  return unite(std::move(results));
}

}  // namespace rondo::search
