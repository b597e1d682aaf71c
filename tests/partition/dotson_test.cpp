#include "partition/fixtures.hpp"

#include <doctest/doctest.h>

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace netrel::test {
namespace {

using sign_table = std::vector<std::vector<int>>;

/// Figure 6 of Dotson's note: perfect links between three nodes that can fail, and two terminals.
posed_pair dotson_figure_6() {
  io::network net = io::parse_link_table(classic_file("dotson6.csv"));
  io::add_node_table(net, classic_file("dotson6.nodes.csv"));
  return {std::move(net), "4", "5"};
}

/// As his tables have them: a column for each node, with 1 for up and -1 for down.
sign_table by_nodes(const event_partition& events, outcome kind) {
  const std::vector<event_element> elements = events.elements();
  sign_table rows(events.count(kind), std::vector<int>(5));
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const dynamic_event event = events.event(kind, row);
    for (std::size_t i = 0; i < elements.size(); ++i)
      if (event[i] != events.fixed()[i])
        rows[row].at(elements[i].node.value()) = event[i] == element_state::up ? 1 : -1;
  }
  return rows;
}

TEST_CASE("Dotson's tables III and IV, by his method and by its dual") {
  const posed_pair figure = dotson_figure_6();
  const partition_settings dropping{.keep_events = true, .drop_certain = true};
  for (const auto& found : {dotson(figure.net, figure.asked, figure.p, {}, dropping),
                            dotson_cuts(figure.net, figure.asked, figure.p, {}, dropping)}) {
    const event_partition& events = found.events.value();
    CHECK(by_nodes(events, outcome::success) == sign_table{{1, 0, 0, 0, 0}, {-1, 1, 1, 0, 0}});
    CHECK(by_nodes(events, outcome::failure) == sign_table{{-1, -1, 0, 0, 0}, {-1, 1, -1, 0, 0}});
    CHECK(to_formula(events, outcome::success).text == "P1\n  + Q1*P2*P3");
    CHECK(to_formula(events, outcome::failure).text == "Q1*Q2\n  + Q1*P2*Q3");
    CHECK(found.reliability == doctest::Approx(0.981).epsilon(1e-15));
  }
  const auto whole = dotson(figure.net, figure.asked, figure.p, {}, {.keep_events = true});
  CHECK(whole.success_events == 10);
  CHECK(whole.failure_events == 23);
}

TEST_CASE("events refuse probabilities that contradict what they took as fixed") {
  const posed_pair figure = dotson_figure_6();
  const auto events =
      dotson(figure.net, figure.asked, figure.p, {}, {.keep_events = true, .drop_certain = true})
          .events.value();
  const auto with = [&](const io::model_settings& settings) {
    return events.evaluate(figure.net, io::make_model<rational>(figure.net, settings));
  };
  CHECK(with({.node_p = "1"}).reliability == 1);
  CHECK_THROWS_WITH_AS(with({.link_p = "0.999"}),
                       doctest::Contains("link 1, counting from 1, has probability 1"),
                       unsupported_question);
  CHECK_THROWS_AS(with({.link_p = "0"}), unsupported_question);
}

TEST_CASE("the dual splits along minimal cuts, and bounds poor links from above sooner") {
  // The link to the dead end c is on the boundary of s, but in no minimal cut.
  const posed_pair spur(
      io::parse_link_table({"t", "source,target,p\ns,a,.5\ns,m,.5\nm,t,.5\nt,b,.5\na,m,.5\nm,b,.5\n"
                                 "s,c,.5\nc,d,.5\nt,e,.5\ne,f,.5\n"}),
      "s", "t");
  const auto events = dotson_cuts(spur.net, spur.asked, spur.p, {}, {.keep_events = true}).events;
  CHECK(to_formula(events.value(), outcome::failure).text.starts_with("q1*q2\n"));

  const posed_pair radio("radio34.csv", "25", "20");
  const auto poor = io::make_model<double>(radio.net, {.link_p = "0.1", .node_p = "0.9"});
  const partition_settings few{.max_events = 100};
  CHECK(dotson_cuts(radio.net, radio.asked, poor, {}, few).upper <
        dotson(radio.net, radio.asked, poor, {}, few).upper);
}

TEST_CASE("the anti-pingpong searches make the same events as the anti-return ones") {
  for (unsigned seed = 0; seed < test::seeds(150); ++seed) {
    const exact_problem problem = varied_problem(seed);
    INFO(describe(problem));
    partition_settings settings{
        .paths = static_cast<path_search>(seed / 6 % 2), .max_events = 30, .keep_events = true};
    const method which = seed % 4 < 2 ? method::ela : method::dotson;
    const auto anti_return = partition_exactly(which, problem, settings);
    settings.loops = loop_control::anti_pingpong;
    REQUIRE(partition_exactly(which, problem, settings).events == anti_return.events);
  }
}

TEST_CASE("an anti-pingpong search goes round a cycle, but not back along a link") {
  const auto hops_made = [](const std::string& links) {
    const posed_pair pair(io::parse_link_table({"t", "source,target,p\n" + links}), "s", "t");
    const auto graph =
        detail::partition::make_search_graph(detail::flatten(pair.net, pair.asked, pair.p), false);
    dynamic_event event(graph.space.elements.size());
    event.set(0, element_state::down);
    detail::partition::layered_search search(graph, graph.forward);
    search.start<detail::partition::through::possible>(event, graph.terminals.sources);
    do
      search.advance_anti_pingpong(event, [](detail::id) { return false; });
    while (search.is_circling());
    return search.depth();
  };
  const std::string spur = "a,t,.5\ns,a,.5\na,b,.5\nb,c,.5\nw,x,.5\ny,z,.5\n"; // nine nodes
  CHECK(hops_made(spur) == 4);
  CHECK(hops_made(spur + "b,w,.5\nw,c,.5\n") == 8);
}

} // namespace
} // namespace netrel::test
