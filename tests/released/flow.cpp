// How much gets from a plant to a town, over pipes that may fail?
#include <netrel/flow.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <cmath>
#include <cstdlib>
#include <exception>
#include <iostream>

struct Pipe {
  double p;
  double capacity;
};

int main() try {
  constexpr int plant = 0;
  constexpr int junction = 1;
  constexpr int town = 2;
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Pipe> g(3);
  add_edge(plant, town, {0.9, 30}, g);
  add_edge(plant, junction, {0.8, 50}, g);
  add_edge(junction, town, {0.5, 20}, g);

  const auto found =
      netrel::flow_distribution(g, netrel::two_terminal(plant, town), get(&Pipe::p, g),
                                get(&Pipe::capacity, g), {}, {.demand = 25});
  for (const auto& level : found.levels)
    std::cout << "flow " << level.flow << " with probability " << level.probability << '\n';
  std::cout << "expected flow " << found.expected_flow.value << ", demand met with probability "
            << found.demand_reliability.value << '\n';

  const bool right = std::abs(found.expected_flow.value - (0.9 * 30 + 0.8 * 0.5 * 20)) < 1e-12 &&
                     std::abs(found.demand_reliability.value - 0.9) < 1e-12;
  return right ? EXIT_SUCCESS : EXIT_FAILURE;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return EXIT_FAILURE;
}
