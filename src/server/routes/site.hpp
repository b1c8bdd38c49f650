// All that the routes work on.
#pragma once

#include "server/firms/keeper.hpp"
#include "server/http/guard.hpp"
#include "server/jobs/job_source.hpp"
#include "server/jobs/shelf.hpp"
#include "server/store/accounts.hpp"

namespace rondo::server {

struct Site {
  explicit Site(Config settings) : config(std::move(settings)) {}

  const Config config;
  Store store{config.data};
  FirmStore firms{store};
  Logbook logbook{store};
  Accounts accounts{store};
  const std::string token = config.token.empty() ? store.token() : config.token;
  Guard guard{config, token};
  Shelf shelf{config, store, firms};
  Keeper keeper{config, firms, logbook};
  JobSource jobs{config, store};
  Queue queue{config.workers, {&keeper, &jobs}};
};

}  // namespace rondo::server
