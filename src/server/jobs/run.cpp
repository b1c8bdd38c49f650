#include "server/jobs/run.hpp"

#include "server/data/config.hpp"

namespace rondo::server {
namespace {

/// A search that is stopped before it has any plan gets so long to find one.
constexpr double grace_seconds = 5;
constexpr std::size_t most_curve_points = 200;

}  // namespace

void Run::stop() {
  double never = INFINITY;
  stopped_at_.compare_exchange_strong(never, seconds());
}

bool Run::should_end() const {
  if (is_abandoned_ || (is_closing_ && !is_stopped())) throw Dropped();
  const double now = seconds();
  return is_closing_ || now > search_starts_ + limits::seconds ||
         (is_stopped() && (has_plan_ || now > std::max(stopped_at_.load(), search_starts_.load()) + grace_seconds));
}

bool Run::note_lookups(int done, int total) {
  const std::scoped_lock lock(mutex_);
  lookups_ = {{"done", done}, {"total", total}};
  return !is_closing_ && !is_abandoned_ && !is_stopped();
}

void Run::note(const Progress& progress) {
  has_plan_ = true;
  const std::scoped_lock lock(mutex_);
  if (curve_.size() == most_curve_points) {
    for (std::size_t index = 1; index < most_curve_points / 2; ++index) curve_[index] = curve_[2 * index];
    curve_.resize(most_curve_points / 2);
  }
  curve_.push_back({seconds() - search_starts_, progress.cost, progress.unserved});
  lost_ = progress.lost;
}

Json Run::status() {
  const std::scoped_lock lock(mutex_);
  const bool searches = std::isfinite(search_starts_.load());
  Json progress = {{"phase", searches ? "searching" : "reading"},
                   {"seconds", searches ? seconds() - search_starts_ : 0},
                   {"lookups", lookups_},
                   {"lost", lost_},
                   {"curve", Json::array()}};
  for (const auto& [at, cost, unserved] : curve_) progress["curve"].push_back({at, cost, unserved});
  Json status = {{"progress", std::move(progress)}};
  if (!curve_.empty()) status.update({{"cost", curve_.back().cost}, {"unserved", curve_.back().unserved}});
  return status;
}

}  // namespace rondo::server
