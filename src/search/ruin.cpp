#include "search/ruin.hpp"

#include <algorithm>

namespace rondo::search {
namespace {

constexpr double mean_removed = 7.5;
constexpr int max_string = 8;
/// Each lifted customer has to be priced on all its days.
constexpr int max_lifted_string = 6;
constexpr int max_seam_string = 4;
constexpr int max_cluster = 7;
constexpr int max_closed_route = 30;
/// How often a run of stops in the middle of a string stays, and the chance that it ends at each stop.
constexpr double split_rate = 0.5;
constexpr double split_end_rate = 0.05;

}  // namespace

Ruin::Ruin(const Instance& instance, Solution& solution, Random& random)
    : instance_(instance), solution_(solution), random_(random) {}

Nudge Ruin::run(RuinKind kind, int seed, std::vector<Job>& jobs) {
  Nudge nudge;
  cut_routes_.clear();
  const Day day = visited_day(seed);
  const RouteId route = solution_.route_of(seed, day);
  longest_string_ = route == no_route ? max_string : std::clamp(solution_.route(route).size(), 3, max_string);
  const std::array one_day{day};
  switch (kind) {
    case RuinKind::day_strings:
      cut_strings(seed, one_day, false, string_count(), jobs);
      break;
    case RuinKind::free_strings:
      cut_strings(seed, one_day, true, string_count(), jobs);
      break;
    case RuinKind::two_days:
      cut_strings(seed, std::array{day, other_day(seed, day)}, true, std::max(2, string_count()), jobs);
      break;
    case RuinKind::all_days:
      cut_strings(seed, {}, true, std::max(2, string_count()), jobs);
      break;
    case RuinKind::cluster:
      lift_cluster(seed, jobs);
      break;
    case RuinKind::change_day:
      nudge = {.customers = random_.between(1, 3), .toward = other_day(seed, day), .away = day};
      cut_strings(seed, std::array{day, nudge.toward}, true, random_.between(1, 2), jobs);
      break;
    case RuinKind::open_route:
      nudge.group = random_.below(std::ssize(instance_.groups()));
      cut_strings(seed, one_day, true, string_count(), jobs);
      break;
    case RuinKind::close_route:
      if (route != no_route && solution_.route(route).size() <= max_closed_route) {
        cut(route, 0, solution_.route(route).size(), true, jobs);
        nudge = {.customers = random_.below(2) * limits::customers, .away = day};
      }
      break;
    case RuinKind::swap_tails:
      if (route == no_route) break;
      if (instance_.groups().size() > 1 && random_.chance(0.2)) {
        change_vehicle(route);
      } else {
        const Cut own{route, solution_.route(route).position_of(seed) + random_.below(2)};
        swap_tails(own, find_partner(seed, own));
      }
      longest_string_ = max_seam_string;
      if (random_.chance(0.7)) cut_strings(seed, one_day, random_.chance(0.5), 2, jobs);
      break;
  }
  if (!solution_.absent().empty()) {
    invite_absent(seed, jobs);
    nudge.serve_all = random_.chance(0.1);
  }
  solution_.refresh();
  return nudge;
}

/// As in Christiaens and Vanden Berghe, "Slack Induction by String Removals for Vehicle Routing Problems".
int Ruin::string_count() {
  const double most = 4 * mean_removed / (1 + longest_string_) - 1;
  return 1 + static_cast<int>(random_.unit() * most);
}

/// One of the customer's days; for an absent customer, one that it could have.
Day Ruin::visited_day(int customer) {
  const std::span possible = instance_.client(customer).calendar->days();
  days_.clear();
  for (const Day day : possible) {
    if (solution_.route_of(customer, day) != no_route) days_.push_back(day);
  }
  return days_.empty() ? random_.pick(possible) : random_.pick(days_);
}

/// Another day, on which a near neighbour is visited.
Day Ruin::other_day(int customer, Day day) {
  const std::span near = instance_.neighbours(customer);
  for (int attempt = 0; attempt < 4; ++attempt) {
    const Day other = visited_day(near[random_.below(std::min<std::int64_t>(std::ssize(near), 12))]);
    if (other != day && random_.chance(0.9)) return other;
  }
  return random_.below(instance_.days());
}

/// With no `days`, each neighbour is cut on one of its own.
void Ruin::cut_strings(int seed, std::span<const Day> days, bool lifting, int strings, std::vector<Job>& jobs) {
  for (const int neighbour : instance_.neighbours(seed)) {
    const Day own = days.empty() ? visited_day(neighbour) : any_day;
    for (const Day day : days.empty() ? std::span(&own, 1) : days) {
      const RouteId id = solution_.route_of(neighbour, day);
      if (id == no_route || std::ranges::find(cut_routes_, id) != cut_routes_.end()) continue;
      cut_routes_.push_back(id);
      cut_string(id, neighbour, lifting, jobs);
      if (--strings == 0) return;
    }
  }
}

void Ruin::cut_string(RouteId id, int customer, bool lifting, std::vector<Job>& jobs) {
  const int size = solution_.route(id).size();
  const int longest = std::min({size, longest_string_, lifting && instance_.days() > 1 ? max_lifted_string : size});
  const int length = random_.between(1, longest);
  int kept = 0;
  if (length > 1 && length < size && random_.chance(split_rate)) {
    kept = 1;
    while (length + kept < size && !random_.chance(split_end_rate)) ++kept;
  }
  const int position = solution_.route(id).position_of(customer);
  const int first =
      random_.between(std::max(0, position - length - kept + 1), std::min(position, size - length - kept));
  const int front = kept == 0 ? length : random_.between(1, length - 1);
  if (kept > 0) cut(id, first + front + kept, length - front, lifting, jobs);
  cut(id, first, front, lifting, jobs);
}

void Ruin::cut(RouteId id, int position, int count, bool lifting, std::vector<Job>& jobs) {
  const Day day = solution_.route(id).day();
  moved_.assign(solution_.route(id).stops().begin() + position, solution_.route(id).stops().begin() + position + count);
  solution_.erase(id, position, count);
  for (const Stop& stop : moved_) {
    const Calendar& calendar = *instance_.client(stop.visit.customer).calendar;
    // A customer with one visit on a fixed day is always lifted, which lets it be left out.
    if (calendar.has_choice() ? lifting : calendar.most_visits() == 1) {
      lift(stop.visit.customer, jobs);
    } else {
      jobs.push_back({.customer = stop.visit.customer, .day = day, .span = stop.visit.span});
    }
  }
}

void Ruin::lift(int customer, std::vector<Job>& jobs) {
  for (const Day day : instance_.client(customer).calendar->days()) {
    const RouteId id = solution_.route_of(customer, day);
    if (id != no_route) solution_.erase(id, solution_.route(id).position_of(customer), 1);
  }
  jobs.push_back({.customer = customer});
}

void Ruin::lift_cluster(int seed, std::vector<Job>& jobs) {
  int left = random_.between(1, max_cluster);
  for (const int neighbour : instance_.neighbours(seed)) {
    if (!solution_.served(neighbour) || (neighbour != seed && random_.chance(0.2))) continue;
    lift(neighbour, jobs);
    if (--left == 0) return;
  }
}

/// Of the ways to cut a nearby route close to the seed, the one whose two parts fit those of the seed's route best.
Ruin::Cut Ruin::find_partner(int seed, Cut own) {
  const Route& one = solution_.route(own.route);
  const Scales& scales = instance_.scales();
  Cut partner;
  double best = infinity;
  for (const int neighbour : instance_.neighbours(seed)) {
    const RouteId id = solution_.route_of(neighbour, one.day());
    if (id == no_route || id == own.route || std::ranges::find(cut_routes_, id) != cut_routes_.end()) continue;
    cut_routes_.push_back(id);
    const Route& other = solution_.route(id);
    const int near = other.position_of(neighbour);
    for (int position = std::max(0, near - 3); position <= std::min(other.size(), near + 4); ++position) {
      const bool whole_routes = position == 0 && own.position == 0;
      if ((whole_routes && one.group() == other.group()) || (position == other.size() && own.position == one.size()))
        continue;
      const Totals first = one.splice(own.position, other, position);
      const Totals second = other.splice(position, one, own.position);
      const double detour = first.distance + second.distance - other.hop_into(position).distance;
      const double lateness = Timing::excess(first, one.shift()) + Timing::excess(second, other.shift());
      const double misfit = detour / scales.leg_distance + lateness / scales.leg_time + random_.unit();
      if (misfit < best) {
        best = misfit;
        partner = {id, position};
      }
    }
    if (cut_routes_.size() == 3) break;
  }
  cut_routes_.clear();
  return partner;
}

/// From the two cuts on, each route takes the other's stops.
void Ruin::swap_tails(Cut first, Cut second) {
  const auto tail = [&](Cut cut) { return solution_.route(cut.route).stops().subspan(cut.position); };
  const auto admitted = [&](Cut from, Cut to) {
    const int group = solution_.route(to.route).group();
    return std::ranges::all_of(
        tail(from), [&](const Stop& stop) { return instance_.client(stop.visit.customer).admits[group] != 0; });
  };
  if (second.route == no_route || !admitted(first, second) || !admitted(second, first)) return;
  const std::size_t first_length = tail(first).size();
  moved_.clear();
  for (const Cut cut : {first, second}) {
    const std::span stops = tail(cut);
    moved_.insert(moved_.end(), stops.begin(), stops.end());
    if (!stops.empty()) solution_.erase(cut.route, cut.position, static_cast<int>(stops.size()));
  }
  for (std::size_t index = 0; index < moved_.size(); ++index) {
    const RouteId id = index < first_length ? second.route : first.route;
    solution_.insert(id, moved_[index], solution_.route(id).size());
  }
}

/// Hands the whole route to a free vehicle of another group, if that may serve it.
void Ruin::change_vehicle(RouteId id) {
  const int group = random_.below(std::ssize(instance_.groups()));
  if (group != solution_.route(id).group()) swap_tails({id, 0}, {solution_.spare(solution_.route(id).day(), group), 0});
}

void Ruin::invite_absent(int seed, std::vector<Job>& jobs) {
  int left = random_.between(1, 8);
  const auto invite = [&](int customer) {
    solution_.set_served(customer, true);
    jobs.push_back({.customer = customer});
  };
  for (const int neighbour : instance_.neighbours(seed)) {
    if (solution_.served(neighbour) || (neighbour != seed && random_.chance(0.2))) continue;
    invite(neighbour);
    if (--left == 0) return;
  }
  // Room that opens here may suit someone from far away.
  if (!solution_.absent().empty() && random_.chance(0.5)) invite(random_.pick(solution_.absent()));
}

}  // namespace rondo::search
