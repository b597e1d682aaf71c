// Where should a budget go: into reliability, or into throughput?
#include <netrel/invest.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <cmath>
#include <cstdlib>
#include <exception>
#include <iostream>

struct Line {
  double p;
  double capacity;
};

int main() try {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, Line> g(
      2);
  add_edge(0, 1, {0.8, 10}, g);  // thin and sound
  add_edge(0, 1, {0.5, 100}, g); // thick and frail
  const auto asked = netrel::two_terminal(0, 1);
  const auto p = get(&Line::p, g);
  const auto capacity = get(&Line::capacity, g);
  const auto money = netrel::funds(200).with_step_cost(100).with_capacity_cost(50);

  const auto plan =
      netrel::invest(g, asked, p, capacity, money, netrel::investment_model::reliability);
  for (const auto& bought : plan.links)
    std::cout << "add " << bought.added_probability << " to the line of capacity "
              << g[bought.element].capacity << " for " << bought.cost << '\n';

  const auto frontier = netrel::efficient_frontier(g, asked, p, capacity, money, {}, {.points = 5});
  for (const auto& point : frontier)
    std::cout << "reliability " << point.after.reliability.reliability << ", flow "
              << point.after.flow.value().lower_bound << '\n';

  // All of the budget makes the thin line perfect, or brings the thick one to 0.7.
  const bool right = plan.after.reliability.reliability == 1 && frontier.size() == 5 &&
                     std::abs(frontier.front().after.flow.value().lower_bound - 78) < 1e-6;
  return right ? EXIT_SUCCESS : EXIT_FAILURE;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return EXIT_FAILURE;
}
