// The first version of the interface. Include rondo/rondo.hpp, which puts these names in the namespace rondo.
//
// Problems and plans never change, are cheap to copy, and may be used from several threads. Days count from 1, and
// times are minutes of the day, as in the files.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)
namespace rondo::v1 {

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The message gives the file, the place, the cause and a remedy.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A write, the road server or the geocoder failed.
class OutsideError : public Error {
 public:
  using Error::Error;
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
};

/// How a file is understood.
struct Reading {
  struct Column {
    std::string header;
    /// As --column names it. A column that is only carried along has "meta." and a name. It is empty if the list's
    /// header could not be laid out.
    std::string field;
    std::string unit;
  };
  struct Row {
    /// As a spreadsheet program shows it.
    int number = 0;
    std::vector<std::string> cells;
    /// Of the customer or the depot that it became, if any.
    std::string id;
    /// The warnings, and the lines of the error, that name this row.
    std::vector<std::string> remarks;
  };
  struct Address {
    std::string id;
    std::string text;
    /// "found", "doubtful", "missing", or "pending" if `on_lookup` said no before its turn.
    std::string outcome;
    std::string detail;
  };

  /// Both are empty unless the file has a list of customers.
  std::vector<Column> columns;
  std::vector<Row> rows;
  /// Those that a geocoder was to look up.
  std::vector<Address> addresses;
  /// They include those that the command line gives before a search.
  std::vector<std::string> warnings;
  /// Either the message of the InputError that stands in the way, or the problem as `rondo convert` writes it.
  std::string error;
  std::string json;
};

/// Reads as `Problem::parse` does, but asks no road server, and keeps what it has seen if the input is bad.
Reading inspect(std::string bytes, const Settings& settings = {});

class Problem {
 public:
  /// A file of any format, or a folder of CSV files.
  static Problem read(const std::filesystem::path& path, const Settings& settings = {});
  /// The bytes of such a file.
  static Problem parse(std::string bytes, const Settings& settings = {});
  /// The sheets of a workbook by their names, each as CSV.
  static Problem from_sheets(const std::map<std::string, std::string>& sheets, const Settings& settings = {});

  const std::string& name() const;
  int days() const;
  /// The ISO date of day 1, if the problem has one.
  std::optional<std::string> start() const;
  /// The ids, and the names.
  std::vector<std::string> customers() const;
  std::vector<std::string> vehicles() const;
  const std::vector<std::string>& warnings() const;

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

enum class Status : std::uint8_t { optimal, feasible, partial, infeasible };

struct Stop {
  /// "customer", "break", "reload", "supply" or "wait". A break has no id.
  std::string kind;
  std::string id;
  double arrival = 0;
  double start = 0;
  double departure = 0;
};

struct Route {
  int day = 1;
  std::string vehicle;
  double departure = 0;
  double back = 0;
  double distance = 0;
  std::vector<Stop> stops;
  /// It ends at its last stop, where the vehicle's route of the next day starts.
  bool overnight = false;
};

struct Unserved {
  std::string id;
  /// A fixed word for programs, and a sentence for people.
  std::string reason;
  std::string detail;
};

/// A visit that is not made as its customer's rule has it.
struct VisitException {
  std::string id;
  /// "moved", "skipped", "stand_in" or "late".
  std::string kind;
  /// For a late visit, this is the last day in time, and may be 0 or less.
  int due = 1;
  /// The day of the visit, if one is made.
  std::optional<int> day;
  std::string detail;
};

/// A customer's visit of one day goes to this day and this vehicle.
struct Move {
  std::string id;
  int day = 1;
  int to_day = 1;
  std::string to_vehicle;
};

/// It knows its problem.
class Plan {
 public:
  /// JSON, or driver sheets. It may break rules, but names only days, vehicles and places that the problem has.
  static Plan read(const std::filesystem::path& path, const Problem& problem);
  /// The bytes of such a file.
  static Plan parse(std::string bytes, const Problem& problem);

  Status status() const;
  double cost() const;
  std::optional<double> lower_bound() const;
  const std::vector<Route>& routes() const;
  const std::vector<Unserved>& unserved() const;
  const std::vector<VisitException>& exceptions() const;
  /// From reading it, or from making it out of an old plan.
  const std::vector<std::string>& warnings() const;

  /// Each visit takes the place in its new route that breaks the fewest rules, and then costs least. The new plan may
  /// break rules, which `check` lists.
  Plan with_moves(const std::vector<Move>& moves) const;

  /// The bytes of a file: "json", "html", "xlsx", "csv", "geojson" or "ics".
  std::string format(const std::string& extension) const;
  /// In the format of its extension. A failure leaves an old file whole.
  void write(const std::filesystem::path& path) const;

 private:
  friend struct Inside;
  struct State;
  explicit Plan(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  std::shared_ptr<const State> state_;
};

struct Progress {
  /// Infinite while there is no plan.
  double cost = 0;
  /// Required customers only.
  int unserved = 0;
  std::optional<double> lower_bound;
};

/// As on the command line.
struct Options {
  /// In seconds. With neither limit, the search ends when it has stalled, or after a minute.
  std::optional<double> time = std::nullopt;
  std::optional<std::int64_t> iterations = std::nullopt;
  /// 0 is all cores.
  int threads = 0;
  std::uint64_t seed = 0;
  std::string method = "search";
  bool cold = false;
  bool bound = false;
  /// An old plan to stay close to.
  std::optional<Plan> from = std::nullopt;
  /// Called often, by one thread at a time. If it throws, `solve` stops and throws the same.
  std::function<void(const Progress&)> progress = nullptr;
  /// Polled from every thread. Once it says yes, the best plan so far is returned.
  std::function<bool()> cancelled = nullptr;

  /// Instead of `from`: the bytes of a plan or of its driver sheets, which may be those of another period.
  std::string from_bytes = {};
  /// These need an old plan. `freeze` is a date or a day number, and each of `missed` is IDS=DATE.
  std::string freeze = {};
  std::vector<std::string> missed = {};
  std::vector<std::string> lock_days = {};
  std::vector<std::string> lock_driver = {};
  std::optional<double> day_price = std::nullopt;
  std::optional<double> driver_price = std::nullopt;

  /// These steer the methods that prove. An empty word is the default.
  double pruning = 0;
  std::string formulation = {};
  std::vector<std::string> without = {};
  std::string benders = {};
  std::string pricing = {};
  std::string network = {};
  std::string branching = {};
  bool no_symmetry = false;
};

/// The plan keeps every rule, if need be by leaving customers out. Several calls may run at once.
Plan solve(const Problem& problem, const Options& options = {});

struct Verdict {
  double cost = 0;
  /// A sentence for each broken rule.
  std::vector<std::string> faults;
  /// The required customers without a visit.
  std::vector<std::string> missing;
  /// The visits to required customers that are skipped although a day in reach was possible.
  int lost = 0;

  bool valid() const { return faults.empty(); }
};

/// The plan may be one of another problem.
Verdict check(const Problem& problem, const Plan& plan);

/// The bytes of a file with both plans' figures and the changes between them: "html", "xlsx" or "csv". Each plan is
/// judged by its own problem. If they start on different dates, the changes are those that `after` lists itself.
std::string compare(const Plan& before, const Plan& after, const std::string& extension);

std::string version();

}  // namespace rondo::v1
#pragma GCC visibility pop
