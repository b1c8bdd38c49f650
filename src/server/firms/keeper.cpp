#include "server/firms/keeper.hpp"

#include <fmt/core.h>

#include "server/firms/stops.hpp"

namespace rondo::server {
namespace {

/// The cause of a failure may go away by itself, as when a road server comes back.
constexpr std::chrono::minutes pause_after_failure{5};

std::string extension_task(const Standing& firm) {
  return fmt::format("{} {} {}", firm.id, firm.published.value().number, firm.today);
}
std::string draft_task(const Standing& firm) {
  return fmt::format("{} {} {} {}", firm.id, firm.revision, firm.last_mark, firm.first_open);
}

}  // namespace

bool Keeper::has_failed(const std::string& task) {
  const std::scoped_lock lock(mutex_);
  std::erase_if(failures_, [](const auto& one) {
    return std::chrono::steady_clock::now() > one.second.time + pause_after_failure;
  });
  return failures_.contains(task);
}

bool Keeper::has_work(const Standing& standing) {
  return (standing.needs_extension() && !has_failed(extension_task(standing))) ||
         (!standing.is_settled() && !has_failed(draft_task(standing)));
}

std::string Keeper::failure(const Standing& standing) {
  const std::scoped_lock lock(mutex_);
  const auto found = failures_.find(draft_task(standing));
  return found == failures_.end() || standing.is_settled() ? "" : found->second.message;
}

std::optional<std::string> Keeper::take_next() {
  const std::vector<std::string> ids = firms_.ids();
  std::size_t first = 0;
  {
    const std::scoped_lock lock(mutex_);
    first = turn_++;
  }
  for (std::size_t count = 0; count < ids.size(); ++count) {
    const std::string& id = ids[(first + count) % ids.size()];
    try {
      if (!has_work(firms_.standing(id))) continue;
    } catch (const std::runtime_error&) {
      // Whoever opens a firm that is damaged is told, and one that has just been deleted needs no plan.
      continue;
    }
    if (const std::scoped_lock lock(mutex_); busy_.insert(id).second) return id;
  }
  return std::nullopt;
}

void Keeper::plan(const std::string& id, Run& run) {
  std::string task;
  std::string failure;
  try {
    const Standing standing = firms_.standing(id);
    const bool is_extension = standing.needs_extension() && !has_failed(extension_task(standing));
    task = is_extension ? extension_task(standing) : draft_task(standing);
    if (is_extension || !standing.is_settled()) {
      const auto [made, plan] = make_plan({config_, firms_, logbook_, standing, is_extension}, run);
      if (is_extension)
        firms_.add_extension(standing, made, {logged_stops(plan)});
      else
        firms_.add_draft(standing, made);
    }
  } catch (const Dropped&) {
    // The firm has changed, and is planned anew.
  } catch (const Refusal& refusal) {
    // With 409, the plan to go on from has been replaced.
    if (refusal.status != 409) failure = refusal.what();
  } catch (const std::exception& error) {
    failure = cause_of_failure(error);
  }
  const std::scoped_lock lock(mutex_);
  if (!failure.empty()) failures_[task] = {failure, std::chrono::steady_clock::now()};
  busy_.erase(id);
}

}  // namespace rondo::server
