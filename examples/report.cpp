// A whole report from one call: the answer, a map of what matters, the likeliest cuts and a chart.
#include <netrel/report.hpp>

#include <boost/graph/adjacency_list.hpp>

#include <chrono>
#include <cstdlib>
#include <exception>
#include <iostream>
#include <string>

struct Cable {
  double p;
};

int main() try {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, Cable> g(
      3);
  add_edge(0, 1, {0.9}, g);
  add_edge(0, 2, {0.8}, g);
  add_edge(2, 1, {1.0}, g);

  // An io::network brings its own names and places, and needs no settings.
  const netrel::report::settings settings{
      .title = "Channel cables",
      .node_names = {"Dover", "Calais", "Dunkirk"},
      .places = {{{1.31, 51.13}}, {{1.86, 50.95}}, {{2.38, 51.03}}},
      .geographic = true};
  const std::string html =
      netrel::report::make_html(g, netrel::two_terminal(0, 1), get(&Cable::p, g),
                                {.time_limit = std::chrono::seconds(20)}, settings);
  std::cout << html;

  const bool right =
      html.find("The chance that Dover reaches Calais is <b>98%") != std::string::npos;
  return right ? EXIT_SUCCESS : EXIT_FAILURE;
} catch (const std::exception& cause) {
  std::cerr << cause.what() << '\n';
  return EXIT_FAILURE;
}
