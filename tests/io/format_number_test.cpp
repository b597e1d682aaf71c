#include <netrel/io/format_number.hpp>
#include <netrel/io/number.hpp>
#include <netrel/io/text.hpp>

#include <boost/multiprecision/cpp_int.hpp>
#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <cstdio>
#include <limits>
#include <random>
#include <string>

namespace netrel::test::formatting {
namespace {

using fraction = boost::multiprecision::cpp_rational;
using io::format_number;
using io::rounding;

TEST_CASE_TEMPLATE("printed numbers are printf's, and printed bounds hold the value", T, double,
                   long double) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const int digits = 1 + trial % 25;
    const auto bits = static_cast<T>(random() >> (random() % 64));
    const T value =
        std::ldexp(trial % 2 == 0 ? bits : -bits, static_cast<int>(random() % 200) - 150);
    if (value == 0)
      continue;
    std::array<char, 64> expected{};
    std::snprintf(expected.data(), expected.size(), "%.*Lg", digits,
                  static_cast<long double>(value));
    CHECK(format_number(value, digits) == expected.data());
    const fraction exact(value);
    CHECK(io::parse_number<fraction>(format_number(value, digits, rounding::down)) <= exact);
    CHECK(io::parse_number<fraction>(format_number(value, digits, rounding::up)) >= exact);
    for (const rounding way : {rounding::nearest, rounding::down, rounding::up})
      CHECK(format_number(exact, digits, way) == format_number(value, digits, way));
  }
}

TEST_CASE("rounding goes no further than it must") {
  CHECK(io::format_bounds(0.1, 0.1, 3) == "0.1 to 0.101"); // the double is above a tenth
  CHECK(io::format_bounds(fraction(1, 10), fraction(1, 10), 3) == "0.1 to 0.1");
  CHECK(io::format_bounds(fraction(-2, 3), fraction(-2, 3), 2) == "-0.67 to -0.66");
  CHECK(format_number(999.5, 3, rounding::up) == "1e+03");
  CHECK(format_number(0.125, 2) == "0.12");
  CHECK(format_number(0.0, 3, rounding::up) == "0");
  CHECK(format_number(std::numeric_limits<double>::denorm_min(), 3, rounding::up) == "4.95e-324");
  CHECK(format_number(std::numeric_limits<double>::max(), 3, rounding::up) == "1.8e+308");
  CHECK(format_number(-std::numeric_limits<double>::infinity()) == "-inf");
}

TEST_CASE("a reliability keeps the digits beyond its nines") {
  CHECK(io::format_reliability(fails_with(0.02152), 12) == "0.97848");
  CHECK(io::format_reliability(fails_with(2.5e-18)) == "0.9999999999999999975");
  const probability<fraction> third = fails_with(fraction(1, 3000));
  CHECK(io::format_reliability(third, 3, rounding::down) == "0.999666666");
  CHECK(io::format_reliability(third, 3, rounding::up) == "0.999666667");
  CHECK(io::format_reliability(fails_with(1e-30 / 3), 3, rounding::down) == "1 - 3.34e-31");
  CHECK(io::format_reliability(works_with(1e-30)) == "1e-30");
}

TEST_CASE("counts are whole and fit") {
  CHECK(io::parse_count("2e5") == 200'000);
  CHECK(io::parse_count("200,000") == 200'000);
  for (const char* wrong : {"-1", "0.5", "18446744073709551616", "many"})
    CHECK(!io::parse_count(wrong));
}

} // namespace
} // namespace netrel::test::formatting
