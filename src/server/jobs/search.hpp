// A search in a process of its own, so that its crash or its memory harms nothing else.
#pragma once

#include <stdexcept>

#include "rondo/rondo.hpp"
#include "server/data/config.hpp"
#include "server/jobs/run.hpp"

namespace rondo::server {

/// It is all that the process gets. Addresses and roads have been looked up, since the jobs share those services.
struct Task {
  Flags flags;
  /// As `Problem::pack` gives it.
  std::string problem;
  Forerunner old;
  /// Those of reading the file.
  std::vector<std::string> warnings = {};
};

struct Found {
  Json details;
  Json figures;
  /// In JSON.
  std::string plan;
};

/// The search has ended without a plan, for another reason than bad input.
struct SearchFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Once the run should end, the best plan so far is returned, and if it is dropped, the process is killed. Throws
/// InputError and SearchFailure too, and OutsideError if there is no room for a process.
Found search(const Config& config, Task task, Run& run);

/// Gives the message for whoever waits for a plan.
std::string cause_of_failure(const std::exception& error);

/// Throws the InputError with which the search would begin, if there is one.
void try_search(const Config& config, Task task);

/// Does the process's side of both.
void answer_task();

}  // namespace rondo::server
