// When SQLite moves a row to another page, a copy can stay in the unused middle of the old one. That copy would outlive
// the row, even with `secure_delete`. So the middle is wiped whenever a page is written to the database's file.
#pragma once

#include <cstdint>

namespace rondo::server {

/// A page of rows is told by its first byte. In a larger database, other pages could start with that byte too.
inline constexpr std::int64_t most_pages = 0x0CFF'FFFF;

/// Gives the name of an SQLite file system that does so, and is otherwise the usual one.
const char* wiping_file_system();

}  // namespace rondo::server
