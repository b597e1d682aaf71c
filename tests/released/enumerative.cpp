// Lists the minimal paths and cuts of the bridge network, and sums its disjoint products.
#include <netrel/enumerative.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <cmath>
#include <iostream>

int main() try {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> g;
  for (const auto& [from, to] : {std::pair{0U, 1U}, {0, 2}, {1, 2}, {1, 3}, {2, 3}})
    add_edge(from, to, g);
  const auto asked = netrel::two_terminal(0U, 3U);

  for (const auto& path : netrel::minimal_paths(g, asked)) {
    for (const auto node : path.nodes)
      std::cout << node << ' ';
    std::cout << "is a path\n";
  }
  int cuts = 0;
  for (const auto& cut : netrel::minimal_cuts(g, asked)) {
    for (const auto& link : cut.links)
      std::cout << link << ' ';
    std::cout << "is a cut\n";
    ++cuts;
  }

  const auto sum = netrel::disjoint_products(g, asked, netrel::uniform(0.9));
  std::cout << sum.reliability << " in " << sum.terms << " terms\n";
  return cuts == 4 && sum.sets == 4 && std::abs(sum.reliability - 0.97848) < 1e-12 ? 0 : 1;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
