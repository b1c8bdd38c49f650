// The days that can be promised to somebody who is not a customer yet.
#pragma once

#include "server/data/fields.hpp"
#include "server/jobs/shelf.hpp"

namespace rondo::server {

/// The request has the prospect's place and cells, or the id of a customer whom the plan leaves out. Gives the offers
/// as openapi.json has them.
Json offers_for(Fields request, const Facts& facts, const Standing& standing, const OpenPlan& open,
                const Config& config);

}  // namespace rondo::server
