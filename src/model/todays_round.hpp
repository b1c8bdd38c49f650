// What a customer list says about the rounds that a firm drives today.
#pragma once

#include <string>

#include "model/horizon.hpp"

namespace rondo {

struct TodaysRound {
  /// It is an index of the problem's customers.
  int customer = 0;
  /// Its visits fall on these days of the horizon, though not on each.
  DaySet days;
  /// It is empty if the list names none.
  std::string driver;
};

}  // namespace rondo
