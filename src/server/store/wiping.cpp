#include "server/store/wiping.hpp"

#include <sqlite3.h>

#include <algorithm>
#include <mutex>
#include <vector>

namespace rondo::server {
namespace {

// SQLite's callbacks can reach nothing but globals. Each is set once.
sqlite3_vfs* usual_system = nullptr;
const sqlite3_io_methods* usual_methods = nullptr;
sqlite3_io_methods wiping_methods;

/// As SQLite's file format has it, a page of rows has a header, two bytes for each row, the unused middle, and the
/// rows.
int write_wiped(sqlite3_file* file, const void* bytes, int size, sqlite3_int64 offset) try {
  constexpr unsigned char page_of_rows = 0x0D;
  constexpr int header_size = 8;
  const auto* const given = static_cast<const unsigned char*>(bytes);
  if (size < header_size || offset % size != 0 || given[0] != page_of_rows)
    return usual_methods->xWrite(file, bytes, size, offset);
  std::vector<unsigned char> page(given, given + size);
  const int middle = header_size + 2 * (page[3] << 8 | page[4]);
  const int rows = page[5] << 8 | page[6];
  if (middle < rows && rows <= size) std::fill(page.begin() + middle, page.begin() + rows, 0);
  return usual_methods->xWrite(file, page.data(), size, offset);
} catch (const std::bad_alloc&) {
  return SQLITE_IOERR_NOMEM;
}

/// The log is left as it is, since it has checksums, and is emptied after each deletion.
int open_wiping(sqlite3_vfs* /*system*/, const char* name, sqlite3_file* file, int flags, int* granted) {
  const int code = usual_system->xOpen(usual_system, name, file, flags, granted);
  if (code != SQLITE_OK || (flags & SQLITE_OPEN_MAIN_DB) == 0) return code;
  static std::once_flag once;
  std::call_once(once, [&] {
    usual_methods = file->pMethods;
    wiping_methods = *usual_methods;
    wiping_methods.xWrite = write_wiped;
  });
  if (file->pMethods == usual_methods) file->pMethods = &wiping_methods;
  return code;
}

}  // namespace

const char* wiping_file_system() {
  static sqlite3_vfs system;
  static std::once_flag once;
  std::call_once(once, [] {
    usual_system = sqlite3_vfs_find(nullptr);
    system = *usual_system;
    system.zName = "rondo-wiping";
    system.xOpen = open_wiping;
    sqlite3_vfs_register(&system, 0);
  });
  return system.zName;
}

}  // namespace rondo::server
