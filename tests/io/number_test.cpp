#include "io/fixture.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>

#include <cstdlib>
#include <random>

namespace netrel::test::files {
namespace {

TEST_CASE("every spelling of a probability is the same fraction") {
  for (const char* text : {"0.075", ".075", "0,075", "075e-3", "7.5E-2", "7.5%", "7,5 %", "+0.0750",
                           "3/40", " 0.075\u00A0"})
    CHECK(io::parse_probability<rational>(text) == probability<rational>{{3, 40}, {37, 40}});
  for (const char* text : {"1", "1.000", "1,000", "100%", "10e-1"})
    CHECK(io::parse_probability<double>(text) == probability<double>{1, 0});
  for (const char* text : {"0", "-0", "0e5", "0.000"})
    CHECK(io::parse_probability<double>(text) == probability<double>{0, 1});
}

TEST_CASE("what is not a probability is refused") {
  for (const char* text : {"", ".", "nan", "inf", "1.0000000000000000000001", "-1e-30", "90",
                           "101%", "0.9.1", "0x1", "1e", "1e99999999999", "3/2", "1/0", "0.9 up"})
    CHECK_THROWS_AS(static_cast<void>(io::parse_probability<double>(text)), invalid_probability);
  CHECK(io::parse_probability<double>("99999999999999999999/1e20").q == 1e-20);
  CHECK_THROWS_AS(static_cast<void>(io::parse_probability<double>("100000000000000000001/1e20")),
                  invalid_probability);
  check_fault([] { return io::parse_probability<double>("1e-400"); }, "range of the scalar");
}

TEST_CASE("the complement keeps its digits in every scalar") {
  const std::string text = "0." + std::string(30, '9');
  CHECK(io::parse_probability<float>(text).q == 1e-30F);
  CHECK(io::parse_probability<double>(text).q == 1e-30);
  CHECK(io::parse_failure_probability<long double>(text).p == 1e-30L);
  using binary = boost::multiprecision::cpp_bin_float_50;
  using decimal = boost::multiprecision::cpp_dec_float_50;
  CHECK(bool(io::parse_probability<binary>(text).q == binary("1e-30")));
  CHECK(bool(io::parse_probability<decimal>(text).q == decimal("1e-30")));
}

TEST_CASE("built-in scalars round as the C library does") {
  std::mt19937_64 random(1);
  for (int i = 0; i < 5000; ++i) {
    const std::uint64_t digits = random();
    const std::string text =
        std::to_string(digits >> (random() % 64)) + "e-" + std::to_string(i % 30);
    INFO(text);
    REQUIRE(io::parse_number<float>(text) == std::strtof(text.c_str(), nullptr));
    REQUIRE(io::parse_number<double>(text) == std::strtod(text.c_str(), nullptr));
    REQUIRE(io::parse_number<long double>(text) == std::strtold(text.c_str(), nullptr));
  }
}

TEST_CASE("thousands separators are read, or refused where they may be decimal marks") {
  using io::decimal_mark;
  for (const char* text : {"1,234.5", "1.234,5", "1 234,5", "1'234.5", "1234,5"})
    CHECK(io::parse_number<double>(text, decimal_mark::unknown) == 1234.5);
  CHECK(io::parse_number<double>("1,200", decimal_mark::point) == 1200);
  CHECK(io::parse_number<double>("1,200", decimal_mark::comma) == 1.2);
  CHECK(io::parse_number<double>("-1.200", decimal_mark::comma) == -1200);
  check_fault([] { return io::parse_number<double>("1.200", decimal_mark::unknown); }, "thousands");
  check_fault([] { return io::parse_number<rational>("inf"); }, "not finite");
}

} // namespace
} // namespace netrel::test::files
