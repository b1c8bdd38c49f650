#include "server/store/store.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>

#include "rondo/rondo.hpp"
#include "server/data/config.hpp"
#include "server/store/schema.hpp"

namespace rondo::server {
namespace {

/// A job during which the server has died so often may be the cause, and is not tried again.
constexpr std::int64_t most_starts = 8;

[[noreturn]] void no_such_job(const std::string& id) {
  throw Refusal(404, "there is no job " + shown(id) + "; it may have been deleted");
}

/// The caller has not found this part of the job. If the job itself is there, the part is damaged and not deleted.
[[noreturn]] void no_such_part(const Database& database, const std::string& id, const std::string& part) {
  if (read_job(database, id, Extent::for_list)) throw Damage(fmt::format("the {} of this job", part));
  no_such_job(id);
}

/// The folder stays this server's for as long as the result is open.
Descriptor claim_folder(const std::filesystem::path& folder) {
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  Descriptor lock(open((folder / "lock").c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666));
  if (!lock.is_open())
    throw OutsideError(fmt::format("{}: cannot write there: {}; choose another folder with --data", folder.string(),
                                   std::strerror(errno)));
  if (flock(lock.number(), LOCK_EX | LOCK_NB) != 0)
    throw InputError(
        folder.string() +
        ": another rondo serve uses this folder; use its page, stop it, or choose another folder with --data");
  // It holds the customers and the token, so it is its owner's alone. SQLite's other files take after it.
  close(open(database_in(folder).c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600));
  return lock;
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

Store::Store(const std::filesystem::path& folder)
    : path_(database_in(folder)), lock_(claim_folder(folder)), writer_(path_) {
  const std::string message = fmt::format(
      "the server ended {} times during this job, perhaps for lack of memory; split the "
      "problem, or use a larger machine",
      most_starts);
  change_each("running", [&](const Database& database, std::int64_t number) {
    database.change("UPDATE jobs SET state = 'failed', message = ? WHERE number = ? AND starts >= ?",
                    {message, number, most_starts});
    database.change("UPDATE jobs SET state = 'queued' WHERE number = ? AND state = 'running'", {number});
    return false;
  });
}

void Store::change_each(const char* state, const std::function<bool(const Database&, std::int64_t)>& work) {
  std::vector<std::int64_t> numbers;
  {
    const Database database(path_);
    for (Statement row = database.query("SELECT number FROM jobs WHERE state = ? ORDER BY number", {state});
         row.step();)
      numbers.push_back(row.number(0));
  }
  for (const std::int64_t number : numbers) {
    try {
      bool is_done = false;
      writer_.change([&](const Database& database) { is_done = work(database, number); });
      if (is_done) return;
    } catch (const Damage&) {
      // Whoever reads this job is told.
    }
  }
}

Database Store::snapshot() const {
  Database database(path_);
  database.script("BEGIN");
  return database;
}

std::string Store::token() {
  std::string token;
  writer_.change([&](const Database& database) {
    database.change("INSERT OR IGNORE INTO settings VALUES ('token', ?)", {random_word()});
    Statement row = database.query("SELECT value FROM settings WHERE name = 'token'");
    if (row.step()) token = row.text(0);
  });
  return token;
}

void Store::require_room() const { check_room(Database(path_)); }

void Store::add(const Job& job, const std::string& source, const Forerunner& old) {
  writer_.add(job.id, [&](const Database& database) {
    check_room(database);
    database.change("INSERT INTO jobs (id, facts, flags) VALUES (?, ?, ?)",
                    {job.id, to_text(job.facts), to_text(flags_as_json(job.flags))});
    add_file(database, job.id, "source", source);
    add_file(database, job.id, "old_plan", old.plan);
    add_file(database, job.id, "sheets", old.sheets);
  });
}

Job Store::find(const std::string& id) const {
  std::optional<Job> job = read_job(snapshot(), id, Extent::whole);
  if (!job) no_such_job(id);
  return std::move(*job);
}

std::vector<Job> Store::list(const std::string& before, int most) const {
  const Database database = snapshot();
  const std::int64_t end =
      before.empty() ? INT64_MAX : database.number("SELECT number FROM jobs WHERE id = ?", {before});
  if (end == 0) no_such_part(database, before, "record");
  std::vector<Job> jobs;
  for (const std::string& id : newest_ids(database, end, most)) {
    if (std::optional<Job> job = read_job(database, id, Extent::for_list)) jobs.push_back(std::move(*job));
  }
  return jobs;
}

std::string Store::file(const std::string& id, const char* kind) const {
  const Database database = snapshot();
  Statement row = database.query(
      "SELECT bytes FROM files WHERE job = ?1 AND kind = ?2 AND (kind != 'problem' OR json_valid(CAST(bytes AS TEXT)))",
      {id, kind});
  if (row.step()) return row.text(0);
  if (kind != std::string_view("old_plan") && kind != std::string_view("sheets")) no_such_part(database, id, kind);
  return {};
}

std::string Store::plan(const Job& job) const {
  if (job.state == "failed") throw Refusal(409, "the job has no plan, since it failed: " + job.message);
  if (job.state != "done") throw Refusal(409, "the job is still " + job.state + "; wait until it is done, or stop it");
  const Database database = snapshot();
  Statement row = database.query(
      "SELECT plan, json_valid(CAST(plan AS TEXT)) FROM revisions WHERE job = ? AND number <= ? AND plan IS NOT NULL "
      "ORDER BY number DESC",
      {job.id, job.revision});
  if (!row.step() || row.number(1) == 0) no_such_part(database, job.id, "plan");
  return row.text(0);
}

std::optional<std::string> Store::take_next() {
  std::optional<std::string> id;
  for (const int must_be_stopped : {1, 0}) {
    change_each("queued", [&](const Database& database, std::int64_t number) {
      Statement row = database.query(
          "UPDATE jobs SET state = 'running', starts = starts + 1 "
          "WHERE number = ? AND state = 'queued' AND is_stopped >= ? RETURNING id",
          {number, must_be_stopped});
      while (row.step()) id = row.text(0);
      return id.has_value();
    });
    if (id) break;
  }
  return id;
}

void Store::put_back(const std::string& id) {
  writer_.change([&](const Database& database) {
    database.change("UPDATE jobs SET state = 'queued', starts = 0 WHERE id = ?", {id});
  });
}

void Store::finish(const Job& job, const std::string& problem, const Revision& first) {
  writer_.add(job.id, [&](const Database& database) {
    if (database.change("UPDATE jobs SET state = 'done', is_on_roads = ?, details = ? WHERE id = ?",
                        {job.is_on_roads ? 1 : 0, to_text(job.details), job.id}) > 0) {
      add_file(database, job.id, "problem", problem);
      add_revision(database, job.id, first);
    }
  });
}

void Store::fail(const std::string& id, const std::string& message) {
  writer_.change([&](const Database& database) {
    database.change("UPDATE jobs SET state = 'failed', message = ? WHERE id = ?", {message, id});
  });
}

void Store::mark_stopped(const std::string& id) {
  writer_.change([&](const Database& database) {
    database.change("UPDATE jobs SET is_stopped = 1 WHERE id = ? AND state IN ('queued', 'running')", {id});
  });
}

void Store::remove(const std::string& id) {
  writer_.erase([&](const Database& database) {
    if (database.change("DELETE FROM jobs WHERE id = ?", {id}) == 0) no_such_part(database, id, "record");
  });
}

void Store::add_edit(const Job& job, const Revision& revision) {
  if (job.edits >= limits::edits)
    throw Refusal(429, fmt::format("the plan is at its limit of {} edits; plan again from it, and edit the new one",
                                   limits::edits));
  writer_.add(job.id, [&](const Database& database) {
    check_revision(database, job);
    add_revision(database, job.id, revision);
  });
}

void Store::undo_edit(const Job& job) {
  if (job.edits == 0) throw Refusal(409, "the plan has no edit to undo");
  writer_.erase([&](const Database& database) {
    check_revision(database, job);
    database.change("DELETE FROM revisions WHERE number = ?", {job.revision});
  });
}

}  // namespace rondo::server
