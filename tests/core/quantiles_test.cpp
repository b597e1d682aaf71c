#include <netrel/core/detail/intervals.hpp>

#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <doctest/doctest.h>

#include <cstdint>
#include <numbers>

TEST_CASE("the quantiles agree with Boost.Math's") {
  const auto close_to = [](double value) { return doctest::Approx(value).epsilon(1e-11).scale(0); };
  for (const double confidence : {0.01, 0.5, 0.95, 0.999, 1 - 1e-9, 1 - 0x1p-53}) {
    CHECK(netrel::detail::normal_half_width(confidence) ==
          close_to(std::numbers::sqrt2 * boost::math::erfc_inv(1 - confidence)));
    const double tail = (1 - confidence) / 2;
    for (const std::uint64_t hits : {0U, 1U, 2U, 17U, 900U, 10'000U})
      for (const std::uint64_t misses : {1U, 3U, 250U, 9'000U, 100'000U}) {
        INFO(hits, " and ", misses, " at ", confidence);
        const netrel::estimate found =
            netrel::detail::proportion_estimate(hits, hits + misses, confidence);
        const auto yes = static_cast<double>(hits);
        const auto no = static_cast<double>(misses);
        if (hits > 0)
          CHECK(found.lower == close_to(boost::math::ibeta_inv(yes, no + 1, tail)));
        CHECK(found.upper == close_to(boost::math::ibetac_inv(yes + 1, no, tail)));
      }
  }
}

TEST_CASE("Student's quantile agrees with Boost.Math's") {
  for (const double confidence : {0.5, 0.95, 0.999})
    for (const std::uint64_t freedom : {1U, 2U, 4U, 11U, 60U, 1000U}) {
      const boost::math::students_t student(static_cast<double>(freedom));
      CHECK(netrel::detail::student_half_width(confidence, freedom) ==
            doctest::Approx(quantile(student, (1 + confidence) / 2)).epsilon(1e-6));
    }
}

TEST_CASE("a few hits in very many samples have Poisson's limits") {
  constexpr std::uint64_t samples = std::uint64_t{1} << 53U;
  const netrel::estimate found = netrel::detail::proportion_estimate(1, samples, 0.95);
  CHECK(found.lower * 0x1p53 == doctest::Approx(0.025317807984290).epsilon(1e-12));
  CHECK(found.upper * 0x1p53 == doctest::Approx(5.571643390938899).epsilon(1e-12));
}
