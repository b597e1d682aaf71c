#include <netrel/core/detail/intervals.hpp>
#include <netrel/core/detail/random.hpp>

#include <doctest/doctest.h>

#include <cmath>
#include <vector>

namespace sampling = netrel::detail::sampling;
using netrel::detail::coin;
using netrel::detail::random_stream;
using netrel::detail::threefry;
using netrel::detail::word;

TEST_CASE("the generator gives the published Threefry-4x64-13 words") {
  std::array<word, 4> x{};
  threefry(0).scramble(x);
  CHECK(x == std::array<word, 4>{0x4071fabee1dc8e05, 0x02ed3113695c9c62, 0x397311b5b89f9d49,
                                 0xe21292c3258024bc});
}

TEST_CASE("a coin reads as many digits as a tiny chance needs") {
  const auto works = [](double q, std::vector<word> words) {
    auto next = [&, at = std::size_t{0}]() mutable { return words.at(at++); };
    return coin(netrel::fails_with(q)).works(next);
  };
  CHECK(works(0x1p-100, {1}));
  CHECK(works(0x1p-100, {0, (1U << 28U) + 1}));
  CHECK_FALSE(works(0x1p-100, {0, (1U << 28U) - 1}));
  CHECK(works(0x1p-100, {0, 1U << 28U, 1}));
  CHECK(works(0, {}));
  CHECK_FALSE(works(1, {}));
  CHECK(works(0.75, {(1ULL << 62U) - 1}));
  CHECK_FALSE(works(0.75, {(1ULL << 62U) + 1}));
}

TEST_CASE("an event that was never seen keeps a proper upper limit") {
  for (const std::uint64_t samples : {10ULL, 100'000ULL, 1'000'000'000'000ULL}) {
    const auto n = static_cast<double>(samples);
    const netrel::estimate none = netrel::detail::proportion_estimate(0, samples, 0.95);
    CHECK(none.value == 0);
    CHECK(none.standard_error > 0);
    CHECK(none.upper / -std::expm1(std::log(0.025) / n) == doctest::Approx(1));
    CHECK(netrel::detail::mean_estimate({samples, 0, 0, 0}, 0, 1, 0.95).upper >= none.upper);
  }
}

TEST_CASE("a huge count has the normal interval") {
  const netrel::estimate tenth =
      netrel::detail::proportion_estimate(100'000'000'000, 1'000'000'000'000, 0.95);
  CHECK((tenth.upper - tenth.lower) / 3e-7 == doctest::Approx(2 * 1.959964).epsilon(1e-3));
}

TEST_CASE("the interval of a skewed mean covers it") {
  const coin usual(netrel::fails_with(0.01));
  int covered = 0;
  for (word seed = 0; seed < 400; ++seed) {
    random_stream random(seed, 0);
    netrel::detail::sample_sums seen;
    for (int i = 0; i < 200; ++i)
      seen.add(usual.works(random) ? random.unit() : 100);
    const netrel::estimate mean = netrel::detail::mean_estimate(seen, 0, 100, 0.95);
    covered += static_cast<int>(mean.lower <= 1.495 && 1.495 <= mean.upper);
  }
  CHECK(covered >= 380);
}

TEST_CASE("a proportion's interval is near the score interval for counts of every size") {
  for (std::uint64_t hits = 100; hits < 100'000; hits *= 3)
    for (std::uint64_t rest = 100; rest < 10'000'000'000'000; rest *= 7) {
      const netrel::estimate rare = netrel::detail::proportion_estimate(hits, hits + rest, 0.95);
      const netrel::estimate usual = netrel::detail::proportion_estimate(rest, hits + rest, 0.95);
      INFO(hits, " and ", rest);
      CHECK((rare.upper - rare.lower) / rare.standard_error == doctest::Approx(4).epsilon(0.03));
      CHECK((1 - usual.lower) / rare.upper == doctest::Approx(1).epsilon(1e-3));
    }
}
