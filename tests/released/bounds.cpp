// Certified bounds for a grid that is too wide for an exact answer.
#include <netrel/analysis/reliability.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <chrono>
#include <cstddef>
#include <exception>
#include <iostream>

int main() try {
  constexpr std::size_t side = 20;
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> g;
  for (std::size_t v = 0; v < side * side; ++v) {
    if (v % side > 0)
      add_edge(v - 1, v, g);
    if (v >= side)
      add_edge(v - side, v, g);
  }

  const auto show = [](const netrel::progress& now) {
    std::cout << now.unreliability_lower << " to " << now.unreliability_upper << '\n';
  };
  const auto r = netrel::reliability(
      g, netrel::all_terminal(), netrel::uniform(netrel::fails_with(1e-4)),
      {.relative_tolerance = 1e-3, .time_limit = std::chrono::minutes(5), .on_progress = show});

  // Two links cut off each of 4 corners. Three cut off 72 other rim nodes and 8 pairs at corners.
  const double expected = 4e-8 + 80e-12;
  return r.stopped == netrel::stop_reason::tolerance && r.unreliability_lower < expected * 1.0001 &&
                 r.unreliability_upper > expected * 0.9999
             ? 0
             : 1;
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
