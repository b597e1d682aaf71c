// Failures that come together, and inputs that are uncertain: one network over many scenarios.
#include <netrel/planning.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <cmath>
#include <cstddef>
#include <exception>
#include <iostream>

namespace {

bool shows(const char* name, double value, double expected) {
  std::cout << name << ' ' << value << '\n';
  return std::abs(value - expected) < 1e-9 * expected;
}

} // namespace

int main() try {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> g; // a ring of three
  for (auto [a, b] : {std::pair(0U, 1U), {1U, 2U}, {0U, 2U}})
    add_edge(a, b, g);
  const auto asked = netrel::two_terminal(0, 2);
  const netrel::uniform p(0.9);

  const netrel::scenario<double> calm;
  const netrel::scenario<double> flood{
      .links = {{0, netrel::works_with(0.5)}, {2, netrel::works_with(0.2)}}};
  const netrel::scenario_set<double> weather({calm, flood}, {.values = {0.99, 0.01}});

  const auto found = netrel::reliability_over(g, asked, p, weather);
  bool right = shows("unreliability", found.unreliability, 0.99 * 0.019 + 0.01 * 0.44);
  right &= shows("the flood's share of it", found.scenarios[1].share, 0.0044 / 0.02321);

  const auto rated = netrel::importance_over(g, asked, p, weather);
  right &= shows("Birnbaum importance of the direct link", rated.links[2].birnbaum, 0.1936);

  const auto served = netrel::supply_over(g, {.sources = {0}, .demands = {0, 0, 50}}, p, weather);
  right &= shows("unserved demand", served.unserved_demand.value, 50 * 0.02321);

  // Scenarios can be made on demand. Here the direct link's q is known only to lie in (0, 0.2].
  const netrel::scenario_set<double> doubts(1000, [](std::size_t i, netrel::scenario<double>& one) {
    one.links.push_back({2, netrel::fails_with(0.0002 * static_cast<double>(i + 1))});
  });
  const auto spread =
      netrel::evaluate_over(netrel::compile(g, asked, p), netrel::probabilities_of(g, p), doubts);
  right &= shows("95th percentile", spread.percentile(0.95).value, 0.19 * 0.19);
  return right ? 0 : 1;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
