#pragma once

#include "support/random_problem.hpp"

#include <netrel/sampling.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <cmath>
#include <vector>

namespace netrel::test {

using plain_graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;

/// The generalised Petersen graph G(10, 2). Nodes 0 and 5 are opposite.
inline generated_network dodecahedron() {
  generated_network net{20};
  for (std::size_t i = 0; i < 10; ++i)
    net.links.insert(net.links.end(),
                     {{i, (i + 1) % 10}, {i, 10 + i}, {10 + i, 10 + (i + 2) % 10}});
  return net;
}

template <QuestionFor<plain_graph> Q>
detail::problem<double> uniform_problem(const generated_network& net, const Q& asked, double q) {
  return detail::flatten(net.as<plain_graph>(), asked, uniform(fails_with(q)));
}

/// Mixes directions, questions and failing nodes, and for some seeds hop limits and shared risks.
inline exact_problem varied_problem(unsigned seed) {
  return random_problem(
      seed, {.max_uncertain = 8, .hop_limits = seed % 3 == 1, .shared_risks = seed % 4 == 2});
}

inline double exact_unreliability(const exact_problem& problem) {
  return static_cast<double>(rational(1 - enumerated_reliability(problem)));
}

/// Within five standard errors, which a fair estimate misses once in a million.
inline bool agrees(const estimate& found, double truth) {
  return std::abs(found.value - truth) <= 5 * found.standard_error;
}

inline bool covers(const estimate& found, double truth) {
  return found.lower <= truth && truth <= found.upper;
}

} // namespace netrel::test
