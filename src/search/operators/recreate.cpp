#include "search/operators/recreate.hpp"

#include <algorithm>

namespace rondo::search {
namespace {

/// A day that the ruin did not touch seldom has a new place for a single visit, so it is often not priced.
constexpr double skip_rate = 0.6;
/// Gathering takes quadratic time, and a first plan does well without.
constexpr std::size_t most_gathered_removals = 300;

double sort_key(const Client& client, Order order) {
  switch (order) {
    case Order::largest:
      return -client.size;
    case Order::farthest:
      return -client.remoteness;
    case Order::nearest:
      return client.remoteness;
    case Order::narrowest:
      return client.window_width;
    case Order::most_visits:
      return -client.calendar->least_visits();
    case Order::random:
      break;
  }
  return 0;
}

bool follows(const Pattern& pattern, const Nudge& nudge) {
  return (nudge.toward == any_day || std::ranges::binary_search(pattern, nudge.toward)) &&
         (nudge.away == any_day || !std::ranges::binary_search(pattern, nudge.away));
}

int longest_span(const Instance& instance) {
  const auto by_day = [&](int customer) { return instance.client(customer).basis != LoadBasis::per_visit; };
  return std::ranges::any_of(instance.servable(), by_day) ? instance.days() : 1;
}

}  // namespace

Recreate::Recreate(const Instance& instance, Solution& solution, const Weights& weights, Random& random)
    : instance_(instance),
      solution_(solution),
      weights_(weights),
      random_(random),
      inserter_(instance, solution, weights, random),
      drivers_(instance, solution, random),
      splitter_(instance),
      gap_path_(instance.horizon()),
      quotes_(static_cast<std::size_t>(instance.days()) * longest_span(instance)) {}

void Recreate::sort(std::vector<RemovedVisit>& removals, Order order) {
  random_.shuffle(removals);
  if (order != Order::random) {
    for (RemovedVisit& removal : removals) removal.key = sort_key(instance_.client(removal.customer), order);
    std::ranges::sort(removals, {}, &RemovedVisit::key);
  }
  if (instance_.addresses().any_shared() && removals.size() < most_gathered_removals) gather_addresses(removals);
}

/// The customers at an address follow the first of them. The one with the most visits leads, since the others can share
/// its days.
void Recreate::gather_addresses(std::vector<RemovedVisit>& removals) const {
  const auto address = [&](const RemovedVisit& removal) { return instance_.addresses().number(removal.customer); };
  for (auto first = removals.begin(); first != removals.end();) {
    auto end = first + 1;
    for (auto removal = end; removal != removals.end(); ++removal) {
      if (address(*removal) == address(*first)) std::rotate(end++, removal, removal + 1);
    }
    std::ranges::sort(first, end, std::greater{}, [&](const RemovedVisit& removal) {
      return instance_.client(removal.customer).calendar->least_visits();
    });
    first = end;
  }
}

/// A pattern that starts where the address is visited anyway is likely free, and then spares pricing the rest in full.
std::size_t Recreate::first_to_try(std::span<const Pattern> patterns) {
  const std::size_t first = random_.below(std::ssize(patterns));
  if (!instance_.addresses().any_shared()) return first;
  const std::span mates = instance_.addresses().mates(customer_);
  for (std::size_t step = 0; step < patterns.size() && mates.size() > 1; ++step) {
    const std::size_t index = (first + step) % patterns.size();
    const auto is_there = [&](int mate) { return solution_.route_of(mate, patterns[index].front()) != no_route; };
    if (std::ranges::any_of(mates, is_there)) return index;
  }
  return first;
}

double Recreate::run(std::span<const RemovedVisit> removals, Nudge nudge, double budget) {
  // Where a later insertion can save money, a partial sum proves nothing.
  if (instance_.saves_later()) budget = infinity;
  double spent = 0;
  ruined_days_ = solution_.edited_days();
  for (const RemovedVisit& removal : removals) {
    const double bound = budget - spent + hope();
    if (bound <= 0) return infinity;
    spent += removal.day == any_day ? serve(removal, nudge, bound) : restore_visit(removal, nudge, bound);
    if (spent == infinity) return infinity;
  }
  if (!(solution_.coupled() || instance_.has_reloads()) || spent - hope() >= budget)
    return spent < budget ? spent : infinity;
  const double before = solution_.change(weights_);
  if (instance_.has_reloads()) splitter_.improve(solution_, weights_);
  solution_.make_way();
  return spent + (solution_.change(weights_) - before);
}

double Recreate::restore_visit(const RemovedVisit& removal, Nudge& nudge, double bound) {
  const Placement placement = cheapest(removal.group, removal.customer, removal.day, removal.span, bound);
  return placement.route == no_route ? infinity : place(placement, nudge);
}

double Recreate::serve(const RemovedVisit& removal, Nudge& nudge, double bound) {
  const Client& client = instance_.client(removal.customer);
  customer_ = removal.customer;
  bound_ = nudge.serve_all && !client.required ? bound : std::min(bound, client.absence_price);
  const Nudge push = nudge.customers > 0 && client.calendar->has_choice() ? nudge : Nudge{};
  nudge.customers -= push.customers > 0 ? 1 : 0;

  placements_.clear();
  if (client.same_driver) {
    choose_driver(client, removal.group, push, nudge);
  } else {
    choose_days(client, any_group, push);
  }
  if (placements_.empty()) {
    solution_.set_served(customer_, false);
    return client.absence_price;
  }
  double price = 0;
  for (Placement placement : placements_) {
    // The quotes knew nothing of each other, but the visits placed by now limit this one's time.
    if (client.is_spaced() && solution_.group_of(customer_) != any_group && inserter_.has_risen(placement)) {
      const Route& route = solution_.route(placement.route);
      const Placement again = cheapest(client.same_driver ? route.group() : any_group, customer_, route.day(),
                                       placement.visit.span, infinity);
      if (again.route != no_route) placement = again;
    }
    price += place(placement, nudge);
  }
  return price;
}

void Recreate::choose_driver(const Client& client, int previous, const Nudge& push, Nudge& nudge) {
  if (nudge.group != any_group && client.admits[nudge.group] != 0) choose_days(client, nudge.group, push);
  if (!placements_.empty()) {
    nudge.group = any_group;
    return;
  }
  for (const int group : drivers_.likely(customer_, previous)) choose_days(client, group, push);
  if (bound_ < client.absence_price) return;
  for (const int group : drivers_.others()) choose_days(client, group, push);
}

void Recreate::choose_days(const Client& client, int group, const Nudge& nudge) {
  group_ = group;
  ++round_;
  chosen_ = nullptr;
  if (client.calendar->gap_rule()) {
    choose_by_gaps(client, nudge);
  } else {
    choose_listed(client, nudge);
  }
  if (chosen_ == nullptr) return;
  placements_.clear();
  for (int visit = 0; visit < std::ssize(*chosen_); ++visit) {
    placements_.push_back(quote((*chosen_)[visit], load_span(client.basis, *chosen_, visit, instance_.horizon())));
  }
}

void Recreate::choose_listed(const Client& client, const Nudge& nudge) {
  const std::span patterns = client.calendar->patterns();
  const bool nudged =
      nudge.customers > 0 && std::ranges::any_of(patterns, [&](const Pattern& p) { return follows(p, nudge); });
  std::size_t index = first_to_try(patterns);
  for (std::size_t tried = 0; tried < patterns.size(); ++tried, index = index + 1 == patterns.size() ? 0 : index + 1) {
    const Pattern& pattern = patterns[index];
    if (nudged && !follows(pattern, nudge)) continue;
    const bool unchanged_day = pattern.size() == 1 && !ruined_days_[pattern.front()] && ruined_days_.any();
    if (!nudged && unchanged_day && random_.chance(skip_rate)) continue;
    double price = 0;
    for (int visit = 0; visit < std::ssize(pattern) && price < (instance_.saves_later() ? infinity : bound_); ++visit) {
      price += quote(pattern[visit], load_span(client.basis, pattern, visit, instance_.horizon())).price;
    }
    if (price < bound_) {
      bound_ = price;
      chosen_ = &pattern;
    }
  }
}

void Recreate::choose_by_gaps(const Client& client, const Nudge& nudge) {
  const struct {
    const Calendar& calendar;
    const Nudge& nudge;
  } context{*client.calendar, nudge};
  // Two captures fit inside std::function, which then allocates nothing.
  const GapPath::Price price = [this, &context](Day day, int span) {
    if (!context.calendar.has(day)) return infinity;
    const double push = (day == context.nudge.away ? 1 : 0) - (day == context.nudge.toward ? 1 : 0);
    return quote(day, span).price + push * 100 * instance_.scales().leg_cost;
  };
  if (gap_path_.cheapest(*client.calendar->gap_rule(), client.basis, price, random_.bits()) == infinity) return;
  const Pattern& pattern = gap_path_.pattern();
  double total = 0;
  for (int visit = 0; visit < std::ssize(pattern); ++visit) {
    total += quote(pattern[visit], load_span(client.basis, pattern, visit, instance_.horizon())).price;
  }
  if (total >= bound_) return;
  bound_ = total;
  chosen_ = &pattern;
}

const Placement& Recreate::quote(Day day, int span) {
  KnownQuote& known = quotes_[static_cast<std::size_t>(span - 1) * instance_.days() + day];
  if (known.round == round_) return known.placement;
  const std::optional<Placement> same_place = span > 1 ? inserter_.with_span(quote(day, 1), day, span) : std::nullopt;
  known = {round_, same_place ? *same_place : cheapest(group_, customer_, day, span, bound_)};
  return known.placement;
}

double Recreate::place(Placement placement, Nudge& nudge) {
  const Day day = solution_.route(placement.route).day();
  if (nudge.group != any_group && !instance_.client(placement.visit.customer).same_driver) {
    const Placement own = inserter_.alone(placement.visit.customer, day, placement.visit.span, nudge.group);
    if (own.route != no_route) {
      placement = own;
      nudge.group = any_group;
    }
  }
  // Where routes are coupled, the customer's other new visits may have changed the price since it was quoted.
  const bool is_rough = solution_.coupled() || instance_.has_trips();
  const double before = is_rough ? solution_.change(weights_) : 0;
  solution_.insert(placement.route, instance_.stop(placement.visit, day), placement.position);
  if (placement.reload)
    solution_.insert(placement.route, instance_.stop(placement.reload->reload_point, day), placement.reload_position());
  solution_.refresh();
  return is_rough ? solution_.change(weights_) - before : placement.price;
}

}  // namespace rondo::search
