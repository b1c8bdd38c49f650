#include "search/annealing/route_exchange.hpp"

#include <algorithm>
#include <map>

namespace rondo::search {
namespace {

/// A region holds between these shares of the customers, counting at most so many.
constexpr double least_region = 0.15;
constexpr double most_region = 0.5;
constexpr std::size_t most_customers_counted = 400;
/// A customer counts as nearer to the region's centre by this share of its way from the depot and back.
constexpr double outward_lean = 0.3;
/// A route belongs to the region, or counts as replaced, by this share of its visits.
constexpr double deciding_share = 0.5;

class RouteExchange {
 public:
  RouteExchange(const Instance& instance, const SolutionSnapshot& host, const SolutionSnapshot& donor, Random& random)
      : instance_(instance),
        random_(random),
        host_(host.routes),
        donor_(donor.routes),
        in_region_(instance.customers()),
        host_days_(patterns_of(instance, host_)) {}

  /// The customers around a random one, leaning away from the depot, where the routes of all regions mingle.
  void choose_region() {
    const std::span customers = instance_.servable();
    const Client& centre = instance_.client(random_.pick(customers));
    std::vector<std::pair<double, int>> ranked;
    for (const int customer : customers) {
      const Client& client = instance_.client(customer);
      const double apart = instance_.hop(centre.place, client.place, 0).distance;
      ranked.emplace_back(apart - outward_lean * client.remoteness, customer);
    }
    const double share = least_region + (most_region - least_region) * random_.unit();
    const auto size = static_cast<std::ptrdiff_t>(
        share * static_cast<double>(std::min<std::size_t>(ranked.size(), most_customers_counted)));
    std::ranges::nth_element(ranked, ranked.begin() + size);
    for (const auto& [key, customer] : std::span(ranked).first(size + 1)) in_region_[customer] = true;
  }

  void renumber_donor(const std::vector<DayMap>& symmetries, bool relabel) {
    if (symmetries.empty()) return;
    const std::size_t days = instance_.days();
    std::vector<int> agreement(days * days);
    for (const StoredRoute& route : donor_) {
      if (share_in_region(route) == 0) continue;
      for (const Visit visit : route.visits) {
        if (visit.is_transfer()) continue;
        for (const Day day : host_days_[visit.customer]) ++agreement[route.day * days + day];
      }
    }
    const auto fit = [&](const DayMap& map) {
      int total = 0;
      for (std::size_t day = 0; day < days; ++day) total += agreement[day * days + map[day]];
      return total;
    };
    const DayMap& map = relabel ? random_.pick(symmetries) : *std::ranges::max_element(symmetries, {}, fit);
    for (StoredRoute& route : donor_) route.day = map[route.day];
  }

  Offspring combine() {
    const std::vector<Pattern> donor_days = patterns_of(instance_, donor_);
    std::vector<StoredRoute> routes = choose_routes();
    // A customer keeps the days of the parent that gives it more of its visits.
    std::vector<int> votes(instance_.customers());
    for (std::size_t index = 0; index < routes.size(); ++index) {
      for (const Visit visit : routes[index].visits) votes[visit.customer] += index < donated_ ? 2 : -2;
    }
    std::vector<Pattern> days = host_days_;
    for (const int customer : instance_.servable()) {
      if (votes[customer] + (in_region_[customer] ? 1 : 0) > 0) days[customer] = donor_days[customer];
    }
    return settle(std::move(routes), days);
  }

 private:
  double share_in_region(const StoredRoute& route) const {
    const auto inside = std::ranges::count_if(route.visits, [&](Visit visit) { return in_region_[visit.customer]; });
    return static_cast<double>(inside) / std::max<double>(1, static_cast<double>(route.visits.size()));
  }

  /// The donor's routes in the region, then as many of the host's as are not mostly replaced and have a vehicle.
  std::vector<StoredRoute> choose_routes() {
    std::vector<StoredRoute> routes;
    std::map<std::pair<Day, int>, int> used;
    std::vector<DaySet> covered(instance_.customers());
    for (const StoredRoute& route : donor_) {
      if (share_in_region(route) < deciding_share) continue;
      routes.push_back(route);
      ++used[{route.day, route.group}];
      for (const Visit visit : route.visits) covered[visit.customer].set(route.day, !visit.is_transfer());
    }
    donated_ = routes.size();
    std::vector<std::pair<double, const StoredRoute*>> ranked;
    for (const StoredRoute& route : host_) {
      const auto replaced = std::ranges::count_if(route.visits, [&](Visit visit) {
        const DaySet& days = covered[visit.customer];
        return days[route.day] || days.count() >= host_days_[visit.customer].size();
      });
      ranked.emplace_back(static_cast<double>(replaced) / static_cast<double>(route.visits.size()), &route);
    }
    std::ranges::sort(ranked);
    for (const auto& [replaced, route] : ranked) {
      if (replaced <= deciding_share && used[{route->day, route->group}]++ < instance_.groups()[route->group].count)
        routes.push_back(*route);
    }
    return routes;
  }

  /// Keeps the first visit for each of a customer's days, and makes removals of the rest.
  Offspring settle(std::vector<StoredRoute> routes, const std::vector<Pattern>& days) const {
    Offspring child;
    std::vector<DaySet> placed(instance_.customers());
    std::vector<bool> on_seam(instance_.customers());
    const auto span = [&](int customer, Day day) { return span_on(instance_, customer, days[customer], day); };
    for (StoredRoute& route : routes) {
      std::vector<Visit> kept;
      for (Visit visit : route.visits) {
        if (visit.is_transfer()) {
          kept.push_back(visit);
          continue;
        }
        if (placed[visit.customer][route.day] || !std::ranges::binary_search(days[visit.customer], route.day)) continue;
        placed[visit.customer].set(route.day);
        visit.span = span(visit.customer, route.day);
        kept.push_back(visit);
      }
      for (const Visit visit : route.visits)
        on_seam[visit.customer] = on_seam[visit.customer] || kept.size() < route.visits.size();
      route.visits = std::move(kept);
    }
    for (const int customer : instance_.servable()) {
      for (const Day day : days[customer]) {
        if (placed[customer][day]) continue;
        on_seam[customer] = true;
        if (placed[customer].none()) {
          child.removals.push_back({.customer = customer});
          break;
        }
        child.removals.push_back({.customer = customer, .day = day, .span = span(customer, day)});
      }
      if (on_seam[customer] || in_region_[customer]) child.seam.push_back(customer);
    }
    std::erase_if(routes, [](const StoredRoute& route) { return route.visits.empty(); });
    child.routes = std::move(routes);
    return child;
  }

  const Instance& instance_;
  Random& random_;
  const std::vector<StoredRoute>& host_;
  std::vector<StoredRoute> donor_;
  std::vector<bool> in_region_;
  std::vector<Pattern> host_days_;
  std::size_t donated_ = 0;
};

}  // namespace

Offspring exchange_routes(const Instance& instance, const std::vector<DayMap>& symmetries, const SolutionSnapshot& host,
                          const SolutionSnapshot& donor, bool relabel, Random& random) {
  RouteExchange exchange(instance, host, donor, random);
  exchange.choose_region();
  exchange.renumber_donor(symmetries, relabel);
  return exchange.combine();
}

}  // namespace rondo::search
