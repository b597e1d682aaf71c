// Solves a complete graph by factoring, then bounds it by reduce and partition.
#include <netrel/factoring.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <cmath>
#include <iostream>

int main() try {
  constexpr std::size_t nodes = 6;
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> g(nodes);
  for (std::size_t v = 0; v < nodes; ++v)
    for (std::size_t u = 0; u < v; ++u)
      add_edge(u, v, g);
  const netrel::uniform p(0.5);

  const auto exact = netrel::factoring(g, netrel::all_terminal(), p);
  std::cout << exact.reliability << " after " << exact.factorings << " factorings and "
            << exact.reductions.total() << " reductions\n";

  const auto close = netrel::reduce_partition(g, netrel::all_terminal(), p, {.tolerance = 0.05});
  std::cout << "between " << close.lower << " and " << close.upper << '\n';

  const double truth = 26704.0 / 32768; // the share of the graphs on six nodes that are connected
  const bool enclosed = close.lower <= truth + 1e-12 && truth <= close.upper + 1e-12;
  return std::abs(exact.reliability - truth) < 1e-12 && enclosed ? 0 : 1;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
