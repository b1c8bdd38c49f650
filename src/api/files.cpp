// Converting problems, making them up, and opening the services that reading needs.
#include <fmt/format.h>

#include <map>

#include "api/call.hpp"
#include "generate/generators.hpp"
#include "io/json/json_text.hpp"
#include "io/roads/http.hpp"
#include "io/roads/road_map.hpp"

namespace rondo::v1 {
namespace {

/// Hands out the numbers of a recipe, and notices those that nobody has asked for.
class Ingredients {
 public:
  explicit Ingredients(const Recipe& recipe)
      : kind_(recipe.kind),
        left_{{"customers", recipe.customers}, {"days", recipe.days},     {"vehicles", recipe.vehicles},
              {"zones", recipe.zones},         {"window", recipe.window}, {"stations", recipe.stations},
              {"notice", recipe.notice},       {"pinned", recipe.pinned}} {
    if (!recipe.patterns.empty() && kind_ != "periodic") refuse("patterns");
    if (!recipe.windows.empty() && kind_ != "periodic") refuse("windows");
    if (recipe.source && kind_ != "time-spread") refuse("source");
  }

  void take(const char* name, int least, int most, auto& target) {
    const std::optional<int> value = left_.extract(name).mapped();
    if (value && (*value < least || *value > most))
      throw InputError(
          fmt::format("--{}: found \"{}\"; write a whole number from {} to {}", name, *value, least, most));
    if (value) target = *value;
  }

  /// Takes what all kinds have, and refuses the rest.
  template <class Kind>
  Kind finish(Kind own, std::uint64_t seed) {
    own.seed = seed;
    take("customers", 1, limits::customers, own.customers);
    for (const auto& [name, value] : left_) {
      if (value) refuse(name);
    }
    return own;
  }

 private:
  [[noreturn]] void refuse(std::string_view name) const {
    throw InputError(fmt::format("{}: does not apply to the kind {}; leave it out", name, kind_));
  }

  std::string kind_;
  std::map<std::string_view, std::optional<int>> left_;
};

io::Json made_up(const Recipe& recipe) {
  namespace kinds = rondo::generate;
  constexpr int widest_window = 100'000;
  constexpr int most_pinned = 100;
  choice_of<int>("kind", recipe.kind);
  Ingredients given(recipe);
  if (recipe.kind == "multi-zone") {
    kinds::MultiZoneRecipe own;
    given.take("zones", 1, limits::waypoints, own.zones);
    given.take("stations", 0, limits::waypoints, own.stations);
    given.take("window", 0, widest_window, own.window);
    return kinds::multi_zone(given.finish(own, recipe.seed));
  }
  if (recipe.kind == "orders") {
    kinds::OrdersRecipe own;
    given.take("days", 1, limits::days, own.days);
    given.take("window", 1, limits::days, own.window);
    given.take("notice", 0, limits::days, own.notice);
    given.take("vehicles", 1, limits::vehicles, own.vehicles);
    given.take("pinned", 0, most_pinned, own.pinned);
    return kinds::orders(given.finish(own, recipe.seed));
  }
  if (recipe.kind == "periodic") {
    kinds::PeriodicRecipe own;
    given.take("days", 1, kinds::PeriodicRecipe::most_days, own.days);
    given.take("vehicles", 1, limits::vehicles, own.vehicles);
    if (!recipe.patterns.empty()) own.patterns = choice_of<kinds::Patterns>("patterns", recipe.patterns);
    if (!recipe.windows.empty()) own.windows = choice_of<kinds::Windows>("windows", recipe.windows);
    return kinds::periodic(given.finish(own, recipe.seed));
  }
  if (!recipe.source) throw InputError("source: is needed for the kind time-spread; give a Solomon problem");
  kinds::TimeSpreadRecipe own;
  given.take("days", 2, limits::days, own.days);
  return kinds::time_spread(Inside::of(*recipe.source).problem, given.finish(own, recipe.seed));
}

}  // namespace

Conversion convert(const std::filesystem::path& path, const std::string& extension, const Settings& settings) {
  const bool to_workbook = format_among(extension, "a problem", {"json", "xlsx"}) == "xlsx";
  refuse_matrices(settings);
  return with_public_errors([&] {
    io::ProblemFile file =
        io::read_problem(path, overrides_of(settings), to_workbook ? io::KeepJson::for_workbook : io::KeepJson::yes);
    return Conversion{to_workbook ? io::format_workbook(file.json) : std::move(file.json), std::move(file.warnings),
                      std::move(file.notes)};
  });
}

std::string blank_workbook() {
  return with_public_errors([] { return io::format_template(); });
}

std::string generate(const Recipe& recipe) {
  return with_public_errors([&] { return io::format_json(made_up(recipe)); });
}

std::shared_ptr<const void> open_services(const Settings& settings) {
  const io::Services services = overrides_of(settings).services;
  return with_public_errors([&] {
    if (!services.geocoder.empty()) io::check_url(services.geocoder, "--geocoder", io::Query::allowed);
    if (!services.roads.empty()) io::check_url(services.roads, "--roads");
    return services.map.empty() ? nullptr : io::RoadMap::open(services);
  });
}

}  // namespace rondo::v1
