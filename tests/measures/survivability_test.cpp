#include "measures/fixture.hpp"

#include <netrel/measures/survivability.hpp>

#include <doctest/doctest.h>

#include <set>
#include <vector>

namespace measures_test {

using netrel::verdict;
using criteria = netrel::survival_criteria<graph, rational>;

TEST_CASE("timely arrival agrees with enumeration of all states, shared risks included") {
  for (unsigned seed = 0; seed < netrel::test::seeds(80); ++seed) {
    random_case sample(seed);
    INFO(seed);
    network net = measure(sample.g);
    if (seed % 3 == 0 && !sample.lines.empty()) {
      const auto chance = netrel::works_with(percent(75));
      const auto last = static_cast<netrel::detail::id>(sample.size() - 1);
      sample.problem.net.groups = {{{0}, {last}}};
      sample.problem.net.chances.groups = {chance};
      const auto model =
          netrel::failure_model(get(&line::p, sample.g))
              .with_nodes(get(&site::p, sample.g))
              .with_directed(get(&line::directed, sample.g))
              .with_shared_risks<graph, rational>({{chance, {net.links()[0]}, {last}}});
      net = network(sample.g, model)
                .with_link_delays(get(&line::delay, sample.g))
                .with_node_delays(get(&site::delay, sample.g));
      CHECK_THROWS_AS((void)netrel::most_reliable_path(net, 0, 0), netrel::unsupported_question);
    }
    const rational time = seed % 7;
    std::vector<rational> expected(sample.size());
    netrel::test::for_each_state(sample.problem.net, [&](const auto& up, const rational& weight) {
      std::set<std::size_t> reached;
      for (const random_case::walk& path : sample.walks(0, up))
        if (sample.delay(path) <= time)
          reached.insert(path.nodes.back());
      for (const std::size_t v : reached)
        expected[v] += weight;
    });
    const auto found = netrel::timely_reach(net, 0, time);
    REQUIRE(found.exact);
    rational others = 0;
    int audience = 0;
    for (std::size_t v = 0; v < sample.size(); ++v) {
      CHECK(found.nodes[v].value == expected[v]);
      others += v == 0 ? 0 : expected[v];
      audience += v != 0 && sample.g[v].p > 0 ? 1 : 0;
    }
    CHECK(found.share.value * audience == others);
  }
}

/// Node k is reached in time k with probability 0.9^k.
netrel::measured_network<graph> chain(graph& g) {
  for (std::size_t v = 1; v < num_vertices(g); ++v)
    add_edge(v - 1, v, g);
  return netrel::measured_network(g, netrel::uniform(0.9)).with_link_delays(netrel::uniform(0.1));
}

TEST_CASE("sampled arrival covers the closed form, on any number of threads") {
  graph g(41);
  const auto net = chain(g);
  const netrel::timely_reach_settings settings{.exact_steps = 0, .confidence = 0.999};
  const auto sampled = netrel::timely_reach(net, 0, 0.3, {.threads = 2}, settings);
  CHECK(!sampled.exact);
  CHECK(sampled.samples == settings.samples);
  const auto covers = [](const netrel::ranged_value<double>& range, double truth) {
    return range.lower <= truth && truth <= range.upper && range.upper - range.lower < 0.04;
  };
  CHECK(covers(sampled.nodes[3], 0.729)); // although 0.1 + 0.1 + 0.1 > 0.3
  CHECK(sampled.nodes[4].value == 0);
  CHECK(covers(sampled.share, (0.9 + 0.81 + 0.729) / 40));
  CHECK(netrel::timely_reach(net, 0, 0.3, {.threads = 1}, settings).share.value ==
        sampled.share.value);

  const auto close_call = netrel::survivability(net, {.sender = 0,
                                                      .within = 1,
                                                      .recipient = 3,
                                                      .min_reach_probability = 0.729,
                                                      .sampling = settings});
  CHECK(close_call.outcome == verdict::undecided);
}

TEST_CASE("each criterion is met at its threshold and failed just beyond it") {
  const graph g = thomas_graph();
  const network whole = measure(g);
  const network cut = whole.after({{.part = part::link, .node = 1, .far_node = 2, .remove = true}});
  const auto judged = [](const network& net, const criteria& wanted) {
    const auto found = netrel::survivability(net, wanted);
    REQUIRE(found.criteria.size() == 1);
    return found.outcome == verdict::met;
  };
  CHECK(judged(whole, {.all_communicate = true}));
  CHECK(!judged(cut, {.all_communicate = true}));
  CHECK(judged(cut, {.pairs = {{2, 1}, {0, 1}}, .pairs_communicate = true}));
  CHECK(!judged(cut, {.pairs = {{2, 1}, {1, 2}}, .pairs_communicate = true}));
  CHECK(judged(cut, {.min_section = 2}));
  CHECK(!judged(cut, {.min_section = 3}));
  CHECK(judged(cut, {.max_hops = 2}));
  CHECK(!judged(cut, {.max_hops = 1}));
  CHECK(judged(cut, {.pairs = {{0, 1}, {0, 2}}, .max_hops = 1}));
  CHECK(judged(cut, {.min_pair_share = rational(2, 3)}));
  CHECK(!judged(cut, {.min_pair_share = percent(67)}));
  CHECK(!judged(cut, {.pairs = {{0, 1}, {0, 2}}, .min_pair_share = percent(51)}));
  CHECK(judged(cut, {.max_mean_delay = 8})); // 5, 5, 9 and 13
  CHECK(!judged(cut, {.max_mean_delay = percent(799)}));
  CHECK(judged(cut, {.max_delay = 13}));
  CHECK(!judged(cut, {.max_delay = 12}));
  CHECK(judged(cut, {.pairs = {{0, 1}}, .max_delay = 5}));
  CHECK(!judged(cut, {.pairs = {{0, 1}, {0, 2}}, .max_delay = 99}));
  CHECK(judged(cut, {.sender = 2, .within = 9, .min_reached_share = rational(342, 1000)}));
  CHECK(!judged(cut, {.sender = 2, .within = 9, .min_reached_share = rational(343, 1000)}));
  CHECK(judged(cut,
               {.sender = 2, .within = 9, .recipient = 0, .min_reach_probability = percent(68)}));
  CHECK(!judged(cut,
                {.sender = 2, .within = 8, .recipient = 0, .min_reach_probability = percent(1)}));

  for (const criteria& lacking :
       {criteria{.pairs_communicate = true}, criteria{.min_pair_share = 2},
        criteria{.max_delay = -1}, criteria{.min_reached_share = 1}})
    CHECK_THROWS_AS((void)netrel::survivability(whole, lacking), netrel::input_error);
}

} // namespace measures_test
