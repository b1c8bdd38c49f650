#include "search/ruin.hpp"

#include <algorithm>

#include "search/tuning.hpp"

namespace rondo::search {

Ruin::Ruin(const Instance& instance, Solution& solution, Random& random)
    : instance_(instance), solution_(solution), random_(random) {}

Nudge Ruin::run(RuinKind kind, int seed, std::vector<Job>& jobs) {
  Nudge nudge;
  cut_routes_.clear();
  const Day day = visited_day(seed);
  const RouteId route = solution_.route_of(seed, day);
  longest_string_ = std::min<int>(P(LMAX, 6), route == no_route ? 10 : std::max(solution_.route(route).size(), 3));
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
      if (route != no_route && solution_.route(route).size() <= 30) {
        cut(route, 0, solution_.route(route).size(), true, jobs);
        nudge = {.customers = random_.below(2) * limits::customers, .away = day};
      }
      break;
    case RuinKind::swap_tails:
      swap_tails(seed, day);
      longest_string_ = P(SEAM, 4);
      if (random_.chance(P(SEAMP, 0.7))) cut_strings(seed, one_day, random_.chance(0.5), 2, jobs);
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
  const double most = 4 * P(CBAR, 7) / (1 + longest_string_) - 1;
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

/// Half the time a run of stops in the middle of the string stays.
void Ruin::cut_string(RouteId id, int customer, bool lifting, std::vector<Job>& jobs) {
  const int size = solution_.route(id).size();
  const int length = random_.between(1, std::min(size, lifting && instance_.days() > 1 ? std::min<int>(longest_string_, P(LLIFT, 5)) : longest_string_));
  int kept = 0;
  if (length > 1 && length < size && random_.chance(P(SPLIT, 0.4))) {
    kept = 1;
    while (length + kept < size && !random_.chance(P(BETA, 0.1))) ++kept;
  }
  const int position = solution_.route(id).position_of(customer);
  const int first = random_.between(std::max(0, position - length - kept + 1), std::min(position, size - length - kept));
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
  int left = random_.between(1, P(CLUSTER, 7));
  for (const int neighbour : instance_.neighbours(seed)) {
    if (!solution_.served(neighbour) || (neighbour != seed && random_.chance(0.2))) continue;
    lift(neighbour, jobs);
    if (--left == 0) return;
  }
}

/// The seed's route goes on with a neighbour's stop, and the neighbour's route with the seed's successor.
void Ruin::swap_tails(int seed, Day day) {
  const RouteId first = solution_.route_of(seed, day);
  if (first == no_route) return;
  const Route& one = solution_.route(first);
  const int first_cut = one.position_of(seed) + random_.below(2);
  RouteId second = no_route;
  int second_cut = 0;
  double best = infinity;
  for (const int neighbour : instance_.neighbours(seed)) {
    const RouteId id = solution_.route_of(neighbour, day);
    if (id == no_route || id == first || std::ranges::find(cut_routes_, id) != cut_routes_.end()) continue;
    cut_routes_.push_back(id);
    const Route& other = solution_.route(id);
    const int near = other.position_of(neighbour);
    for (int cut = std::max(0, near - 4); cut <= std::min(other.size(), near + 5); ++cut) {
      if ((cut == 0 && first_cut == 0) || (cut == other.size() && first_cut == one.size())) continue;
      const Totals a = one.splice(first_cut, other, cut), b = other.splice(cut, one, first_cut);
      const double price = a.distance + b.distance - other.hop_into(cut).distance + P(TAILP, 1) * (Timing::excess(a, one.shift()) + Timing::excess(b, one.shift())) + P(TAILN, 1) * instance_.scales().leg_cost * random_.unit();
      if (price < best) { best = price; second = id; second_cut = cut; }
    }
    if (cut_routes_.size() >= P(TAILR, 3)) break;
  }
  cut_routes_.clear();
  if (second != no_route) {
    const std::span first_tail = solution_.route(first).stops().subspan(first_cut);
    const std::span second_tail = solution_.route(second).stops().subspan(second_cut);
    const auto admitted = [&](std::span<const Stop> tail, RouteId id) {
      const int group = solution_.route(id).group();
      return std::ranges::all_of(tail, [&](const Stop& stop) { return instance_.client(stop.visit.customer).admits[group] != 0; });
    };
    if (!admitted(first_tail, second) || !admitted(second_tail, first)) return;
    moved_.assign(first_tail.begin(), first_tail.end());
    moved_.insert(moved_.end(), second_tail.begin(), second_tail.end());
    if (!first_tail.empty()) solution_.erase(first, first_cut, static_cast<int>(first_tail.size()));
    if (!second_tail.empty()) solution_.erase(second, second_cut, static_cast<int>(second_tail.size()));
    for (std::size_t index = 0; index < moved_.size(); ++index) {
      const RouteId id = index < first_tail.size() ? second : first;
      solution_.insert(id, moved_[index], solution_.route(id).size());
    }
    return;
  }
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
