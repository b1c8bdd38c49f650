#include "exact/methods.hpp"

#include <mutex>

#include "base/parallel.hpp"
#include "exact/loosen.hpp"
#include "exact/tree/heuristics.hpp"
#include "exact/tree/root.hpp"
#include "exact/tree/tree.hpp"

namespace rondo::exact {
namespace {

/// Of what is left at the time.
constexpr double neighbours_share = 0.2;
constexpr double generation_share = 0.5;
constexpr double diving_share = 0.7;
/// Dives end when so many in a row have found nothing better.
constexpr int idle_dives = 200;

/// From so many customers on, a looser problem is bounded too: on a thread of its own, or else first, in this share.
constexpr int many_customers = 150;
constexpr double loosening_share = 0.25;
/// Of the root with merged days.
constexpr double merged_patience = 5;

/// One run of either method.
class Engine {
 public:
  Engine(const Problem& problem, std::span<const Access> access, const Options& options, Proof simple, const char* name)
      : access_(access),
        options_(options),
        instance_(problem, access),
        record_(instance_, options),
        name_(name),
        best_(std::move(simple)) {
    report(instance_.customers() > 0 ? 0 : infinity);
    if (instance_.customers() == 0) record_.offer(std::vector<RoutePtr>());
  }

  Context context(const Options& options) { return {instance_, options, record_}; }
  bool is_done() const { return best_.lower_bound.value() >= record_.cutoff(); }

  /// `dropped` has the features that this bound ignores, beyond those that all do.
  void report(double bound, std::span<const std::string> dropped = {}) {
    const std::scoped_lock lock(mutex_);
    if (bound > best_.lower_bound.value()) {
      best_ = {Cost(bound), false, name_, Instance::relaxed(instance_.problem()), {}, {}};
      best_.relaxed.insert(best_.relaxed.end(), dropped.begin(), dropped.end());
    }
    if (options_.progress)
      options_.progress(Cost(record_.cost()),
                        Cost(std::min(record_.rounded(best_.lower_bound.value()), instance_.ceiling())));
  }

  Root first_node(Options options, double patience) {
    const bool loosens = instance_.customers() >= many_customers;
    std::atomic<bool> has_root = false;
    Options aside = options;
    aside.deadline = {options.deadline.part(options.threads > 1 ? 1 : loosening_share).time,
                      [&] { return has_root || options.deadline.passed(); }};
    const int threads = loosens ? std::max(1, options.threads - 1) : options.threads;
    std::optional<Root> root;
    in_parallel(2, options.threads, [&](int task) {
      if (task == 0 && loosens) bound_loosely(aside);
      if (task == 0) return;
      Pricer pricer(instance_, options);
      pricer.set_threads(threads);
      root = solve_root(context(options), pricer, patience, [&](double bound) { report(bound); });
      has_root = root->verdict != Verdict::stopped;
    });
    return std::move(root).value();
  }

  Proof proof() const {
    Proof proof = record_.proof(best_.lower_bound.value(), is_done(), name_);
    if (!is_done()) std::tie(proof.method, proof.relaxed) = std::tie(best_.method, best_.relaxed);
    return proof;
  }

 private:
  void bound_loosely(const Options& options) {
    for (const auto& [problem, dropped] : loosen(instance_.problem())) {
      if (options.deadline.passed()) return;
      const Instance instance(problem, access_);
      Record record(instance, options);
      Pricer pricer(instance, options);
      solve_root({instance, options, record}, pricer, 0,
                 [&, &dropped = dropped](double bound) { report(std::min(bound, record.cost()), dropped); });
    }
  }

  std::span<const Access> access_;
  const Options& options_;
  Instance instance_;
  Record record_;
  const char* name_;
  std::mutex mutex_;
  Proof best_;
};

template <class Method>
Proof run_engine(const Problem& problem, std::span<const Access> access, const Options& options, const char* name,
                 Method method) {
  const bool is_held = Instance::can_hold(problem, access);
  Proof simple =
      bound_by_neighbours(problem, access, is_held ? options.deadline.part(neighbours_share) : options.deadline);
  if (!is_held || options.deadline.passed()) return simple;
  Engine engine(problem, access, options, std::move(simple), name);
  if (!engine.is_done()) method(engine);
  return engine.proof();
}

std::vector<RoutePtr> dive_often(const Context& context, const Node& root) {
  const Layout layout(context.instance, false);
  std::vector<RoutePtr> routes;
  std::mutex mutex;
  in_parallel(context.options.threads, context.options.threads, [&](int thread) {
    Pricer pricer(context.instance, context.options);
    Random random(context.options.seed + thread);
    for (int idle = 0; idle < idle_dives && !context.options.deadline.passed() && root.bound < context.record.cutoff();
         ++idle) {
      const double before = context.record.cost();
      const std::vector<RoutePtr> used = dive(context, layout, pricer, root, random.unit(), random);
      if (context.record.cost() < before) idle = 0;
      const std::scoped_lock lock(mutex);
      routes.insert(routes.end(), used.begin(), used.end());
    }
  });
  return routes;
}

}  // namespace

Proof branch_and_price(const Problem& problem, std::span<const Access> access, const Options& options) {
  return run_engine(problem, access, options, "branch and price", [&](Engine& engine) {
    Root root = engine.first_node(options, merged_patience);
    engine.report(root.node.bound);
    if (root.verdict == Verdict::closed || options.deadline.passed()) return;
    const Context context = engine.context(options);
    engine.report(Tree(context, [&](double bound) { engine.report(bound); }).search(std::move(root.node)));
  });
}

Proof choose_among_columns(const Problem& problem, std::span<const Access> access, const Options& options) {
  return run_engine(problem, access, options, "column generation", [&](Engine& engine) {
    Options stage = options;
    stage.deadline = options.deadline.part(generation_share);
    const Root root = engine.first_node(stage, 0);
    engine.report(root.node.bound);
    if (root.verdict == Verdict::closed) return;
    stage.deadline = options.deadline.part(diving_share);
    std::vector<RoutePtr> routes =
        options.switches.diving ? dive_often(engine.context(stage), root.node) : std::vector<RoutePtr>();
    for (const Variable& variable : root.node.snapshot->variables) {
      if (const auto* route = std::get_if<RoutePtr>(&variable)) routes.push_back(*route);
    }
    const Context context = engine.context(options);
    if (!engine.is_done()) pick_routes(context, std::move(routes), context.record.cutoff(), options.deadline);
  });
}

}  // namespace rondo::exact
