// Makes a firm of a file or of a job.
#pragma once

#include "server/jobs/shelf.hpp"

namespace rondo::server {

struct NewFirm {
  Facts facts = {};
  /// It counts as published.
  std::optional<NewPlan> plan = {};
  std::vector<LoggedStop> stops = {};
  /// These make its first change. The drivers have had the first names in the plan.
  std::vector<std::pair<std::string, std::string>> renamings = {};
  Json edits = Json::array();
  std::vector<std::string> warnings = {};
};

/// The flags are those of a job. Those about the fleet become cells of the drivers' table, and those about days off the
/// calendar. A file with bad cells is taken, so that they can be mended. Throws Refusal and InputError.
NewFirm firm_of_file(std::string bytes, const Flags& flags, const Config& config);

/// The job's plan counts as published if it has dates, and the notes that the page of an earlier version has left on it
/// are taken over.
NewFirm firm_of_job(const Job& job, const Store& store, Shelf& shelf, const Config& config);

}  // namespace rondo::server
