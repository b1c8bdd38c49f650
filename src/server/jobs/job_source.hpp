// Plans the jobs in the store, in their order.
#pragma once

#include "server/jobs/queue.hpp"
#include "server/jobs/search.hpp"
#include "server/store/store.hpp"

namespace rondo::server {

class JobSource : public Source {
 public:
  JobSource(const Config& config, Store& store) : config_(config), store_(store) {}

  std::optional<std::string> take_next() override { return store_.take_next(); }
  void plan(const std::string& id, Run& run) override;

 private:
  const Config& config_;
  Store& store_;
};

}  // namespace rondo::server
