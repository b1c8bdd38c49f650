#include "bounds/ascent.hpp"

#include <algorithm>
#include <cmath>

namespace rondo::bounds {
namespace {

/// These are shares of the bound. A round converges the closer, the less the one before has gained.
constexpr double loose_tolerance = 0.02;
constexpr double fine_tolerance = 0.002;
constexpr double final_tolerance = 0.0002;
constexpr double little_gain = 0.002;

/// After so many idle rounds in a row, cuts are no longer enough; and after so many, nothing is.
constexpr int idle_with_cuts = 2;
constexpr int idle_with_memories = 6;

/// Each way to tighten needs time for so many exact pricings. A rule makes each of them several times slower.
constexpr double pricings_for_cuts = 15;
constexpr double pricings_for_memories = 30;
constexpr double pricings_for_rule = 100;
constexpr double last_pricings = 2.5;

/// Between two exact pricings, each heuristic goes on for so many times as long as the last one took.
constexpr double quick_turn = 3;
constexpr double thorough_turn = 1.5;

/// The box grows after a step that gains most of what it promised, and shrinks after one that gains nothing.
constexpr double first_width = 0.3;
constexpr double least_width = 0.05;
constexpr double most_width = 8;
constexpr double good_step = 0.7;
constexpr double poor_step = 1e-3;
constexpr double widening = 1.5;
constexpr double narrowing = 0.8;
constexpr double usual_step = 0.5;
constexpr int most_fresh_starts = 40;

/// A bound proves that there are no routes once it is this far above the cost of any.
constexpr double ceiling_margin = 1 + 1e-6;

}  // namespace

Ascent::Ascent(const Network& network, const Deadline& deadline, int threads, double goal,
               std::function<void(double)> report)
    : deadline_(deadline),
      report_(std::move(report)),
      ceiling_(std::nextafter(network.ceiling() * ceiling_margin, infinity)),
      goal_(std::min(goal, ceiling_)),
      strictness_(network),
      pricing_(network, strictness_, threads),
      cuts_(network),
      master_(network, deadline),
      width_(first_width),
      tolerance_(loose_tolerance) {}

double Ascent::run() {
  converge(Effort::quick, loose_tolerance);
  double cost = 0;
  for (int fresh_starts = 0; !is_over() && fresh_starts < most_fresh_starts;) {
    converge(Effort::thorough, tolerance_);
    if (is_over() || !master_.solve(width_)) break;
    const double rise = master_.cost() - std::exchange(cost, master_.cost());
    if (tighten(cost > 0 ? rise / cost : 0)) continue;
    converge(Effort::thorough, final_tolerance);
    // A node whose dual is far too low can hide in the tolerance.
    if (is_over() || !master_.solve(width_) || !master_.leans_on_box()) break;
    width_ = most_width;
    ++fresh_starts;
  }
  return bound_ >= ceiling_ ? infinity : bound_;
}

bool Ascent::can_afford(double pricings) {
  const bool can = pricings * exact_seconds_ < deadline_.seconds_left();
  was_hurried_ = was_hurried_ || !can;
  return can;
}

/// Takes the cheapest step that is likely to raise the bound, and returns whether there was one.
bool Ascent::tighten(double gain) {
  const std::vector<Share> solution = master_.solution();
  const bool was_loose =
      std::exchange(tolerance_, std::clamp(gain / 2, fine_tolerance, loose_tolerance)) > fine_tolerance;
  idle_rounds_ = gain > little_gain ? 0 : idle_rounds_ + 1;
  if (idle_rounds_ < idle_with_cuts && can_afford(pricings_for_cuts) && cut_off(solution)) return true;
  if (was_loose) {
    tolerance_ = fine_tolerance;
    return true;
  }
  if (can_afford(pricings_for_rule) && strictness_.add_rule(solution)) {
    master_.drop_routes_against(strictness_);
    idle_rounds_ = 0;
    converge(Effort::quick, loose_tolerance);
    return true;
  }
  if (idle_rounds_ >= idle_with_memories || !can_afford(pricings_for_memories)) return false;
  const bool has_grown = strictness_.enlarge_memories(solution);
  if (!cut_off(solution) && !has_grown) return false;
  master_.drop_routes_against(strictness_);
  return true;
}

bool Ascent::cut_off(std::span<const Share> solution) {
  std::vector<Cut> cuts = cuts_.find(solution);
  const bool has_cuts = !cuts.empty();
  master_.add(std::move(cuts));
  const bool has_cycles = strictness_.forbid_cycles(solution);
  if (has_cycles) master_.drop_routes_against(strictness_);
  return has_cuts || has_cycles;
}

/// Moves the centre until no duals in its box promise more than this share. Exact pricings take their turn with the
/// heuristic, since they also mend its shortlist.
void Ascent::converge(Effort effort, double tolerance) {
  price(master_.centre(), effort);
  level_ = master_.estimate(master_.centre());
  is_certain_ = false;
  for (double step = usual_step; !is_over() && master_.solve(width_);) {
    const double promise = master_.cost() - level_;
    const bool is_near = promise <= tolerance * std::abs(level_) || step == 0;
    if (is_near && (is_certain_ || effort == Effort::quick)) return;
    if (!is_certain_ && (is_near || level_ > goal_ || !can_afford(last_pricings))) {
      if (price(master_.centre(), Effort::exact) > 0) step = usual_step;
      level_ = master_.estimate(master_.centre());
      is_certain_ = true;
    } else {
      const bool is_due =
          seconds_between(exact_end_, now()) > (effort == Effort::quick ? quick_turn : thorough_turn) * exact_seconds_;
      step = try_step(step, is_due ? Effort::exact : effort, promise);
    }
  }
}

/// Returns the length of the next step, which is 0 if there is no way on.
double Ascent::try_step(double step, Effort effort, double promise) {
  Duals duals = master_.step_from_centre(step);
  const int added = price(duals, effort);
  const double own = master_.estimate(duals);
  level_ = master_.estimate(master_.centre());
  const double success = (own - level_) / (step * promise);
  const bool is_better = success > poor_step;
  if (is_better) {
    master_.move_centre(std::move(duals));
    level_ = own;
    is_certain_ = effort == Effort::exact;
  }
  width_ = std::clamp(width_ * (success > good_step ? widening : is_better ? 1 : narrowing), least_width, most_width);
  return added > 0 ? usual_step : is_better ? 1 : 0;
}

/// Returns the number of new columns.
int Ascent::price(const Duals& duals, Effort effort) {
  const Time start = now();
  const auto routes = pricing_.run(master_.prizes(duals), effort, deadline_);
  has_failed_ = has_failed_ || !routes;
  if (!routes) return 0;
  if (effort == Effort::exact) {
    exact_end_ = now();
    exact_seconds_ = seconds_between(start, exact_end_);
    bound_ = std::max(bound_, master_.bound(duals, *routes));
    if (bound_ < ceiling_) report_(bound_);
  }
  return master_.add(*routes);
}

}  // namespace rondo::bounds
