#include "search/recreate.hpp"

#include <algorithm>

namespace rondo::search {
namespace {

/// A day that the ruin did not touch seldom has a new place for a single visit, so it is often not priced.
constexpr double skip_rate = 0.6;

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

Recreate::Recreate(const Instance& instance, Solution& solution, const Prices& prices, Random& random)
    : instance_(instance),
      solution_(solution),
      random_(random),
      inserter_(instance, solution, prices, random),
      gap_path_(instance.horizon()),
      quotes_(static_cast<std::size_t>(instance.days()) * longest_span(instance)) {}

void Recreate::sort(std::vector<Job>& jobs, Order order) {
  random_.shuffle(jobs);
  if (order == Order::random) return;
  for (Job& job : jobs) job.key = sort_key(instance_.client(job.customer), order);
  std::ranges::sort(jobs, {}, &Job::key);
}

double Recreate::run(std::span<const Job> jobs, Nudge nudge, double budget) {
  // Where a later insertion can save money, a partial sum proves nothing.
  if (instance_.has_shortcuts()) budget = infinity;
  double spent = 0;
  ruined_days_ = solution_.edited_days();
  for (const Job& job : jobs) {
    spent +=
        job.day == any_day ? serve(job.customer, nudge, budget - spent) : restore_visit(job, nudge, budget - spent);
    if (spent >= budget) return infinity;
  }
  return spent;
}

double Recreate::restore_visit(const Job& job, Nudge& nudge, double bound) {
  const Placement placement = inserter_.cheapest(job.customer, job.day, job.span, bound);
  return placement.route == no_route ? infinity : place(placement, job.day, nudge);
}

double Recreate::serve(int customer, Nudge& nudge, double bound) {
  const Client& client = instance_.client(customer);
  customer_ = customer;
  ++round_;
  bound_ = nudge.serve_all && !client.required ? bound : std::min(bound, client.absence_price);
  const Nudge push = nudge.customers > 0 && client.calendar->has_choice() ? nudge : Nudge{};
  nudge.customers -= push.customers > 0 ? 1 : 0;

  chosen_ = nullptr;
  if (client.calendar->gap_rule()) {
    choose_by_gaps(client, push);
  } else {
    choose_listed(client, push);
  }
  if (chosen_ == nullptr) {
    solution_.set_served(customer, false);
    return client.absence_price;
  }
  double price = 0;
  for (int visit = 0; visit < std::ssize(*chosen_); ++visit) {
    const Day day = (*chosen_)[visit];
    price += place(quote(day, load_span(client.basis, *chosen_, visit, instance_.horizon())), day, nudge);
  }
  return price;
}

void Recreate::choose_listed(const Client& client, const Nudge& nudge) {
  const std::span patterns = client.calendar->patterns();
  const bool nudged =
      nudge.customers > 0 && std::ranges::any_of(patterns, [&](const Pattern& p) { return follows(p, nudge); });
  std::size_t index = random_.below(std::ssize(patterns));
  for (std::size_t tried = 0; tried < patterns.size(); ++tried, index = index + 1 == patterns.size() ? 0 : index + 1) {
    const Pattern& pattern = patterns[index];
    if (nudged && !follows(pattern, nudge)) continue;
    const bool unchanged_day = pattern.size() == 1 && !ruined_days_[pattern.front()] && ruined_days_.any();
    if (!nudged && unchanged_day && random_.chance(skip_rate)) continue;
    double price = 0;
    for (int visit = 0; visit < std::ssize(pattern) && price < (instance_.has_shortcuts() ? infinity : bound_);
         ++visit) {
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
  if (total < bound_) chosen_ = &pattern;
}

const Placement& Recreate::quote(Day day, int span) {
  Quote& known = quotes_[static_cast<std::size_t>(span - 1) * instance_.days() + day];
  if (known.round == round_) return known.placement;
  const std::optional<Placement> same_place = span > 1 ? inserter_.with_span(quote(day, 1), day, span) : std::nullopt;
  known = {round_, same_place ? *same_place : inserter_.cheapest(customer_, day, span, bound_)};
  return known.placement;
}

double Recreate::place(Placement placement, Day day, Nudge& nudge) {
  if (nudge.group >= 0) {
    const Placement own = inserter_.alone(placement.visit.customer, day, placement.visit.span, nudge.group);
    if (own.route != no_route) {
      placement = own;
      nudge.group = -1;
    }
  }
  solution_.insert(placement.route, Stop(instance_, placement.visit, day), placement.position);
  solution_.refresh();
  return placement.price;
}

}  // namespace rondo::search
