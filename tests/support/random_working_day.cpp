#include <fmt/core.h>

#include "base/random.hpp"
#include "io/json/json_text.hpp"
#include "support/working_days.hpp"

namespace rondo::testing {
namespace {

class WorkingDayDraw {
 public:
  WorkingDayDraw(int seed, const std::string& problem)
      : random_(seed + 1234), json_(io::Json::parse(problem)), days_(json_["horizon"]["days"]) {}

  std::vector<std::string> draw(std::span<const Feature> rules) {
    for (const Feature rule : rules) {
      if (rule == Feature::finish_in_window || rule == Feature::same_depot)
        set(fmt::format("rules.{}=true", name_of(rule)));
      // A week then ends within the first days.
      if (rule == Feature::max_weekly_duration && random_.chance(0.5)) set("horizon.start=2027-01-09");
      for (const io::Json& vehicle : json_["vehicles"])
        draw_vehicle(rule, "vehicles." + vehicle["id"].get<std::string>());
      for (const io::Json& customer : json_["customers"]) {
        if (random_.chance(0.7)) draw_customer(rule, "customers." + customer["id"].get<std::string>());
      }
    }
    return std::move(settings_);
  }

 private:
  void set(std::string setting) { settings_.push_back(std::move(setting)); }

  void draw_vehicle(Feature rule, const std::string& path) {
    const int amount = random_.between(5, 25);
    if (rule == Feature::same_depot) set(path + (path.ends_with("van") ? ".start=north" : ".start=south"));
    if (!path.ends_with("van") && random_.chance(0.3)) return;
    if (rule == Feature::nights) {
      set(fmt::format(R"({}.nights={{"max": {}, "cost": {}}})", path, random_.between(1, 3), amount - 5));
      if (random_.chance(0.4)) set(fmt::format("{}.max_duration={}", path, random_.between(35, 90)));
    }
    if (rule == Feature::overtime)
      set(fmt::format(R"({}.overtime={{"after": {}, "per_minute": {}}})", path, 4 * amount,
                      random_.between(1, 30) / 10.0));
    if (rule == Feature::max_weekly_duration)
      set(fmt::format("{}.max_weekly_duration={}", path, amount * (4 + 2 * days_)));
    if (rule == Feature::service_factor || rule == Feature::speed_factor)
      set(fmt::format("{}.{}={}", path, name_of(rule), amount / 10.0));
  }

  void draw_customer(Feature rule, const std::string& path) {
    const int amount = random_.between(1, 12);
    if (rule == Feature::pickup) {
      set(fmt::format(R"({}.pickup={{"kg": {}, "l": {}}})", path, random_.below(12) / 10.0, amount));
      if (random_.chance(0.2)) set(fmt::format(R"({}.by_day.1.pickup={{"l": {}}})", path, 13 - amount));
    }
    if (rule == Feature::delay_cost) set(fmt::format("{}.delay_cost={}", path, 2 * amount));
    if (rule == Feature::finish_in_window) set(fmt::format("{}.service={}", path, 3 * amount));
    if (rule != Feature::prefers) return;
    set(fmt::format("{}.prefers.penalty={}", path, 3 * amount));
    if (random_.chance(0.5)) set(fmt::format("{}.prefers.days=[{}]", path, random_.between(1, days_)));
    if (random_.chance(0.5))
      set(fmt::format(R"({}.prefers.vehicles=["{}"])", path, random_.chance(0.5) ? "van" : "van-1"));
    if (const int opens = random_.below(160); random_.chance(0.6))
      set(fmt::format("{}.prefers.windows=[[{}, {}]]", path, opens, opens + 4 * amount));
  }

  Random random_;
  io::Json json_;
  int days_;
  std::vector<std::string> settings_;
};

}  // namespace

std::vector<std::string> random_working_day(int seed, const std::string& problem, std::span<const Feature> rules) {
  return WorkingDayDraw(seed, problem).draw(rules);
}

std::vector<std::string> random_working_day(int seed, const std::string& problem) {
  Random random(seed + 4321);
  std::vector<Feature> rules;
  for (const Feature rule : working_day_rules) {
    if (random.chance(0.5)) rules.push_back(rule);
  }
  return random_working_day(seed, problem, rules);
}

}  // namespace rondo::testing
