#include "reach/shortcuts.hpp"

#include <numeric>

namespace rondo {
namespace {

/// Rounding makes a detour shorter by a last digit at most, which is not worth quadratic time on more places.
constexpr int most_rounded_places = 1500;

/// Dijkstra's algorithm on a complete graph.
template <class Length>
std::vector<double> shortest(int places, Place source, Length length) {
  std::vector<double> best(places, infinity);
  std::vector<Place> open(places);
  std::iota(open.begin(), open.end(), 0);
  best[source] = 0;
  while (!open.empty()) {
    const auto nearest = std::ranges::min_element(open, {}, [&](Place place) { return best[place]; });
    const Place via = *nearest;
    open.erase(nearest);
    for (const Place place : open) best[place] = std::min(best[place], best[via] + length(via, place));
  }
  return best;
}

}  // namespace

Leg Shortcuts::look_up(Place depot, Place place, bool outward) {
  const auto leg = [&](Place near, Place far) { return outward ? travel_.leg(near, far) : travel_.leg(far, near); };
  const TravelSettings& settings = travel_.settings();
  const bool may_cut = settings.metric == Metric::matrix ||
                       (settings.rounding != Rounding::none && travel_.places() <= most_rounded_places);
  if (depot == nowhere || !may_cut) return leg(depot, place);

  std::vector<Leg>& tree = trees_[{depot, outward}];
  if (tree.empty()) {
    const auto far = shortest(travel_.places(), depot, [&](Place a, Place b) { return leg(a, b).distance.value(); });
    const auto slow = shortest(travel_.places(), depot, [&](Place a, Place b) { return leg(a, b).time.value(); });
    for (Place to = 0; to < travel_.places(); ++to) tree.push_back({Distance(far[to]), Minutes(slow[to])});
  }
  return tree[place];
}

}  // namespace rondo
