#include "server/store/schema.hpp"

#include <fmt/core.h>

#include <array>

#include "server/store/wiping.hpp"

namespace rondo::server {
namespace {

/// Each step leads from the version that is its index to the next. A step that has been released never changes.
constexpr std::array migrations{R"(
  CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
  CREATE TABLE jobs (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    created TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
    state TEXT NOT NULL DEFAULT 'queued',
    starts INTEGER NOT NULL DEFAULT 0,
    is_stopped INTEGER NOT NULL DEFAULT 0,
    is_on_roads INTEGER NOT NULL DEFAULT 0,
    message TEXT NOT NULL DEFAULT '',
    facts TEXT NOT NULL,
    flags TEXT NOT NULL,
    details TEXT NOT NULL DEFAULT '{}');
  CREATE INDEX jobs_by_state ON jobs (state);
  CREATE TABLE files (
    job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    kind TEXT NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (job, kind));
  CREATE TABLE revisions (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    figures TEXT NOT NULL,
    notes TEXT NOT NULL,
    plan BLOB);
  CREATE INDEX revisions_by_job ON revisions (job);
)"};

}  // namespace

void require_own(const Database& database, const std::filesystem::path& path) {
  if (database.number("PRAGMA application_id") != application_id &&
      database.number("SELECT count(*) FROM sqlite_master") > 0)
    throw InputError(path.string() + ": is not a database of Rondo's; choose another folder with --data");
}

void migrate(const Database& database, const std::filesystem::path& path) {
  require_own(database, path);
  const std::int64_t version = database.number("PRAGMA user_version");
  if (version < 0 || version > std::ssize(migrations)) {
    throw InputError(fmt::format(
        "{}: has version {}, but this Rondo knows only those up to {}; use a newer Rondo, or another folder",
        path.string(), version, migrations.size()));
  }
  database.script("PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 4194304");
  database.script(fmt::format("PRAGMA max_page_count = {}", most_pages).c_str());
  for (std::int64_t step = version; step < std::ssize(migrations); ++step) {
    database.script(fmt::format("BEGIN; {} PRAGMA application_id = {}; PRAGMA user_version = {}; COMMIT",
                                migrations[step], application_id, step + 1)
                        .c_str());
  }
}

std::int64_t stored_bytes(const Database& database, const std::string& id) {
  const std::string sql = fmt::format(R"(
    SELECT max(total) FROM (
      SELECT sum(size + 4096) AS total FROM (
        SELECT id AS job, length(CAST(flags AS BLOB)) + length(CAST(details AS BLOB)) AS size FROM jobs
        UNION ALL SELECT job, length(bytes) FROM files
        UNION ALL SELECT job, length(CAST(notes AS BLOB)) + ifnull(length(plan), 0) FROM revisions)
      WHERE {} GROUP BY job))",
                                      id.empty() ? "? = ''" : "job = ?");
  return database.number(sql.c_str(), {id});
}

}  // namespace rondo::server
