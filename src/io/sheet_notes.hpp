// The rows of driver sheets that say what a plan goes on from: its past, its master rounds and its locks.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "io/sheet_row.hpp"
#include "model/problem.hpp"

namespace rondo::io {

/// Finds the problem's own ids and names in the cells, which may have lost their outer blanks or gained apostrophes.
class SheetNames {
 public:
  explicit SheetNames(const Problem& problem);

  std::string id(const SheetRow& row) const { return find(ids_, row.text("id")); }
  std::string vehicle(const SheetRow& row) const { return find(vehicles_, row.text("vehicle")); }

 private:
  /// It has each name by itself, and by what a sheet may make of it.
  using Spellings = std::map<std::string, std::string, std::less<>>;

  static std::string find(const Spellings& spellings, const std::string& cell);

  Spellings ids_;
  Spellings vehicles_;
};

class SheetNotes {
 public:
  SheetNotes(const SheetNames& names, Plan& plan) : names_(names), plan_(plan) {}

  static bool has_kind(std::string_view kind);
  void read(const SheetRow& row);
  /// Gives the plan its master, once all rows are read.
  void finish();

 private:
  void read_past(const SheetRow& row);
  void read_cycle(const SheetRow& row);
  void read_round(const SheetRow& row);
  void read_lock(const SheetRow& row);

  const SheetNames& names_;
  Plan& plan_;
  Master master_;
  bool has_cycle_ = false;
  std::map<std::pair<Day, std::string>, PlannedRoute> routes_;
  /// Of the master's rows, this one has the latest day.
  std::optional<SheetRow> latest_;
};

}  // namespace rondo::io
