#include "support/bounds.hpp"
#include "support/random_problem.hpp"

#include <netrel/enumerative.hpp>
#include <netrel/io/model.hpp>
#include <netrel/io/network_tables.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <chrono>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

namespace {

using namespace netrel;
using namespace netrel::detail::enumerative;
using detail::budget;
using detail::id;
using test::rational;

test::exact_problem route_problem(unsigned seed) {
  return test::random_problem(
      seed, {.max_links = 8,
             .max_uncertain = 9,
             .kind = seed % 2 == 0 ? question_kind::two_terminal : question_kind::any_to_any,
             .hop_limits = seed % 5 == 1,
             .shared_risks = seed % 7 == 2});
}

/// By trying every subset of the links and of the nodes that `can_fail`: the minimal ones that make
/// the question hold when only they work or, for cuts, fail when only they do.
std::multiset<unsigned> minimal_subsets(const test::exact_problem& whole, set_kind kind,
                                        const std::vector<bool>& can_fail) {
  const detail::topology& graph = whole.net.graph;
  const id links = detail::count(graph.links);
  const bool paths = kind == set_kind::paths;
  std::vector<bool> decides(std::size_t{1} << (links + graph.node_count));
  std::multiset<unsigned> minimal;
  for (unsigned subset = 0; subset < decides.size(); ++subset) {
    const auto is_up = [&](id e) { return (subset >> e & 1U) == static_cast<unsigned>(paths); };
    test::state up;
    for (id i = 0; i < links; ++i)
      up.links.push_back(is_up(i));
    for (id v = 0; v < graph.node_count; ++v)
      up.nodes.push_back(is_up(links + v) || !can_fail[v]);
    decides[subset] = test::holds(graph, whole.ask, up) == paths;
    bool is_minimal = decides[subset];
    for (unsigned bit = 1; bit <= subset; bit *= 2)
      is_minimal = is_minimal && ((subset & bit) == 0 || !decides[subset ^ bit]);
    if (is_minimal)
      minimal.insert(subset);
  }
  return minimal;
}

std::multiset<unsigned> listed_subsets(Lister auto lister, const detail::topology& graph) {
  std::multiset<unsigned> listed;
  while (const numbered_set* set = lister.next(never_give_up)) {
    unsigned subset = 0;
    for (const id e : as_elements(*set, graph))
      subset += 1U << e;
    listed.insert(subset);
  }
  return listed;
}

struct bundled_case {
  bundled_case(const std::string& name, const char* from, const char* to)
      : net(io::parse_link_table(io::read_text(NETREL_NETWORKS "/classic/" + name + ".csv"))),
        model(io::make_model<double>(net)), asked(two_terminal(net.node(from), net.node(to))) {}

  [[nodiscard]] std::vector<result<double>> by_every_method(const options& limits = {}) const {
    return {enumeration(net, asked, model, limits), probable_states(net, asked, model, limits),
            disjoint_products(net, asked, model, limits),
            inclusion_exclusion(net, asked, model, limits),
            inclusion_exclusion(net, asked, model, limits, {.over = set_kind::cuts})};
  }

  io::network net;
  io::model<double> model;
  question<std::size_t> asked;
};

} // namespace

TEST_CASE("the methods over states equal the oracle, and bound it when cut short") {
  for (unsigned seed = 0; seed < test::seeds(300); ++seed) {
    const test::exact_problem whole = test::random_problem(
        seed, {.max_uncertain = 7, .hop_limits = seed % 3 == 1, .shared_risks = seed % 4 == 2});
    INFO(test::describe(whole));
    const rational truth = test::enumerated_reliability(whole);
    REQUIRE(test::is_exactly(sum_all_states(whole, budget()), truth));
    REQUIRE(test::is_exactly(sum_probable_states(whole, budget()), truth));
    for (std::size_t states = 0; states < 20; states += 1 + seed % 5) {
      REQUIRE(test::brackets(sum_all_states(whole, budget(), {states}), truth));
      REQUIRE(test::brackets(sum_probable_states(whole, budget(), {states}), truth));
    }
  }
}

TEST_CASE("states are taken from the most probable down") {
  for (unsigned seed = 0; seed < test::seeds(30); ++seed) {
    const test::exact_problem whole = test::random_problem(seed, {.max_uncertain = 6});
    std::multiset<rational, std::greater<>> masses;
    test::for_each_state(whole.net,
                         [&](const test::state&, const rational& mass) { masses.insert(mass); });
    rational gap = 1;
    std::size_t states = 0;
    for (const rational& mass : masses) {
      const auto found = sum_probable_states(whole, budget(), {++states});
      REQUIRE(found.upper - found.lower == (gap -= mass));
    }
  }
}

TEST_CASE("the sums over paths and cuts equal the oracle, and bound it when cut short") {
  for (unsigned seed = 0; seed < test::seeds(400); ++seed) {
    const test::exact_problem whole = route_problem(seed);
    INFO(test::describe(whole));
    const rational truth = test::enumerated_reliability(whole);
    REQUIRE(test::is_exactly(sum_disjoint_products(whole, budget()), truth));
    REQUIRE(test::brackets(sum_disjoint_products(whole, budget(), {seed % 3}), truth));
    for (const set_kind over : {set_kind::paths, set_kind::cuts}) {
      if (over == set_kind::cuts && (whole.ask.max_hops || !whole.net.groups.empty())) {
        CHECK_THROWS_AS((void)include_and_exclude(whole, budget(), {over}), unsupported_question);
        continue;
      }
      REQUIRE(test::is_exactly(include_and_exclude(whole, budget(), {over}), truth));
      REQUIRE(test::brackets(include_and_exclude(whole, budget(), {over, seed % 3}), truth));
    }
  }
}

TEST_CASE("each minimal path and each minimal cut is listed once") {
  for (unsigned seed = 0; seed < test::seeds(120); ++seed) {
    test::exact_problem whole = route_problem(seed);
    INFO(test::describe(whole));
    const detail::topology& graph = whole.net.graph;
    REQUIRE(listed_subsets(path_lister(graph, whole.ask), graph) ==
            minimal_subsets(whole, set_kind::paths, std::vector(graph.node_count, true)));
    whole.ask.max_hops.reset();
    const std::vector<bool> can_fail = able_to_fail(whole.net.chances.nodes);
    REQUIRE(listed_subsets(
                cut_lister(graph, whole.ask, std::vector(graph.links.size(), true), can_fail),
                graph) == minimal_subsets(whole, set_kind::cuts, can_fail));
  }
}

TEST_CASE("Jansen's example has its published paths, value and bounds") {
  const bundled_case example("jansen-example", "1", "6");
  std::vector<std::string> paths;
  for (const auto& path : minimal_paths(example.net, example.asked, example.model)) {
    std::string& name = paths.emplace_back();
    for (const io::link& l : path.links)
      name += static_cast<char>('A' + l.index);
  }
  CHECK(paths == std::vector<std::string>{"ABC", "ADG", "EFG"});
  for (const result<double>& found : example.by_every_method()) {
    CHECK(found.exact);
    CHECK(found.reliability == doctest::Approx(0.8282112).epsilon(1e-14));
  }
  // The states with at most two of the seven links down. Five of the 21 pairs are cuts; the thesis
  // prints this upper bound, and a lower bound that counts one pair too many.
  const auto bounds = probable_states(example.net, example.asked, example.model, {}, {1 + 7 + 21});
  CHECK(bounds.lower == doctest::Approx(0.786432).epsilon(1e-14));
  CHECK(bounds.upper == doctest::Approx(0.934464).epsilon(1e-14));
}

TEST_CASE("the enumerative methods keep a tiny unreliability, and a tiny reliability") {
  // The bridge network has two cuts of two links, and two paths of two.
  bundled_case bridge("bridge", "s", "t");
  const auto near = doctest::Approx(1).epsilon(1e-14);
  bridge.model.links = io::link_map<probability<double>>(std::vector(5, fails_with(1e-30)));
  for (const result<double>& found : bridge.by_every_method())
    CHECK(found.unreliability / 2e-60 == near);
  bridge.model.links = io::link_map<probability<double>>(std::vector(5, works_with(1e-30)));
  for (const result<double>& found : bridge.by_every_method())
    CHECK(found.reliability / 2e-60 == near);
}

TEST_CASE("a size that cannot be finished is refused, unless there is a limit") {
  const bundled_case radio("radio34", "25", "20");
  const auto& [net, model, asked] = radio;
  CHECK_THROWS_AS((void)enumeration(net, asked, model), unsupported_question);
  CHECK_THROWS_AS((void)probable_states(net, asked, model), unsupported_question);
  CHECK_THROWS_AS((void)disjoint_products(net, asked, model), unsupported_question);
  CHECK_THROWS_AS((void)minimal_cuts(net, all_terminal(), model), unsupported_question);

  const std::stop_source stop;
  stop.request_stop();
  const std::chrono::milliseconds moment(20);
  for (const options& limits : {options{.time_limit = moment},
                                options{.time_limit = moment, .stop_token = stop.get_token()}})
    for (const result<double>& found : radio.by_every_method(limits)) {
      CHECK(found.stopped == (limits.stop_token.stop_requested() ? stop_reason::requested
                                                                 : stop_reason::time_limit));
      CHECK(found.unreliability_lower <= 0.00062761116);
      CHECK(found.unreliability_upper >= 0.00062761115);
    }
}

TEST_CASE("few paths with too many terms are refused") {
  constexpr id routes = 60;
  detail::problem<double> fan{{{routes + 2}}, {detail::goal::reach_all, {routes}, {routes + 1}}};
  for (id v = 0; v < routes; ++v)
    fan.net.graph.links.insert(fan.net.graph.links.end(), {{routes, v}, {v, routes + 1}});
  fan.net.chances = {std::vector(fan.net.graph.links.size(), works_with(0.5)),
                     std::vector<probability<double>>(routes + 2)};
  CHECK_THROWS_AS((void)sum_disjoint_products(fan, budget()), unsupported_question);
  CHECK_THROWS_AS((void)include_and_exclude(fan, budget()), unsupported_question);
}

TEST_CASE("the enumerative methods meet a tolerance") {
  for (const result<double>& found :
       bundled_case("radio9", "1", "2").by_every_method({.tolerance = 0.05})) {
    CHECK(found.upper - found.lower <= 0.05);
    CHECK(found.lower <= 0.931331112503);
    CHECK(found.upper >= 0.931331112502);
  }
}
