// Reading and building problems.
#include <fmt/core.h>

#include <cmath>

#include "api/inside.hpp"
#include "check/shortage.hpp"
#include "io/json/json_text.hpp"
#include "report/tiles.hpp"
#include "text/dates.hpp"
#include "text/text.hpp"

namespace rondo::v1 {

io::Overrides overrides_of(const Settings& settings) {
  io::Overrides overrides{std::nullopt, settings.set, settings.flags, settings.columns};
  if (const auto count = overrides.shorthands.extract("vehicles")) {
    const double number = parse_number(count.mapped()).value_or(-1);
    if (number < 0 || number > limits::vehicles || number != std::floor(number))
      throw InputError(fmt::format("vehicles: found {}; write a whole number from 0 to {}", in_quotes(count.mapped()),
                                   limits::vehicles));
    overrides.vehicles = static_cast<int>(number);
  }
  io::Services& services = overrides.services;
  if (const auto rate = overrides.shorthands.extract("geocoder-rate")) {
    services.geocoder_rate = parse_number(rate.mapped()).value_or(0);
    if (services.geocoder_rate < io::Services::least_rate || services.geocoder_rate > io::Services::most_rate)
      throw InputError(fmt::format("geocoder-rate: found {}; write a number from {} to {}", in_quotes(rate.mapped()),
                                   io::Services::least_rate, io::Services::most_rate));
  }
  for (const auto& [name, target] : {std::pair("mapping", &overrides.mapping),
                                     {"encoding", &overrides.encoding},
                                     {"map", &services.map},
                                     {"roads", &services.roads},
                                     {"geocoder", &services.geocoder},
                                     {"tiles", &services.tiles}}) {
    if (const auto flag = overrides.shorthands.extract(name)) *target = flag.mapped();
  }
  // The address is not repeated, since it may hold a password.
  if (!services.tiles.empty() && !report::is_source_of_tiles(services.tiles))
    throw InputError("--tiles: is no address of tiles; write one such as https://HOST/{z}/{x}/{y}.png, or none");
  services.is_trusted = settings.is_trusted;
  services.on_lookup = settings.on_lookup;
  if (settings.on_work) services.inform = [tell = settings.on_work](std::string_view line) { tell(std::string(line)); };
  overrides.matrices = {settings.matrices.ids, {}, settings.matrices.distances, settings.matrices.durations};
  return overrides;
}

Problem Problem::read(const std::filesystem::path& path, const Settings& settings) {
  return with_public_errors([&] { return Inside::wrap(io::read_problem(path, overrides_of(settings))); });
}

Problem Problem::parse(std::string bytes, const Settings& settings) {
  return with_public_errors(
      [&] { return Inside::wrap(io::parse_problem(std::move(bytes), settings.name, overrides_of(settings))); });
}

Problem Problem::from_sheets(const std::map<std::string, std::string>& sheets, const Settings& settings) {
  return with_public_errors(
      [&] { return Inside::wrap(io::parse_sheets(sheets, settings.name, overrides_of(settings))); });
}

const std::string& Problem::name() const { return state_->file.problem.name(); }
int Problem::days() const { return state_->file.problem.horizon().days; }
const std::vector<std::string>& Problem::warnings() const { return state_->file.warnings; }
const std::vector<std::string>& Problem::notes() const { return state_->file.notes; }
std::vector<std::string> Problem::shortages() const { return rondo::check::find_shortages(state_->file.problem); }

std::optional<std::string> Problem::start() const {
  const std::optional<Date> date = state_->file.problem.horizon().start;
  return date ? std::optional(format_date(*date)) : std::nullopt;
}

std::vector<std::string> Problem::customers() const {
  std::vector<std::string> ids(state_->file.problem.customers().size());
  std::ranges::transform(state_->file.problem.customers(), ids.begin(), &rondo::Customer::id);
  return ids;
}

std::vector<std::string> Problem::vehicles() const {
  std::vector<std::string> names(state_->file.problem.vehicles().size());
  std::ranges::transform(state_->file.problem.vehicles(), names.begin(), &rondo::Vehicle::name);
  return names;
}

/// What is not finite becomes null, which in a matrix is a missing road.
Builder::Value::Value(double number) : json_(io::Json(number).dump()) {}
Builder::Value::Value(int number) : json_(std::to_string(number)) {}
Builder::Value::Value(bool flag) : json_(flag ? "true" : "false") {}
Builder::Value::Value(const std::string& text)
    : json_(io::Json(text).dump(-1, ' ', false, io::Json::error_handler_t::replace)) {}
Builder::Value::Value(const char* text) : Value(std::string(text)) {}

Builder::Value Builder::Value::list(const std::vector<Value>& values) {
  Value list;
  for (const Value& value : values) list.json_.append(list.json_.empty() ? "" : ",").append(value.json_);
  list.json_ = '[' + list.json_ + ']';
  return list;
}

Builder& Builder::set(const std::string& path, const Value& value) {
  fields_.insert_or_assign(path, value);
  return *this;
}

Builder& Builder::add(const std::string& list, const Fields& fields) {
  lists_[list].push_back(fields);
  return *this;
}

Problem Builder::build() const {
  const auto object_of = [](const Fields& fields) {
    io::Json object = io::Json::object();
    for (const auto& [path, value] : fields) {
      io::Json* target = &object;
      for (const std::string_view step : split(path, ".")) {
        if (!target->is_object() && !target->is_null())
          throw InputError(path + ": a value on this path is set as a whole too; keep one");
        target = &(*target)[std::string(step)];
      }
      *target = with_public_errors([&, &value = value] { return io::parse_json(value.json_); });
    }
    return object;
  };
  io::Json problem = object_of(fields_);
  for (const auto& [list, items] : lists_) {
    problem[list] = io::Json::array();
    for (const Fields& item : items) problem[list].push_back(object_of(item));
  }
  return Problem::parse(problem.dump(-1, ' ', false, io::Json::error_handler_t::replace));
}

}  // namespace rondo::v1
