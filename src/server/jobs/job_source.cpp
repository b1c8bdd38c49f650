#include "server/jobs/job_source.hpp"

#include "server/jobs/order.hpp"

namespace rondo::server {

void JobSource::plan(const std::string& id, Run& run) try {
  Job job = store_.find(id);
  // Only a damaged job can have failed by now.
  if (job.state == "failed") return store_.fail(id, job.message);
  if (job.is_stopped) run.stop();
  Order order = read_order(job.flags, config_);
  order.settings.on_lookup = [&](int done, int total) { return run.note_lookups(done, total); };
  Reading reading = inspect(store_.file(id, "source"), order.settings);
  if (!reading.error.empty()) throw InputError(reading.error);
  reading.rows = {};
  job.is_on_roads = !config_.roads.empty() && !order.takes_straight_lines;
  Task task{job.flags,
            Problem::parse(reading.json, settings_for_json(config_, job.is_on_roads)).pack(),
            {store_.file(id, "old_plan"), store_.file(id, "sheets")},
            std::move(reading.warnings)};
  Found found = search(config_, std::move(task), run);
  job.details = std::move(found.details);
  store_.finish(job, reading.json, {std::move(found.figures), Json::object(), std::move(found.plan)});
} catch (const Dropped&) {
  store_.put_back(id);
} catch (const std::exception& error) {
  store_.fail(id, cause_of_failure(error));
}

}  // namespace rondo::server
