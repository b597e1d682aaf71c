// Delay, throughput and survivability of a small network, before and after damage.
#include <netrel/measures/routes.hpp>
#include <netrel/measures/survivability.hpp>
#include <netrel/measures/throughput.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <exception>
#include <iostream>

struct Link {
  double p;
  double delay;
};
using Graph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, Link>;

int main() try {
  Graph g(4);
  add_edge(0, 1, {0.99, 1}, g);
  add_edge(1, 3, {0.99, 1}, g);
  add_edge(0, 2, {0.9, 2}, g);
  add_edge(2, 3, {0.9, 4}, g);

  const auto before =
      netrel::measured_network(g, get(&Link::p, g)).with_link_delays(get(&Link::delay, g));
  // Node 1 can still listen, but no longer speak. Neither g nor `before` changes.
  const auto after =
      before.after({{.part = netrel::network_part::transmitter, .node = 1, .remove = true}});

  const double delay = netrel::shortest_delay(after, 0, 3).value().value;
  const double flow = netrel::max_throughput(after, 0, 3).value.value();
  const double connectivity = netrel::assess_damage(before, after).connectivity.value();
  const auto test = netrel::survivability(after, {.min_section = 3, .max_delay = 6});
  std::cout << "delay " << delay << ", throughput " << flow << ", connectivity " << connectivity
            << ", criteria " << to_string(test.outcome) << '\n';

  const bool as_expected = delay == 6 && flow == 0.25 && connectivity == 0.75;
  return as_expected && test.outcome == netrel::verdict::met ? 0 : 1;
} catch (const std::exception& cause) {
  std::cerr << cause.what() << '\n';
  return 1;
}
