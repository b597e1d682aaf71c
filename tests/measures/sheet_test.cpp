#include <netrel/measures/sheet.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <doctest/doctest.h>

#include <algorithm>
#include <chrono>
#include <string>
#include <vector>

namespace {

using sheet_graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;

struct sheet_names {
  static std::string label(std::size_t node) { return std::to_string(node); }
  static std::string label(sheet_graph::edge_descriptor /*link*/) { return "link"; }
};

/// A triangle of links that work half the time, and the same without the link from 0 to 2.
std::vector<netrel::measured_network<sheet_graph>> triangle_stages() {
  sheet_graph g(3);
  add_edge(0, 1, g);
  add_edge(1, 2, g);
  add_edge(0, 2, g);
  const auto whole =
      netrel::measured_network(g, netrel::uniform(0.5)).with_link_delays(netrel::uniform(2.0));
  return {whole,
          whole.after(
              {{.part = netrel::network_part::link, .node = 0, .far_node = 2, .remove = true}})};
}

} // namespace

TEST_CASE("one call gives the sheet of every stage") {
  const auto sheets = netrel::measure_sheets(
      triangle_stages(), {},
      {.asked = netrel::two_terminal(std::size_t{0}, std::size_t{2}),
       .averages = true,
       .criteria = {.max_hops = 1, .sender = 0, .within = 2.0, .min_reached_share = 0.5}});
  REQUIRE(sheets.size() == 2);
  CHECK(sheets[0].reliability.value().reliability == 0.625);
  CHECK(sheets[1].reliability.value().reliability == 0.25);
  CHECK(sheets[0].connected.value().value.value().reliability == 0.5);
  CHECK(sheets[0].reach.value().share.value == 0.5);
  CHECK(sheets[0].survival.outcome == netrel::verdict::met);
  CHECK(sheets[1].survival.outcome == netrel::verdict::failed);

  const std::vector<netrel::sheet_row> rows = netrel::sheet_rows(sheets[1], sheet_names());
  CHECK(std::ranges::equal(rows, netrel::sheet_rows(sheets[0], sheet_names()), {},
                           &netrel::sheet_row::label, &netrel::sheet_row::label));
  CHECK(rows.at(2).label == "Shortest delay");
  CHECK(rows.at(2).value == "4");
  CHECK(rows.at(2).detail == "0 > 1 > 2");
}

TEST_CASE("with no time, a sheet has its quick measures and says what is unfinished") {
  const auto sheets = netrel::measure_sheets(
      triangle_stages(), {.time_limit = std::chrono::seconds(0)}, {.averages = true});
  CHECK(sheets[1].communication.pairs == 6);
  REQUIRE(sheets[1].averages.size() == 6);
  for (const auto& average : sheets[1].averages)
    CHECK(average.second.unfinished);
  CHECK_THROWS_AS(
      (void)netrel::measure_sheets(std::vector<netrel::measured_network<sheet_graph>>()),
      netrel::input_error);
}
