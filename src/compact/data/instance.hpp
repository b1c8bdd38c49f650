// The problem as all compact models see it: a graph for each day and kind of vehicle.
#pragma once

#include <set>
#include <span>
#include <vector>

#include "model/features.hpp"
#include "reach/reach.hpp"

namespace rondo::compact {

/// The days of one pattern, and the span of each visit's load.
struct Schedule {
  Pattern days;
  std::vector<int> spans;
};

/// A customer on a day.
struct Call {
  /// Ascending, apart, and with finite ends. None if no visit can be made.
  std::vector<Window> windows;
  /// The ends of the windows; and the same, less the times that no vehicle can make.
  Window open;
  Window reachable;
  double service = 0;
  int least_span = 0;
  int most_span = 0;

  bool possible() const { return !windows.empty(); }
};

struct Client {
  const Customer* source = nullptr;
  Place place = nowhere;
  std::vector<Schedule> schedules;
  /// By day.
  std::vector<Call> calls;
};

/// Vehicles on one day that a model does not tell apart.
struct Layer {
  Day day = 0;
  const VehicleEntry* entry = nullptr;
  /// The first of them.
  int vehicle = 0;
  int count = 1;
  /// Whether the layer before has the vehicle before, which is just like it.
  bool is_twin = false;
  /// With a finite end.
  Window shift;
  /// The capacity is no more than the load of all customers, and so finite. The room adds the format's tolerance.
  Load capacity;
  Load room;
  /// For each customer.
  std::vector<bool> admits;
  /// Of a route, by its own limit and by the shift.
  double longest = infinity;
};

/// Customers are those that are not impossible, numbered anew. The number after the last stands for a vehicle's depots.
class Instance {
 public:
  /// Whether some rule needs to know which vehicle drives a route.
  static bool needs_names(const Problem& problem);
  /// Over all days and layers, at most.
  static double count_arcs(const Problem& problem, std::span<const Access> access, bool by_vehicle);

  /// Throws InputError if a customer has too many patterns to list. With `by_vehicle`, each layer has one.
  Instance(const Problem& problem, std::span<const Access> access, bool by_vehicle);

  const Problem& problem() const { return problem_; }
  int days() const { return problem_.horizon().days; }
  int customers() const { return static_cast<int>(clients_.size()); }
  int depot() const { return customers(); }
  int units() const { return static_cast<int>(problem_.load_units().size()); }
  const Client& client(int customer) const { return clients_[customer]; }
  const Call& call(int customer, Day day) const { return clients_[customer].calls[day]; }
  double load(int customer, Day day, int span, int unit) const {
    return client(customer).source->load(day, span, unit, problem_.horizon());
  }
  double least_load(int customer, Day day, int unit) const {
    return load(customer, day, call(customer, day).least_span, unit);
  }

  std::span<const Layer> layers() const { return layers_; }
  /// A day's layers are those from this one to the first of the next day.
  int first_layer(Day day) const { return first_layers_[day]; }
  std::span<const Layer> layers_on(Day day) const {
    return layers().subspan(first_layer(day), first_layer(day + 1) - first_layer(day));
  }

  /// With the setup at its end. Between two customers, any layer gives the same.
  Leg leg(const Layer& layer, int from, int to) const;
  /// From the start of service at one to the arrival at the other.
  double delay(const Layer& layer, int from, int to) const {
    return (from == depot() ? 0 : call(from, layer.day).service) + leg(layer, from, to).time.value();
  }
  /// All but the cost of waiting, and of the vehicle over the horizon.
  double cost(const Layer& layer, int from, int to) const;
  /// False where the road is missing, or where the two are too far apart, too heavy, too late or, without waiting, too
  /// early.
  bool has_arc(const Layer& layer, int from, int to) const;

  /// No route of a best plan needs to end later.
  double end_of_day() const { return end_of_day_; }
  /// Returns how many short legs with their service the day would hold, which is the precision that its times need.
  double steps_in_a_day() const;
  /// Whether the time of day matters, and whether a vehicle may then have to wait.
  bool has_clock() const { return has_clock_; }
  bool has_waits() const { return has_clock_ && !problem_.rules().no_waiting; }
  /// The pairs of days between whose visits a spread or a band may have to hold.
  std::set<std::pair<Day, Day>> spaced_days(int customer) const;
  /// Whether every route is as good backwards.
  bool is_reversible() const;
  /// Each visit pays for its cheapest way in, and each day that is surely worked for the cheapest way home.
  double simple_bound() const;

 private:
  void add_client(int index, const DaySet& days);
  void add_layers(bool by_vehicle);
  bool can_drive(const Layer& layer, int from, int to) const;
  void close_the_day();
  void find_reachable();

  const Problem& problem_;
  bool has_clock_;
  double end_of_day_ = 0;
  std::vector<Client> clients_;
  std::vector<Layer> layers_;
  std::vector<int> first_layers_;
};

}  // namespace rondo::compact
