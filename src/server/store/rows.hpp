// A job as it is read from its rows, any of which may be damaged.
#pragma once

#include <optional>

#include "server/data/message.hpp"
#include "server/store/database.hpp"

namespace rondo::server {

struct Job {
  std::string id;
  /// In UTC, as ISO 8601 has it.
  std::string created = {};
  /// "queued", "running", "done" or "failed".
  std::string state = {};
  bool is_stopped = false;
  /// Whether it was planned while the server had roads.
  bool is_on_roads = false;
  /// Why it failed.
  std::string message = {};
  /// What is known of its problem when it is accepted, in a few values.
  Json facts = {};
  /// The figures of its plan, as last edited.
  Json figures = {};
  /// These are left out of a list of jobs. The details are what is known once it has been planned.
  Flags flags = {};
  Json details = {};
  Json notes = {};
  /// It is another number after every edit, and 0 while there is no plan.
  std::int64_t revision = 0;
  std::int64_t edits = 0;
};

/// Throws Damage unless the text is JSON. `what` names the part that it is of.
Json stored_json(const std::string& text, const char* what);

enum class Extent : std::uint8_t { for_list, whole };

/// A damaged job comes as one that has failed, with a message that says so. It is absent only if it is not there.
std::optional<Job> read_job(const Database& database, const std::string& id, Extent extent);

/// The ids of the jobs whose numbers are below `end`, with the newest first.
std::vector<std::string> newest_ids(const Database& database, std::int64_t end, int most);

}  // namespace rondo::server
