#include "lp/cut.hpp"

#include <lemon/preflow.h>
#include <lemon/static_graph.h>

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace rondo::lp {

std::vector<Cut> minimum_cuts(int nodes, std::span<const Pipe> pipes, int source, std::span<const int> sinks) {
  using Graph = lemon::StaticDigraph;
  std::vector<std::pair<int, int>> ends(pipes.size());
  std::ranges::transform(pipes, ends.begin(), [](const Pipe& pipe) { return std::pair(pipe.from, pipe.to); });
  Graph graph;
  graph.build(nodes, ends.begin(), ends.end());
  // In whole numbers the algorithm needs no tolerance, which would have to come from LEMON's library.
  constexpr double unit = 0x1p-40;
  Graph::ArcMap<std::int64_t> capacities(graph);
  for (int index = 0; index < std::ssize(pipes); ++index)
    capacities[Graph::arc(index)] = std::llround(pipes[index].capacity / unit);

  std::vector<Cut> cuts;
  for (const int sink : sinks) {
    lemon::Preflow<Graph, Graph::ArcMap<std::int64_t>> preflow(graph, capacities, Graph::node(source),
                                                               Graph::node(sink));
    preflow.runMinCut();
    Cut& cut = cuts.emplace_back(Cut{unit * static_cast<double>(preflow.flowValue()), std::vector<bool>(nodes)});
    for (int node = 0; node < nodes; ++node) cut.beyond[node] = !preflow.minCut(Graph::node(node));
  }
  return cuts;
}

}  // namespace rondo::lp
