// The firms on disk: their changes, and the plans that are made from those.
#pragma once

#include "server/store/facts.hpp"
#include "server/store/logbook.hpp"

namespace rondo::server {

struct PlanRecord {
  std::int64_t number = 0;
  /// It takes in the changes and the marks up to these.
  std::int64_t revision = 0;
  std::int64_t last_mark = 0;
  std::string start = {};
  /// Before this date, a draft's stops are those of the published plan.
  std::string differs_from = {};
  bool is_on_roads = false;
  Json figures = {};
};

struct NewPlan {
  PlanRecord record;
  std::string problem;
  std::string plan;
  /// These are the customers whose visits differ from the published ones.
  Json calls = Json::array();
};

/// Where a firm stands at one moment.
struct Standing {
  /// Gives the plan that the planners work on. A draft is overtaken once drivers have begun a day that it would change.
  const PlanRecord* latest() const;
  /// Says whether the latest plan takes in all that is known.
  bool is_settled() const;
  bool needs_extension() const;

  std::string id = {};
  std::string title = {};
  std::string today = {};
  std::string first_open = {};
  std::int64_t revision = 0;
  /// This is the number of the last mark of a missed visit.
  std::int64_t last_mark = 0;
  bool has_request = false;
  std::optional<PlanRecord> published = {};
  std::optional<PlanRecord> draft = {};
};

enum class Rows : std::uint8_t { all, without_customers };

struct Change {
  std::string author;
  std::string summary;
  /// The draft is to be made anew from the published plan.
  bool drops_drafts = false;
};

/// What the logbook takes from a plan that is published.
struct Publication {
  std::vector<LoggedStop> stops = {};
  /// These are the old and the new names of drivers, in their order.
  std::vector<std::pair<std::string, std::string>> renamings = {};
};

/// Any thread may call it. A firm that is not there is a Refusal with 404.
class FirmStore {
 public:
  /// Finishes any deletion that a killed server has begun.
  explicit FirmStore(Store& store);

  std::vector<std::string> ids() const;
  Standing standing(const std::string& id) const;
  Facts facts(const std::string& id, std::int64_t revision, Rows rows = Rows::all) const;
  /// Gives the latest of the changes after this one, and of the missed visits that were marked after that one.
  Json changes_since(const std::string& id, std::int64_t revision) const;
  Json missed_since(const std::string& id, std::int64_t last_mark) const;
  /// `part` is "problem", "plan" or "calls".
  std::string part_of(const PlanRecord& plan, const std::string& part) const;

  /// A `plan` counts as published, and the `stops` go into the logbook.
  void add(const std::string& id, const Facts& facts, const Change& change, const std::optional<NewPlan>& plan,
           std::span<const LoggedStop> stops);
  void remove(const std::string& id);

  /// Stores the facts' news, unless there has been another change since they were loaded. A `draft` has the change in
  /// it already, and needs `base` to be the latest plan still.
  bool add_change(const std::string& id, const Facts& facts, const Change& change, const NewPlan* draft = nullptr,
                  std::int64_t base = 0);
  /// Takes back the unpublished changes after `kept`. Throws Refusal unless `revision` is the last.
  void take_back(const std::string& id, std::int64_t kept, std::int64_t revision);

  /// Both do nothing if the firm is no longer as it was `before`. An extension takes the published plan's place.
  void add_draft(const Standing& before, const NewPlan& draft);
  void add_extension(const Standing& before, const NewPlan& plan, const Publication& publication);
  /// Throws Refusal unless this is the latest draft, and has every change.
  void publish(const std::string& id, std::int64_t number, const Publication& publication);

 private:
  Store& store_;
};

}  // namespace rondo::server
