// Partitions the bridge network once, then uses the events for a formula and for other numbers.
#include <netrel/partition.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <boost/multiprecision/cpp_int.hpp>

#include <cmath>
#include <iostream>

int main() try {
  using graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;
  using rational = boost::multiprecision::cpp_rational;
  const std::vector<std::pair<std::size_t, std::size_t>> links{
      {0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}};
  const graph bridge(links.begin(), links.end(), 4);
  const auto across = netrel::two_terminal(0U, 3U);
  const netrel::uniform p(0.9);

  const auto rough = netrel::ela(bridge, across, p, {.tolerance = 0.05});
  std::cout << "between " << rough.lower << " and " << rough.upper << '\n';

  const auto exact = netrel::ela(bridge, across, p, {}, {.keep_events = true});
  const netrel::event_partition& events = exact.events.value();
  std::cout << "R = ";
  netrel::write_formula(std::cout, events, netrel::outcome::success);

  const rational third = events.evaluate(bridge, netrel::uniform(rational(1, 3))).reliability;
  std::cout << "\nR(1/3) = " << third << '\n';

  const bool right = std::abs(exact.reliability - 0.97848) < 1e-15 && rough.lower <= 0.97848 &&
                     0.97848 <= rough.upper && third == rational(59, 243);
  return right ? 0 : 1;
} catch (const std::exception& fault) {
  std::cerr << fault.what() << '\n';
  return 1;
}
