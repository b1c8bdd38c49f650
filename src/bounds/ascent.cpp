#include "bounds/ascent.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace rondo::bounds {
namespace {

/// Strides shrink a little with each round of a climb, and much with each exact pricing while the duals settle.
constexpr double first_stride = 0.7;
constexpr double climbing_stride = 0.2;
constexpr double slowing = 0.85;
constexpr double braking = 0.4;
/// While polishing, a stride grows until it moves the dual of the most missed row by this share.
constexpr double longest_move = 0.3;

/// A round has so many steps, and then looks for cuts. A climb ends after some rounds in a row that change the promise
/// by less than this share.
constexpr int steps_per_round = 5;
constexpr int idle_rounds = 2;
constexpr double little_gain = 0.001;

constexpr int most_rounds = 60;
/// A climb takes at most this share of the time that is left.
constexpr double climbing_share = 0.55;

/// These are shares of the promise, and the last is one of a row.
constexpr double loose_doubt = 0.01;
constexpr double final_doubt = 1e-4;
constexpr double final_shortfall = 1e-3;

/// Each of these needs time for so many exact pricings. A rule makes them several times slower.
constexpr double pricings_to_settle = 7;
constexpr double pricings_for_memories = 25;
constexpr double pricings_for_rule = 60;

/// Between two pricings on all arcs, the heuristic goes on for so many times as long as the last one took.
constexpr double climbing_turn = 3;
constexpr double settling_turn = 0.7;

/// The last exact pricing starts so many of its lengths before the deadline.
constexpr double last_pricing = 1.6;

/// A bound proves that there are no routes once it is this far above the cost of any.
constexpr double ceiling_margin = 1 + 1e-6;

/// While more of the visits than this are repeats within a route, memories gain more than a rule.
constexpr double many_repeats = 0.05;

double share_of_repeats(std::span<const Share> solution) {
  double visits = 0;
  double firsts = 0;
  for (const auto& [route, times] : solution) {
    visits += times * static_cast<double>(route.nodes.size());
    firsts += times * static_cast<double>(std::set(route.nodes.begin(), route.nodes.end()).size());
  }
  return visits > 0 ? 1 - firsts / visits : 0;
}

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
      stride_(first_stride) {}

double Ascent::run() {
  for (bool is_stricter = true; is_stricter && !is_over();) {
    climb();
    const std::vector<Share> solution = master_.solution();
    settle(loose_doubt);
    is_stricter = !is_over() && tighten(solution);
  }
  polish();
  return bound_ >= ceiling_ ? infinity : bound_;
}

bool Ascent::can_afford(double pricings) {
  const bool can = pricings * exact_seconds_ < deadline_.seconds_left();
  was_hurried_ = was_hurried_ || !can;
  return can;
}

/// Takes long strides, and adds cuts and forbids cycles on the way, until the promise stands still.
void Ascent::climb() {
  const Deadline summit = deadline_.part(climbing_share);
  for (int round = 0, idle = 0; round < most_rounds && idle < idle_rounds; ++round) {
    const double before = master_.promise();
    for (int count = 0; count < steps_per_round && !is_over(); ++count)
      step(is_due(climbing_turn) ? Effort::wide : Effort::quick);
    was_hurried_ = was_hurried_ || summit.passed();
    if (is_over() || summit.passed() || !can_afford(pricings_to_settle)) return;
    idle = std::abs(master_.promise() - before) <= little_gain * std::abs(before) ? idle + 1 : 0;
    if (idle == idle_rounds) return;
    const std::vector<Share> solution = master_.solution();
    master_.add(cuts_.find(solution));
    if (strictness_.forbid_cycles(solution)) master_.drop_routes_against(strictness_);
    stride_ = std::max(climbing_stride, stride_ * slowing);
  }
}

/// Takes ever shorter strides, until an exact pricing confirms the promise.
void Ascent::settle(double doubt) {
  for (int round = 0; round < most_rounds && !is_over(); ++round) {
    stride_ *= braking;
    master_.step(stride_);
    while (!is_over() && !is_due(settling_turn)) step(Effort::thorough);
    step(Effort::exact);
    if (doubt_ <= doubt) return;
  }
}

/// Returns whether there was something to make stricter, and time for it.
bool Ascent::tighten(std::span<const Share> solution) {
  const auto add_rule = [&] { return can_afford(pricings_for_rule) && strictness_.add_rule(solution); };
  const auto enlarge = [&] { return can_afford(pricings_for_memories) && strictness_.enlarge_memories(solution); };
  const bool is_stricter =
      share_of_repeats(solution) > many_repeats ? enlarge() || add_rule() : add_rule() || enlarge();
  if (!is_stricter) return false;
  master_.drop_routes_against(strictness_);
  stride_ = climbing_stride;
  return true;
}

/// While the routes miss a row, the duals can still gain. If they always do, the strides grow until that is proved.
void Ascent::polish() {
  for (int round = 0; round < most_rounds && !is_over() && can_afford(pricings_to_settle); ++round) {
    stride_ = std::max(stride_, climbing_stride);
    for (int count = 0; count < steps_per_round && !is_over(); ++count)
      step(is_due(settling_turn) ? Effort::exact : Effort::thorough);
    const double shortfall = master_.shortfall();
    if (shortfall <= final_shortfall) break;
    if (doubt_ <= loose_doubt) stride_ = std::min(2 * stride_, longest_move / shortfall);
  }
  settle(final_doubt);
}

bool Ascent::is_due(double turn) const {
  return seconds_between(wide_end_, now()) >= turn * wide_seconds_ ||
         (deadline_.seconds_left() < last_pricing * exact_seconds_);
}

/// Pricings on all arcs also mend the heuristic's shortlist.
void Ascent::step(Effort effort) {
  if (is_over()) return;
  const Time start = now();
  const auto routes = pricing_.run(master_.prizes(), effort, deadline_);
  has_failed_ = !routes;
  if (has_failed_) return;

  if (takes_all_arcs(effort)) {
    wide_end_ = now();
    wide_seconds_ = seconds_between(start, wide_end_);
    exact_seconds_ = effort == Effort::exact ? wide_seconds_ : std::max(exact_seconds_, wide_seconds_);
  }
  if (effort == Effort::exact) {
    const double own = master_.bound(*routes);
    doubt_ = own >= master_.promise() ? 0 : (master_.promise() - own) / std::abs(master_.promise());
    bound_ = std::max(bound_, own);
    if (bound_ < ceiling_) report_(bound_);
  }
  master_.add(*routes);
  master_.step(stride_);
}

}  // namespace rondo::bounds
