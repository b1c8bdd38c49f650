// The recurrence rules of calendar programs (RFC 5545).
#pragma once

#include <string>
#include <string_view>

namespace rondo::io {

bool is_recurrence(std::string_view text);

/// Gives the rule in a planner's English words. Throws an InputError without a place, which names any part that those
/// cannot say. `doubt` is set if a time of day is passed over.
std::string recurrence_in_words(std::string_view text, std::string& doubt);

}  // namespace rondo::io
