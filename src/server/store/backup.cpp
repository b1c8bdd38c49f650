#include "server/store/backup.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <array>
#include <cstring>
#include <fstream>

#include "server/data/descriptor.hpp"
#include "server/store/schema.hpp"

namespace rondo::server {
namespace {

namespace fs = std::filesystem;

/// SQLite's header says whose file it is, and whether it has a write-ahead log, as a server's database has.
bool is_backup(const fs::path& path) {
  constexpr std::size_t journal_kind_at = 18;
  constexpr std::size_t application_id_at = 68;
  std::array<unsigned char, application_id_at + 4> header{};
  if (fs::is_regular_file(path)) std::ifstream(path).read(reinterpret_cast<char*>(header.data()), header.size());
  std::int64_t id = 0;
  for (std::size_t at = application_id_at; at < header.size(); ++at) id = id << 8 | header[at];
  return id == application_id && header[journal_kind_at] == 1;
}

/// The database may be of the first version, which has no firms.
std::string contents_of(const Database& database) {
  const auto counted = [](std::int64_t count, const char* noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
  };
  const std::int64_t firms = database.number("PRAGMA user_version") > 1
                                 ? database.number("SELECT count(*) FROM firms WHERE NOT is_deleted")
                                 : 0;
  return (firms > 0 ? counted(firms, "firm") + " and " : "") +
         counted(database.number("SELECT count(*) FROM jobs"), "job");
}

[[noreturn]] void cannot_write(const fs::path& target, const std::string& cause) {
  throw OutsideError(fmt::format("{}: cannot be written: {}; check its folder and its disk", target.string(), cause));
}

}  // namespace

std::string copy_database(const fs::path& folder, const fs::path& target) {
  const fs::path path = database_in(folder);
  std::error_code unknown;
  if (!fs::exists(path, unknown))
    throw InputError(path.string() + ": is not there, or may not be read; name the server's folder with --data");
  if (fs::exists(target, unknown) && !is_backup(target))
    throw InputError(target.string() + ": is there already, and is no backup; choose another name");
  const Database database(path);
  require_own(database, path);

  // The path is absolute, so that SQLite cannot take it for a URI.
  const fs::path place = fs::absolute(target).parent_path();
  std::string temporary = place / ".rondo-XXXXXX";
  const Descriptor file(mkostemp(temporary.data(), O_CLOEXEC));
  if (!file.is_open()) cannot_write(target, std::strerror(errno));
  try {
    database.change("VACUUM INTO ?", {temporary});
    std::string contents = contents_of(Database(temporary));
    if (fsync(file.number()) != 0 || std::rename(temporary.c_str(), target.c_str()) != 0)
      cannot_write(target, std::strerror(errno));
    fsync(Descriptor(open(place.c_str(), O_RDONLY | O_CLOEXEC)).number());
    return contents;
  } catch (const DiskFault&) {
    fs::remove(temporary, unknown);
    cannot_write(target, "the disk is full or has failed");
  } catch (...) {
    fs::remove(temporary, unknown);
    throw;
  }
}

}  // namespace rondo::server
