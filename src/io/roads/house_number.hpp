// Tells a house number from the other numbers in an address.
#pragma once

#include <string_view>

namespace rondo::io {

/// Whether the address has a number that is neither a postcode nor a part of the street that was found for it. `found`
/// is that street's name, and after commas its town, its postcode and so on. In doubt, the answer is yes.
bool has_house_number(std::string_view address, std::string_view found);

}  // namespace rondo::io
