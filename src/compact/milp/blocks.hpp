// The blocks that every formulation is made of, in the order in which they build on each other.
#pragma once

#include "compact/milp/program.hpp"

namespace rondo::compact {

/// One schedule for each customer, or its penalty.
void add_day_choice(Program& program);
/// Arcs that enter and leave each visit once, the size of the fleet, and the sums of a route's distance and work.
void add_flow(Program& program);

/// A load on board at each visit, which falls along an arc (Miller, Tucker and Zemlin).
void add_load_labels(Program& program);
/// A load on each arc (Archetti, Fernández and Huerta-Muñoz).
void add_load_flow(Program& program);
/// A sum for each vehicle. It leaves subtours to cuts, or to `add_stop_flow`.
void add_load_sums(Program& program);
/// The number of stops still to make flows along the arcs, so that all start at the depot.
void add_stop_flow(Program& program);

/// Start times within windows and shifts, no waiting, and the length and cost of waits.
void add_times(Program& program);

void add_same_driver(Program& program);
void add_no_crossings(Program& program);
/// Both the spread and the band.
void add_spacing(Program& program);
void add_horizon_charges(Program& program);
/// Vehicles that are alike are in the order of their first customers.
void add_vehicle_order(Program& program);

}  // namespace rondo::compact
