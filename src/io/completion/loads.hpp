// Brings demands and capacities into the same units.
#pragma once

#include "io/json/json_text.hpp"

namespace rondo::io {

/// All loads of one dimension get the unit that the demands name first, so 1 t holds 1000 kg. A bare "weight" or
/// "volume" is taken to be in that unit. A bare capacity is meant for the one unit that the demands have, and the other
/// way round. Throws InputError if they have several.
void match_load_units(Json& problem);

}  // namespace rondo::io
