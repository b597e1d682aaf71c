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

TEST_CASE("means of random pairs agree with those of all pairs") {
  namespace m = netrel::detail::measures;
  sheet_graph g(7); // a ring with a chord and a tail, and a node apart
  for (std::size_t v = 0; v < 5; ++v)
    add_edge(v, (v + 1) % 5, g);
  add_edge(0, 2, g);
  add_edge(4, 5, g);
  const auto net =
      netrel::measured_network(g, netrel::uniform(0.7)).with_link_delays(netrel::uniform(2.0));
  const netrel::detail::budget limits({.precision = 0.06, .confidence = 0.999});
  using enum netrel::pair_measure;
  for (const auto measure : {shortest_delay, hops, most_reliable_path, max_throughput,
                             link_independent_paths, node_independent_paths}) {
    CAPTURE(static_cast<int>(measure));
    const double truth = netrel::measure_statistics(net, measure).mean.value();
    const netrel::estimate found =
        m::sample_mean(m::sampler_of(m::access::flat(net), measure).value(), 7, limits).value();
    CHECK(found.lower < truth);
    CHECK(found.upper > truth);
    CHECK(found.upper - found.lower < 0.13 * truth);
  }

  netrel::result<double> mean;
  m::estimate_mean_reliability(mean, m::access::flat(net), limits);
  const double truth = netrel::all_pairs(net).average.reliability;
  CHECK(mean.estimate.value().lower < truth);
  CHECK(mean.estimate.value().upper > truth);
  CHECK(mean.reliability == doctest::Approx(truth).epsilon(0.06).scale(0));

  const auto unlimited = net.with_link_delays(netrel::uniform(0.0));
  CHECK(!m::sampler_of(m::access::flat(unlimited), max_throughput));
}

TEST_CASE("a sheet says what is estimated and what is certain") {
  auto sheet =
      netrel::measure_sheets(triangle_stages(), {.confidence = 0.9}, {.averages = true})[0];
  sheet.connected = {netrel::result<double>{
      0.8586, 0.1414, 0.75, 0.875, 0.125, 0.25, false, "", netrel::stop_reason::tolerance,
      netrel::result_estimate<double>{0.8586, 0.1414, 2e-4, 0.85825, 0.85895, 0.14105, 0.14175,
                                      0.9}}};
  sheet.averages.front().second = {.unfinished = true,
                                   .sampled_mean = netrel::estimate{12.3456, 0.2, 12, 12.7, 500}};
  const std::vector<netrel::sheet_row> rows = netrel::sheet_rows(sheet, sheet_names());
  CHECK(rows.at(3).value == "0.8586 +/- 0.0004");
  CHECK(rows.at(3).detail == "estimated, 90% confidence; certainly 0.75 to 0.88");
  CHECK(rows.at(7).value == "12.3 +/- 0.4");
  CHECK(rows.at(7).detail == "estimated, 90% confidence; 500 random pairs");
}

TEST_CASE("the reach of a message is sampled until it is precise enough") {
  const auto found = netrel::timely_reach(triangle_stages().front(), 0, 2.0, {.precision = 0.1},
                                          {.exact_steps = 0});
  CHECK(found.samples < 1000);
  CHECK(found.share.upper - found.share.lower <= 0.1);
  CHECK(found.share.value == doctest::Approx(0.5).epsilon(0.15).scale(0));
}
