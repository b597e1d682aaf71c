#include <netrel/io/network_tables.hpp>
#include <netrel/report.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <doctest/doctest.h>

#include <chrono>
#include <cstddef>
#include <string>
#include <vector>

namespace netrel::test::gathering {
namespace {

using plain_graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;

doctest::Approx within(double value, double share) {
  return doctest::Approx(value).epsilon(share).scale(0);
}

plain_graph bridge() {
  plain_graph g(4);
  add_edge(0, 1, g);
  add_edge(0, 2, g);
  add_edge(1, 2, g);
  add_edge(1, 3, g);
  add_edge(2, 3, g);
  return g;
}

TEST_CASE("one call gives the bridge's whole report") {
  const report::content page = report::gather(bridge(), two_terminal(0, 3), uniform(0.9));
  CHECK(page.question == "0 reaches 3");
  CHECK(page.answer.exact);
  CHECK(static_cast<double>(page.answer.unreliability) == within(0.02152, 1e-12));
  CHECK(page.nodes.at(0).part == report::role::source);
  CHECK(page.links.at(0).weight.value_or(report::importance{}).birnbaum == within(0.1062, 1e-12));
  REQUIRE(page.cuts.size() == 4);
  CHECK(static_cast<double>(page.cuts.back().probability) == within(1e-3, 1e-12));
  REQUIRE(page.sweep.size() == 16);
  for (const auto& [q, lower, upper] : page.sweep)
    CHECK(static_cast<double>(lower) == within(q * q * (2 + q * (2 + q * (2 * q - 5))), 1e-12));
  CHECK(page.notes.empty());
  CHECK_THROWS_AS(
      (void)report::gather(bridge(), all_terminal(), uniform(0.9), {}, {.node_names = {"a"}}),
      input_error);
}

TEST_CASE("a file gives its names, places and warnings") {
  io::network net = io::parse_link_table({"folder/links.csv", "source,target,p\na,b,0.9\n"});
  io::add_node_table(net, {"nodes.csv", "id,lon,lat\na,1,50\nb,2,51\n"});
  net.warn("test", 2, "<b> is odd");
  const auto model = io::make_model<double>(net);
  const report::content page =
      report::gather(net, two_terminal(0, 1), model, {}, {.warnings = {"more"}});
  CHECK(page.title == "links.csv");
  CHECK(page.question == "a reaches b");
  CHECK(page.geographic);
  CHECK(page.warnings == std::vector<std::string>{"folder/links.csv:2: <b> is odd", "more"});
  CHECK(report::make_html(net, two_terminal(0, 1), model).find("&lt;b&gt; is odd") !=
        std::string::npos);
}

TEST_CASE("links are ranked rightly when the unreliability is 1e-23") {
  // Nearly all failures of the complete graph cut off one node, each with chance q^8. A node with
  // a poorer link is cut off ten times as often.
  constexpr std::size_t nodes = 9;
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property,
                        probability<double>>
      g(nodes);
  for (std::size_t a = 0; a < nodes; ++a)
    for (std::size_t b = a + 1; b < nodes; ++b)
      add_edge(a, b, fails_with(b == 1 ? 0.01 : 0.001), g);
  const report::content page =
      report::gather(g, all_terminal(), get(boost::edge_bundle, g), {.relative_tolerance = 0.01});
  CHECK(static_cast<double>(page.answer.unreliability) == within(27e-24, 0.02));
  for (const report::link& l : page.links) {
    const double cut_off = (l.source < 2 ? 10 : 1) + (l.target < 2 ? 10 : 1);
    CHECK(l.weight.value_or(report::importance{}).criticality == within(cut_off / 27, 0.02));
  }
}

TEST_CASE("the page says what is estimated and what is certain, and shows no midpoint") {
  report::content page = report::gather(bridge(), two_terminal(0, 3), uniform(0.9));
  const auto says = [&](const std::string& text) {
    return report::render_html(page).find(text) != std::string::npos;
  };
  page.answer = {0.8125L, 0.1875L, 0.75L, 0.875L, 0.125L, 0.25L};
  CHECK(says("75% to 87.5%"));
  CHECK(!says("81.25"));
  CHECK(!says("stimate"));

  page.answer.reliability = 0.858632L;
  page.answer.unreliability = 0.141368L;
  page.answer.estimate = {0.858632L, 0.141368L, 2e-4L, 0.858237L, 0.859027L,
                          0.140973L, 0.141763L, 0.9,   1000,      "monte-carlo"};
  page.sweep_estimates = {{0.01, 0.5L, 0.49L, 0.51L}};
  CHECK(says("is <b>about 85.86%</b>"));
  CHECK(says("It fails about 1 time in 7.1."));
  CHECK(says("With 90% confidence the chance is 85.823% to 85.903%. It is certainly 75% to 88%."));
  CHECK(says("0.14137 \xC2\xB1 0.0004<"));
  CHECK(says("Unreliability, estimated"));

  page.answer = {1, 0, 0.75L, 1, 0, 0.25L}; // no failure was seen
  page.answer.estimate = {1, 0, 1e-3L, 0.99625L, 1, 0, 0.00375L, 0.95, 1000, "monte-carlo"};
  CHECK(says("is <b>probably 99.62% to 100%</b>"));
  CHECK(!says("cannot fail"));
}

TEST_CASE("a sampled importance keeps the digits that stand") {
  const element_importance<double> found{.birnbaum = 0.123456, .criticality = 0.0654321};
  const auto weight = detail::report::weight_of(found, 0.004).value_or(report::importance{});
  CHECK(weight.birnbaum == within(0.123, 1e-12));
  CHECK(weight.criticality == within(0.065, 1e-12));
  CHECK(!detail::report::weight_of(found, 0.05));
}

TEST_CASE("a caller's section has a chart, and a table that is tied to the map") {
  report::content page = report::gather(bridge(), two_terminal(0, 3), uniform(0.9));
  page.sections.push_back(
      {.id = "own",
       .heading = "<i>Upgrades",
       .plot = report::chart{"Cost", "Risk", false, true, {{"Plans", {{1, 0.5}, {2, 0.25}}}}},
       .header = {"Plan"},
       .rows = {{{"<i>Double it"}, {2}, {1}}}});
  const std::string html = report::render_html(page);
  CHECK(html.find(R"(<tr data-show="l2 n1 " tabindex="0"><td>&lt;i&gt;Double it</td>)") !=
        std::string::npos);
  CHECK(html.find("Risk against Cost") != std::string::npos);
  CHECK(html.find("<i>") == std::string::npos);
  page.sections.back().rows.back().links = {5};
  CHECK_THROWS_AS((void)report::render_html(page), unknown_element);
}

TEST_CASE("the panels share one time limit, and one that does not fit leaves a note") {
  constexpr std::chrono::duration<double> limit{1000};
  std::vector<double> seconds;
  const auto watch = [&](report::content& /*page*/, const netrel::options& options) {
    seconds.push_back(options.time_limit.value_or(limit).count());
    throw limit_error("too much");
  };
  const report::content page =
      report::gather(bridge(), all_terminal(), uniform(0.9), {.time_limit = limit},
                     {.panels = {{"One", 1, watch}, {"Two", 3, watch}}});
  REQUIRE(seconds.size() == 2);
  CHECK(seconds[0] < limit.count() / 4);
  CHECK(seconds[1] > seconds[0]);
  CHECK(seconds[1] < limit.count());
  CHECK(page.notes.at(1) == "Two is left out: it did not fit the limits.");

  stop_source stop;
  stop.request_stop();
  const report::content stopped =
      report::gather(bridge(), all_terminal(), uniform(0.9), {.stop_token = stop.get_token()});
  CHECK(stopped.notes.size() == 3);
  CHECK(stopped.answer.lower <= 0.97687L);
  CHECK(stopped.answer.upper >= 0.97685L);
}

} // namespace
} // namespace netrel::test::gathering
