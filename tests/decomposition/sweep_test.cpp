#include "support/random_problem.hpp"

#include <netrel/decomposition/detail/summation.hpp>
#include <netrel/decomposition/detail/sweep_search.hpp>
#include <netrel/decomposition/detail/sweep_weights.hpp>

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

namespace sweep_test {
namespace {

namespace decomposition = netrel::detail::decomposition;
using netrel::probability;
using netrel::stop_reason;
using netrel::detail::budget;
using netrel::detail::id;
using netrel::detail::problem;
using netrel::detail::word;
using netrel::test::rational;

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// With no steps if there is none.
decomposition::sweep_plan plan_for(const decomposition::instance& built) {
  const budget limits;
  if (!decomposition::sweep_search::applies_to(built))
    return {};
  decomposition::sweep_search search(built, limits);
  search.improve(2e4);
  return search.best();
}

template <netrel::Scalar T>
probability<T> sweep(const problem<T>& asked, const decomposition::sweep_plan& plan,
                     const budget& limits, stop_reason end = stop_reason::finished,
                     double max_work = unlimited) {
  const auto chances = netrel::detail::in_one_row(asked.net.chances);
  decomposition::sweep_weights<T> sums(chances);
  CHECK(decomposition::run_sweep(plan, sums, max_work, limits).stopped == end);
  return sums.decided();
}

/// As many shards as there can be, and threads at every step.
decomposition::sweep_plan spread_out(decomposition::sweep_plan plan) {
  plan.peak_states = unlimited;
  plan.worth_threads = 0;
  return plan;
}

problem<long double> grid(id side, const probability<long double>& link) {
  problem<long double> made;
  made.net.graph.node_count = side * side;
  made.net.chances.nodes.resize(made.net.graph.node_count);
  for (id v = 0; v < side * side; ++v) {
    made.ask.targets.push_back(v);
    if (v % side > 0)
      made.net.graph.links.push_back({v - 1, v});
    if (v >= side)
      made.net.graph.links.push_back({v - side, v});
  }
  made.net.chances.links.assign(made.net.graph.links.size(), link);
  return made;
}

/// A partition as a block's name for each slot.
template <bool Marks>
struct plain_partition {
  using packed = decomposition::packed_partition<Marks>;

  std::array<id, packed::max_slots> blocks{};
  std::vector<bool> marked = std::vector<bool>(blocks.size());

  [[nodiscard]] word key() const {
    word key = 0;
    for (id slot = 0; slot < packed::max_slots; ++slot) {
      const auto leader = static_cast<id>(std::ranges::find(blocks, blocks[slot]) - blocks.begin());
      key |= word{leader == slot && marked[blocks[slot]] ? 15 : leader} << 4 * slot;
    }
    return key;
  }

  /// Makes a random change, and returns the packed form's idea of it.
  word change(decomposition::split_mix& random) {
    const word before = key();
    const id a = random.below(packed::max_slots);
    const id b = random.below(packed::max_slots);
    const id own = blocks[a];
    const id choice = random.below(Marks ? 6 : 5);
    if (choice < 2) {
      marked[blocks[b]] = marked[blocks[b]] || marked[own];
      std::ranges::replace(blocks, own, id{blocks[b]});
      return packed::merged(before, a, b).key;
    }
    if (choice == 5) {
      marked[own] = true;
      return packed::marked(before, a).key;
    }
    REQUIRE(packed::is_last_of_marked(before, a) ==
            (std::ranges::count(blocks, own) == 1 && (!Marks || marked[own])));
    blocks[a] = netrel::detail::count(marked);
    marked.push_back(false);
    return packed::isolated(before, a).key;
  }

  static void check() {
    plain_partition plain;
    std::iota(plain.blocks.begin(), plain.blocks.end(), id{0});
    REQUIRE(plain.key() == packed::singletons);
    decomposition::split_mix random(1);
    for (int step = 0; step < 3000; ++step) {
      const word found = plain.change(random);
      REQUIRE(found == plain.key());
    }
  }
};

} // namespace

TEST_CASE("packed partitions follow plain ones, in every slot") {
  plain_partition<false>::check();
  plain_partition<true>::check();
}

TEST_CASE("a sweep in place agrees with enumeration, in one shard or in many") {
  unsigned taken = 0;
  for (unsigned seed = 0; seed < 120; ++seed) {
    const auto drawn =
        netrel::test::random_problem(seed, {.max_nodes = 7,
                                            .max_links = 18,
                                            .max_uncertain = 8,
                                            .links = netrel::test::directions::undirected,
                                            .failing_nodes = false});
    INFO("seed ", seed, ": ", netrel::test::describe(drawn));
    const decomposition::sweep_plan plan = plan_for(decomposition::instance_of(drawn));
    if (plan.steps.empty())
      continue;
    ++taken;
    const rational truth = netrel::test::enumerated_reliability(drawn);
    const probability<rational> both_sides{truth, 1 - truth};
    REQUIRE(sweep(drawn, plan, budget({.threads = 1})) == both_sides);
    REQUIRE(sweep(drawn, spread_out(plan), budget({.threads = 1 + seed % 2})) == both_sides);
  }
  CHECK(taken > 60);
}

TEST_CASE("a sweep in place counts the spanning trees of a grid") {
  constexpr id side = 9;
  long double trees = 1.0L / (side * side); // by Kirchhoff's theorem, from the eigenvalues
  const auto eigenvalue = [](id k) {
    return 2 - 2 * std::cos(k * std::numbers::pi_v<long double> / side);
  };
  for (id k = 1; k < side * side; ++k)
    trees *= eigenvalue(k / side) + eigenvalue(k % side);
  const auto frail = grid(side, {std::ldexp(1.0L, -70), 1});
  if constexpr (std::numeric_limits<long double>::min_exponent < -70 * int{side * side}) {
    const auto plan = spread_out(plan_for(decomposition::instance_of(frail)));
    const long double found = sweep(frail, plan, budget({.threads = 2})).p;
    CHECK(std::abs(std::ldexp(found, 70 * (side * side - 1)) / trees - 1) < 1e-15L);
  }
}

TEST_CASE("a sweep in place agrees with the joins on terminals all over a grid") {
  auto asked = grid(7, {1 - 1e-9L, 1e-9L});
  asked.ask.targets = {0, 10, 24, 26, 45};
  const decomposition::instance built = decomposition::instance_of(asked);
  const decomposition::piece_graph pieces(built);
  decomposition::split_mix random(1);
  const decomposition::schedule joins(
      built, decomposition::sweep_tree(pieces, neighbours_in(pieces, pieces.node_count()), random));
  const auto chances = netrel::detail::in_one_row(asked.net.chances);
  decomposition::summation<long double> sums(chances);
  REQUIRE(decomposition::run_schedule(joins, sums, {}, budget()).stopped == stop_reason::finished);
  const auto found = sweep(asked, spread_out(plan_for(built)), budget({.threads = 3}));
  CHECK(std::abs(found.q / sums.decided().q - 1) < 1e-13L);
  CHECK(std::abs(found.p / sums.decided().p - 1) < 1e-13L);
}

TEST_CASE("a sweep in place stops at its limits, and what it has decided holds") {
  const auto asked = grid(8, {0.9L, 0.1L});
  const auto plan = plan_for(decomposition::instance_of(asked));
  const long double truth = sweep(asked, plan, budget()).q;
  const long double cut_short = sweep(asked, plan, budget(), stop_reason::work_limit, 5000).q;
  CHECK(cut_short > 0);
  CHECK(cut_short < truth);
  CHECK(sweep(asked, plan, budget({.memory_limit = 20'000}), stop_reason::memory_limit).q < truth);
  CHECK(sweep(asked, plan, budget({.time_limit = std::chrono::seconds(0)}), stop_reason::time_limit)
            .q < truth);
}

} // namespace sweep_test
