#include "server/jobs/shelf.hpp"

#include <algorithm>
#include <cmath>

#include "server/jobs/order.hpp"

namespace rondo::server {
namespace {

/// A comparison needs two.
constexpr std::size_t most_open_plans = 3;

}  // namespace

std::optional<OpenPlan> Shelf::find(const std::string& id) {
  const std::scoped_lock lock(mutex_);
  const auto found = std::ranges::find(plans_, id, &OpenPlan::id);
  return found == plans_.end() ? std::nullopt : std::optional(*found);
}

OpenPlan Shelf::open(const Job& job) {
  const std::optional<OpenPlan> known = find(job.id);
  if (known && known->revision == job.revision) return *known;
  std::string bytes = store_.plan(job);
  const Problem problem =
      known ? known->problem
            : Problem::parse(store_.file(job.id, "problem"), settings_for_json(config_, job.is_on_roads));
  OpenPlan opened{job.id, job.revision, problem, Plan::parse(std::move(bytes), problem)};
  // A problem with a matrix never used the roads, and its plan costs the same without them.
  if (job.is_on_roads && config_.roads.empty() &&
      std::abs(check(problem, opened.plan).cost - opened.plan.cost()) > 1e-3)
    throw Refusal(409, "this plan was made on real roads; start the server with --map or --roads again to open it");
  const std::scoped_lock lock(mutex_);
  std::erase_if(plans_, [&](const OpenPlan& other) { return other.id == job.id; });
  plans_.push_front(opened);
  if (plans_.size() > most_open_plans) plans_.pop_back();
  return opened;
}

void Shelf::forget(const std::string& id) {
  const std::scoped_lock lock(mutex_);
  std::erase_if(plans_, [&](const OpenPlan& other) { return other.id == id; });
}

}  // namespace rondo::server
