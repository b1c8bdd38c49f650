// Makes the network of a problem. Wherever days or vehicles differ, it takes what is the easiest.
#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "bounds/network/network.hpp"
#include "bounds/network/pooling.hpp"
#include "model/features.hpp"
#include "reach/shortcuts.hpp"

namespace rondo::bounds {
namespace {

constexpr std::size_t most_customers = 3500;
/// Where a detour can be shorter than a leg, shortest ways are needed between all places.
constexpr int most_shortcut_places = 1500;
/// It limits the ways from all homes to all customers.
constexpr std::size_t most_ways_out = 1'000'000;
/// Tours with more nights than this share one kind.
constexpr int most_nights = 5;

/// The checker grants each comparison a tolerance, which adds up along a route.
double generous(double limit, double comparisons) { return limit * (1 + 1e-9) + 2 * rule_tolerance * comparisons; }

/// The bound keeps this break, and leaves out the others.
const Break& longest_break(const VehicleEntry& entry) {
  return *std::ranges::max_element(entry.breaks, {}, &Break::duration);
}

/// Gives the most that a vehicle can drive and serve in this shift. A long day has to make room for the break.
double most_work(const VehicleEntry& entry, Window shift) {
  const Minutes day = std::min({shift.to - shift.from, entry.max_duration, entry.max_weekly_duration});
  if (entry.breaks.empty()) return day.value();
  const auto& [duration, window, is_off_duty] = longest_break(entry);
  const Minutes without_break = std::min(day, std::max(window.to - shift.from, shift.to - window.from));
  return std::max({day - duration, without_break, Minutes(0)}).value();
}

std::vector<Window> united(std::vector<Window> windows) {
  std::ranges::sort(windows, {}, &Window::from);
  std::vector<Window> all;
  for (const Window window : windows) {
    if (all.empty() || window.from > all.back().to) all.push_back(window);
    all.back().to = std::max(all.back().to, window.to);
  }
  return all;
}

}  // namespace

class NetworkBuilder {
 public:
  NetworkBuilder(const Problem& problem, Network& network, const Deadline& deadline)
      : problem_(problem), network_(network), deadline_(deadline), shortcuts_(problem.travel()) {
    for (const VehicleEntry& entry : problem.fleet())
      tour_days_ = std::max(tour_days_, longest_tour(entry, problem.horizon()));
  }

  void build(std::span<const Access> access, std::span<const Need> needs, Pooling pooling) {
    const std::vector<bool> is_covered = covered_jobs(problem_, needs);
    for (int index = 0; index < std::ssize(access); ++index) {
      if (access[index].possible()) add_node(index, access[index].days, is_covered[index] ? Need{} : needs[index]);
    }
    for (const StopKind kind : {StopKind::reload, StopKind::supply, StopKind::wait}) {
      for (int index = 0; index < problem_.sites(kind); ++index) cut_out(problem_.place(kind, index), 0);
    }
    connect_nodes();
    const std::span<const int> groups = problem_.vehicle_groups();
    for (std::size_t group = 0; group + 1 < groups.size() && !deadline_.passed(); ++group)
      add_vehicles(groups[group], groups[group + 1] - groups[group]);
    for (Fleet& fleet : pooled(std::move(fleets_), pooling)) add_fleet(std::move(fleet));
  }

 private:
  void cut_out(Place place, double setup) {
    cut_out_.insert(place);
    if (const std::optional<Point>& point = problem_.travel().point(place)) {
      double& least = parked_.emplace(*point, setup).first->second;
      least = std::min(least, setup);
    }
  }

  void add_node(int index, const DaySet& days, const Need& need) {
    const Customer& customer = problem_.customers()[index];
    // Of a customer's visits on one tour, all but the first are cut out.
    if (need.visits == 0 || need.on_a_tour > 1) cut_out(problem_.customer_place(index), customer.setup.value());
    if (need.visits == 0) return;
    Node node = easiest_terms(customer, days);
    node.routes = need.tours();
    node.penalty = customer.penalty.value_or(Cost::unlimited()).value();
    if (!need.patterns.empty()) {
      auto& lists = network_.pattern_lists_;
      node.patterns = static_cast<int>(std::ranges::find(lists, need.patterns) - lists.begin());
      if (*node.patterns == std::ssize(lists)) lists.push_back(need.patterns);
    }
    network_.nodes_.push_back(std::move(node));
    customers_.push_back(index);
  }

  /// The loads are the deliveries in each unit, and then the pickups.
  Node easiest_terms(const Customer& customer, const DaySet& days) const {
    const std::size_t units = problem_.load_units().size();
    Node node{.service = infinity, .loads = std::vector(2 * units, infinity)};
    for (const auto& [own, terms] : customer.terms.variants()) {
      // A load by the day may also count the days on which no visit is possible.
      const bool is_visited = (own & days).any();
      if (!is_visited && customer.basis == LoadBasis::per_visit) continue;
      for (std::size_t unit = 0; unit < units; ++unit) {
        node.loads[unit] = std::min(node.loads[unit], terms.demand[unit]);
        node.loads[units + unit] = std::min(node.loads[units + unit], terms.pickup_in(unit));
      }
      if (!is_visited) continue;
      node.service = std::min(node.service, terms.service.value());
      for (const auto& [from, to] : terms.windows)
        node.windows.push_back({from - Minutes(rule_tolerance), Minutes(generous(to.value(), comparisons()))});
    }
    for (std::size_t unit = 0; unit < units; ++unit) {
      for (const Load& past : customer.past_demand) node.loads[unit] = std::min(node.loads[unit], past[unit]);
      node.loads[unit] *= least_span(customer);
    }
    node.windows = united(std::move(node.windows));
    return node;
  }

  /// Gives the fewest days whose load one visit carries.
  int least_span(const Customer& customer) const {
    const Horizon& horizon = problem_.horizon();
    if (customer.basis == LoadBasis::per_visit || customer.flexibility.any()) return 1;
    const auto patterns = list_patterns(customer.visits, horizon);
    if (!patterns) return customer.visits.wraps(horizon) ? std::get<GapRule>(customer.visits.rule).min_gap : 1;
    int least = horizon.days;
    for (const Pattern& pattern : *patterns) {
      for (int visit = 0; visit < std::ssize(pattern); ++visit)
        least = std::min(least, load_span(customer.basis, pattern, visit, {customer.visits, horizon}));
    }
    return least;
  }

  double comparisons() const { return static_cast<double>(problem_.customers().size() + 2) * tour_days_; }

  /// Where a detour can be shorter than a leg, the legs take the shortest way through the places that are cut out.
  void connect_nodes() {
    const Travel& travel = problem_.travel();
    const std::size_t places = travel.places();
    if (has_shortcuts(problem_) && !cut_out_.empty()) {
      for (std::size_t cell = 0; cell < places * places; ++cell)
        legs_.push_back(travel.leg(static_cast<Place>(cell / places), static_cast<Place>(cell % places)));
      for (auto via = cut_out_.begin(); via != cut_out_.end() && !deadline_.passed(); ++via) shorten_legs(*via);
    }

    // A stop that is cut out may have paid the setup for the next one.
    for (const int customer : customers_) {
      const std::optional<Point>& point = travel.point(problem_.customer_place(customer));
      const auto other = point ? parked_.find(*point) : parked_.end();
      setups_.push_back(
          std::min(problem_.customers()[customer].setup.value(), other != parked_.end() ? other->second : infinity));
    }
    const int size = network_.size();
    network_.ways_.reserve(static_cast<std::size_t>(size) * size);
    for (int from = 0; from < size && !deadline_.passed(); ++from) {
      std::vector<std::pair<double, int>> others;
      for (int to = 0; to < size; ++to) {
        network_.ways_.push_back(way_to(place_of(from), to));
        if (to != from) others.emplace_back(network_.ways_.back().distance, to);
      }
      const std::span nearest = std::span(others).first(std::min(Network::most_nearest, size - 1));
      std::ranges::partial_sort(others, others.begin() + std::ssize(nearest));
      std::vector<int>& own = network_.nearest_.emplace_back();
      for (const auto& [length, to] : nearest) own.push_back(to);
    }
  }

  void shorten_legs(std::size_t via) {
    const std::size_t places = problem_.travel().places();
    for (std::size_t from = 0; from < places; ++from) {
      const Leg first = legs_[from * places + via];
      for (std::size_t to = 0; to < places; ++to) {
        const Leg detour = first + legs_[via * places + to];
        Leg& leg = legs_[from * places + to];
        leg = {std::min(leg.distance, detour.distance), std::min(leg.time, detour.time)};
      }
    }
  }

  Place place_of(int node) const { return problem_.customer_place(customers_[node]); }

  Way way(Place from, Place to) const {
    const bool is_direct = legs_.empty() || from == nowhere || to == nowhere;
    const std::size_t places = problem_.travel().places();
    const Leg leg = is_direct ? problem_.travel().leg(from, to) : legs_[from * places + to];
    return {leg.distance.value(), leg.time.value()};
  }

  Way way_to(Place from, int node) const {
    Way result = way(from, place_of(node));
    if (problem_.travel().moves(from, place_of(node))) result.setup = setups_[node];
    return result;
  }

  bool may_serve(int vehicle, const Customer& customer) const {
    if (!customer.flexibility.stand_ins) return problem_.may_serve(vehicle, customer);
    const std::vector<std::string>& skills = problem_.entry_of(vehicle).skills;
    return std::ranges::all_of(customer.skills,
                               [&](const auto& skill) { return std::ranges::count(skills, skill) > 0; });
  }

  /// A vehicle that starts the horizon away from home counts as having an open start.
  Kind one_day(int vehicle, const DaySet& days) {
    const VehicleEntry& entry = problem_.entry_of(vehicle);
    const Place start = entry.handover.away ? nowhere : problem_.depot_place(entry.start);
    const Place end = problem_.depot_place(entry.end);
    Kind kind{.homes = {Home{}}, .round_trip = {}};
    for (int node = 0; node < network_.size(); ++node) {
      kind.homes.front().out.push_back(way_to(start, node));
      kind.homes.front().back.push_back(way(place_of(node), end));
      const Leg trip = shortcuts_.from_depot(start, place_of(node)) + shortcuts_.to_depot(place_of(node), end);
      kind.round_trip.push_back(entry.driving_time(trip.time).value());
    }
    kind.per_distance = entry.rates.per_distance;
    kind.per_minute = entry.rates.per_minute;
    kind.per_route = entry.rates.per_day.value() + entry.rates.per_horizon.value() / static_cast<double>(days.count());
    kind.service_factor = entry.service_factor;
    kind.speed_factor = entry.speed_factor;
    kind.limits = {infinity, infinity, 0, generous(entry.max_distance.value(), 1), infinity};
    std::pair<double, double> shifts{infinity, 0};
    for (const auto& [own, shift] : entry.shift.variants()) {
      if ((own & days).none()) continue;
      kind.limits[work] = std::max(kind.limits[work], generous(most_work(entry, shift), comparisons()));
      shifts = {std::min(shifts.first, shift.from.value() - rule_tolerance),
                std::max(shifts.second, generous(shift.to.value(), comparisons()))};
    }
    if (!entry.breaks.empty() && !uses(problem_, Feature::pausable)) {
      const auto& [duration, window, is_off_duty] = longest_break(entry);
      kind.pause = {duration.value(), window.from.value() - rule_tolerance, generous(window.to.value(), comparisons())};
    }
    kind.shift_start = kind.pause.earliest(shifts.first);
    kind.limits[clock] = std::min(kind.pause.latest(shifts.second) - kind.shift_start, latest_return(kind));
    if (kind.limits[work] < kind.limits[clock]) kind.limits[stretch] = kind.limits[clock] + kind.limits[work];
    const bool has_trips = !entry.reloads.empty() || problem_.is_zoned();
    for (int direction = 0; direction < 2; ++direction) {
      for (const double capacity : entry.capacity) kind.limits.push_back(has_trips ? infinity : generous(capacity, 1));
    }
    return kind;
  }

  /// A route that starts each service as soon as it can is home within its work of the last opening.
  double latest_return(const Kind& kind) const {
    double last_opening = 0;
    double all_work = 0;
    for (int from = first_home; from < network_.size(); ++from) {
      double longest = 0;
      for (int to = first_home; to < network_.size() && kind.limits[work] == infinity; ++to) {
        const double own = from == to ? 0 : network_.use(kind, work, from, to);
        if (own < infinity) longest = std::max(longest, own);
      }
      all_work += longest;
      if (is_home(from)) continue;
      for (const Window window : network_.node(from).windows)
        last_opening = std::max(last_opening, kind.on_clock(window).first);
    }
    return generous(last_opening + (kind.limits[work] < infinity ? kind.limits[work] : all_work), 1);
  }

  void add_vehicles(int vehicle, int count) {
    const VehicleEntry& entry = problem_.entry_of(vehicle);
    const DaySet days = entry.days & problem_.horizon().all();
    if (days.none()) return;
    const Kind plain = one_day(vehicle, days);
    std::vector<Kind> kinds{plain};
    const int longest = longest_tour(entry, problem_.horizon());
    for (int nights = 1; nights < longest && nights <= most_nights; ++nights) {
      Kind& tour = kinds.emplace_back(plain);
      tour.days = nights + 1;
      tour.limits[stretch] = tour.limits[clock] = infinity;
      tour.per_route = tour.days * plain.per_route + nights * entry.nights.cost.value();
      for (const Resource resource : {work, distance})
        tour.limits[resource] *= nights < most_nights ? tour.days : longest;
    }
    std::vector<bool> is_allowed;
    is_allowed.reserve(customers_.size());
    for (const int customer : customers_) is_allowed.push_back(may_serve(vehicle, problem_.customers()[customer]));
    for (Kind& kind : kinds) rule_out_nodes(kind, is_allowed);

    const double vehicle_days = count * static_cast<double>(days.count());
    if (const auto same = std::ranges::find(fleets_, kinds, &Fleet::kinds); same != fleets_.end()) {
      same->days.front() += vehicle_days;
    } else {
      fleets_.push_back({std::move(kinds), {vehicle_days}, std::move(is_allowed)});
    }
  }

  /// The ways to the nodes that are forbidden or too far are closed too, so that a pool does not use them.
  void rule_out_nodes(Kind& kind, const std::vector<bool>& is_allowed) const {
    for (int node = 0; node < network_.size(); ++node) {
      const double alone = kind.round_trip[node] + network_.node(node).service * kind.service_factor;
      if (is_allowed[node] && alone <= kind.limits[work]) continue;
      kind.round_trip[node] = infinity;
      kind.homes.front().out[node] = kind.homes.front().back[node] = {infinity, infinity};
    }
  }

  void add_fleet(Fleet fleet) {
    const bool is_pool = fleet.days.size() > 1;
    for (Kind& kind : fleet.kinds) {
      if (deadline_.passed()) return;
      kind.fleet = static_cast<int>(network_.fleets_.size());
      for (std::size_t home = 0; is_pool && home < kind.homes.size(); ++home)
        kind.homes[home].quota = static_cast<int>(network_.quotas_.size() + home);
      limit_stops(kind);
      network_.kinds_.push_back(std::move(kind));
    }
    network_.fleets_.push_back(std::accumulate(fleet.days.begin(), fleet.days.end(), 0.0));
    if (is_pool) network_.quotas_.insert(network_.quotas_.end(), fleet.days.begin(), fleet.days.end());
  }

  /// Counts how many nodes fit on a route.
  void limit_stops(Kind& kind) const {
    for (int resource = work; resource < std::ssize(kind.limits); ++resource) {
      std::vector<double> uses;
      for (int node = 0; node < network_.size(); ++node) {
        if (!kind.serves(node)) continue;
        double& least = uses.emplace_back(infinity);
        for (int to = kind.last_home(); to < (resource < stops ? network_.size() : 0); ++to) {
          if (to != node) least = std::min(least, network_.use(kind, resource, node, to));
        }
      }
      std::ranges::sort(uses);
      std::partial_sum(uses.begin(), uses.end(), uses.begin());
      const auto fitting = std::ranges::upper_bound(uses, kind.limits[resource]) - uses.begin();
      kind.limits[stops] = std::min(kind.limits[stops], static_cast<double>(fitting));
    }
  }

  const Problem& problem_;
  Network& network_;
  const Deadline& deadline_;
  Shortcuts shortcuts_;
  int tour_days_ = 1;
  /// These two are by node.
  std::vector<int> customers_;
  std::vector<double> setups_;
  std::set<Place> cut_out_;
  /// For the points of those stops, this is their least setup.
  std::map<Point, double> parked_;
  /// They are between all places, or empty if the problem's own are the shortest.
  std::vector<Leg> legs_;
  std::vector<Fleet> fleets_;
};

bool Network::can_hold(const Problem& problem) {
  const std::size_t customers = problem.customers().size();
  return customers <= most_customers && customers * (problem.vehicle_groups().size() - 1) <= most_ways_out &&
         (!has_shortcuts(problem) || problem.travel().places() <= most_shortcut_places);
}

Network::Network(const Problem& problem, std::span<const Access> access, std::span<const Need> needs,
                 const Deadline& deadline, Pooling pooling) {
  NetworkBuilder(problem, *this, deadline).build(access, needs, pooling);
}

}  // namespace rondo::bounds
