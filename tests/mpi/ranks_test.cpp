#include <netrel/mpi.hpp>
#include <netrel/sampling/generators.hpp>

#include <boost/graph/adjacency_list.hpp>
#include <boost/mpi/environment.hpp>
#include <boost/serialization/string.hpp>
#include <doctest/doctest.h>

#include <algorithm>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <vector>

namespace {

using graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;

/// MPI starts at the first use, and ends with the program.
boost::mpi::communicator world() {
  static const boost::mpi::environment session(boost::mpi::threading::funneled);
  return {};
}

void check_same(const netrel::sampled_result<double>& a, const netrel::sampled_result<double>& b) {
  CHECK(a.unreliability == b.unreliability);
  CHECK(a.standard_error == b.standard_error);
  CHECK(a.unreliability_upper == b.unreliability_upper);
  CHECK(a.samples == b.samples);
  CHECK(a.samples > 0);
  CHECK(a.method == b.method);
}

} // namespace

TEST_CASE("one seed gives one answer on one rank and on all") {
  REQUIRE(world().size() > 1);
  const auto g = netrel::generate_hypercube(4).as<graph>();
  const auto asked = netrel::k_terminal({0, 5, 15});
  const netrel::uniform poor(0.6);
  const netrel::uniform good(0.95);
  const netrel::options goals{.tolerance = 0.01, .threads = 1};
  check_same(netrel::mpi::monte_carlo(world(), g, asked, poor, goals),
             netrel::monte_carlo(g, asked, poor, goals));
  check_same(netrel::mpi::rare_event(world(), g, asked, good, goals),
             netrel::rare_event(g, asked, good, goals));
  for (const std::uint64_t samples : {1U, 5001U}) { // with one, a rank has nothing to do
    const netrel::sampling_settings settings{.samples = samples, .seed = 9};
    check_same(netrel::mpi::alg1(world(), g, asked, poor, {}, settings),
               netrel::alg1(g, asked, poor, {}, settings));
    check_same(netrel::mpi::alg2(world(), g, asked, poor, {}, settings),
               netrel::alg2(g, asked, poor, {}, settings));
    check_same(netrel::mpi::map(world(), g, asked, poor, {}, settings),
               netrel::map(g, asked, poor, {}, settings));
  }
}

TEST_CASE("a stop request or an exception on one rank ends the run on all") {
  const auto run = [](const netrel::options& goals) {
    return netrel::mpi::monte_carlo(world(), netrel::generate_complete(5).as<graph>(),
                                    netrel::k_terminal({0, 1, 2}), netrel::uniform(0.5),
                                    world().rank() == 1 ? goals : netrel::options(),
                                    {.samples = netrel::unlimited_samples});
  };
  std::stop_source stop;
  stop.request_stop();
  const auto stopped = run({.stop_token = stop.get_token()});
  CHECK(stopped.stopped == netrel::stop_reason::requested);
  CHECK(stopped.samples < 2048); // the first round, without the share of rank 1

  const auto fail = [](const netrel::progress&) { throw std::runtime_error("broken"); };
  CHECK_THROWS_AS((void)run({.threads = 1, .on_progress = fail}), std::runtime_error);
}

TEST_CASE("values of any number are gathered in pieces") {
  const auto values_of = [](std::size_t rank) {
    std::vector<std::string> values; // serialised, as a rational is
    for (std::size_t i = 0; i < 7 * rank; ++i)
      values.push_back(std::to_string(100 * rank + i));
    return values;
  };
  const auto by_rank = netrel::detail::mpi::gather_in_pieces(
      world(), values_of(static_cast<std::size_t>(world().rank())), 3);
  REQUIRE(by_rank.size() == static_cast<std::size_t>(world().size()));
  for (std::size_t rank = 0; rank < by_rank.size(); ++rank)
    CHECK(by_rank[rank] == values_of(rank));
}

TEST_CASE("the pairs of an all-pairs job come together as one process would give them") {
  const auto g = netrel::generate_ring(7, 9).as<graph>();
  const netrel::uniform p(0.5); // exact in binary, so that the order of the sums cannot matter
  using settings = netrel::pair_settings<std::size_t>;
  for (const settings& wanted : {settings{}, settings{{6, 2, 4}, 2, 3}, settings{{5}}}) {
    const auto shared = netrel::mpi::all_pairs(world(), g, p, {.threads = 1}, wanted);
    const auto alone = netrel::all_pairs(g, p, {.threads = 1}, wanted);
    CHECK(shared.sources == alone.sources);
    CHECK(shared.average.unreliability == alone.average.unreliability);
    CHECK(shared.average.exact);
    const auto same_value = [](const auto& a, const auto& b) {
      return a.reliability == b.reliability && a.unreliability == b.unreliability;
    };
    CHECK(std::ranges::equal(shared.values, alone.values, same_value));
    CHECK(std::ranges::equal(shared.worst, alone.worst, [](const auto& a, const auto& b) {
      return a.source == b.source && a.sink == b.sink;
    }));
  }
}

TEST_CASE("the default method gives every rank the answer of one process") {
  const auto g = netrel::generate_hypercube(7).as<graph>();
  const auto asked = netrel::two_terminal(0, 127);
  const netrel::options goals{.threads = 1, .precision = 0.03};
  const auto shared = netrel::mpi::reliability(world(), g, asked, netrel::uniform(0.25), goals);
  const auto alone = netrel::reliability(g, asked, netrel::uniform(0.25), goals);
  CHECK(shared.estimate);
  CHECK(shared.unreliability == alone.unreliability);
  CHECK(shared.unreliability_lower == alone.unreliability_lower);

  const auto ring = netrel::mpi::reliability(world(), netrel::generate_ring(4, 4).as<graph>(),
                                             netrel::all_terminal(), netrel::uniform(0.5));
  CHECK(ring.exact);
  CHECK(ring.reliability == 5.0 / 16);
}
