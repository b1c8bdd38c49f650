// Turns the bytes of a text file into UTF-8.
#pragma once

#include <string>
#include <vector>

namespace rondo::io {

/// Follows a byte-order mark, or else the shape of the bytes. Text that is not Unicode is in `encoding`, or else in a
/// code page that it guesses and names in a warning. Line ends become "\n". Throws InputError for what is not text.
std::string decode(std::string bytes, std::vector<std::string>& warnings, const std::string& encoding = "");

}  // namespace rondo::io
