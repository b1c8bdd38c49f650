// The part of a plan file that ties it to the calendar: its exceptions, its past, its master rounds and its locks.
#pragma once

#include "io/json/node.hpp"
#include "model/plan.hpp"

namespace rondo::io {

void add_calendar(Json& json, const Plan& plan);
void read_calendar(const Node& root, Plan& plan);

}  // namespace rondo::io
