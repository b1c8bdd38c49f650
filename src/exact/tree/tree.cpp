#include "exact/tree/tree.hpp"

#include <algorithm>

#include "base/parallel.hpp"
#include "exact/tree/heuristics.hpp"
#include "exact/tree/root.hpp"

namespace rondo::exact {
namespace {

/// Without a start, a dive follows every so many nodes.
constexpr int dive_interval = 20;
constexpr double root_patience = 3;
constexpr double pruning_seconds = 0.5;

/// Column generation would take long to show that such a node has no plan.
bool has_stranded_customer(const Instance& instance, const Domain& domain) {
  for (int customer = 0; customer < instance.customers(); ++customer) {
    if (!domain.may_skip(customer) &&
        domain.cheapest_schedule(customer, [](int /*part*/) { return 0.0; }).first == infinity)
      return true;
  }
  return false;
}

bool is_later(const Node& one, const Node& other) {
  return std::pair(one.bound, other.depth) > std::pair(other.bound, one.depth);
}

}  // namespace

Tree::Tree(const Context& context, std::function<void(double)> report)
    : context_(context), report_(std::move(report)), layout_(context.instance) {}

double Tree::least_bound() const {
  return std::min(
      {abandoned_, open_.empty() ? infinity : open_.front().bound, busy_.empty() ? infinity : *busy_.begin()});
}

double Tree::search(Node root) {
  bytes_ = static_cast<double>(root.bytes());
  open_.push_back(std::move(root));
  in_parallel(context_.options.threads, context_.options.threads, [&](int thread) {
    try {
      work(thread);
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      has_failed_ = true;
      changed_.notify_all();
      throw;
    }
  });
  return least_bound();
}

void Tree::work(int thread) {
  const Options& options = context_.options;
  Worker worker{Pricer(context_.instance, options), Brancher(context_), Random(options.seed + thread)};
  std::unique_lock lock(mutex_);
  for (;;) {
    changed_.wait(lock, [&] { return !open_.empty() || busy_.empty() || has_failed_; });
    if (open_.empty() || has_failed_ || options.deadline.passed() || bytes_ > options.memory_bytes / 2) return;
    std::pop_heap(open_.begin(), open_.end(), is_later);
    Node node = std::move(open_.back());
    open_.pop_back();
    bytes_ -= static_cast<double>(node.bytes());
    const auto ticket = busy_.insert(node.bound);

    lock.unlock();
    std::vector<Node> children = process(node, worker);
    lock.lock();

    busy_.erase(ticket);
    if (children.empty() && node.bound < context_.incumbent.cutoff()) abandoned_ = std::min(abandoned_, node.bound);
    for (Node& child : children) {
      bytes_ += static_cast<double>(child.bytes());
      open_.push_back(std::move(child));
      std::push_heap(open_.begin(), open_.end(), is_later);
    }
    report_(least_bound());
    changed_.notify_all();
  }
}

/// The best plan is nearer to the node's bound than the threshold's share of the way to the node's own best plan.
bool Tree::promises_little(const Node& node, const Master& master) const {
  const double threshold = context_.options.pruning;
  if (threshold == 0) return false;
  const Deadline soon{after(now(), std::min(pruning_seconds, context_.options.deadline.seconds_left())),
                      context_.options.deadline.cancelled};
  const double own = pick_routes(context_, master.routes(), infinity, soon);
  return context_.incumbent.cost() < infinity &&
         context_.incumbent.cost() - node.bound <= threshold * (own - node.bound);
}

std::vector<Node> Tree::process(Node& node, Worker& worker) {
  if (has_stranded_customer(context_.instance, node.domain)) node.bound = infinity;
  if (node.bound >= context_.incumbent.cutoff()) return {};
  const Options& options = context_.options;
  if (nodes_++ % dive_interval == 0 && options.switches.diving && !options.start_cost)
    dive(context_, layout_, worker.pricer, node, 0, worker.random);
  // Until the first split, the other threads have nothing else to do.
  worker.pricer.set_threads(node.depth == 0 ? options.threads : 1);
  const double patience = node.depth == 0 ? root_patience : 1;
  const std::optional<Verdict> merged = tighten_merged(context_, worker.pricer, node, patience);
  if (merged == Verdict::closed) return {};
  Relaxation relaxation(context_, layout_, worker.pricer, node);
  Master& master = relaxation.master();
  // With all days apart the bound would be the same, and many times slower to reach.
  bool is_tight = merged == Verdict::solved && master.solve() == lp::Outcome::optimal && !master.uses_artificials();
  while (is_tight || relaxation.tighten(patience) == Verdict::solved) {
    if (promises_little(node, master) || node.bound >= context_.incumbent.cutoff()) break;
    master.drop_slack_cuts();
    master.drop_routes(2 * master.layout().rows() + 200);
    if (master.solve() != lp::Outcome::optimal) break;
    node.snapshot = std::make_shared<const Snapshot>(master.snapshot());
    if (std::vector<Node> children = worker.brancher.split(node, master); !children.empty()) return children;
    if (std::exchange(is_tight, false)) continue;
    // With whole edges, only a route that turns back can still have a fraction.
    const double cutoff = context_.incumbent.cutoff();
    context_.offer(master.uses());
    if (context_.incumbent.cutoff() == cutoff && !relaxation.forbid_cycles(Neighbourhoods::largest)) break;
  }
  return {};
}

}  // namespace rondo::exact
