#include <netrel/io/format_interval.hpp>

#include <doctest/doctest.h>

namespace netrel::test {
namespace {

TEST_CASE("intervals are written without digits that are noise") {
  CHECK(io::format_interval(0.71234L, 8.3456L) == "0.71 to 8.4");
  CHECK(io::format_interval(19.991234L, 19.993456L) == "19.9912 to 19.9935");
  CHECK(io::format_interval(estimate{4.09531, 0.01, 4.075, 4.1158}) == "4.095 +/- 0.021");
  CHECK(io::format_estimate(0.14001L, 0.00038L) == "0.1400 +/- 0.0004");
  CHECK(io::format_estimate(15.02L, 0.65L) == "15.0 +/- 0.7");
  CHECK(io::format_estimate(2071.3L, 213.0L) == "2070 +/- 220");
  CHECK(io::format_interval(estimate{1e-20, 1e-7, 0, 3.61e-7}) == "0 to 3.7e-07");
  const estimate rare{2.04e-20, 0, 2.005e-20, 2.075e-20};
  CHECK(io::format_interval(estimate{1, 0, 1, 1}, rare) == "1 - 2.04e-20 +/- 4e-22");
  CHECK(io::format_best_guess(result<double>{1, 0, 1, 1, 2.55e-20, 4.55e-20}) ==
        "1 - (2.5e-20 to 4.6e-20)");
  CHECK(io::format_best_guess(result<double>{0.5, 0.5, 0.25, 0.75, 0.25, 0.75}) == "0.25 to 0.75");
}

} // namespace
} // namespace netrel::test
