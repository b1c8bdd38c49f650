#include <iostream>
#include <rondo/rondo.hpp>

int main() {
  rondo::Builder builder;
  builder.set("horizon.days", 2).add("depots", {{"id", "base"}, {"x", 0}, {"y", 0}}).add("vehicles", {{"id", "van"}});
  builder.add("customers", {{"id", "bakery"}, {"x", 3}, {"y", 4}, {"visits.count", 2}});
  const rondo::Plan plan = rondo::solve(builder.build(), {.method = "exact"});
  const auto& [day, vehicle, departure, back, distance, stops] = plan.routes().back();
  auto [cost, faults, missing] = rondo::check(builder.build(), plan);
  std::cout << cost << ' ' << stops.front().id << '\n';
  try {
    rondo::Problem::read("nowhere.json");
  } catch (const rondo::InputError& error) {
    std::cout << error.what() << '\n';
  }
}
