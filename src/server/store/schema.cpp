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
)",
                                R"(
  CREATE TABLE firms (id TEXT PRIMARY KEY, is_deleted INTEGER NOT NULL DEFAULT 0);
  CREATE TABLE changes (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    firm TEXT NOT NULL REFERENCES firms (id),
    made INTEGER NOT NULL,
    author TEXT NOT NULL,
    summary TEXT NOT NULL);
  CREATE INDEX changes_by_firm ON changes (firm);
  CREATE TABLE facts (
    firm TEXT NOT NULL REFERENCES firms (id),
    change INTEGER NOT NULL,
    kind TEXT NOT NULL,
    key TEXT NOT NULL,
    value TEXT NOT NULL);
  CREATE INDEX facts_by_key ON facts (firm, kind, key);
  CREATE TABLE plans (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    firm TEXT NOT NULL REFERENCES firms (id),
    is_published INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    last_mark INTEGER NOT NULL,
    start TEXT NOT NULL,
    differs_from TEXT NOT NULL,
    is_on_roads INTEGER NOT NULL,
    figures TEXT NOT NULL,
    calls TEXT NOT NULL,
    problem BLOB NOT NULL,
    plan BLOB NOT NULL);
  CREATE INDEX plans_by_firm ON plans (firm, is_published);
  CREATE TABLE stops (
    firm TEXT NOT NULL REFERENCES firms (id),
    date TEXT NOT NULL,
    driver TEXT NOT NULL,
    customer TEXT NOT NULL,
    due TEXT NOT NULL,
    outcome TEXT NOT NULL,
    reason TEXT NOT NULL,
    card TEXT NOT NULL);
  CREATE INDEX stops_by_date ON stops (firm, date, customer);
  CREATE TABLE marks (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    firm TEXT NOT NULL REFERENCES firms (id),
    id TEXT NOT NULL,
    date TEXT NOT NULL,
    customer TEXT NOT NULL,
    outcome TEXT NOT NULL,
    reason TEXT NOT NULL,
    author TEXT NOT NULL,
    made INTEGER NOT NULL,
    UNIQUE (firm, id));
  CREATE INDEX marks_by_date ON marks (firm, date, customer);
  CREATE INDEX missed_marks ON marks (firm) WHERE outcome = 'missed';
  CREATE TABLE links (
    firm TEXT NOT NULL REFERENCES firms (id),
    driver TEXT NOT NULL,
    key TEXT NOT NULL UNIQUE,
    calendar TEXT NOT NULL UNIQUE,
    PRIMARY KEY (firm, driver));
  CREATE TABLE planners (name TEXT PRIMARY KEY COLLATE NOCASE, password TEXT NOT NULL, firms TEXT NOT NULL);
  CREATE TABLE sessions (
    key TEXT PRIMARY KEY,
    planner TEXT NOT NULL COLLATE NOCASE REFERENCES planners (name) ON DELETE CASCADE,
    expires INTEGER NOT NULL);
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
        UNION ALL SELECT job, length(CAST(notes AS BLOB)) + ifnull(length(plan), 0) FROM revisions
        UNION ALL SELECT number, length(problem) + length(plan) FROM plans)
      WHERE {} GROUP BY job))",
                                      id.empty() ? "? = ''" : "job = ?");
  return database.number(sql.c_str(), {id});
}

}  // namespace rondo::server
