// A well and a reservoir feed three districts. Who goes without water, and how bad does it get?
#include <netrel/analysis/supply.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <cmath>
#include <exception>
#include <iostream>

struct Site {
  double demand = 0;
};
struct Pipe {
  double p;
};

int main() try {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, Site, Pipe> town;
  const auto well = add_vertex(town);
  const auto reservoir = add_vertex(town);
  const auto north = add_vertex({30}, town);
  const auto south = add_vertex({50}, town);
  const auto farm = add_vertex({5}, town);
  add_edge(well, north, {0.9}, town);
  add_edge(north, south, {0.9}, town);
  add_edge(reservoir, south, {0.9}, town);
  add_edge(south, farm, {0.8}, town);

  const auto asked = netrel::served_from(town, {well, reservoir}, get(&Site::demand, town));
  const auto found =
      netrel::supply(town, asked, get(&Pipe::p, town), {}, {.losses = {80}, .importance = true});

  std::cout << "Unserved on average: " << found.unserved_demand.value << " of "
            << found.total_demand << "\nThe farm is cut off with "
            << found.nodes[farm].unreliability << "\nBoth districts are, with "
            << found.losses[0].unreliability << '\n';
  if (found.importance)
    std::cout << "The farm's pipe has " << found.importance->links[3].criticality
              << " of the loss\n";

  // A district is cut off when its own feed is, and so is the way through the other.
  const double district = 0.1 * (1 - 0.9 * 0.9);
  const double unserved = 80 * district + 5 * (1 - 0.8 * (1 - district));
  return std::abs(found.unserved_demand.value - unserved) < 1e-12 &&
                 std::abs(found.losses[0].unreliability - 0.01) < 1e-12
             ? 0
             : 1;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
