#include <iostream>
#include <rondo/rondo.hpp>

int main() {
  rondo::Builder builder;
  builder.set("horizon.days", 2).add("depots", {{"id", "base"}, {"x", 0}, {"y", 0}}).add("vehicles", {{"id", "van"}});
  builder.add("customers", {{"id", "bakery"}, {"x", 3}, {"y", 4}, {"visits.count", 2}});
  rondo::Options options;
  auto& [time, iterations, threads, seed, method, cold, bound, from, progress, cancelled] = options;
  method = "exact";
  const rondo::Plan plan = rondo::solve(builder.build(), options);
  const auto& [day, vehicle, departure, back, distance, stops] = plan.routes().back();
  auto [cost, faults, missing] = rondo::check(builder.build(), plan);
  [[maybe_unused]] const auto [problems, settings, plan_days, commit_days, rolling, on_progress, on_plan] =
      rondo::Sweep{};
  [[maybe_unused]] const auto [number, values, status, total, driving, length, minutes, served, left_out, routes,
                               vans] = rondo::Outcome{};
  [[maybe_unused]] const auto [best, unserved, lower_bound] = rondo::Progress{};
  std::cout << cost << ' ' << stops.front().id << '\n';
  try {
    const auto [flags, set, columns] = rondo::Settings{};
    rondo::Problem::read("nowhere.json", {flags, set, columns});
  } catch (const rondo::InputError& error) {
    std::cout << error.what() << '\n';
  }
}
