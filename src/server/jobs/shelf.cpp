#include "server/jobs/shelf.hpp"

#include <algorithm>
#include <cmath>

#include "server/jobs/order.hpp"

namespace rondo::server {
namespace {

/// A comparison needs two.
constexpr std::size_t most_open_plans = 3;

}  // namespace

std::optional<OpenPlan> Shelf::find(const std::string& id, std::optional<std::int64_t> revision) {
  const std::scoped_lock lock(mutex_);
  const auto found = std::ranges::find_if(
      plans_, [&](const OpenPlan& open) { return open.id == id && revision.value_or(open.revision) == open.revision; });
  return found == plans_.end() ? std::nullopt : std::optional(*found);
}

OpenPlan Shelf::open(const Job& job) {
  const std::optional<OpenPlan> known = find(job.id, std::nullopt);
  if (known && known->revision == job.revision) return *known;
  std::string bytes = store_.plan(job);
  const Problem problem =
      known ? known->problem
            : Problem::parse(store_.file(job.id, "problem"), settings_for_json(config_, job.is_on_roads));
  forget(job.id);
  return keep({job.id, job.revision, problem, Plan::parse(std::move(bytes), problem)}, job.is_on_roads);
}

OpenPlan Shelf::open(const std::string& firm, const PlanRecord& record) {
  if (const std::optional<OpenPlan> known = find(firm, record.number)) return *known;
  const Problem problem =
      Problem::parse(firms_.part_of(record, "problem"), settings_for_json(config_, record.is_on_roads));
  return keep({firm, record.number, problem, Plan::parse(firms_.part_of(record, "plan"), problem)}, record.is_on_roads);
}

OpenPlan Shelf::keep(OpenPlan opened, bool is_on_roads) {
  // A problem with a matrix never used the roads, and its plan costs the same without them.
  if (is_on_roads && config_.roads.empty() &&
      std::abs(check(opened.problem, opened.plan).cost - opened.plan.cost()) > 1e-3)
    throw Refusal(409, "this plan was made on real roads; start the server with --map or --roads again to open it");
  const std::scoped_lock lock(mutex_);
  plans_.push_front(opened);
  if (plans_.size() > most_open_plans) plans_.pop_back();
  return opened;
}

void Shelf::forget(const std::string& id) {
  const std::scoped_lock lock(mutex_);
  std::erase_if(plans_, [&](const OpenPlan& other) { return other.id == id; });
}

}  // namespace rondo::server
