#include "search/coupling/crossings.hpp"

#include <algorithm>
#include <limits>

#include "routing/crossing.hpp"

namespace rondo::search {
namespace {

constexpr float far_off = std::numeric_limits<float>::infinity();
constexpr Box no_box{far_off, -far_off, far_off, -far_off};

/// Rounding keeps order, so boxes that meet still do in single precision.
Box box_of(std::initializer_list<Point> points) {
  Box box = no_box;
  for (const Point point : points) {
    const auto x = static_cast<float>(point.x);
    const auto y = static_cast<float>(point.y);
    box = {std::min(box.left, x), std::max(box.right, x), std::min(box.bottom, y), std::max(box.top, y)};
  }
  return box;
}

}  // namespace

Crossings::Crossings(const Instance& instance)
    : days_(instance.days()),
      links_(static_cast<std::size_t>(instance.days()) * instance.customers()),
      found_(instance.customers()) {
  for (const Customer& customer : instance.problem().customers()) points_.push_back(customer.point.value_or(Point{}));
  points_.resize(instance.customers());
}

std::span<const std::int32_t> Crossings::near(Day day, std::initializer_list<Point> points) const {
  return {found_.data(), find_meeting(days_[day].boxes, box_of(points), found_.data())};
}

int Crossings::crossed_by(Day day, Point from, Point to) const {
  int count = 0;
  for (const int index : near(day, {from, to})) {
    const Line& other = days_[day].lines[index];
    count += cross(from, to, other.from, other.to) ? 1 : 0;
  }
  return count;
}

int Crossings::change_with(const Quote& quote) const {
  const Route& route = quote.route;
  const int position = quote.position;
  // Next to a depot or a transfer, the leg that does not count shrinks to a point.
  const Point middle = points_[quote.stop.visit.customer];
  const bool is_first = position == 0 || route.is_transfer(position - 1);
  const bool is_last = position == route.size() || route.is_transfer(position);
  const Point before = is_first ? middle : points_[route.stops()[position - 1].visit.customer];
  const Point after = is_last ? middle : points_[route.stops()[position].visit.customer];
  const int own = quote.edited != nullptr ? quote.edited->position_of(quote.stop.visit.customer) : 0;
  const bool has_leg_in = quote.edited == nullptr || (own > 0 && !quote.edited->is_transfer(own - 1));
  const bool has_leg_out = quote.edited == nullptr || !quote.edited->is_transfer(own + 1);
  int change = 0;
  for (const int index : near(route.day(), {before, middle, after})) {
    const auto& [from, to, owner] = days_[route.day()].lines[index];
    const int side_before = side_of(from, to, before);
    const int side = side_of(from, to, middle);
    const int side_after = side_of(from, to, after);
    if (side_before * side < 0 && has_leg_in && splits(before, middle, from, to)) ++change;
    if (side * side_after < 0 && has_leg_out && splits(middle, after, from, to)) ++change;
    if (side_before * side_after < 0 && !is_first && !is_last && splits(before, after, from, to)) --change;
  }
  return change;
}

int Crossings::culprit() const {
  const Day day =
      static_cast<Day>(std::ranges::find_if(days_, [](const DayLegs& legs) { return legs.count > 0; }) - days_.begin());
  return std::ranges::find_if(days_[day].lines, [&](const Line& leg) { return crossed_by(day, leg.from, leg.to) > 0; })
      ->customer;
}

void Crossings::enter(RouteId /*id*/, const Route& route, const StoredRoute* /*stored*/) {
  int before = nobody;
  for (const Stop& stop : route.stops()) {
    const int customer = stop.visit.is_transfer() ? nobody : stop.visit.customer;
    if (customer != nobody) connect(route.day(), before, customer);
    before = customer;
  }
}

void Crossings::connect(Day day, int from, int to) {
  const int old = link(day, to).from;
  if (old == from) return;
  // The old leg shares an end with the new one, so the two do not cross.
  const int change = (from == nobody ? 0 : crossed_by(day, points_[from], points_[to])) -
                     (old == nobody || days_[day].count == 0 ? 0 : crossed_by(day, points_[old], points_[to]));
  days_[day].count += change;
  count_ += change;
  journal_.push_back({day, old, to, change});
  keep(day, from, to);
}

void Crossings::keep(Day day, int from, int to) {
  auto& [boxes, lines, count] = days_[day];
  const auto put = [&, &boxes = boxes](std::size_t index, const Box& box) {
    boxes[index / BoxBlock::lanes].set(index % BoxBlock::lanes, box);
  };
  Link& own = link(day, to);
  if (own.from == nobody) {
    own.index = static_cast<int>(lines.size());
    lines.emplace_back();
    if (lines.size() > boxes.size() * BoxBlock::lanes) {
      boxes.emplace_back();
      for (unsigned lane = 0; lane < BoxBlock::lanes; ++lane) boxes.back().set(lane, no_box);
    }
  }
  own.from = from;
  const Line line = from == nobody ? lines.back() : Line{points_[from], points_[to], to};
  lines[own.index] = line;
  put(own.index, box_of({line.from, line.to}));
  if (from != nobody) return;
  // The last leg has filled the gap.
  link(day, line.customer).index = own.index;
  lines.pop_back();
  put(lines.size(), no_box);
}

void Crossings::commit() { journal_.clear(); }

void Crossings::rollback() {
  for (; !journal_.empty(); journal_.pop_back()) {
    const auto [day, from, to, change] = journal_.back();
    keep(day, from, to);
    days_[day].count -= change;
    count_ -= change;
  }
}

}  // namespace rondo::search
