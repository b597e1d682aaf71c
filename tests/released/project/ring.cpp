// A ring of five links stays connected while at most one of them is down.
#include <netrel/analysis/reliability.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <cmath>
#include <iostream>

int main() try {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> ring(5);
  for (std::size_t v = 0; v < 5; ++v)
    add_edge(v, (v + 1) % 5, ring);

  const auto answer = netrel::reliability(ring, netrel::all_terminal(), netrel::uniform(0.9));
  std::cout << answer.reliability << '\n';
  return std::abs(answer.reliability - 0.91854) < 1e-12 ? 0 : 1;
} catch (const std::exception& cause) {
  std::cerr << cause.what() << '\n';
  return 1;
}
