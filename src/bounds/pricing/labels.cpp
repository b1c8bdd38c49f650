#include "bounds/pricing/labels.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace rondo::bounds {
namespace {

constexpr std::size_t quick_cell_size = 5;
/// With one to four lanes in use, the grid of the bars has so many bits of each but the leading one.
constexpr std::array<std::array<int, 4>, 4> axis_bits{{{}, {0, 4}, {0, 3, 3}, {0, 3, 2, 2}}};

bool is_as_good(const Label& one, const Label& other) {
  return one.cost <= other.cost && is_within(one.uses, other.uses) && (one.memory & ~other.memory) == 0;
}

}  // namespace

void Bars::reset(int nodes, std::size_t lanes) {
  axes_ = {Axis{48 + bucket_bits, buckets}, Axis{}, Axis{}, Axis{}};
  size_ = buckets;
  for (int lane = 1; lane < static_cast<int>(lanes); ++lane) {
    const int bits = axis_bits[lanes - 1][lane];
    axes_[lane] = {63 - 16 * lane - bits, 1 << bits};
    size_ <<= bits;
  }
  costs_.assign(nodes * size_, infinity);
}

void Bars::lower(int node, const Label& label) {
  // Only the cells beyond its own are sure to use as much.
  const auto first = [&](const Axis& axis) { return axis.size == 1 ? 0 : axis.of(label.uses) + 1; };
  if (first(axes_[0]) == buckets) return;
  for (int fourth = first(axes_[3]); fourth < axes_[3].size; ++fourth) {
    for (int third = first(axes_[2]); third < axes_[2].size; ++third) {
      for (int second = first(axes_[1]); second < axes_[1].size; ++second) {
        const std::size_t cell = (fourth * axes_[2].size + third) * axes_[1].size + second;
        double* const row = &costs_[node * size_ + cell * buckets];
        int bucket = first(axes_[0]);
        if (row[bucket] <= label.cost) break;
        for (; bucket < buckets && row[bucket] > label.cost; ++bucket) row[bucket] = label.cost;
      }
    }
  }
}

bool Labels::fill(const Task& task, Detours& detours) {
  task_ = &task;
  kind_ = &task.network.kinds()[task.kind];
  detours_ = &detours;
  is_forward_ = detours.is_forward();
  homes_ = static_cast<int>(kind_->homes.size());
  const int size = task.network.size();
  const int own_buckets = is_forward_ ? task.middle : buckets - task.middle;
  reach_ = (own_buckets << bucket_bits) - 1;
  cell_size_ = keeps_all_labels(task.effort) ? task.most_labels : quick_cell_size;
  scale_lanes();
  bars_.reset(size, task.strictness.resources(task.kind).size());
  arcs_.resize(size + homes_);
  kept_.resize(size + homes_);
  detours_taken_.assign(size, 0);
  cells_.resize(static_cast<std::size_t>(buckets) * size);
  for (std::vector<Label>& labels : kept_) labels.clear();
  for (std::vector<Label>& labels : cells_) labels.clear();
  trail_.clear();
  waiting_ = 0;
  for (int from = kind_->last_home(); from < size; ++from) add_arcs(from);

  highest_toll_ = 0;
  for (int home = kind_->last_home(); is_home(home); ++home) {
    highest_toll_ = std::max(highest_toll_, task.prizes.toll(*kind_, home));
    kept_[home + homes_].push_back({.step = home});
    extend(home, at(home));
  }
  for (int bucket = 0; bucket < own_buckets;) {
    // A short arc leads into the same bucket, which is then swept again.
    bool is_empty = true;
    for (int node = 0; node < size; ++node) {
      std::vector<Label>& cell = cells_[bucket * size + node];
      if (cell.empty()) continue;
      is_empty = false;
      settle(node, cell);
      if (takes_all_arcs(task.effort) && !fresh_.empty()) add_detours(node);
      extend(node, fresh_);
      if (trail_.size() + waiting_ > task.most_labels || (task.effort != Effort::quick && task.deadline.passed()))
        return false;
    }
    if (task.deadline.passed()) return false;
    if (is_empty) ++bucket;
  }
  return true;
}

void Labels::scale_lanes() {
  lanes_.assign(kind_->limits.size(), {});
  for (int shift = 48; const int resource : task_->strictness.resources(task_->kind)) {
    // Each arc takes one more step of the leading resource, so that no cycle is free.
    const double spare = shift == 48 ? kind_->limits[stops] + 1 : 0;
    lanes_[resource] = {shift, (lane_limit - spare) / std::max(kind_->limits[resource], 1e-9), spare};
    shift -= 16;
  }
  openings_.clear();
  if (lanes_[clock].scale > 0) find_openings();
}

void Labels::find_openings() {
  const double end = kind_->limits[clock];
  const auto steps = [&](double time, double more) {
    return static_cast<int>(std::clamp(std::floor(time * lanes_[clock].scale) + more, -1.0, lane_limit + 1.0));
  };
  for (int node = 0; node < task_->network.size(); ++node) {
    std::vector<Opening>& own = openings_.emplace_back();
    for (const Window window : task_->network.node(node).windows) {
      const auto [from, to] = kind_->on_clock(window);
      own.push_back(
          {steps(is_forward_ ? from : end - to, 0), steps(is_forward_ ? to : end - from, lanes_[clock].spare)});
    }
    if (!is_forward_) std::ranges::reverse(own);
  }
}

void Labels::add_arc(int from, int to) {
  const Network& network = task_->network;
  const auto [tail, head] = is_forward_ ? std::pair(from, to) : std::pair(to, from);
  Arc arc{.cost = network.cost(*kind_, tail, head) - task_->prizes.of(*kind_, tail, head),
          .uses = Uses{1} << 48,
          .to = to,
          .is_near = !is_home(from) && task_->strictness.is_near(from, to)};
  if (!kind_->serves(to) || arc.cost == infinity) return;
  for (const int resource : task_->strictness.resources(task_->kind)) {
    // Beside another resource, the stops only have to end the cycles that take next to nothing of it.
    if (resource == stops && lead_of(arc.uses) > tiny_share * lane_limit) continue;
    arc.uses += lanes_[resource].rise(0, network.use(*kind_, resource, tail, head) * lanes_[resource].scale);
  }
  if (fits(arc.uses)) arcs_[from + homes_].push_back(arc);
}

/// A pricing on all arcs starts with the near arcs alone.
void Labels::add_arcs(int from) {
  arcs_[from + homes_].clear();
  if (is_home(from)) {
    for (int to = 0; to < task_->network.size(); ++to) add_arc(from, to);
  } else if (kind_->serves(from)) {
    const bool is_wide = takes_all_arcs(task_->effort);
    for (const int to : is_wide ? task_->strictness.near(from) : task_->shortlist[from]) add_arc(from, to);
    std::ranges::partition(arcs_[from + homes_], &Arc::is_near);
  }
}

/// Adds the far arcs on which the node's cheapest label may beat a fresh start. Forwards, no arc earns more than the
/// start would. Backwards, it still earns this node's prize.
void Labels::add_detours(int from) {
  const double lead = highest_toll_ - at(from).front().cost + (is_forward_ ? 0 : task_->prizes.first[from]);
  const std::span<const Detour> detours = detours_->below(from, lead);
  for (std::size_t& taken = detours_taken_[from]; taken < detours.size(); ++taken) {
    if (!task_->strictness.is_near(from, detours[taken].to)) add_arc(from, detours[taken].to);
  }
}

/// Leaves in `fresh_` those labels of the cell that no kept one is as good as, with the shadowed ones last.
void Labels::settle(int node, std::vector<Label>& cell) {
  std::vector<Label>& kept = kept_[node + homes_];
  fresh_.clear();
  waiting_ -= cell.size();
  for (Label label : cell) {
    auto other = kept.begin();
    for (; other != kept.end() && other->cost <= label.cost; ++other) {
      if (!is_within(other->uses, label.uses)) continue;
      label.is_shadowed = true;
      if ((other->memory & ~label.memory) == 0) break;
    }
    if (other != kept.end() && other->cost <= label.cost) continue;
    trail_.push_back({node, std::exchange(label.step, static_cast<int>(trail_.size()))});
    kept.insert(other, label);
    fresh_.push_back(label);
  }
  cell.clear();
  std::ranges::partition(fresh_, [](const Label& label) { return !label.is_shadowed; });
}

void Labels::extend(int node, std::span<const Label> labels) {
  const Strictness& strictness = task_->strictness;
  const auto unshadowed = labels.first(std::ranges::count(labels, false, &Label::is_shadowed));
  for (const Arc& arc : arcs(node)) {
    if (!arc.is_near && unshadowed.empty()) return;
    for (const Label& label : arc.is_near ? labels : unshadowed) {
      Uses uses = label.uses + arc.uses;
      if (!fits(uses) || lead_of(uses) > reach_ || label.cost + arc.cost >= bars_.at(arc.to, uses)) continue;
      if (arc.is_near && (label.memory & strictness.bit(node, arc.to)) != 0) continue;
      if (!openings_.empty() && !wait_at(arc.to, uses)) continue;
      if (lead_of(uses) <= reach_ && label.cost + arc.cost >= bars_.at(arc.to, uses)) continue;
      const Memory memory = is_home(node) ? 0 : strictness.carry(arc.is_near ? label.memory : 0, node, arc.to);
      offer(arc.to, {label.cost + arc.cost, uses, label.step, memory});
    }
  }
}

/// Moves the clock on to the node's next window, and returns whether there is one.
bool Labels::wait_at(int node, Uses& uses) const {
  const int time = lanes_[clock].steps(uses);
  for (const auto [from, to] : openings_[node]) {
    if (time > to) continue;
    uses += lanes_[clock].rise(uses, from);
    if (lanes_[stretch].scale > 0 && fits(uses)) count_waiting(node, uses);
    return fits(uses);
  }
  return false;
}

/// A label's part of the stretch is the time from its latest departure to the end of the shift. Its work then includes
/// the waiting that even this departure leaves.
void Labels::count_waiting(int node, Uses& uses) const {
  const double end = kind_->limits[clock];
  const double closes = (openings_[node].back().to + 1) / lanes_[clock].scale;
  const double from_departure = lanes_[clock].at_least(uses) - (end - lanes_[stretch].at_least(uses));
  uses += lanes_[stretch].rise(uses, (end - closes + lanes_[work].at_least(uses)) * lanes_[stretch].scale);
  uses += lanes_[work].rise(uses, from_departure * lanes_[work].scale);
}

/// A cell ascends by cost, and none of its labels is as good as another. A label that has waited past the middle joins
/// the last.
void Labels::offer(int node, const Label& label) {
  std::vector<Label>& cell =
      cells_[(std::min(lead_of(label.uses), reach_) >> bucket_bits) * task_->network.size() + node];
  auto place = cell.begin();
  for (; place != cell.end() && place->cost <= label.cost; ++place) {
    if (is_as_good(*place, label)) return;
  }
  const std::size_t rank = place - cell.begin();
  if (rank >= cell_size_) return;
  waiting_ -= cell.size();
  cell.erase(std::remove_if(place, cell.end(), [&](const Label& other) { return is_as_good(label, other); }),
             cell.end());
  if (cell.size() == cell_size_) cell.pop_back();
  cell.insert(cell.begin() + static_cast<std::ptrdiff_t>(rank), label);
  waiting_ += cell.size();
  if (label.memory == 0 && lead_of(label.uses) <= reach_) bars_.lower(node, label);
}

int Labels::trace(const Label& label, std::vector<int>& nodes) const {
  int step = label.step;
  for (; !is_home(step); step = trail_[step].parent) nodes.push_back(trail_[step].node);
  return step;
}

}  // namespace rondo::bounds
