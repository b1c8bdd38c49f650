// Reading and building problems.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "rondo/v1/basics.hpp"
#include "rondo/v1/model.hpp"

#pragma GCC visibility push(default)
namespace rondo::v1 {

/// Row and column `i` of each matrix belong to the place `ids[i]`. Either matrix may be left out.
struct Matrices {
  std::vector<std::string> ids = {};
  Matrix distances = nullptr;
  Matrix durations = nullptr;
};

/// What the command line's flags do to a problem as it is read.
struct Settings {
  /// By a flag's name, as in {"depot", "52.09,5.11"}, {"vehicles", "3"} or {"same-driver", "yes"}. The value of "off"
  /// has a line for each VEHICLE=DATES.
  std::map<std::string, std::string> flags = {};
  /// As for --set and --column.
  std::vector<std::string> set = {};
  std::vector<std::string> columns = {};
  /// The name of the file whose bytes are given, for messages and as the title of a list. No file is opened by it.
  std::string name = "problem";
  /// A problem from a stranger is refused if it names a road server, itself or through `set`. The flags "map", "roads"
  /// and "geocoder" are the caller's own in any case.
  bool is_trusted = true;
  /// Hears how many addresses have been looked up, and of how many. Once it says no, the geocoder is asked for no more
  /// customers, and those stay without a place.
  std::function<bool(int done, int total)> on_lookup = nullptr;
  /// Hears a sentence before work that takes long, such as preparing a map.
  std::function<void(const std::string&)> on_work = nullptr;
  /// These are for a problem that has no matrices itself. They are read at once, and not kept.
  Matrices matrices = {};

  /// A structured binding gets the fields up to `columns`, whatever is added after them.
  template <std::size_t Index>
  auto& get() {
    return std::get<Index>(std::tie(flags, set, columns));
  }
  template <std::size_t Index>
  auto& get() const {
    return std::get<Index>(std::tie(flags, set, columns));
  }
};

class Problem {
 public:
  /// A file of any format, or a folder of CSV files.
  static Problem read(const std::filesystem::path& path, const Settings& settings = {});
  /// The bytes of such a file.
  static Problem parse(std::string bytes, const Settings& settings = {});
  /// The sheets of a workbook by their names, each as CSV.
  static Problem from_sheets(const std::map<std::string, std::string>& sheets, const Settings& settings = {});
  static Problem build(const Model& model);
  /// Opens what `pack` has made, in this version or an earlier one.
  static Problem unpack(std::string bytes);

  const std::string& name() const;
  int days() const;
  /// The ISO date of day 1, if the problem has one.
  std::optional<std::string> start() const;
  /// The ids, and the names.
  std::vector<std::string> customers() const;
  std::vector<std::string> vehicles() const;
  const std::vector<std::string>& warnings() const;
  /// These lines say how the columns of a list were understood.
  const std::vector<std::string>& notes() const;
  /// Gives a sentence for each way in which the required visits need more time or load than the fleet has.
  std::vector<std::string> shortages() const;

  /// The calls from here on give the problem as it was read: with its settings applied, and with a road server's table
  /// as its matrices.
  Model model() const;
  /// Gives the problem's JSON without its matrices and their ids.
  const std::string& outline() const;
  /// They are empty if travel follows from the coordinates. They share the problem's memory, and keep it alive.
  Matrices matrices() const;
  /// The bytes of a file: "json" or "xlsx".
  std::string format(const std::string& extension) const;
  /// Gives compact bytes for `unpack`. They have the warnings too, but not the address of a road server.
  std::string pack() const;
  /// Gives a copy to which these flags and `set` are applied as well.
  Problem with_changes(const Settings& settings) const;

 private:
  friend struct Inside;
  struct State;
  explicit Problem(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  std::shared_ptr<const State> state_;
};

/// Builds a problem from the fields of the problem file. A path is as in "visits.count" or "demand.kg".
class Builder {
 public:
  /// A number, a flag, text, or a list of such values.
  class Value {
   public:
    Value(double number);
    Value(int number);
    Value(bool flag);
    Value(const std::string& text);
    Value(const char* text);
    static Value list(const std::vector<Value>& values);

   private:
    friend class Builder;
    Value() = default;

    std::string json_;
  };
  using Fields = std::map<std::string, Value>;

  /// Of the problem itself, such as "horizon.days".
  Builder& set(const std::string& path, const Value& value);
  /// `list` is "depots", "vehicles", "customers" or another list of the problem file.
  Builder& add(const std::string& list, const Fields& fields);
  Problem build() const;

 private:
  Fields fields_;
  std::map<std::string, std::vector<Fields>> lists_;
};

}  // namespace rondo::v1
#pragma GCC visibility pop

template <>
struct std::tuple_size<rondo::v1::Settings> : std::integral_constant<std::size_t, 3> {};
template <std::size_t Index>
struct std::tuple_element<Index, rondo::v1::Settings>
    : std::remove_reference<decltype(std::declval<rondo::v1::Settings&>().get<Index>())> {};
