// A copy of the database that is whole even while a server writes to it.
#pragma once

#include <filesystem>

namespace rondo::server {

/// The copy is one file, which only its owner can read. It replaces nothing but an earlier backup. Says what it
/// has, and throws InputError or OutsideError.
std::string copy_database(const std::filesystem::path& folder, const std::filesystem::path& target);

}  // namespace rondo::server
