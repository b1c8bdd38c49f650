#include "check/explain.hpp"

#include <fmt/core.h>

#include <cmath>

namespace rondo::check {
namespace {

struct Reason {
  const char* word;
  std::string detail;
};

/// A clock time where the problem is on the globe; benchmark times are just numbers.
std::string moment(const Problem& problem, double minutes) {
  const bool on_the_minute = minutes == std::floor(minutes);
  if (problem.travel().settings().metric == Metric::euclidean) return fmt::format("{:.6g}", minutes);
  const auto seconds = static_cast<std::int64_t>(std::ceil(minutes * 60 - 1e-6));
  const std::string clock = fmt::format("{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
  return on_the_minute ? clock : fmt::format("{}:{:02}", clock, seconds % 60);
}

Reason impossible(const Problem& problem, const Access& access) {
  const auto& [obstacle, vehicle, needed, allowed, unit] = access.hindrance;
  const auto name = [&, index = vehicle] { return problem.vehicles()[index].name; };
  switch (obstacle) {
    case Obstacle::no_pattern:
      return {"no_allowed_pattern",
              fmt::format("no choice of days in this {} horizon of {} days meets its visit rule; loosen the rule, or "
                          "change the horizon",
                          problem.horizon().cyclic ? "repeating" : "one-off", problem.horizon().days)};
    case Obstacle::no_vehicle:
      return {"no_suitable_vehicle",
              "no vehicle has all its skills and is among its vehicles; add one, or ask for less"};
    case Obstacle::closed:
      return {"closed_on_working_days",
              "on each of its days it is closed, or no suitable vehicle works; open it, or add a working day"};
    case Obstacle::too_heavy:
      return {"over_capacity",
              fmt::format(
                  "a visit carries at least {:.10g}{}{}, but {} holds {:.10g}; split the load, or add a larger vehicle",
                  needed, problem.load_units()[unit].empty() ? "" : " ", problem.load_units()[unit], name(), allowed)};
    case Obstacle::no_road:
      return {"no_road", "no road leads there from a depot and back; fill in its row and column of the matrix"};
    case Obstacle::too_far:
      return {"over_max_distance",
              fmt::format("the shortest trip there and back is {:.6g}, but {} may drive {:.6g}; raise max_distance",
                          needed, name(), allowed)};
    case Obstacle::too_late:
      return {"window_out_of_reach",
              fmt::format("it closes at {}, but {} cannot be there before {}; start earlier, or widen the window",
                          moment(problem, allowed), name(), moment(problem, needed))};
    case Obstacle::past_shift:
      return {"past_end_of_shift",
              fmt::format(
                  "after serving it, {} is back at {} at the earliest, but its shift ends at {}; lengthen the shift",
                  name(), moment(problem, needed), moment(problem, allowed))};
    case Obstacle::too_long:
      return {"over_max_duration",
              fmt::format("a trip there and back takes {:.6g} minutes, but {} may take {:.6g}; raise max_duration",
                          needed, name(), allowed)};
    case Obstacle::too_few_days:
    case Obstacle::none:
      break;
  }
  return {"too_few_days", fmt::format("it is open, with a suitable vehicle at work, on {} day(s), and its visit rule "
                                      "cannot be met on those; add days, or loosen the rule",
                                      access.days.count())};
}

Reason left_out(const Customer& customer, bool tried) {
  if (!tried) return {"out_of_time", "the search stopped before its first plan was whole; allow more time"};
  if (!customer.penalty)
    return {"no_room", "no room was found beside the other customers; add a vehicle or hours, or search longer"};
  return {"not_worth_it",
          fmt::format("no way was found to serve it for less than its penalty of {:.10g}; raise the penalty",
                      customer.penalty->value())};
}

}  // namespace

Unserved explain(const Problem& problem, int customer, const Access& access, bool tried) {
  const Customer& absent = problem.customers()[customer];
  Reason reason = access.possible() ? left_out(absent, tried) : impossible(problem, access);
  return {absent.id, reason.word, std::move(reason.detail)};
}

}  // namespace rondo::check
