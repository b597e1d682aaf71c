#include "support/random_problem.hpp"

#include <netrel/core/detail/flatten.hpp>
#include <netrel/reduce/detail/reduce.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

namespace {

using namespace netrel;
using detail::count;
using detail::goal;
using detail::id;
using test::exact_problem;
using test::rational;

constexpr unsigned reduce_seeds = 300;

/// A semiring that cannot be compared, subtracted or divided.
struct opaque {
  explicit opaque(int whole) : value(whole) {}
  explicit opaque(rational any) : value(std::move(any)) {}
  opaque operator+(const opaque& other) const { return opaque(rational(value + other.value)); }
  opaque operator*(const opaque& other) const { return opaque(rational(value * other.value)); }
  opaque& operator+=(const opaque& other) { return *this = *this + other; }
  explicit operator rational() const { return value; }
  rational value;
};

template <detail::Semiring To, detail::Semiring From>
detail::problem<To> retyped(const detail::problem<From>& given) {
  const auto convert = [](const std::vector<probability<From>>& chances) {
    std::vector<probability<To>> converted;
    converted.reserve(chances.size());
    for (const probability<From>& chance : chances)
      converted.push_back({To(rational(chance.p)), To(rational(chance.q))});
    return converted;
  };
  const auto& [graph, groups, chances] = given.net;
  return {
      {graph, groups, {convert(chances.links), convert(chances.nodes), convert(chances.groups)}},
      given.ask};
}

bool is_well_formed(const exact_problem& part, const detail::query& whole) {
  const auto& [graph, groups, chances] = part.net;
  std::vector<id> terminals = part.ask.targets;
  terminals.insert(terminals.end(), part.ask.sources.begin(), part.ask.sources.end());
  detail::sort_distinct(terminals);
  std::vector<id> ends;
  bool sound = std::ranges::is_sorted(part.ask.targets) && terminals.size() >= 2 &&
               terminals.size() == part.ask.targets.size() + part.ask.sources.size();
  for (const detail::link& l : graph.links) {
    ends.insert(ends.end(), {l.from, l.to});
    sound = sound && !l.is_loop();
  }
  detail::sort_distinct(ends);
  for (const id v : terminals) {
    sound = sound && chances.nodes[v].q == 0;
    for (const detail::risk_group& group : groups)
      sound = sound && !std::ranges::binary_search(group.nodes, v);
  }
  const bool one_target = whole.is_two_terminal() || whole.kind == goal::reach_any;
  return sound && count(ends) == graph.node_count && count(chances.nodes) == graph.node_count &&
         part.ask.kind == (whole.kind == goal::connect ? goal::connect : goal::reach_all) &&
         (!one_target || part.ask.is_two_terminal());
}

template <detail::Semiring T>
reduction_counts check_reduction(const exact_problem& whole, const rational& truth) {
  INFO(test::describe(whole));
  const detail::reduction<T> reduced = detail::reduce_problem(retyped<T>(whole));
  rational value(reduced.factor.p);
  REQUIRE(value + rational(reduced.factor.q) == 1);
  for (const detail::problem<T>& typed : reduced.parts) {
    const exact_problem part = retyped<rational>(typed);
    INFO(test::describe(part));
    REQUIRE(is_well_formed(part, whole.ask));
    value *= test::enumerated_reliability(part);
  }
  REQUIRE(value == truth);
  return reduced.counts;
}

reduction_counts check_both_ways(const exact_problem& whole) {
  const rational truth = test::enumerated_reliability(whole);
  const reduction_counts blind = check_reduction<opaque>(whole, truth);
  CHECK(blind.degree_two + blind.polygon + blind.perfect + blind.opposite_arcs == 0);
  return check_reduction<rational>(whole, truth);
}

void add_chain(exact_problem& whole, id from, id to, id beads) {
  auto& [graph, groups, chances] = whole.net;
  for (id step = 0; step <= beads; ++step) {
    const id next = step == beads ? to : detail::reduce::append_node(whole.net);
    if (step < beads)
      whole.ask.targets.push_back(next);
    graph.links.push_back({std::exchange(from, next), next, false});
    chances.links.push_back(works_with(rational(count(graph.links) * 5 % 12 + 1, 13)));
  }
}

/// A random problem in which some links have become chains, polygons or pairs of opposite arcs.
exact_problem chained_problem(unsigned seed) {
  exact_problem whole = test::random_problem(
      seed, {.max_nodes = 4, .max_links = 5, .max_uncertain = 4, .failing_nodes = seed % 3 == 0});
  std::mt19937 engine(seed);
  const auto below = [&](id bound) { return static_cast<id>(engine() % bound); };
  const id old_links = count(whole.net.graph.links);
  const std::vector<id> old_targets = whole.ask.targets;
  detail::link beside = whole.net.graph.links[below(old_links)];
  while (count(whole.net.graph.links) < old_links + 4) {
    add_chain(whole, beside.from, beside.to, below(3));
    if (below(3) == 0)
      beside = whole.net.graph.links[below(count(whole.net.graph.links))];
  }
  std::erase_if(whole.ask.targets, [&](id v) { return v > old_targets.back() && below(4) == 0; });
  if (seed % 4 == 0)
    whole.ask.targets = old_targets;
  for (int pairs = seed % 2 == 0 ? 2 : 0; pairs > 0; --pairs) {
    const id i = below(count(whole.net.graph.links));
    detail::link& l = whole.net.graph.links[i];
    l.directed = true;
    detail::reduce::append_link(whole.net, {l.to, l.from, true},
                                whole.net.chances.links[i - (i > 0 ? below(2) : 0)]);
  }
  return whole;
}

detail::problem<double> uniform_problem(id nodes, std::vector<detail::link> links, double q,
                                        question<id> asked) {
  detail::network<double> net{{nodes, std::move(links)}};
  net.chances.nodes.resize(nodes);
  net.chances.links.assign(net.graph.links.size(), fails_with(q));
  return {std::move(net), detail::make_query(std::move(asked), nodes)};
}

probability<double> settled_value(detail::problem<double> whole) {
  const detail::reduction<double> reduced = detail::reduce_problem(std::move(whole));
  REQUIRE(reduced.parts.empty());
  return reduced.factor;
}

} // namespace

TEST_CASE("reductions keep the value of random problems, and every rule fires") {
  reduction_counts fired;
  for (unsigned seed = 0; seed < reduce_seeds; ++seed) {
    fired += check_both_ways(test::random_problem(seed, {.max_uncertain = 8}));
    fired += check_both_ways(
        test::random_problem(seed, {.max_nodes = 9, .max_links = 16, .max_uncertain = 8}));
    fired += check_both_ways(chained_problem(seed));
  }
  for (const std::size_t times :
       {fired.irrelevant, fired.blocks, fired.parallel, fired.series, fired.degree_two,
        fired.polygon, fired.forced, fired.perfect, fired.antiparallel, fired.opposite_arcs})
    CHECK(times > 0);
}

TEST_CASE("reductions keep the value under hop limits and shared risks") {
  for (unsigned seed = 0; seed < test::seeds(3 * reduce_seeds); ++seed)
    check_both_ways(test::random_problem(seed, {.max_nodes = 7,
                                                .max_links = 7 + seed % 5,
                                                .max_uncertain = 8,
                                                .hop_limits = seed % 3 != 0,
                                                .shared_risks = seed % 3 != 1}));
}

TEST_CASE("each type of polygon becomes a chain, unless an end can fail") {
  struct polygon_type {
    id beads;
    id other_beads;
    bool terminal_end;
  };
  for (const polygon_type type : {polygon_type{1, 0, false},
                                  {1, 0, true},
                                  {1, 1, true},
                                  {1, 1, false},
                                  {2, 0, false},
                                  {2, 1, false},
                                  {2, 2, false}}) {
    // With the polygon between nodes 0 and 1 this is a complete graph, where nothing else applies.
    exact_problem whole{{{4}}, {goal::connect, {}, {2, 3}}};
    whole.net.chances.nodes.resize(4);
    if (type.terminal_end)
      whole.ask.targets = {0, 2, 3};
    for (const detail::link l : {detail::link{0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}})
      add_chain(whole, l.from, l.to, 0);
    add_chain(whole, 0, 1, type.beads);
    add_chain(whole, 1, 0, type.other_beads);
    CHECK(check_both_ways(whole).polygon == 1);
    whole.net.chances.nodes[1] = works_with(rational(1, 2));
    CHECK(detail::reduce_problem(whole).counts.polygon == 0);
  }
}

TEST_CASE("blocks that share a risk stay in one part") {
  exact_problem whole{{{4}}, {goal::reach_all, {0}, {3}}};
  whole.net.chances.nodes.resize(4);
  for (id v = 0; v < 6; ++v)
    add_chain(whole, v / 2, v / 2 + 1, 0);
  whole.net.groups = {{{0, 4}}, {{2, 3}}};
  whole.net.chances.groups.assign(2, works_with(rational(1, 3)));
  check_both_ways(whole);
  CHECK(detail::reduce_problem(whole).parts.size() == 2);
}

TEST_CASE("a hop limit prunes by distance, and goes where it cannot bind") {
  const std::vector<detail::link> ring{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 0}};
  const question<id> pair{question_kind::two_terminal, {0}, {2}};
  CHECK(settled_value(uniform_problem(6, ring, 0.5, pair.within_hops(3))).p == 0.25);
  CHECK(settled_value(uniform_problem(6, ring, 0.5, pair.within_hops(1))).p == 0);
  const std::vector<detail::link> star{{0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 5}};
  CHECK(settled_value(uniform_problem(6, star, 0.5, question<id>{}.within_hops(3))).p == 1.0 / 32);
}

TEST_CASE("a polygon's factor keeps a tiny unreliability, and poor links do not overflow") {
  // The bridge network fails by two cuts of two links, and works by two paths of two.
  const std::vector<detail::link> bridge{{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}};
  const question<id> pair{question_kind::two_terminal, {0}, {3}};
  CHECK(settled_value(uniform_problem(4, bridge, 1e-40, pair)).q / 2e-80 ==
        doctest::Approx(1).epsilon(1e-14));
  detail::problem<double> poor = uniform_problem(4, bridge, 1, pair);
  poor.net.chances.links.assign(5, works_with(1e-40));
  CHECK(settled_value(poor).p / 2e-80 == doctest::Approx(1).epsilon(1e-14));
  poor.net.chances.links.assign(5, works_with(1e-120));
  CHECK(detail::reduce_problem(poor).factor == probability<double>{});
}

TEST_CASE("long rings, stars and ladders are settled without recursion") {
  constexpr id nodes = 100'000;
  constexpr double q = 1e-9;
  std::vector<detail::link> ring;
  std::vector<detail::link> star;
  std::vector<detail::link> ladder;
  for (id v = 0; v < nodes; ++v) {
    ring.push_back({v, (v + 1) % nodes});
    star.push_back({v, 0});
    ladder.push_back({v, v + 2 < nodes ? v + 2 : v});
    if (v % 2 == 0)
      ladder.push_back({v, v + 1});
  }
  const auto near = doctest::Approx(1).epsilon(1e-3);
  const question<id> corners{question_kind::two_terminal, {0}, {nodes - 1}};
  CHECK(settled_value(uniform_problem(nodes, ring, q, {})).q / (q * q * nodes * nodes / 2) == near);
  CHECK(settled_value(uniform_problem(nodes, star, q, {})).q / (q * nodes) == near);
  CHECK(settled_value(uniform_problem(nodes, ladder, q, corners)).q / (q * q * nodes / 2) == near);
}
