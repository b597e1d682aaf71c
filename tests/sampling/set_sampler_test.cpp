#include "fixtures.hpp"

#include <netrel/sampling/detail/set_sampler.hpp>

#include <doctest/doctest.h>

namespace sampling = netrel::detail::sampling;
namespace test = netrel::test;

TEST_CASE("shared samples give every set's reliability, with directions, nodes and risks") {
  for (unsigned seed = 0; seed < netrel::test::seeds(40); ++seed) {
    test::exact_problem exact =
        test::random_problem(seed, {.max_uncertain = 6, .shared_risks = seed % 3 == 0});
    const unsigned n = exact.net.graph.node_count;
    const unsigned k = 1 + seed % n;
    const auto sets = static_cast<std::size_t>(sampling::combinations::how_many(n, k));
    const sampling::set_counts counts =
        sampling::sample_sets(netrel::detail::in_doubles(exact.net), k, sets,
                              {{.threads = 1 + seed % 2}, {.samples = 5000}});
    CHECK(counts.samples == 5000);
    sampling::combinations set(n, k);
    for (std::size_t i = 0; i < sets; ++i) {
      exact.ask = {netrel::detail::goal::connect, {}, set.members()};
      INFO(test::describe(exact));
      CHECK(test::agrees(counts.outcomes.at(counts.connected[i]).fails,
                         test::exact_unreliability(exact)));
      CHECK((set.advance() == netrel::detail::no_id) == (i + 1 == sets));
    }
  }
}
