#include "tempering/operators.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rondo::tempering {
namespace {

/// Relatedness weighs shared days, the windows' starts, a shared route, demand and distance like this.
constexpr std::array shaw_weights{-0.25, 0.25, 0.15, 0.25, 0.5};
/// An insertion tries up to so many of a customer's patterns.
constexpr int most_patterns_tried = 20;

double apart(Point one, Point other) {
  return std::sqrt((one.x - other.x) * (one.x - other.x) + (one.y - other.y) * (one.y - other.y));
}

template <class Key>
void sort_by(std::vector<int>& items, const Key& key) {
  std::vector<std::pair<double, int>> keyed;
  keyed.reserve(items.size());
  for (const int item : items) keyed.emplace_back(key(item), item);
  std::ranges::sort(keyed);
  std::ranges::transform(keyed, items.begin(), &std::pair<double, int>::second);
}

template <class Test>
std::vector<int> numbers_where(int count, const Test& holds) {
  std::vector<int> numbers;
  numbers.reserve(count);
  for (int number = 0; number < count; ++number) {
    if (holds(number)) numbers.push_back(number);
  }
  return numbers;
}

std::vector<int> customers_who(const Solution& solution, bool are_served) {
  return numbers_where(solution.instance().customers(),
                       [&](int customer) { return solution.is_served(customer) == are_served; });
}

std::vector<int> customers_of(const Solution& solution, int vehicle) {
  return numbers_where(solution.instance().customers(), [&](int customer) {
    return solution.is_served(customer) && std::ranges::any_of(solution.days_of(customer), [&](Day day) {
             return solution.vehicle_of(customer, day) == vehicle;
           });
  });
}

/// Returns the greatest distance, over the customer's days, to the centre of this vehicle's route or else of its own.
double from_centre(const Solution& solution, int customer, std::optional<int> vehicle = std::nullopt) {
  double most = 0;
  for (const Day day : solution.days_of(customer)) {
    const Point centre = solution.centre(day, vehicle.value_or(solution.vehicle_of(customer, day)));
    most = std::max(most, apart(solution.instance().client(customer).point, centre));
  }
  return most;
}

bool is_misplaced(const Solution& solution, int customer) {
  const double own = from_centre(solution, customer);
  for (int vehicle = 0; vehicle < solution.instance().vehicles(); ++vehicle) {
    if (solution.is_in_use(vehicle) && from_centre(solution, customer, vehicle) < own) return true;
  }
  return false;
}

/// The less, the more alike.
double relatedness(const Solution& solution, int one, int other) {
  const Instance& instance = solution.instance();
  int shared_days = 0;
  bool shares_route = false;
  for (const Day day : solution.days_of(one)) {
    if (solution.vehicle_of(other, day) == Solution::no_vehicle) continue;
    ++shared_days;
    shares_route = shares_route || solution.vehicle_of(one, day) == solution.vehicle_of(other, day);
  }
  const Terms& first = instance.terms(one, solution.days_of(one).front());
  const Terms& second = instance.terms(other, solution.days_of(other).front());
  double load = 0;
  for (std::size_t unit = 0; unit < first.demand.size(); ++unit)
    load += std::abs(first.demand[unit] - second.demand[unit]) / instance.load_unit(unit);
  const std::array measures{
      1.0 * shared_days,
      std::abs((first.windows.front().from - second.windows.front().from).value()) / instance.time_unit(),
      shares_route ? -1.0 : 1.0, load, instance.leg(one, other).distance.value() / instance.distance_unit()};
  return std::inner_product(measures.begin(), measures.end(), shaw_weights.begin(), 0.0);
}

/// Places one customer at a time.
class Inserter {
 public:
  /// It takes no position that lifts the price above `most`.
  Inserter(Solution& solution, Insertion insertion, Random& random, double most = infinity)
      : solution_(solution), insertion_(insertion), random_(random), most_(most) {}

  /// A customer that may have several drivers gets a route for each day apart.
  bool insert(int customer, const Pattern& pattern) {
    const std::size_t together = solution_.instance().client(customer).source->same_driver ? pattern.size() : 1;
    chosen_.resize(pattern.size());
    for (std::size_t first = 0; first < pattern.size(); first += together) {
      const auto takes_all = [&](int vehicle) {
        for (std::size_t visit = first; visit < first + together; ++visit) {
          if (!choose(customer, pattern, static_cast<int>(visit), vehicle)) return false;
        }
        return true;
      };
      if (!std::ranges::any_of(vehicles_in_order(customer, std::span(pattern).subspan(first, together)), takes_all))
        return false;
    }
    solution_.insert(customer, pattern, chosen_);
    return true;
  }

  /// Tries one pattern after the other, from a random one on.
  bool insert_somehow(int customer) {
    const std::vector<Pattern>& patterns = solution_.instance().client(customer).patterns;
    const int count = static_cast<int>(patterns.size());
    for (int turn = 0, first = random_.below(count); turn < std::min(count, most_patterns_tried); ++turn) {
      if (insert(customer, patterns[(first + turn) % count])) return true;
    }
    return false;
  }

 private:
  /// One unused vehicle stands for all.
  std::vector<int> vehicles_in_order(int customer, std::span<const Day> days) {
    bool may_open = insertion_.may_open;
    std::vector<int> vehicles = numbers_where(solution_.instance().vehicles(), [&](int vehicle) {
      return solution_.is_in_use(vehicle) || std::exchange(may_open, false);
    });
    if (insertion_.order == RouteOrder::shuffled) random_.shuffle(vehicles);
    if (insertion_.order == RouteOrder::nearest_centre) {
      sort_by(vehicles, [&](int vehicle) {
        double total = 0;
        for (const Day day : days)
          total += apart(solution_.instance().client(customer).point, solution_.centre(day, vehicle));
        return total;
      });
    }
    return vehicles;
  }

  bool choose(int customer, const Pattern& pattern, int visit, int vehicle) {
    double left = most_ - solution_.rough_price();
    for (const Opening& earlier : std::span(chosen_).first(visit)) left -= earlier.added.total();
    solution_.list_openings(customer, pattern, visit, vehicle, left, openings_);
    const Position position = insertion_.position;
    if (position == Position::valid) std::erase_if(openings_, [](const Opening& own) { return own.added.penalty > 0; });
    if (position == Position::random) {
      random_.shuffle(openings_);
    } else {
      std::ranges::sort(openings_, {}, [&](const Opening& own) {
        return std::tuple(position == Position::least_excess ? own.added.penalty : own.added.total(), own.added.cost,
                          own.position);
      });
    }
    int found = 0;
    for (const Opening& opening : openings_) {
      if (solution_.would_cross(customer, pattern[visit], opening)) continue;
      chosen_[visit] = opening;
      if (++found == (position == Position::second_best ? 2 : 1)) break;
    }
    return found > 0;
  }

  Solution& solution_;
  Insertion insertion_;
  Random& random_;
  double most_;
  std::vector<Opening> openings_;
  std::vector<Opening> chosen_;
};

}  // namespace

void remove_some(Solution& solution, Removal removal, int most, Random& random) {
  std::vector<int> candidates = customers_who(solution, true);
  if (candidates.empty()) return;
  const int seed = random.pick(candidates);
  const auto key = [&](int customer) {
    if (removal == Removal::outlying) return -from_centre(solution, customer);
    return removal == Removal::related ? relatedness(solution, seed, customer) : random.unit();
  };
  // Only a few are wanted, so a heap is quicker than sorting.
  std::vector<std::pair<double, int>> heap;
  heap.reserve(candidates.size());
  for (const int customer : candidates) heap.emplace_back(-key(customer), customer);
  for (std::ranges::make_heap(heap); most > 0 && !heap.empty(); heap.pop_back()) {
    std::ranges::pop_heap(heap);
    const int customer = heap.back().second;
    if ((removal != Removal::misplaced || is_misplaced(solution, customer)) && solution.remove(customer)) --most;
  }
}

bool insert_missing(Solution& solution, Insertion insertion, double most, Random& random) {
  std::vector<int> missing = customers_who(solution, false);
  random.shuffle(missing);
  Inserter inserter(solution, insertion, random, most);
  return std::ranges::all_of(missing,
                             [&](int customer) { return inserter.insert_somehow(customer) || most == infinity; });
}

bool construct(Solution& solution, Random& random, const Deadline& deadline) {
  const Instance& instance = solution.instance();
  std::vector<int> missing = customers_who(solution, false);
  sort_by(missing, [&](int customer) { return apart(instance.home(), instance.client(customer).point); });
  Inserter inserter(solution, {}, random);
  for (const int customer : missing) {
    if (deadline.passed()) return false;
    inserter.insert_somehow(customer);
  }
  return true;
}

void reduce_fleet(Solution& solution, int fewer_than, Random& random, const Deadline& deadline) {
  std::vector<int> vehicles =
      numbers_where(solution.instance().vehicles(), [&](int vehicle) { return solution.is_in_use(vehicle); });
  sort_by(vehicles, [&](int vehicle) { return static_cast<double>(customers_of(solution, vehicle).size()); });
  for (const int vehicle : vehicles) {
    const std::vector<int> customers = customers_of(solution, vehicle);
    if (std::ssize(customers) >= fewer_than || deadline.passed()) return;
    Solution trial = solution;
    // A customer whose gap cannot be closed yet may be free to go once its neighbours have.
    std::vector<int> left = customers;
    while (std::erase_if(left, [&](int customer) { return trial.remove(customer); }) > 0) {
    }
    Inserter inserter(trial, {RouteOrder::nearest_centre, Position::valid, false}, random);
    if (left.empty() &&
        std::ranges::all_of(customers, [&](int customer) { return inserter.insert_somehow(customer); }) &&
        trial.price().penalty == 0)
      solution = std::move(trial);
  }
}

void shed_excess(Solution& solution) {
  for (const int customer : customers_who(solution, true)) {
    const auto is_broken = [&](Day day) { return solution.breaks_a_limit(day, solution.vehicle_of(customer, day)); };
    if (std::ranges::any_of(solution.days_of(customer), is_broken)) solution.remove(customer);
  }
}

}  // namespace rondo::tempering
