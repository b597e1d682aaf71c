// Samples spread over ranks. Run it as: mpirun -n 2 example-mpi
#include <netrel/mpi/sampling.hpp>
#include <netrel/sampling/generators.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <boost/mpi/environment.hpp>

#include <exception>
#include <iostream>

int main() try {
  const boost::mpi::environment session(boost::mpi::threading::funneled);
  const boost::mpi::communicator world;

  using graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;
  const auto grid = netrel::generate_grid(10, 10).as<graph>();
  const netrel::uniform p(0.9);
  const netrel::options goals{.tolerance = 0.005, .threads = 1};

  const auto shared = netrel::mpi::monte_carlo(world, grid, netrel::all_terminal(), p, goals);
  if (world.rank() == 0)
    std::cout << shared.reliability << " +- " << shared.standard_error << " on " << world.size()
              << " ranks\n";

  const auto alone = netrel::monte_carlo(grid, netrel::all_terminal(), p, goals);
  return shared.reliability == alone.reliability ? 0 : 1;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
