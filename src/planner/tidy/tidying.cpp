#include "planner/tidy/tidying.hpp"

#include <algorithm>
#include <array>

#include "planner/tidy/territories.hpp"

namespace rondo {
namespace {

/// These shares of what is left of the budget go to the plan that ignores the wishes, and to the one with territories.
constexpr double plain_share = 0.4;
constexpr double plain_share_before_territories = 0.25;
constexpr double territories_share = 0.5;
/// The preferred times are set anew so often, and the search between keeps the outline of the plan.
constexpr int steadying_rounds = 4;
constexpr double steadying_heat = 0.5;
/// A missed wish costs so many times the mean cost of a visit.
constexpr double steady_price = 1;
constexpr double territory_price = 1.5;

/// Gives the span of `steady_limit` that holds the most of these starts, with them in its middle.
Window busiest_span(std::span<const Minutes> starts) {
  Window best;
  std::ptrdiff_t most = 0;
  for (const Minutes first : starts) {
    Minutes last = first;
    std::ptrdiff_t count = 0;
    for (const Minutes start : starts) {
      if (start < first || start > first + steady_limit) continue;
      last = std::max(last, start);
      ++count;
    }
    if (count <= most) continue;
    most = count;
    best.from = Minutes(std::max(0.0, (first + last - steady_limit).value() / 2));
    best.to = best.from + steady_limit;
  }
  return best;
}

/// Gives a span for each weekday on which the customer is visited at least so often.
std::vector<Window> usual_times(std::span<const Encounter> calls, std::size_t least_repeats) {
  std::array<std::vector<Minutes>, 7> starts;
  for (const Encounter& call : calls) starts[call.day % 7].push_back(call.start);
  std::vector<Window> spans;
  for (const std::vector<Minutes>& own : starts) {
    if (own.size() >= least_repeats) spans.push_back(busiest_span(own));
  }
  std::ranges::sort(spans, {}, &Window::from);
  return spans;
}

class Tidier {
 public:
  Tidier(const Problem& problem, search::Options options, const Search& search,
         const std::function<Cost(const search::Result&)>& cost_of)
      : problem_(problem), left_(std::move(options)), search_(search), cost_of_(cost_of) {}

  search::Result run(std::optional<Untidied>& untidied) {
    const Tidiness& tidy = problem_.tidy();
    const bool starts_afresh = left_.start.empty();
    spend(problem_, tidy.territories > 0 ? plain_share_before_territories : plain_share);
    if (left_.ended() || best_.routes.empty()) return best_;
    untidied = {best_.cost, {problem_, best_.routes}};
    std::size_t stops = 0;
    for (const PlannedRoute& route : best_.routes) stops += route.stops.size();
    visit_cost_ = std::max(best_.cost.value(), 1e-6) / static_cast<double>(std::max<std::size_t>(stops, 1));
    if (left_.progress)
      left_.progress = [this, report = left_.progress](Cost, int, int) {
        report(best_.cost, best_.missing, best_.rank.lost);
      };

    if (tidy.territories > 0) {
      owners_ = draw_territories(problem_, best_.routes);
      if (starts_afresh) left_.start = {};
      search::Result plain = best_;
      spend(steered(std::nullopt), tidy.steady > 0 ? territories_share : 1);
      const bool was_as_tidy = untidied->untidiness.intruding <= Untidiness(problem_, best_.routes).intruding;
      if (was_as_tidy && plain.cost < best_.cost && plain.rank.loss <= best_.rank.loss) fall_back_on(std::move(plain));
    }
    left_.has_pilot = false;
    left_.heat = steadying_heat;
    // The weekly visits get their times first, since the others can then be fitted round them.
    const std::size_t weekly = std::max(2, problem_.horizon().days / 7 * 3 / 4);
    for (int round = 0; round < steadying_rounds && tidy.steady > 0 && !left_.ended(); ++round)
      spend(steered(round == 0 ? weekly : 2), 1.0 / (steadying_rounds - round));
    return best_;
  }

 private:
  /// No wish is worth a visit, and a stage that was cancelled may have only a rough plan.
  void spend(const Problem& problem, double share) {
    search::Options options = left_;
    options.budget = left_.budget.part(share);
    search::Result result = search_(problem, options);
    result.cost = cost_of_(result);
    if (left_.budget.steps) *left_.budget.steps -= result.steps;
    best_.steps = result.steps += best_.steps;
    const bool is_worse = best_.rank.loss < result.rank.loss || (left_.cancelled && left_.cancelled());
    if (&problem == &problem_ || !is_worse) best_ = std::move(result);
    left_.start = best_.routes;
  }

  /// Its own drivers then count as the territories.
  void fall_back_on(search::Result plain) {
    plain.steps = best_.steps;
    best_ = std::move(plain);
    left_.start = best_.routes;
    const std::vector<std::vector<Encounter>> calls = calls_of(problem_, best_.routes);
    for (std::size_t index = 0; index < calls.size(); ++index)
      owners_[index] = calls[index].empty() ? -1 : main_driver(calls[index]);
  }

  /// A customer keeps the vehicles and times that it prefers itself.
  Problem steered(std::optional<std::size_t> least_repeats) const {
    const std::vector<std::vector<Encounter>> calls = calls_of(problem_, best_.routes);
    ProblemData data = problem_.data();
    for (std::size_t index = 0; index < data.customers.size(); ++index) {
      Preferences& prefers = data.customers[index].prefers;
      if (!prefers.any()) prefers = {};
      double weight = 0;
      if (!owners_.empty() && owners_[index] >= 0 && !prefers.vehicles) {
        prefers.vehicles = {problem_.vehicles()[owners_[index]].name};
        weight = territory_price * data.tidy.territories;
      }
      std::vector<Window> times = least_repeats ? usual_times(calls[index], *least_repeats) : std::vector<Window>();
      if (!times.empty() && !prefers.windows) {
        prefers.windows = std::move(times);
        weight = std::max(weight, steady_price * data.tidy.steady);
      }
      if (prefers.penalty == Cost(0)) prefers.penalty = Cost(std::min(limits::number, weight * visit_cost_));
    }
    return Problem(std::move(data));
  }

  const Problem& problem_;
  search::Options left_;
  const Search& search_;
  const std::function<Cost(const search::Result&)>& cost_of_;
  search::Result best_;
  std::vector<int> owners_;
  double visit_cost_ = 0;
};

}  // namespace

search::Result search_tidily(const Problem& problem, search::Options options, const Search& search,
                             const std::function<Cost(const search::Result&)>& cost_of,
                             std::optional<Untidied>& untidied) {
  return Tidier(problem, std::move(options), search, cost_of).run(untidied);
}

}  // namespace rondo
