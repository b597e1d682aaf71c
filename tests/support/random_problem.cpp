#include "support/random_problem.hpp"

#include <netrel/core/detail/flatten.hpp>

#include <random>
#include <sstream>

namespace netrel::test {
namespace {

using detail::id;

class dice {
public:
  dice(unsigned seed, unsigned max_uncertain) : engine_(seed), uncertain_left_(max_uncertain) {}

  id below(id bound) { return static_cast<id>(engine_() % bound); }

  std::vector<id> some_below(id bound, id most) {
    std::vector<id> chosen(1 + below(most));
    for (id& one : chosen)
      one = below(bound);
    detail::sort_distinct(chosen);
    return chosen;
  }

  probability<rational> chance() {
    const id kind = below(24);
    if (kind == 0)
      return detail::never<rational>();
    if (kind < 3 || uncertain_left_ == 0)
      return {};
    --uncertain_left_;
    return works_with(rational(1 + below(9), 10));
  }

private:
  std::mt19937 engine_;
  unsigned uncertain_left_;
};

detail::topology random_topology(dice& roll, const recipe& wanted) {
  const id nodes = std::max(1 + roll.below(wanted.max_nodes), 1 + roll.below(wanted.max_nodes));
  const id links = wanted.max_links - roll.below(wanted.max_links / 2 + 1);
  const directions kind = wanted.links.value_or(static_cast<directions>(roll.below(3)));
  const bool on_ring = roll.below(4) != 0; // or most networks would be disconnected
  detail::topology graph{nodes};
  for (id i = 0; i < links; ++i) {
    const bool directed =
        kind == directions::mixed ? roll.below(2) == 0 : kind == directions::directed;
    const id from = on_ring && i < nodes ? i : roll.below(nodes);
    const id to = on_ring && i < nodes ? (i + 1) % nodes : roll.below(nodes);
    graph.links.push_back({from, to, directed});
  }
  return graph;
}

detail::query random_query(dice& roll, const recipe& wanted, id nodes) {
  question<id> asked{wanted.kind.value_or(static_cast<question_kind>(roll.below(5)))};
  asked.sources = roll.some_below(nodes, asked.kind == question_kind::any_to_any ? 2 : 1);
  asked.targets = roll.some_below(nodes, asked.kind == question_kind::two_terminal ? 1 : 4);
  if (wanted.hop_limits)
    asked.max_hops = std::max(roll.below(4), roll.below(4));
  return detail::make_query(asked, nodes);
}

void print_ids(std::ostream& out, const char* title, const std::vector<id>& ids) {
  out << title;
  for (const id one : ids)
    out << ' ' << one;
}

} // namespace

exact_problem random_problem(unsigned seed, const recipe& wanted) {
  dice roll(seed, wanted.max_uncertain);
  detail::network<rational> net{random_topology(roll, wanted)};
  const id nodes = net.graph.node_count;
  const id links = detail::count(net.graph.links);
  for (id groups = wanted.shared_risks ? 1 + roll.below(3) : 0; groups > 0; --groups) {
    detail::risk_group& group = net.groups.emplace_back();
    group.links = roll.some_below(links, 3);
    if (roll.below(3) == 0)
      group.nodes = roll.some_below(nodes, 2);
    net.chances.groups.push_back(roll.chance());
  }
  const bool nodes_fail = wanted.failing_nodes && roll.below(2) == 0;
  for (id v = 0; v < nodes; ++v)
    net.chances.nodes.push_back(nodes_fail && roll.below(3) != 0 ? roll.chance()
                                                                 : probability<rational>{});
  for (id i = 0; i < links; ++i)
    net.chances.links.push_back(roll.chance());
  return {std::move(net), random_query(roll, wanted, nodes)};
}

std::string describe(const exact_problem& problem) {
  const auto& [graph, groups, chances] = problem.net;
  std::ostringstream out;
  out << "links";
  for (std::size_t i = 0; i < graph.links.size(); ++i)
    out << ' ' << graph.links[i].from << (graph.links[i].directed ? '>' : '-') << graph.links[i].to
        << '@' << chances.links[i].p;
  out << "; nodes";
  for (const probability<rational>& chance : chances.nodes)
    out << ' ' << chance.p;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    out << "; group@" << chances.groups[g].p;
    print_ids(out, " links", groups[g].links);
    print_ids(out, " nodes", groups[g].nodes);
  }
  out << (problem.ask.kind == detail::goal::reach_any ? "; any of" : "; all of");
  print_ids(out, " sources", problem.ask.sources);
  print_ids(out, " targets", problem.ask.targets);
  if (problem.ask.max_hops)
    out << " within " << *problem.ask.max_hops;
  return out.str();
}

} // namespace netrel::test
