#include "server/store/rows.hpp"

#include <fmt/core.h>

#include <ctime>

namespace rondo::server {
namespace {

constexpr const char* record = "the record of this job";

Json stored_object(const std::string& text) {
  Json json = Json::parse(text, nullptr, false);
  if (!json.is_object()) throw Damage(record);
  return json;
}

Flags stored_flags(const std::string& text) try {
  return Json::parse(text).get<Flags>();
} catch (const Json::exception&) {
  throw Damage(record);
}

/// A page cannot show a list in which one time is none.
bool is_time(const std::string& text) {
  std::tm parts{};
  return strptime(text.c_str(), "%Y-%m-%dT%H:%M:%SZ", &parts) == text.c_str() + text.size();
}

/// They stand in for those that cannot be read, since a job's status always has these.
Json blank_facts() {
  return {{"title", "Damaged job"}, {"start", nullptr}, {"days", 0}, {"customers", 0}, {"after", nullptr}};
}

void read_last_revision(const Database& database, Job& job, Extent extent) {
  Statement row = database.query("SELECT number, figures FROM revisions WHERE job = ? ORDER BY number DESC", {job.id});
  if (!row.step()) throw Damage("the plan of this job");
  job.revision = row.number(0);
  job.figures = stored_object(row.text(1));
  if (extent == Extent::for_list) return;
  Statement notes = database.query("SELECT notes FROM revisions WHERE number = ?", {job.revision});
  job.notes = stored_object(notes.step() ? notes.text(0) : "");
  job.edits = database.number("SELECT count(*) FROM revisions WHERE job = ?", {job.id}) - 1;
}

bool is_lost_by_index(const Database& database, const std::string& id) try {
  return database.number("SELECT 1 FROM jobs NOT INDEXED WHERE id = ?", {id}) != 0;
} catch (const Damage&) {
  // It is the table that is damaged, so the index is believed.
  return false;
}

/// Says whether the job is there. If it throws Damage, the job keeps what has been read so far.
bool fill_job(const Database& database, Job& job, Extent extent) {
  const std::string sql =
      fmt::format("SELECT created, state, is_stopped, is_on_roads, message, facts{} FROM jobs WHERE id = ?",
                  extent == Extent::whole ? ", flags, details" : "");
  Statement row = database.query(sql.c_str(), {job.id});
  if (!row.step()) {
    if (is_lost_by_index(database, job.id)) throw Damage(record);
    return false;
  }
  if (const std::string created = row.text(0); is_time(created)) job.created = created;
  job.state = row.text(1);
  job.is_stopped = row.number(2) != 0;
  job.is_on_roads = row.number(3) != 0;
  job.message = row.text(4);
  job.facts.update(stored_object(row.text(5)));
  if (extent == Extent::whole) {
    job.flags = stored_flags(row.text(6));
    job.details = stored_object(row.text(7));
  }
  if (job.state == "done")
    read_last_revision(database, job, extent);
  else if (job.state != "queued" && job.state != "running" && job.state != "failed")
    throw Damage(record);
  return true;
}

std::vector<std::string> first_column(Statement rows) {
  std::vector<std::string> texts;
  while (rows.step()) texts.push_back(rows.text(0));
  return texts;
}

}  // namespace

Json stored_json(const std::string& text, const char* what) {
  Json json = Json::parse(text, nullptr, false);
  if (json.is_discarded()) throw Damage(what);
  return json;
}

std::optional<Job> read_job(const Database& database, const std::string& id, Extent extent) {
  Job job{.id = id,
          .created = "1970-01-01T00:00:00Z",
          .facts = blank_facts(),
          .figures = Json::object(),
          .details = Json::object()};
  try {
    if (!fill_job(database, job, extent)) return std::nullopt;
  } catch (const Damage& damage) {
    job.state = "failed";
    job.message = damage.what();
  }
  return job;
}

std::vector<std::string> newest_ids(const Database& database, std::int64_t end, int most) try {
  return first_column(database.query("SELECT id FROM jobs WHERE number < ? ORDER BY number DESC LIMIT ?", {end, most}));
} catch (const Damage&) {
  // The signs make SQLite read the index of ids instead of the table. That is slower, but goes round a damaged page.
  return first_column(
      database.query("SELECT id FROM jobs WHERE +number < ? ORDER BY +number DESC LIMIT ?", {end, most}));
}

}  // namespace rondo::server
