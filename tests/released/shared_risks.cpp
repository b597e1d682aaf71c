// Failing nodes, a one-way link and two links in one duct, as an exact fraction.
#include <netrel/analysis/reliability.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <boost/multiprecision/cpp_int.hpp>

#include <exception>
#include <iostream>
#include <vector>

using rational = boost::multiprecision::cpp_rational;

struct Link {
  bool one_way = false;
};
using graph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, Link>;

int main() try {
  graph g; // two routes from 0 to 2, which leave node 0 in the same duct
  const auto direct = add_edge(0, 2, Link{true}, g).first;
  const auto detour = add_edge(0, 1, g).first;
  add_edge(1, 2, g);

  const rational p(9, 10);
  const std::vector<rational> node_p{1, rational(4, 5), 1};
  const netrel::shared_risk<graph, rational> duct{netrel::fails_with(rational(1, 100)),
                                                  {direct, detour}};
  const auto model = netrel::failure_model(netrel::uniform(p))
                         .with_nodes(node_p.data())
                         .with_directed(get(&Link::one_way, g))
                         .with_shared_risks(std::vector{duct});

  const rational there = netrel::reliability(g, netrel::two_terminal(0, 2), model).reliability;
  const rational back = netrel::reliability(g, netrel::two_terminal(2, 0), model).reliability;
  std::cout << "there " << there << ", back " << back << '\n';

  const rational via_1 = p * node_p[1] * p;
  return there == duct.chance.p * (p + (1 - p) * via_1) && back == duct.chance.p * via_1 ? 0 : 1;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
