// Gives coordinates to the places that have only an address.
#pragma once

#include "io/document/document.hpp"
#include "io/document/overrides.hpp"

namespace rondo::io {

/// If there is a geocoder and the flag --depot holds an address, the flag gets its coordinates instead.
void locate_depot_flag(Document& document, Overrides& overrides);

/// Does nothing without a geocoder. An address is put together from the parts of a place's `meta` that are named like
/// a street, a postcode or a town. Each doubtful match gets a warning, and so does each customer that is not found,
/// or on which the geocoder fails. For any other place those are an InputError and an OutsideError.
void locate_addresses(Document& document, const Overrides& overrides);

}  // namespace rondo::io
