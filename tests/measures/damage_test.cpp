#include "measures/fixture.hpp"

#include <netrel/io/network_tables.hpp>
#include <netrel/measures.hpp>

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <string>
#include <vector>

namespace measures_test {

using file_network = netrel::measured_network<netrel::io::network, rational>;

netrel::io::network thomas_file() {
  const std::string stem = NETREL_NETWORKS "/classic/thomas";
  netrel::io::network net = netrel::io::parse_link_table(netrel::io::read_text(stem + ".csv"));
  netrel::io::add_node_table(net, netrel::io::read_text(stem + ".nodes.csv"));
  return net;
}

file_network measure(const netrel::io::network& net) {
  return netrel::make_measured_network(net, netrel::io::make_model<rational>(net));
}

/// One block of the printed run, row by row. -1 stands for his "infinity".
struct printed_stage {
  using cells = std::array<double, 9>;
  cells next_hop, delay, best_path, hops, throughput, independent, reliability;
  double connected, connectivity, reliable_throughput, product;
};

// Thomas (1984), appendix D. His three routing matrices are the same at each stage. The one
// difference is the lost node's delay to itself, which he prints as 0, his sign for "broken".
const std::array<printed_stage, 3> printed_run{
    {{{0, 2, 2, 1, 0, 3, 1, 1, 0},
      {1, 5, 11, 5, 1, 7, 9, 13, 2},
      {.950, .632, .341, .632, .950, .513, .684, .455, .900},
      {0, 1, 2, 1, 0, 1, 1, 2, 0},
      {0, .33333, .25, .5, 0, .25, .16667, .16667, 0},
      {0, 1, 1, 2, 0, 1, 1, 1, 0},
      {0, .63175, .34114, .74871, 0, .513, .684, .45486, 0},
      .27292,
      1,
      1,
      1},
     {{0, 2, 0, 1, 0, 0, 1, 1, 0},
      {1.5, 4, -1, 4, 1.5, -1, 10, 12.5, 2.5},
      {.950, .632, 0, .632, .950, 0, .565, .376, .850},
      {0, 1, -1, 1, 0, -1, 1, 2, 0},
      {0, .66667, 0, .66667, 0, 0, .16667, .16667, 0},
      {0, 1, 0, 1, 0, 0, 1, 1, 0},
      {0, .63175, 0, .63175, 0, 0, .56525, .37589, 0},
      0,
      .6666667,
      .8660713,
      .5773809},
     {{0, 0, 0, 0, 0, 0, 1, 0, 0},
      {3, -1, -1, -1, -1, -1, 13, -1, 4},
      {.8, 0, 0, 0, 0, 0, .28, 0, .7},
      {0, -1, -1, -1, -1, -1, 1, -1, 0},
      {0, 0, 0, 0, 0, 0, .16667, 0, 0},
      {0, 0, 0, 0, 0, 0, 1, 0, 0},
      {0, 0, 0, 0, 0, 0, .28, 0, 0},
      0,
      .1666667,
      .3571428,
      .05952381}}};

bool rounds_to(const rational& value, double printed, int decimals) {
  return std::abs(static_cast<double>(value) - printed) <= 0.51 * std::pow(10.0, -decimals);
}

void check_stage(const file_network& before, const file_network& now,
                 const printed_stage& printed) {
  using netrel::pair_measure;
  const auto check = [&](pair_measure measure, const printed_stage::cells& cells, int none,
                         int decimals) {
    const auto matrix = netrel::measure_matrix(now, measure);
    for (std::size_t i = 0; i < 9; ++i)
      CHECK(rounds_to(matrix(i / 3, i % 3).value_or(none), cells[i], decimals));
    if (measure > pair_measure::most_reliable_path)
      return;
    const auto next = netrel::routing_matrix(now, measure);
    for (std::size_t i = 0; i < 9; ++i)
      CHECK((next(i / 3, i % 3) ? *next(i / 3, i % 3) + 1 : 0) == printed.next_hop[i]);
  };
  check(pair_measure::shortest_delay, printed.delay, -1, 2);
  check(pair_measure::most_reliable_path, printed.best_path, -1, 3);
  check(pair_measure::hops, printed.hops, -1, 0);
  check(pair_measure::max_throughput, printed.throughput, 0, 5);
  check(pair_measure::link_independent_paths, printed.independent, 0, 0);

  const auto pairs = netrel::all_pairs(now);
  rational sum = 0;
  for (std::size_t i = 0; i < 9; ++i)
    if (i / 3 != i % 3) {
      const rational value = pairs.at(i / 3, i % 3).reliability;
      CHECK(rounds_to(value, printed.reliability[i], 5));
      CHECK(value == netrel::reliability(now, netrel::two_terminal(i / 3, i % 3)).reliability);
      sum += value;
    }
  CHECK(pairs.average.reliability * 6 == sum);
  CHECK(rounds_to(netrel::connected_reliability(before, now).reliability, printed.connected, 5));
  const auto damage = netrel::assess_damage(before, now);
  CHECK(rounds_to(*damage.connectivity, printed.connectivity, 6));
  CHECK(rounds_to(*damage.reliable_throughput, printed.reliable_throughput, 6));
  CHECK(rounds_to(*damage.effectiveness_index, printed.product, 6));
}

TEST_CASE("the whole worked run of Thomas's appendix D") {
  const netrel::io::network file = thomas_file();
  const auto events = netrel::parse_events<rational>(
      netrel::io::read_text(NETREL_NETWORKS "/classic/thomas.changes.csv"), file);
  REQUIRE(events.size() == 2);
  const file_network original = measure(file);
  const file_network first = original.after(events[0].changes);
  check_stage(original, first.after(events[1].changes), printed_run[2]);
  check_stage(original, first, printed_run[1]);
  check_stage(original, original, printed_run[0]); // last, to show that it has not changed
}

file_network after_rows(const std::string& links, const std::string& changes) {
  const auto file = netrel::io::parse_link_table(netrel::io::decode_text("links.csv", links));
  file_network net = measure(file);
  for (const auto& event :
       netrel::parse_events<rational>(netrel::io::decode_text("changes.csv", changes), file))
    net = net.after(event.changes);
  return net;
}

/// Two links a - b, and a one-way link each way between b and c.
file_network after_row(const std::string& row) {
  return after_rows("source,target,p,delay,directed\n"
                    "a,b,0.5,1,no\nb,a,0.5,2,no\nb,c,1,1,yes\nc,b,1,1,yes\n",
                    "source,target,part,parallel,p,delay\n" + row + "\n");
}

TEST_CASE("each kind of damage in table 2.1 removes the right directions") {
  using matrix = netrel::dense_matrix<int>;
  const auto links = [](const char* row) { return netrel::adjacency_matrix_of(after_row(row)); };
  CHECK(links("a,b,one-way,,0,") == matrix{{0, 0, 0}, {2, 0, 1}, {0, 1, 0}});
  CHECK(links("a,b,,,0,") == matrix{{0, 0, 0}, {0, 0, 1}, {0, 1, 0}});
  CHECK(links("a,b,,2,0,") == matrix{{0, 1, 0}, {1, 0, 1}, {0, 1, 0}});
  CHECK(links("b,c,,,0,") == matrix{{0, 2, 0}, {2, 0, 0}, {0, 1, 0}});
  CHECK(links("b,c,both ways,,0,") == matrix{{0, 2, 0}, {2, 0, 0}, {0, 0, 0}});
  CHECK(links("b,,Transmitter,,0,") == matrix{{0, 2, 0}, {0, 0, 0}, {0, 1, 0}});
  CHECK(links("b,,receiver,,0,") == matrix{{0, 0, 0}, {2, 0, 1}, {0, 0, 0}});
  CHECK(links("b,,,,0,") == matrix(3, 3));
}

TEST_CASE("a link slowed one way still fails as one, but not one weakened one way") {
  const file_network slowed = after_row("a,b,one-way,,,4");
  CHECK(netrel::shortest_delay(slowed, 0, 1)->value == 4);
  CHECK(netrel::shortest_delay(slowed, 1, 0)->value == 1);
  CHECK(netrel::max_throughput(slowed, 0, 1).value == rational(1, 2));
  CHECK(netrel::max_throughput(slowed, 1, 0).value == rational(3, 2));
  CHECK(netrel::connected_reliability(slowed).reliability == rational(3, 4));
  CHECK(netrel::connected_reliability(after_row("a,b,one-way,,0.25,")).reliability ==
        rational(7, 16) * rational(3, 4));
}

TEST_CASE("a change that makes no sense is refused with its line") {
  for (const char* row : {"a,c,,,0,", "x,,,,0,", "a,b,,3,0,", "a,,,,,", "a,,,,,-1", "a,,,,2,",
                          "a,,one-way,,0,", "a,b,receiver,,0,", "a,,aerial,,0,", ",b,,,0,"}) {
    INFO(row);
    CHECK_THROWS_WITH((void)after_row("a,,,,1,\n" + std::string(row)),
                      doctest::Contains("changes.csv:3: "));
  }
  CHECK_THROWS_WITH((void)after_rows("source,target,p,delay\na,b,1,1\nb,c,1,\n", ""),
                    doctest::Contains("links.csv:3: "));
  const graph g = thomas_graph();
  CHECK_THROWS_AS(
      (void)measure(g).after({{.part = part::link, .node = 2, .far_node = 1, .remove = true}}),
      netrel::unknown_element);
}

TEST_CASE("connected-network reliability agrees with enumeration, before and after damage") {
  for (unsigned seed = 0; seed < netrel::test::seeds(200); ++seed) {
    random_case sample(seed);
    INFO(seed, " ", netrel::test::describe(sample.problem));
    const network before = measure(sample.g);
    const netrel::dense_matrix<int> needed = netrel::reachability_matrix_of(before);
    network after = before;
    if (seed % 2 == 1 && !sample.lines.empty()) {
      const netrel::detail::link lost = sample.problem.net.graph.links[0];
      after = before.after({{part::link, lost.from, lost.to, before.links()[0], true}});
      sample.problem.net.chances.links[0] = {0, 1};
    }
    rational expected = 0;
    netrel::test::for_each_state(sample.problem.net, [&](const auto& up, const rational& weight) {
      for (std::size_t s = 0; s < sample.size(); ++s) {
        std::vector<int> reached(sample.size());
        for (const random_case::walk& path : sample.walks(s, up))
          reached[path.nodes.back()] = 1;
        for (std::size_t t = 0; t < sample.size(); ++t)
          if (s != t && needed(s, t) > reached[t])
            return;
      }
      expected += weight;
    });
    CHECK(netrel::connected_reliability(before, after).reliability == expected);
  }
}

} // namespace measures_test
