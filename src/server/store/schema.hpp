// The database's file and tables, in each version.
#pragma once

#include "server/store/database.hpp"

namespace rondo::server {

/// The letters "Rndo", which mark the file as Rondo's.
inline constexpr std::int64_t application_id = 0x526E646F;

inline std::filesystem::path database_in(const std::filesystem::path& folder) { return folder / "rondo.sqlite"; }

/// Throws InputError unless the database is empty or Rondo's.
void require_own(const Database& database, const std::filesystem::path& path);
/// Brings it up to this version. Throws InputError if it is another program's, or of a later version.
void migrate(const Database& database, const std::filesystem::path& path);

/// Gives the bytes of this job, or of the largest job or firm's plan if the id is empty. Each row counts as a page at
/// least.
std::int64_t stored_bytes(const Database& database, const std::string& id);

}  // namespace rondo::server
