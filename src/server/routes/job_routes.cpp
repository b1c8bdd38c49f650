#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "server/data/fields.hpp"
#include "server/jobs/figures.hpp"
#include "server/jobs/order.hpp"
#include "server/routes/routes.hpp"

namespace rondo::server {
namespace {

constexpr int most_jobs_listed = 200;

Json brief_status(const Job& job, const Json& progress) {
  Json status = {
      {"id", job.id}, {"state", job.state}, {"created", job.created}, {"cost", nullptr}, {"unserved", nullptr}};
  status.update(job.facts);
  status.update(job.state == "running" ? progress : job.figures);
  if (job.state == "failed") status["message"] = job.message;
  return status;
}

Reply get_job(Site& site, Request& request) {
  // In this order, a job that ends in between does not seem to have lost its cost.
  const Json progress = site.queue.progress(request.id);
  const Job job = site.store.find(request.id);
  Json status = brief_status(job, progress);
  status["flags"] = flags_as_json(job.flags);
  status.update(job.details);
  if (job.state == "done") status.update({{"revision", job.revision}, {"edits", job.edits}, {"notes", job.notes}});
  return json_reply(status);
}

Reply list_jobs(Site& site, Request& request) {
  Json jobs = Json::array();
  for (const Job& job : site.store.list(flags_among(request, {"before"})["before"], most_jobs_listed))
    jobs.push_back(brief_status(job, site.queue.progress(job.id)));
  return json_reply({{"jobs", std::move(jobs)}});
}

Reply describe_server(Site& site, Request& request) {
  const Config& config = site.config;
  return json_reply({{"version", version()},
                     {"planner", request.caller.role == Role::owner ? Json() : Json(request.caller.name)},
                     {"roads", !config.roads.empty()},
                     {"geocoder", !config.geocoder.empty()},
                     {"tiles", config.tiles.empty() ? Json() : Json(config.tiles)},
                     {"limits",
                      {{"body_bytes", limits::body_bytes},
                       {"queue", limits::queue},
                       {"seconds", limits::seconds},
                       {"memory_bytes", config.memory_bytes}}}});
}

Reply preview(Site& site, Request& request) {
  Order order = read_order(request.flags, site.config);
  order.settings.on_lookup = brief_lookups();
  return {200, media_type("json"), preview_of(inspect(std::move(request.body), order.settings))};
}

/// An uploaded plan takes the place of the earlier job's. Sheets may be older than that job's edits, so they do not.
Forerunner old_plan_of(Site& site, const Order& order, Request& request) try {
  std::string& upload = request.old_plan;
  if (order.after.empty()) return {std::move(upload)};
  const Job before = site.store.find(order.after);
  const std::size_t first = upload.find_first_not_of(" \t\r\n\xEF\xBB\xBF");
  if (first != std::string::npos && (upload[first] == '{' || before.state != "done")) return {std::move(upload)};
  return {site.store.plan(before), std::move(upload)};
} catch (const Refusal& refusal) {
  throw Refusal(400, std::string("--after: ") + refusal.what());
}

/// Whether a method takes the problem, and whether an old plan fits it, shows only as a search begins.
bool needs_trial(const Options& options, const std::string& old_plan) {
  const bool is_plain = options.method == "search" && options.formulation.empty() && options.without.empty() &&
                        options.benders.empty() && options.pricing.empty() && options.network.empty() &&
                        options.branching.empty();
  const bool names_the_past = !old_plan.empty() || !options.freeze.empty() || !options.missed.empty() ||
                              !options.lock_days.empty() || !options.lock_driver.empty() || options.day_price ||
                              options.driver_price || !options.unlock.empty() || !options.max_changes.empty();
  return !is_plain || names_the_past;
}

/// The customers' addresses and the roads take long, and are left to the job itself.
Reply add_job(Site& site, Request& request) {
  site.store.require_room();
  Order order = read_order(request.flags, site.config);
  order.settings.on_lookup = [](int /*done*/, int /*total*/) { return false; };
  const Forerunner old = old_plan_of(site, order, request);
  Reading reading = inspect(request.body, order.settings);
  if (!reading.error.empty()) throw InputError(reading.error);
  const Problem problem = Problem::parse(std::move(reading.json), settings_for_json(site.config, false));
  if (needs_trial(order.options, old.plan)) try_search(site.config, {request.flags, problem.pack(), old});

  Job job{.id = random_word(), .facts = facts_of(problem), .flags = request.flags};
  if (problem.name().empty()) job.facts["title"] = std::filesystem::path(order.settings.name).stem();
  job.facts["after"] = order.after.empty() ? Json() : Json(order.after);
  site.store.add(job, request.body, old);
  site.queue.wake();
  Reply reply = json_reply({{"id", job.id}}, 202);
  reply.headers["Location"] = "/v1/jobs/" + job.id;
  return reply;
}

Reply stop_job(Site& site, Request& request) {
  site.store.mark_stopped(request.id);
  site.queue.stop(request.id);
  return get_job(site, request);
}

Reply delete_job(Site& site, Request& request) {
  site.store.remove(request.id);
  site.queue.abandon(request.id);
  site.shelf.forget(request.id);
  return {204};
}

Reply get_plan(Site& site, Request& request) {
  require_format(request, {"json", "html", "xlsx", "csv", "geojson", "ics"});
  const Job job = site.store.find(request.id);
  return download(
      "plan", request.extension,
      request.extension == "json" ? site.store.plan(job) : site.shelf.open(job).plan.format(request.extension));
}

Reply get_source(Site& site, Request& request) {
  return download("source", "bin", site.store.file(request.id, "source"));
}

Reply get_comparison(Site& site, Request& request) {
  require_format(request, {"html", "xlsx", "csv"});
  const Job job = site.store.find(request.id);
  std::string other = flags_among(request, {"with"})["with"];
  if (other.empty() && job.facts.at("after").is_null())
    throw Refusal(400, "this job continues no other; name the one to compare it with, as in ?with=ID");
  if (other.empty()) other = job.facts.at("after");
  const OpenPlan before = site.shelf.open(site.store.find(other));
  return download("comparison", request.extension, compare(before.plan, site.shelf.open(job).plan, request.extension));
}

struct Edit {
  Job job;
  std::vector<Move> moves;
  std::optional<Json> notes;
};

Move read_move(const Json& move) {
  const auto is_day = [&](const char* key) {
    return move.contains(key) && move[key].is_number_unsigned() && move[key] <= INT32_MAX;
  };
  const auto is_text = [&](const char* key) { return move.contains(key) && move[key].is_string(); };
  if (!is_text("id") || !is_day("day") || !is_day("to_day") || !is_text("to_vehicle") || move.size() != 4)
    throw Refusal(400, R"(a move is malformed; write {"id": "bakery", "day": 2, "to_day": 3, "to_vehicle": "van-1"})");
  return {move["id"], move["day"], move["to_day"], move["to_vehicle"]};
}

Edit read_edit(Site& site, const Request& request) {
  Edit edit{site.store.find(request.id), {}, {}};
  if (edit.job.state != "done") throw Refusal(409, "the job is " + edit.job.state + ", and has no plan to edit");
  const Json body = parse_object(request.body);
  for (const auto& [key, value] : body.items()) {
    if (key == "moves" && value.is_array()) {
      if (value.size() > limits::moves)
        throw Refusal(413, fmt::format("an edit is limited to {} moves; send several", limits::moves));
      for (const Json& move : value) edit.moves.push_back(read_move(move));
    } else if (key == "notes" && value.is_object()) {
      edit.notes = value;
    } else if (key == "revision" && value.is_number_unsigned()) {
      if (value != edit.job.revision)
        throw Refusal(409, "the plan has been edited elsewhere in the meantime; load it again");
    } else {
      throw Refusal(
          400, shown(key) + R"( does not fit; an edit has a list "moves", an object "notes" and a number "revision")");
    }
  }
  return edit;
}

Reply quote(Site& site, Request& request) {
  const Edit edit = read_edit(site, request);
  const OpenPlan open = site.shelf.open(edit.job);
  return json_reply(quote_of(open.problem, open.plan, open.plan.with_moves(edit.moves), edit.moves));
}

Reply add_edit(Site& site, Request& request) {
  const Edit edit = read_edit(site, request);
  Revision revision{edit.job.figures, edit.notes.value_or(edit.job.notes), {}};
  if (!edit.moves.empty()) {
    const OpenPlan open = site.shelf.open(edit.job);
    const Plan moved = open.plan.with_moves(edit.moves);
    revision.figures = figures_of(open.problem, moved);
    revision.plan = moved.format("json");
  }
  site.store.add_edit(edit.job, revision);
  return get_job(site, request);
}

Reply undo_edit(Site& site, Request& request) {
  Job job = site.store.find(request.id);
  const std::string revision = flags_among(request, {"revision"})["revision"];
  if (!revision.empty() && revision != std::to_string(job.revision)) job.revision = -1;
  site.store.undo_edit(job);
  return get_job(site, request);
}

}  // namespace

std::span<const Endpoint> job_routes() {
  using enum Audience;
  using enum Effort;
  static constexpr auto table = std::to_array<Endpoint>({
      {"GET", "/v1/server", planners, light, describe_server},
      {"POST", "/v1/previews", owner, heavy, preview, limits::body_bytes},
      {"GET", "/v1/jobs", owner, light, list_jobs},
      {"POST", "/v1/jobs", owner, heavy, add_job, limits::body_bytes},
      {"GET", "/v1/jobs/{id}", owner, light, get_job},
      {"DELETE", "/v1/jobs/{id}", owner, light, delete_job},
      {"POST", "/v1/jobs/{id}/stop", owner, light, stop_job},
      {"GET", "/v1/jobs/{id}/plan.{extension}", owner, heavy, get_plan},
      {"GET", "/v1/jobs/{id}/source", owner, heavy, get_source},
      {"GET", "/v1/jobs/{id}/comparison.{extension}", owner, heavy, get_comparison},
      {"POST", "/v1/jobs/{id}/quotes", owner, heavy, quote, limits::edit_bytes},
      {"POST", "/v1/jobs/{id}/edits", owner, heavy, add_edit, limits::edit_bytes},
      {"DELETE", "/v1/jobs/{id}/edits/last", owner, light, undo_edit},
  });
  return table;
}

}  // namespace rondo::server
