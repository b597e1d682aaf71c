#include "support/oracle.hpp"

#include <algorithm>

namespace netrel::test {
namespace {

using detail::id;

/// The nodes within `hops` links of `source`, grown one hop at a time.
std::vector<bool> reached_from(id source, const detail::topology& graph, const state& up,
                               std::size_t hops) {
  std::vector<bool> reached(graph.node_count);
  reached[source] = up.nodes[source];
  for (std::vector<bool> before; hops > 0 && before != reached; --hops) {
    before = reached;
    for (std::size_t i = 0; i < graph.links.size(); ++i) {
      const detail::link& l = graph.links[i];
      if (!up.links[i] || !up.nodes[l.from] || !up.nodes[l.to])
        continue;
      if (before[l.from])
        reached[l.to] = true;
      if (before[l.to] && !l.directed)
        reached[l.from] = true;
    }
  }
  return reached;
}

/// `works` lists the links, then the nodes, then the groups.
state apply_groups(const detail::network<rational>& net, const std::vector<bool>& works) {
  const auto nodes = works.begin() + detail::count(net.graph.links);
  const auto groups = nodes + net.graph.node_count;
  state up{{works.begin(), nodes}, {nodes, groups}};
  for (id g = 0; g < detail::count(net.groups); ++g) {
    if (groups[g])
      continue;
    for (const id l : net.groups[g].links)
      up.links[l] = false;
    for (const id v : net.groups[g].nodes)
      up.nodes[v] = false;
  }
  return up;
}

} // namespace

bool holds(const detail::topology& graph, const detail::query& ask, const state& up) {
  const bool any = ask.kind == detail::goal::reach_any;
  for (const id source : ask.kind == detail::goal::connect ? ask.targets : ask.sources) {
    const auto reached = reached_from(source, graph, up, ask.max_hops.value_or(graph.node_count));
    for (const id target : ask.targets)
      if (reached[target] == any)
        return any;
  }
  return !any;
}

void for_each_state(const detail::network<rational>& net,
                    const std::function<void(const state&, const rational&)>& visit) {
  std::vector<probability<rational>> chances = net.chances.links;
  chances.insert(chances.end(), net.chances.nodes.begin(), net.chances.nodes.end());
  chances.insert(chances.end(), net.chances.groups.begin(), net.chances.groups.end());
  std::vector<bool> works(chances.size());
  const std::function<void(std::size_t, const rational&)> decide = [&](std::size_t next,
                                                                       const rational& mass) {
    if (next == chances.size()) {
      visit(apply_groups(net, works), mass);
      return;
    }
    for (const bool up : {true, false}) {
      const rational& chance = up ? chances[next].p : chances[next].q;
      works[next] = up;
      if (chance == 1)
        decide(next + 1, mass);
      else if (chance != 0)
        decide(next + 1, mass * chance);
    }
  };
  decide(0, 1);
}

rational enumerated_reliability(const exact_problem& problem) {
  rational sum = 0;
  for_each_state(problem.net, [&](const state& up, const rational& mass) {
    if (holds(problem.net.graph, problem.ask, up))
      sum += mass;
  });
  return sum;
}

} // namespace netrel::test
