#include <netrel/analysis/reliability.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <cmath>
#include <iostream>

struct Link {
  long double p;
};

int main() try {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, Link> g;
  for (auto [a, b] : {std::pair(0U, 1U), {0U, 2U}, {1U, 2U}, {1U, 3U}, {2U, 3U}})
    add_edge(a, b, Link{0.9L}, g);
  const auto r = netrel::reliability(g, netrel::two_terminal(0, 3), get(&Link::p, g));
  std::cout << r.reliability << ' ' << r.unreliability << '\n'; // 0.97848 0.02152
  return r.exact && std::abs(r.unreliability - 0.02152L) < 1e-15L ? 0 : 1;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
