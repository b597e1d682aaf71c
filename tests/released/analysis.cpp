// One network, many questions: a compiled model, importance, outages, cuts, counts and all pairs.
#include <netrel/analysis.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <cmath>
#include <exception>
#include <iostream>
#include <vector>

namespace {

bool shows(const char* name, double value, double expected) {
  std::cout << name << ' ' << value << '\n';
  return std::abs(value - expected) < 1e-9 * expected;
}

} // namespace

int main() try {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> g; // the bridge
  for (auto [a, b] : {std::pair(0U, 1U), {0U, 2U}, {1U, 2U}, {1U, 3U}, {2U, 3U}})
    add_edge(a, b, g);
  const auto asked = netrel::two_terminal(0, 3);
  const netrel::uniform p(0.9);

  const netrel::compiled_model model = netrel::compile(g, asked, p);
  auto chances = netrel::probabilities_of(g, p);
  chances.links[2] = netrel::works_with(1.0);
  bool right = shows("with a perfect middle link", model.evaluate(chances).reliability, 0.9801);

  const auto curve =
      netrel::sweep_links(model, chances, {netrel::works_with(0.5), netrel::fails_with(1e-12)});
  right &= shows("unreliability at q = 1e-12", curve[1].unreliability, 2e-24);

  const auto rated = netrel::importance(g, asked, p);
  right &= shows("Birnbaum importance of the middle link", rated.links[2].birnbaum, 0.0162);

  const std::vector links(5, netrel::repairable<double>{.mtbf = 900, .mttr = 100}); // hours
  const auto steady = netrel::availability<double>(model, {links});
  right &= shows("outages an hour", steady.failure_frequency, 0.000441);

  const auto outages = netrel::likeliest_cuts(g, asked, p, {}, {.count = 3});
  right &= shows("third likeliest cut", outages.cuts.at(2).probability, 0.001);

  const auto counts = netrel::polynomial(g, asked).counts;
  right &= shows("working states of three links", static_cast<double>(counts[3]), 8);

  const auto pairs = netrel::all_pairs(g, p);
  right &= shows("worst pair", pairs.worst.front().reliability, 0.97848);
  return right ? 0 : 1;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
