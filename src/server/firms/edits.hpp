// What a planner can change in a firm's tables, settings and calendar.
#pragma once

#include "server/data/config.hpp"
#include "server/store/firm_store.hpp"

namespace rondo::server {

/// Makes the edits, as openapi.json describes them, and gives the change without its author. Throws Refusal, with 409
/// if a value is no longer the one that the planner saw.
Change apply_edits(Facts& facts, const Json& edits, const Standing& standing);

/// Throws Refusal unless a firm can have this setting.
void check_setting(const std::string& name, const std::string& value);

}  // namespace rondo::server
