// The syntax that TSPLIB and VRPLIB share: "KEY : value" lines, and sections with rows of numbers.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/benchmarks/lines.hpp"

namespace rondo::io {

/// Keys are given in lower case. Each accessor throws an InputError that names the line.
class VrplibFile {
 public:
  struct Entry {
    /// What follows the colon.
    Line head;
    std::vector<Line> rows;
  };

  /// Refuses every key that is unknown, or that stands for something which the model cannot express.
  VrplibFile(const Lines& lines, std::vector<std::string>& warnings);

  int nodes() const { return nodes_; }
  /// The first word of TYPE in lower case, or nothing.
  const std::string& type() const { return type_; }
  /// Whether it is a travelling salesman's problem, with one vehicle and no loads.
  bool is_tour() const { return type_.find("tsp") != std::string::npos; }

  bool has(const std::string& key) const { return entries_.contains(key); }
  const Entry& at(const std::string& key) const;
  /// The key's value in lower case.
  std::string one_of(const std::string& key, const std::vector<std::string_view>& choices) const;

  /// A section's rows in the order of the `count` nodes or vehicles that they number. There are none if the section is
  /// absent. `counter` is the key that gives the count. Anything after the first `width` values gets a warning.
  std::vector<Line> numbered(const std::string& key, int count, std::string_view counter, int width) const;
  std::vector<Line> by_node(const std::string& key, int width) const {
    return numbered(key, nodes_, "DIMENSION", width);
  }

  void warn(const Line& line, std::string_view text) const;

 private:
  void read_type();
  void refuse_unsupported() const;

  std::vector<std::string>& warnings_;
  std::map<std::string, Entry> entries_;
  std::string type_;
  int nodes_ = 0;
};

/// What stands before the colon, in lower case.
std::string vrplib_key(const Line& line);

}  // namespace rondo::io
