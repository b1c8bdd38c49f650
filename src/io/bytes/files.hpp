// Reading a whole file, and writing one so that a failure leaves the old one whole.
#pragma once

#include <string>
#include <string_view>

namespace rondo::io {

/// Throws InputError.
std::string read_file(const std::string& path);

/// Writes a temporary file beside `path`, then renames it. Throws OutsideError.
void write_file(const std::string& path, std::string_view bytes);

/// Throws the OutsideError that `write_file` would, for a caller about to do long work first.
void require_writable(const std::string& path);

}  // namespace rondo::io
