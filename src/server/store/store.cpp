#include "server/store/store.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>

#include "rondo/rondo.hpp"
#include "server/data/config.hpp"

namespace rondo::server {
namespace {

/// The letters "Rndo".
constexpr std::int64_t application_id = 0x526E646F;
/// A job during which the server has died so often may be the cause, and is not tried again.
constexpr std::int64_t most_starts = 8;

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

constexpr std::string_view job_columns = "id, created, state, is_stopped, is_on_roads, message, facts, figures";
constexpr std::string_view jobs_with_last_revision =
    "jobs LEFT JOIN revisions ON revisions.number = (SELECT max(number) FROM revisions WHERE job = id)";

Json stored_object(const std::string& text) { return text.empty() ? Json::object() : Json::parse(text); }

Job read_job(const Statement& row) {
  return {row.text(0),
          row.text(1),
          row.text(2),
          row.number(3) != 0,
          row.number(4) != 0,
          row.text(5),
          stored_object(row.text(6)),
          stored_object(row.text(7))};
}

[[noreturn]] void no_such_job(const std::string& id) {
  throw Refusal(404, "there is no job " + shown(id) + "; it may have been deleted");
}

void migrate(const Database& database, const std::filesystem::path& path) {
  const std::int64_t version = database.number("PRAGMA user_version");
  if (database.number("PRAGMA application_id") != application_id &&
      database.number("SELECT count(*) FROM sqlite_master") > 0)
    throw InputError(path.string() + ": is not a database of Rondo's; choose another folder with --data");
  if (version < 0 || version > std::ssize(migrations)) {
    throw InputError(fmt::format(
        "{}: has version {}, but this Rondo knows only those up to {}; use a newer Rondo, or another folder",
        path.string(), version, migrations.size()));
  }
  database.script("PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 4194304");
  for (std::int64_t step = version; step < std::ssize(migrations); ++step) {
    database.script(fmt::format("BEGIN; {} PRAGMA application_id = {}; PRAGMA user_version = {}; COMMIT",
                                migrations[step], application_id, step + 1)
                        .c_str());
  }
}

void check_room(const Database& database) {
  if (database.number("SELECT count(*) FROM jobs WHERE state IN ('queued', 'running')") >= limits::queue)
    throw Refusal(429,
                  fmt::format("the queue is at its limit of {} jobs; try again later, or delete some", limits::queue));
}

void add_file(const Database& database, const std::string& id, const char* kind, const std::string& bytes) {
  if (!bytes.empty()) database.change("INSERT INTO files VALUES (?, ?, CAST(? AS BLOB))", {id, kind, bytes});
}

void add_revision(const Database& database, const std::string& id, const Revision& revision) {
  database.change("INSERT INTO revisions (job, figures, notes, plan) VALUES (?, ?, ?, CAST(nullif(?, '') AS BLOB))",
                  {id, to_text(revision.figures), to_text(revision.notes), revision.plan});
}

void check_revision(const Database& database, const Job& job) {
  if (database.number("SELECT max(number) FROM revisions WHERE job = ?", {job.id}) != job.revision)
    throw Refusal(409, "the plan has been edited elsewhere in the meantime; load it again");
}

}  // namespace

template <class Work>
void Store::write(const Work& work) {
  const std::scoped_lock lock(mutex_);
  // A connection that failed within a transaction is dropped, which undoes that.
  if (!writer_) writer_.emplace(path_);
  try {
    writer_->script("BEGIN IMMEDIATE");
    work(*writer_);
    writer_->script("COMMIT");
  } catch (...) {
    writer_.reset();
    throw;
  }
}

Store::Store(const std::filesystem::path& folder) : path_(folder / "rondo.sqlite"), lock_(nullptr, std::fclose) {
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  lock_.reset(std::fopen((folder / "lock").c_str(), "ae"));
  if (!lock_)
    throw OutsideError(fmt::format("{}: cannot write there: {}; choose another folder with --data", folder.string(),
                                   std::strerror(errno)));
  if (flock(fileno(lock_.get()), LOCK_EX | LOCK_NB) != 0)
    throw InputError(
        folder.string() +
        ": another rondo serve uses this folder; use its page, stop it, or choose another folder with --data");
  // It holds the customers and the token, so it is its owner's alone. SQLite's other files take after it.
  close(open(path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600));
  migrate(writer_.emplace(path_), path_);
  write([](const Database& database) {
    database.change("UPDATE jobs SET state = 'failed', message = ? WHERE state = 'running' AND starts >= ?",
                    {fmt::format("the server ended {} times during this job, perhaps for lack of memory; split the "
                                 "problem, or use a larger machine",
                                 most_starts),
                     most_starts});
    database.change("UPDATE jobs SET state = 'queued' WHERE state = 'running'");
  });
}

std::string Store::token() {
  std::string token;
  write([&](const Database& database) {
    database.change("INSERT OR IGNORE INTO settings VALUES ('token', ?)", {random_word()});
    Statement row = database.query("SELECT value FROM settings WHERE name = 'token'");
    if (row.step()) token = row.text(0);
  });
  return token;
}

void Store::require_room() const { check_room(Database(path_)); }

void Store::add(const Job& job, const std::string& source, const std::string& old_plan) {
  Json flags = Json::array();
  for (const auto& [name, value] : job.flags) flags.push_back(Json::array({name, value}));
  write([&](const Database& database) {
    check_room(database);
    database.change("INSERT INTO jobs (id, facts, flags) VALUES (?, ?, ?)",
                    {job.id, to_text(job.facts), to_text(flags)});
    add_file(database, job.id, "source", source);
    add_file(database, job.id, "old_plan", old_plan);
  });
}

Job Store::find(const std::string& id) const {
  static const std::string sql = fmt::format(
      "SELECT {}, flags, details, notes, revisions.number, (SELECT count(*) FROM revisions WHERE job = id) FROM {} "
      "WHERE id = ?",
      job_columns, jobs_with_last_revision);
  const Database database(path_);
  Statement row = database.query(sql.c_str(), {id});
  if (!row.step()) no_such_job(id);
  Job job = read_job(row);
  job.flags = Json::parse(row.text(8)).get<Flags>();
  job.details = stored_object(row.text(9));
  job.notes = stored_object(row.text(10));
  job.revision = row.number(11);
  job.edits = std::max<std::int64_t>(0, row.number(12) - 1);
  return job;
}

std::vector<Job> Store::list(const std::string& before, int most) const {
  static const std::string sql =
      fmt::format("SELECT {} FROM {} WHERE jobs.number < ? ORDER BY jobs.number DESC LIMIT ?", job_columns,
                  jobs_with_last_revision);
  const Database database(path_);
  const std::int64_t end =
      before.empty() ? INT64_MAX : database.number("SELECT number FROM jobs WHERE id = ?", {before});
  if (end == 0) no_such_job(before);
  std::vector<Job> jobs;
  for (Statement row = database.query(sql.c_str(), {end, most}); row.step();) jobs.push_back(read_job(row));
  return jobs;
}

std::string Store::file(const std::string& id, const char* kind) const {
  const Database database(path_);
  Statement row =
      database.query("SELECT bytes FROM jobs LEFT JOIN files ON job = id AND kind = ? WHERE id = ?", {kind, id});
  if (!row.step()) no_such_job(id);
  return row.text(0);
}

std::string Store::plan(const Job& job) const {
  if (job.state == "failed") throw Refusal(409, "the job has no plan, since it failed: " + job.message);
  if (job.state != "done") throw Refusal(409, "the job is still " + job.state + "; wait until it is done, or stop it");
  const Database database(path_);
  Statement row = database.query(
      "SELECT plan FROM revisions WHERE job = ? AND number <= ? AND plan IS NOT NULL ORDER BY number DESC",
      {job.id, job.revision});
  if (!row.step()) no_such_job(job.id);
  return row.text(0);
}

std::optional<std::string> Store::take_next() {
  std::optional<std::string> id;
  write([&](const Database& database) {
    if (Statement row =
            database.query("SELECT id FROM jobs WHERE state = 'queued' ORDER BY is_stopped DESC, number LIMIT 1");
        row.step())
      id = row.text(0);
    if (id) database.change("UPDATE jobs SET state = 'running', starts = starts + 1 WHERE id = ?", {*id});
  });
  return id;
}

void Store::put_back(const std::string& id) {
  write([&](const Database& database) {
    database.change("UPDATE jobs SET state = 'queued', starts = 0 WHERE id = ?", {id});
  });
}

void Store::finish(const Job& job, const std::string& problem, const Revision& first) {
  write([&](const Database& database) {
    if (database.change("UPDATE jobs SET state = 'done', is_on_roads = ?, details = ? WHERE id = ?",
                        {job.is_on_roads ? 1 : 0, to_text(job.details), job.id}) == 0)
      return;
    add_file(database, job.id, "problem", problem);
    add_revision(database, job.id, first);
  });
}

void Store::fail(const std::string& id, const std::string& message) {
  write([&](const Database& database) {
    database.change("UPDATE jobs SET state = 'failed', message = ? WHERE id = ?", {message, id});
  });
}

void Store::mark_stopped(const std::string& id) {
  write([&](const Database& database) {
    database.change("UPDATE jobs SET is_stopped = 1 WHERE id = ? AND state IN ('queued', 'running')", {id});
  });
}

void Store::remove(const std::string& id) {
  int removed = 0;
  write([&](const Database& database) { removed = database.change("DELETE FROM jobs WHERE id = ?", {id}); });
  if (removed == 0) no_such_job(id);
}

void Store::add_edit(const Job& job, const Revision& revision) {
  if (job.edits >= limits::edits)
    throw Refusal(429, fmt::format("the plan is at its limit of {} edits; plan again from it, and edit the new one",
                                   limits::edits));
  write([&](const Database& database) {
    check_revision(database, job);
    add_revision(database, job.id, revision);
  });
}

void Store::undo_edit(const Job& job) {
  if (job.edits == 0) throw Refusal(409, "the plan has no edit to undo");
  write([&](const Database& database) {
    check_revision(database, job);
    database.change("DELETE FROM revisions WHERE number = ?", {job.revision});
  });
}

}  // namespace rondo::server
