#include "support/bounds.hpp"
#include "support/random_problem.hpp"

#include <netrel/factoring.hpp>
#include <netrel/io/model.hpp>
#include <netrel/io/network_tables.hpp>

#include <doctest/doctest.h>

#include <array>
#include <chrono>
#include <cmath>
#include <limits>
#include <string>

namespace {

using namespace netrel;
using detail::factoring::strategy;
using test::rational;

constexpr std::array both_strategies{strategy::one_link, strategy::whole_path};

/// Dense enough that the reductions alone seldom settle it.
test::exact_problem dense_problem(unsigned seed) {
  test::exact_problem whole = test::random_problem(seed, {.max_nodes = 7,
                                                          .max_links = 14,
                                                          .max_uncertain = 9,
                                                          .hop_limits = seed % 4 == 1,
                                                          .shared_risks = seed % 5 == 2});
  // Perfect links would contract most of it away, unless they lead one way.
  for (std::size_t i = 0; i < whole.net.graph.links.size(); ++i)
    whole.net.graph.links[i].directed |= whole.net.chances.links[i].q == 0;
  return whole;
}

struct classic_case {
  classic_case(const std::string& name, const char* from, const char* to,
               const io::model_settings& settings = {})
      : net(io::parse_link_table(io::read_text(NETREL_NETWORKS "/classic/" + name + ".csv"))),
        model(io::make_model<double>(net, settings)),
        asked(two_terminal(net.node(from), net.node(to))) {}

  [[nodiscard]] factoring_result<double> solve(strategy how, const netrel::options& options = {},
                                               const factoring_settings& settings = {}) const {
    return how == strategy::one_link ? factoring(net, asked, model, options, settings)
                                     : reduce_partition(net, asked, model, options, settings);
  }

  io::network net;
  io::model<double> model;
  question<std::size_t> asked;
};

constexpr double radio34_unreliability = 0.0006276111574463048;

void check_radio34_bounds(const result<double>& found, stop_reason reason) {
  CHECK(!found.exact);
  CHECK(found.stopped == reason);
  CHECK(found.unreliability_lower <= radio34_unreliability);
  CHECK(found.unreliability_upper >= radio34_unreliability);
}

} // namespace

TEST_CASE("factoring equals enumeration, and its bounds hold after every step") {
  std::size_t factorings = 0;
  for (unsigned seed = 0; seed < test::seeds(500); ++seed) {
    const test::exact_problem whole = dense_problem(seed);
    INFO(test::describe(whole));
    const rational truth = test::enumerated_reliability(whole);
    for (const strategy how : both_strategies) {
      const auto found = detail::factoring::solve(whole, how, detail::budget());
      REQUIRE(test::is_exactly(found, truth));
      factorings += found.factorings;

      const detail::budget unlimited;
      detail::factoring::effort spent;
      detail::factoring::search<rational> search(detail::reduce_problem(whole), how, {}, spent,
                                                 unlimited);
      for (; !search.is_finished(); search.step())
        REQUIRE(test::brackets(to_result(search.bounds(unlimited), "", {}), truth));

      for (const factoring_settings& settings :
           {factoring_settings{.threshold = 0.3}, factoring_settings{.adaptive_threshold = true}})
        REQUIRE(test::brackets(detail::factoring::solve(whole, how, detail::budget(), settings),
                               truth));

      const auto close =
          detail::factoring::solve(whole, how, detail::budget({.tolerance = 0.0625}));
      REQUIRE(test::brackets(close, truth));
      REQUIRE(close.upper - close.lower <= rational(1, 16));
    }
  }
  if (test::all_seeds())
    CHECK(factorings > 500);
}

TEST_CASE("factoring gives the known values of the radio networks") {
  const auto close_to = [](double value) { return doctest::Approx(value).epsilon(1e-12); };
  for (const strategy how : both_strategies) {
    CHECK(classic_case("radio9", "1", "2").solve(how).reliability == close_to(0.9313311125026298));
    CHECK(classic_case("radio15", "8", "13").solve(how).unreliability ==
          close_to(0.07017308467626648));
    classic_case limited("radio9", "1", "2", {.node_p = "0.95"});
    limited.asked.max_hops = 5;
    CHECK(limited.solve(how).reliability == close_to(0.818002674358994));
  }
}

TEST_CASE("factoring keeps a tiny unreliability") {
  // Each of the two terminals of a complete graph on five nodes has a cut of four links.
  const classic_case complete("complete5", "1", "2");
  const uniform q(fails_with(1e-30));
  CHECK(factoring(complete.net, complete.asked, q).unreliability / 2e-120 ==
        doctest::Approx(1).epsilon(1e-12));
}

TEST_CASE("factoring meets a tolerance on a tiny reliability too") {
  const classic_case poor("radio15", "8", "13", {.link_p = "1e-9"});
  for (const strategy how : both_strategies) {
    const double truth = poor.solve(how).reliability;
    const double tolerance = truth * 1e-12;
    const auto found = poor.solve(how, {.tolerance = tolerance});
    CHECK(found.upper - found.lower <= tolerance);
    CHECK(found.reliability / truth == doctest::Approx(1).epsilon(2e-12));
  }
}

TEST_CASE("factoring that has no time at all still gives true bounds") {
  for (unsigned seed = 0; seed < test::seeds(40); ++seed) {
    const test::exact_problem whole = dense_problem(seed);
    const detail::budget none({.time_limit = std::chrono::seconds(0)});
    CHECK(test::brackets(detail::factoring::solve(whole, both_strategies.at(seed % 2), none),
                         test::enumerated_reliability(whole)));
  }
}

TEST_CASE("Jansen's network A, with its dependent pairs as shared risks") {
  const auto file = [](const std::string& ending) {
    return io::read_text(NETREL_NETWORKS "/classic/jansen-a-paired" + ending);
  };
  io::network net = io::parse_link_table(file(".csv"));
  io::add_node_table(net, file(".nodes.csv"));
  io::add_group_table(net, file(".groups.csv"));
  CHECK(net.groups.size() == 6 + 4); // tables 5 and 6
  const auto between = [&](const char* from, const char* to) {
    return factoring(net, two_terminal(net.node(from), net.node(to)), io::make_model<rational>(net))
        .reliability;
  };
  // The thesis has .1504. A perfect path leads to node 14, past one member of every pair.
  const rational published(150'432'672, 1'000'000'000);
  CHECK(between("s", "t") == published);
  // The way from 15 to 14 is that from 14 to 16 over again, so it costs nothing more. Were the
  // pairs independent, this would be 0.04526.
  CHECK(between("15", "16") == published);
}

TEST_CASE("factoring meets a tolerance, and stops with true bounds at a limit") {
  const classic_case radio("radio34", "25", "20");
  for (const strategy how : both_strategies) {
    const auto close = radio.solve(how, {.tolerance = 1e-5}, {.threshold = 0.5});
    check_radio34_bounds(close, stop_reason::tolerance);
    CHECK(close.upper - close.lower <= 1e-5);
    const auto relative = radio.solve(how, {.relative_tolerance = 0.01});
    check_radio34_bounds(relative, stop_reason::tolerance);
    CHECK(relative.upper - relative.lower <= 0.01 * radio34_unreliability);

    check_radio34_bounds(radio.solve(how, {}, {.adaptive_threshold = true}),
                         stop_reason::work_limit);
    check_radio34_bounds(radio.solve(how, {.time_limit = std::chrono::milliseconds(20)}),
                         stop_reason::time_limit);
    check_radio34_bounds(radio.solve(how, {.memory_limit = 20'000}), stop_reason::memory_limit);
    stop_source stop;
    check_radio34_bounds(
        radio.solve(how, {.stop_token = stop.get_token(),
                          .on_progress = [&](const progress&) { stop.request_stop(); }}),
        stop_reason::requested);
  }
}

TEST_CASE("a higher threshold gives tighter bounds for more work, and a bad one is refused") {
  const classic_case radio("radio15", "8", "13");
  for (const strategy how : both_strategies) {
    const auto loose = radio.solve(how, {}, {.threshold = 0.7});
    const auto tight = radio.solve(how, {}, {.threshold = 0.96});
    CHECK(tight.upper - tight.lower < loose.upper - loose.lower);
    CHECK(tight.subproblems > loose.subproblems);
    for (const factoring_settings& bad :
         {factoring_settings{1.5}, factoring_settings{std::numeric_limits<double>::quiet_NaN()},
          factoring_settings{0.9, true}})
      CHECK_THROWS_AS((void)radio.solve(how, {}, bad), input_error);
  }
}
