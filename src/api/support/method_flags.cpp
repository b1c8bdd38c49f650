#include "api/support/method_flags.hpp"

#include <fmt/core.h>

namespace rondo::api {

std::vector<std::string> unused_flags(const SolveOptions& options, bool only_bounds,
                                      const std::function<bool(std::string_view)>& is_given) {
  using enum Method;
  const Method method = options.method;
  // The bound that follows a search comes from the exact method, unless one for supply points is asked for.
  const bool bounds = !proves(method) && (options.bound || only_bounds);
  const bool branches = method == exact || (bounds && !options.zones);
  const bool prices = branches || method == columns;
  const bool has_model = method == milp || method == benders;
  const bool may_search = proves(method) || (only_bounds && !options.zones);

  struct Use {
    std::string_view flag;
    bool is_used;
    std::string_view purpose;
  };
  constexpr std::string_view for_trees = "--method exact, and for bounds";
  constexpr std::string_view for_pricing = "--method exact and columns, and for bounds";
  constexpr std::string_view for_models = "--method milp and benders";
  std::vector<std::string> warnings;
  for (const auto& [flag, is_used, purpose] :
       {Use{"--cold", may_search, "the methods that prove"},
        Use{"--iterations", !(may_search && options.cold) && !(bounds && options.zones), "the search"},
        Use{"--bound", !proves(method), "the methods that give no bound of their own"},
        Use{"--zones", bounds, "a bound without --method"}, Use{"--pruning", branches, for_trees},
        Use{"--branching", branches, for_trees}, Use{"--pricing", prices, for_pricing},
        Use{"--network", prices, for_pricing}, Use{"--no-symmetry", prices, for_pricing},
        Use{"--formulation", has_model, for_models}, Use{"--without", has_model, for_models},
        Use{"--benders", method == benders, "--method benders"}}) {
    if (is_used || !is_given(flag)) continue;
    const std::string user = bounds && options.zones      ? "--zones"
                             : may_search && options.cold ? fmt::format("--method {} --cold", name_of(method))
                                                          : fmt::format("--method {}", name_of(method));
    warnings.push_back(fmt::format("{} has no effect with {}; it is for {}", flag, user, purpose));
  }
  return warnings;
}

}  // namespace rondo::api
