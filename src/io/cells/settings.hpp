// Settings in a planner's words: the rows of a settings sheet, and the flags that go with a customer list.
#pragma once

#include <string_view>

#include "io/cells/locale.hpp"
#include "io/json/json_text.hpp"

namespace rondo::io {

/// Whether a setting for all vehicles replaces what a vehicle says itself.
enum class Force : bool { no, yes };

/// How the values of flags are written, wherever the user lives.
inline Locale flag_locale() { return {.decimal_mark = '.', .day_first = {}}; }

/// The vehicle keeps the days off that it has.
void add_days_off(Json& vehicle, const Json& days);

/// Throws an InputError without a place.
void apply_setting(std::string_view name, const table::Cell& value, const Locale& locale, Force force, Json& problem);

}  // namespace rondo::io
