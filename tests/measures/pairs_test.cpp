#include "measures/fixture.hpp"

#include <netrel/measures/all_pairs.hpp>
#include <netrel/measures/matrices.hpp>
#include <netrel/measures/throughput.hpp>
#include <netrel/measures/whole_network.hpp>

#include <doctest/doctest.h>

#include <functional>
#include <limits>
#include <numeric>
#include <optional>
#include <set>
#include <stop_token>

namespace measures_test {

using netrel::pair_measure;
using walk = random_case::walk;

std::vector<walk> walks_between(const random_case& sample, std::size_t s, std::size_t t,
                                const netrel::test::state& up) {
  std::vector<walk> found = sample.walks(s, up);
  std::erase_if(found, [&](const walk& w) { return w.nodes.back() != t; });
  return found;
}

bool lists(const std::vector<walk>& all, const walk& one) {
  return std::find(all.begin(), all.end(), one) != all.end();
}

void for_each_pair(
    unsigned seeds,
    const std::function<void(const random_case&, const network&, std::size_t, std::size_t)>& test) {
  for (unsigned seed = 0; seed < netrel::test::seeds(seeds); ++seed) {
    const random_case sample(seed);
    const network net = measure(sample.g);
    INFO(seed, " ", netrel::test::describe(sample.problem));
    for (std::size_t s = 0; s < sample.size(); ++s)
      for (std::size_t t = 0; t < sample.size(); ++t)
        test(sample, net, s, t);
  }
}

TEST_CASE("each best path is the best of all simple paths") {
  for_each_pair(120, [](const random_case& sample, const network& net, auto s, auto t) {
    const std::vector<walk> all = walks_between(sample, s, t, sample.survivors());
    const auto quickest = netrel::shortest_delay(net, s, t);
    const auto safest = netrel::most_reliable_path(net, s, t);
    const auto shortest = netrel::fewest_hops(net, s, t);
    for (const bool found : {quickest.has_value(), safest.has_value(), shortest.has_value(),
                             netrel::reachable(net, s, t)})
      REQUIRE(found == !all.empty());
    if (all.empty())
      return;
    CHECK(lists(all, sample.as_walk(*quickest)));
    CHECK(lists(all, sample.as_walk(*safest)));
    CHECK(lists(all, sample.as_walk(*shortest)));
    CHECK(quickest->value == sample.delay(sample.as_walk(*quickest)));
    CHECK(safest->value == netrel::works_with(sample.chance(sample.as_walk(*safest))));
    CHECK(shortest->value == shortest->links.size());
    for (const walk& other : all) {
      CHECK(quickest->value <= sample.delay(other));
      CHECK(safest->value.p >= sample.chance(other));
      CHECK(shortest->value <= other.links.size());
    }
    CHECK(netrel::reachable(net, s, t, 1) == (shortest->value <= 1));
  });
}

bool is_cut(const random_case& sample, std::size_t s, std::size_t t,
            const std::vector<netrel::edge_t<graph>>& links,
            const std::vector<std::size_t>& nodes) {
  netrel::test::state up = sample.survivors();
  for (const auto& e : links)
    up.links[sample.g[e].number] = false;
  for (const std::size_t v : nodes)
    up.nodes[v] = false;
  return walks_between(sample, s, t, up).empty();
}

// Disjoint paths and a cut of the same size prove each other the best.
TEST_CASE("independent paths meet Menger's equalities") {
  for_each_pair(120, [](const random_case& sample, const network& net, auto s, auto t) {
    if (s == t)
      return;
    const std::vector<walk> all = walks_between(sample, s, t, sample.survivors());
    for (const bool by_nodes : {false, true}) {
      const auto found = by_nodes ? netrel::node_independent_paths(net, s, t)
                                  : netrel::link_independent_paths(net, s, t);
      std::set<std::size_t> links;
      std::set<std::size_t> nodes;
      for (const auto& path : found.paths) {
        const walk taken = sample.as_walk(path);
        CHECK(lists(all, taken));
        for (const std::size_t i : taken.links)
          CHECK(links.insert(i).second);
        for (const std::size_t v : taken.nodes)
          CHECK((!by_nodes || v == s || v == t || nodes.insert(v).second));
      }
      CHECK(found.paths.size() == found.cut.links.size() + found.cut.nodes.size());
      CHECK(is_cut(sample, s, t, found.cut.links, found.cut.nodes));
      for (const std::size_t v : found.cut.nodes)
        CHECK(nodes.contains(v));
    }
  });
}

/// The cheapest set of elements that meets every path, at a cost of 1 / delay each.
std::optional<rational> cheapest_cut(const random_case& sample, const std::vector<walk>& paths) {
  std::vector<rational> delays;
  for (const line& l : sample.lines)
    delays.push_back(l.delay);
  for (std::size_t v = 0; v < sample.size(); ++v)
    delays.push_back(sample.g[v].delay);
  std::vector<unsigned> members;
  for (const walk& path : paths) {
    members.push_back(0);
    for (const std::size_t i : path.links)
      members.back() |= 1U << i;
    for (const std::size_t v : path.nodes)
      members.back() |= 1U << (sample.lines.size() + v);
  }
  std::vector<int> twelfths;
  twelfths.reserve(delays.size());
  for (const rational& delay : delays)
    twelfths.push_back(delay == 0 ? 1000 : 12 / static_cast<int>(delay));
  int best = 1000;
  for (unsigned cut = 0; cut < 1U << delays.size(); ++cut) {
    if (std::any_of(members.begin(), members.end(), [&](unsigned m) { return (m & cut) == 0; }))
      continue;
    int cost = 0;
    for (std::size_t i = 0; i < delays.size(); ++i)
      cost += (cut >> i & 1U) != 0 ? twelfths[i] : 0;
    best = std::min(best, cost);
  }
  return best < 1000 ? std::optional(rational(best, 12)) : std::nullopt;
}

TEST_CASE("throughput equals the cheapest cut of links and nodes") {
  for_each_pair(80, [](const random_case& sample, const network& net, auto s, auto t) {
    if (s == t)
      return;
    const auto found = netrel::max_throughput(net, s, t);
    REQUIRE(found.value == cheapest_cut(sample, walks_between(sample, s, t, sample.survivors())));
    if (!found.value)
      return;
    rational capacity = 0;
    for (const auto& e : found.cut.links)
      capacity += 1 / sample.g[e].delay;
    for (const std::size_t v : found.cut.nodes)
      capacity += 1 / sample.g[v].delay;
    CHECK(capacity == *found.value);
    CHECK(is_cut(sample, s, t, found.cut.links, found.cut.nodes));
  });
}

std::optional<rational> one_pair(const network& net, pair_measure measure, std::size_t s,
                                 std::size_t t) {
  const bool joined = netrel::reachable(net, s, t);
  if (measure == pair_measure::most_reliable_path)
    return joined ? netrel::most_reliable_path(net, s, t)->value.p : 0;
  if (measure < pair_measure::most_reliable_path ? !joined : s == t)
    return std::nullopt;
  if (measure == pair_measure::shortest_delay)
    return netrel::shortest_delay(net, s, t)->value;
  if (measure == pair_measure::hops)
    return netrel::fewest_hops(net, s, t)->value;
  if (measure == pair_measure::max_throughput)
    return netrel::max_throughput(net, s, t).value;
  return measure == pair_measure::link_independent_paths
             ? netrel::link_independent_paths(net, s, t).paths.size()
             : netrel::node_independent_paths(net, s, t).paths.size();
}

void check_matrix(const network& net, pair_measure measure) {
  const auto matrix = netrel::measure_matrix(net, measure, {.threads = 2});
  std::vector<rational> values;
  bool unlimited = false;
  for (std::size_t s = 0; s < matrix.rows(); ++s)
    for (std::size_t t = 0; t < matrix.rows(); ++t) {
      CHECK(matrix(s, t) == one_pair(net, measure, s, t));
      if (s != t && matrix(s, t))
        values.push_back(*matrix(s, t));
      else if (s != t && measure == pair_measure::max_throughput)
        unlimited = true;
    }
  const auto statistics = netrel::measure_statistics(net, measure, {.threads = 2});
  REQUIRE(statistics.mean.has_value() == (!unlimited && !values.empty()));
  if (!statistics.mean)
    return;
  CHECK(*statistics.mean * statistics.pairs ==
        std::accumulate(values.begin(), values.end(), rational(0)));
  CHECK(statistics.least == *std::min_element(values.begin(), values.end()));
  CHECK(statistics.greatest == *std::max_element(values.begin(), values.end()));
}

TEST_CASE("matrices and averages agree with the two-node measures") {
  for (unsigned seed = 0; seed < netrel::test::seeds(60); ++seed) {
    const random_case sample(seed);
    INFO(seed);
    const network net = measure(sample.g);
    for (int measure = 0; measure < 6; ++measure)
      check_matrix(net, static_cast<pair_measure>(measure));
    const auto reach = netrel::reachability_matrix_of(net, 2);
    std::size_t pairs = 0;
    for (std::size_t s = 0; s < sample.size(); ++s)
      for (std::size_t t = 0; t < sample.size(); ++t) {
        CHECK((reach(s, t) == 1) == netrel::reachable(net, s, t, 2));
        pairs += s != t && netrel::reachable(net, s, t) ? 1U : 0U;
      }
    CHECK(netrel::communication(net).pairs == pairs);
  }
}

graph ring_with_chords(std::size_t nodes) {
  graph g(nodes);
  std::mt19937 random(static_cast<unsigned>(nodes));
  for (std::size_t v = 0; v < nodes; ++v) {
    add_edge(v, (v + 1) % nodes, {1, 1 + random() % 3}, g);
    add_edge(v, random() % nodes, {1, 1 + random() % 3}, g);
  }
  return g;
}

TEST_CASE("the flow tree of a larger network, built with threads, gives every pair's flow") {
  const graph g = ring_with_chords(32);
  check_matrix(measure(g), pair_measure::link_independent_paths);
}

TEST_CASE("next hops lead to the destination even where every delay is zero") {
  const graph g = ring_with_chords(33);
  const network net = measure(g).with_link_delays(netrel::uniform(0));
  const auto next = netrel::routing_matrix(net, pair_measure::shortest_delay, {.threads = 2});
  for (std::size_t s = 0; s < 33; ++s)
    for (std::size_t t = 0; t < 33; ++t) {
      std::size_t here = s;
      for (int hops = 0; hops < 33 && here != t; ++hops)
        here = next(here, t).value();
      CHECK(here == t);
    }
  CHECK_THROWS_AS((void)netrel::routing_matrix(net, pair_measure::max_throughput),
                  netrel::unsupported_question);
}

TEST_CASE("all-pairs measures report progress and honour limits") {
  const graph g = ring_with_chords(8);
  const network net = measure(g);
  int reports = 0;
  (void)netrel::measure_statistics(
      net, pair_measure::hops,
      {.on_progress = [&](const netrel::progress& now) { reports += now.done ? 1 : 0; }});
  CHECK(reports > 0);
  const std::stop_source stop;
  stop.request_stop();
  for (const auto measure :
       {pair_measure::hops, pair_measure::max_throughput, pair_measure::node_independent_paths})
    CHECK_THROWS_AS((void)netrel::measure_matrix(net, measure, {.stop_token = stop.get_token()}),
                    netrel::limit_error);
  CHECK_THROWS_AS((void)netrel::measure_matrix(net, pair_measure::hops, {.memory_limit = 100}),
                  netrel::limit_error);
}

TEST_CASE("measures come straight from a directed graph with no index map") {
  using lists_graph =
      boost::adjacency_list<boost::listS, boost::listS, boost::bidirectionalS, boost::no_property,
                            boost::property<boost::edge_weight_t, double>>;
  lists_graph g;
  const auto a = add_vertex(g);
  const auto b = add_vertex(g);
  const auto c = add_vertex(g);
  add_edge(a, b, 1e-20, g);
  add_edge(b, c, 2e-20, g);
  add_edge(a, c, 4e-20, g);
  const auto weight = get(boost::edge_weight, g);
  CHECK(netrel::shortest_delay(g, a, c, weight)->nodes == std::vector{a, b, c});
  CHECK(netrel::fewest_hops(g, a, c)->value == 1);
  CHECK(!netrel::fewest_hops(g, c, a));
  CHECK(*netrel::max_throughput(g, a, c, weight).value * 1e20 == doctest::Approx(5));
  CHECK(netrel::link_independent_paths(g, a, c).paths.size() == 2);
  CHECK(netrel::node_independent_paths(g, a, c).paths.size() == 2);
  // Every path works with probability 1 in doubles, yet they are told apart.
  const auto safest = netrel::most_reliable_path(g, a, c, netrel::failure_probabilities(weight));
  CHECK(safest->value.q * 1e20 == doctest::Approx(3));

  const double infinity = std::numeric_limits<double>::infinity();
  CHECK(!netrel::max_throughput(g, a, c, netrel::uniform(infinity)).value);
  CHECK_THROWS_AS((void)netrel::shortest_delay(g, a, c, netrel::uniform(infinity)),
                  netrel::input_error);
  CHECK_THROWS_AS((void)netrel::link_independent_paths(g, a, a), netrel::input_error);
}

TEST_CASE("given capacities take the place of 1 / delay") {
  const graph g = thomas_graph();
  const network wide = measure(g).with_link_capacities(netrel::uniform(10));
  CHECK(netrel::max_throughput(wide, 1, 0).value == rational(20));
  const auto narrowed = netrel::max_throughput(wide.with_node_capacities(netrel::uniform(3)), 1, 0);
  CHECK(narrowed.value == rational(3));
  CHECK(narrowed.cut.nodes == std::vector<std::size_t>{1});
}

TEST_CASE("a negative delay or capacity is refused by name") {
  graph g = thomas_graph();
  const network net = measure(g);
  g[edge(1, 2, g).first].delay = -4;
  CHECK_THROWS_WITH((void)measure(g),
                    "link 1 (1 to 2) has delay -4; a delay must be finite and not negative");
  CHECK_THROWS_WITH((void)net.with_node_capacities(netrel::uniform(-1)),
                    "node 0 has capacity -1; a capacity must not be negative");
  CHECK_THROWS_AS((void)netrel::fewest_hops(net, 0, 3), netrel::unknown_element);
}

} // namespace measures_test
