// Subset-row cuts on three customers, by trying all that routes tie together.
#include <algorithm>
#include <map>
#include <set>

#include "exact/master/separation.hpp"

namespace rondo::exact {
namespace {

constexpr double least_excess = 0.05;
/// In one round. Cuts on the same customers mostly say the same.
constexpr int most_per_customer = 4;

struct Triple {
  double excess = 0;
  Day day = 0;
  std::array<int, 3> members{};
};

void add_triples(const Instance& instance, std::span<const Use> uses, Day day, std::vector<Triple>& triples) {
  const int count = instance.customers();
  std::vector<std::vector<int>> visitors(count);
  std::vector<double> together(static_cast<std::size_t>(count) * count);
  for (int index = 0; index < std::ssize(uses); ++index) {
    const Use& use = uses[index];
    std::vector<int> members;
    for (const Step step : use.route->steps) {
      const bool is_new = std::ranges::count(members, step.customer) == 0;
      if (is_new && use.value < 1 - least_excess && instance.covers(step.customer, use.day, step.span, day))
        members.push_back(step.customer);
    }
    for (const int member : members) {
      visitors[member].push_back(index);
      for (const int other : members) together[member * count + other] += use.value;
    }
  }
  for (int first = 0; first < count; ++first) {
    for (int second = first + 1; second < count; ++second) {
      // A broken cut has all three pairs in some route.
      if (together[first * count + second] == 0) continue;
      std::vector<int> both;
      std::ranges::set_intersection(visitors[first], visitors[second], std::back_inserter(both));
      for (int third = second + 1; third < count; ++third) {
        double excess =
            together[first * count + second] + together[first * count + third] + together[second * count + third] - 1;
        for (auto index = both.begin(); index != both.end() && excess > least_excess; ++index)
          excess -= std::ranges::binary_search(visitors[third], *index) ? 2 * uses[*index].value : 0;
        if (excess > least_excess) triples.push_back({excess, day, {first, second, third}});
      }
    }
  }
}

/// It remembers just enough for the routes of this solution.
SubsetCut with_memory(const Instance& instance, std::span<const Use> uses, const Triple& triple) {
  SubsetCut cut{triple.day, triple.members, std::vector<bool>(instance.customers())};
  for (const int member : triple.members) cut.memory[member] = true;
  for (const Use& use : uses) {
    const std::vector<Step>& steps = use.route->steps;
    const auto counts = [&](Step step) { return cut.counts(instance, step, use.day); };
    std::span<const Step> shortest;
    for (auto one = std::ranges::find_if(steps, counts); one != steps.end();) {
      const auto next = std::find_if(one + 1, steps.end(), counts);
      if (next != steps.end() && (shortest.empty() || next - one < std::ssize(shortest))) shortest = {one, next};
      one = next;
    }
    for (const Step step : shortest) cut.memory[step.customer] = true;
  }
  return cut;
}

}  // namespace

std::vector<ConstraintPtr> find_subset_cuts(const Instance& instance, const Layout& layout, std::span<const Use> uses,
                                            std::size_t most) {
  std::vector<Triple> triples;
  for (const std::vector<Day>& days : layout.classes()) add_triples(instance, uses, days.front(), triples);
  std::ranges::stable_sort(triples, std::greater{}, &Triple::excess);
  std::vector<ConstraintPtr> cuts;
  std::map<std::pair<Day, int>, int> taken;
  // Where the visits cover several days, so does their cut.
  std::set<std::pair<std::array<int, 3>, double>> known;
  for (auto triple = triples.begin(); triple != triples.end() && cuts.size() < most; ++triple) {
    const auto key = [&](int member) {
      return std::pair(instance.client(member).is_single ? any : triple->day, member);
    };
    const auto is_spent = [&](int member) { return taken[key(member)] >= most_per_customer; };
    if (std::ranges::any_of(triple->members, is_spent) || !known.emplace(triple->members, triple->excess).second)
      continue;
    for (const int member : triple->members) ++taken[key(member)];
    cuts.push_back(std::make_shared<const Constraint>(Constraint{with_memory(instance, uses, *triple), -infinity, 1}));
  }
  return cuts;
}

}  // namespace rondo::exact
