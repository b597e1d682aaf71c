#include "support/oracle.hpp"

#include <algorithm>
#include <array>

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

std::vector<probability<rational>> all_chances(const detail::network<rational>& net) {
  std::vector<probability<rational>> chances = net.chances.links;
  chances.insert(chances.end(), net.chances.nodes.begin(), net.chances.nodes.end());
  chances.insert(chances.end(), net.chances.groups.begin(), net.chances.groups.end());
  return chances;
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
  const std::vector<probability<rational>> chances = all_chances(net);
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

// Sums over the states in integers, as reducing a fraction at each would take most of the time.
rational enumerated_reliability(const exact_problem& problem) {
  using boost::multiprecision::cpp_int;
  std::vector<std::array<cpp_int, 2>> weights;
  cpp_int scale = 1;
  for (const probability<rational>& chance : all_chances(problem.net)) {
    weights.push_back({denominator(chance.p) - numerator(chance.p), numerator(chance.p)});
    scale *= denominator(chance.p);
  }
  std::vector<bool> works(weights.size());
  const std::function<cpp_int(std::size_t)> working_weight = [&](std::size_t next) -> cpp_int {
    if (next == weights.size())
      return holds(problem.net.graph, problem.ask, apply_groups(problem.net, works)) ? 1 : 0;
    cpp_int sum = 0;
    for (const unsigned up : {0U, 1U}) {
      works[next] = up == 1;
      if (weights[next][up] != 0)
        sum += weights[next][up] * working_weight(next + 1);
    }
    return sum;
  };
  return {working_weight(0), scale};
}

} // namespace netrel::test
