// Opens stored plans, and keeps the last few open, since an edit or a report is seldom the only one.
#pragma once

#include <deque>
#include <mutex>

#include "rondo/rondo.hpp"
#include "server/data/config.hpp"
#include "server/store/firm_store.hpp"

namespace rondo::server {

struct OpenPlan {
  std::string id;
  std::int64_t revision = 0;
  Problem problem;
  Plan plan;
};

class Shelf {
 public:
  Shelf(const Config& config, const Store& store, const FirmStore& firms)
      : config_(config), store_(store), firms_(firms) {}

  /// Throws Refusal if the job has no plan, or one that needs roads which this server lacks.
  OpenPlan open(const Job& job);
  OpenPlan open(const std::string& firm, const PlanRecord& record);
  /// The id is a job's or a firm's.
  void forget(const std::string& id);

 private:
  std::optional<OpenPlan> find(const std::string& id, std::optional<std::int64_t> revision);
  OpenPlan keep(OpenPlan opened, bool is_on_roads);

  const Config& config_;
  const Store& store_;
  const FirmStore& firms_;
  std::mutex mutex_;
  /// The one that was opened last comes first.
  std::deque<OpenPlan> plans_;
};

}  // namespace rondo::server
