// Two estimates for the 7-dimensional hypercube, which is too wide for an exact answer.
#include <netrel/sampling.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <cmath>
#include <exception>
#include <iostream>

int main() try {
  using graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;
  const auto cube = netrel::generate_hypercube(7).as<graph>();

  // Poor links: draw samples until the 95% interval is 0.01 wide.
  const auto poor = netrel::monte_carlo(cube, netrel::all_terminal(), netrel::uniform(0.5),
                                        {.tolerance = 0.01}, {.seed = 7});
  std::cout << "reliability " << poor.lower << " to " << poor.upper << " from " << poor.samples
            << " samples\n";

  // Good links: no plain sample would ever fail.
  const auto good =
      netrel::rare_event(cube, netrel::all_terminal(), netrel::uniform(netrel::fails_with(1e-6)),
                         {.relative_tolerance = 0.01});
  std::cout << "unreliability " << good.unreliability << " +- " << good.standard_error << '\n';

  // Nearly every such failure is one of the 128 nodes losing its 7 links.
  const bool right = std::abs(good.unreliability - 128e-42) < 5 * good.standard_error;
  return right && poor.upper - poor.lower <= 0.01 ? 0 : 1;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
