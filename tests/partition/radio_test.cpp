#include "partition/fixtures.hpp"

#include <netrel/io/dirprog.hpp>
#include <netrel/io/snr.hpp>

#include <doctest/doctest.h>

#include <string>
#include <vector>

namespace netrel::test {
namespace {

TEST_CASE("the SNR model is the normal distribution, cut off at the threshold") {
  CHECK(io::snr_probability(5.0, 5.0, 10.0) == probability<double>{0.5, 0.5});
  CHECK(io::snr_probability(4.9, 5.0, 10.0) == probability<double>{0, 1});
  CHECK(io::snr_probability(15.0, 5.0, 10.0).p ==
        doctest::Approx(0.8413447460685429).epsilon(1e-15));
  CHECK(io::snr_probability(20.0, 0.0, 2.0).q / 7.619853024160526e-24 ==
        doctest::Approx(1).epsilon(1e-13));
  CHECK_THROWS_AS(static_cast<void>(io::snr_probability(1.0, 0.0, 0.0)), input_error);
}

TEST_CASE("a sweep leaves the published numbers of links") {
  const io::snr_survey survey = io::parse_snr(classic_file("radio34.snr"));
  std::vector<std::size_t> links;
  for (const double threshold : io::sweep_thresholds(0, 22, 2))
    links.push_back(io::make_network(survey, {.threshold = threshold}).links().size());
  CHECK(links ==
        std::vector<std::size_t>{126, 123, 121, 119, 118, 118, 118, 114, 113, 107, 102, 86});
  const posed_pair cut_off(io::make_network(survey, {.threshold = 23}), "25", "20");
  CHECK(ela(cut_off.net, cut_off.asked, cut_off.p).unreliability == 1);
  const posed_pair silent(io::make_network(survey, {.threshold = 99}), "25", "20");
  CHECK(ela(silent.net, silent.asked, silent.p).unreliability == 1);
}

TEST_CASE("a sweep lands on its decimal thresholds") {
  CHECK(io::sweep_thresholds(0, 0.3, 0.1) == std::vector{0.0, 0.1, 0.2, 0.3});
  CHECK(io::sweep_thresholds(2, -1, -2) == std::vector{2.0, 0.0});
  CHECK_THROWS_AS(static_cast<void>(io::sweep_thresholds(0, 1, 0)), input_error);
  CHECK_THROWS_AS(static_cast<void>(io::sweep_thresholds(1, 0, 1)), input_error);
}

TEST_CASE("jammer cases") {
  const io::snr_survey survey = io::parse_snr(classic_file("radio34-excerpt.snr"));
  const io::network net = io::make_network(survey, {.jammer_case = 4});
  CHECK(net.node_count() == 34);
  CHECK(net.links().size() == survey.links.size() - 1); // 32 to 11 is below 0 dB
  CHECK(io::make_network(survey, {.jammer_case = 3}).links().size() == survey.links.size());
  // The published table has .666368 for the link from 1 to 20.
  CHECK(io::make_model<double>(net).links.values()[2].p == doctest::Approx(0.666368).epsilon(1e-5));
  for (const io::snr_settings& bad : {io::snr_settings{}, {.jammer_case = 0}, {.jammer_case = 5}})
    CHECK_THROWS_WITH(static_cast<void>(io::make_network(survey, bad)),
                      doctest::Contains("from 1 to 4"));
  CHECK_THROWS_AS(static_cast<void>(io::make_network(survey, {.sigma = -1, .jammer_case = 1})),
                  input_error);
}

TEST_CASE("a margin beyond the range of double makes a perfect link") {
  const io::network net = io::make_network(io::parse_snr({"f", "1 2 1\n1 2 38\n"}), {.sigma = 1});
  CHECK(io::make_model<double>(net).links.values()[0] == probability<double>{});
}

TEST_CASE("an .SNR file is read however it was typed") {
  for (const char* text : {"Inputs= A B\n 1 2 1\n 1 2 -3.5\n", "1\t2\t1\n\n1\t2\t-3,5", //
                           "2 radios\n1;2;1\n1;2;-3,5;\n", "1,2,1\n# note\n1,2,-3.5\n",
                           "1, 2, 1\n1, 2, -3.5E+00 # weak\n"}) {
    INFO(text);
    const io::snr_survey survey = io::parse_snr({"f", text});
    REQUIRE(survey.links.size() == 1);
    CHECK(survey.links[0].snr == std::vector{-3.5});
  }
}

TEST_CASE("a bad .SNR file is refused with its line") {
  const auto check_refused = [](const char* text, const char* message) {
    CHECK_THROWS_WITH_AS(static_cast<void>(io::parse_snr({"f", text})), doctest::Contains(message),
                         file_error);
  };
  check_refused("title\n", "f: no line gives 1");
  check_refused("title\n1 2 9.5\n", "f:2: '9.5' is not a number of jammer cases");
  check_refused("title\n2 2 1\n", "f:2: expected 1,");
  check_refused("title\n1 2000000000 1\n", "f:2: the limits");
  check_refused("title\n1 2 2\n1 2 9\n", "f:3: expected a transmitter");
  check_refused("title\n1 2 1\n1 3 9\n", "f:3: there is no node 3");
  check_refused("title\n1 2 1\n1 2 nan\n", "f:3: 'nan' is not an SNR");
  check_refused("title\n1 2 1\n1 2 1e999\n", "f:3: '1e999'");
  check_refused("title\n1 2 1\n1 2 9\n1 2 8\n", "f:4: the link from 1 to 2 is given twice");
}

TEST_CASE("a .dirprog file names its own source and sink") {
  const io::network net = io::parse_dirprog(classic_file("jansen-a.dirprog"));
  const auto [from, to] = net.terminals.value();
  CHECK(net.id(from) == "39");
  CHECK(net.id(to) == "40");
  // Jansen gives four places.
  const double found = ela(net, two_terminal(from, to), io::make_model<double>(net)).reliability;
  CHECK(std::abs(found - 0.1504) < 1e-4);

  const auto check_refused = [](const char* text, const char* message) {
    CHECK_THROWS_WITH_AS(static_cast<void>(io::make_model<double>(io::parse_dirprog({"f", text}))),
                         doctest::Contains(message), file_error);
  };
  check_refused("", "no line gives");
  check_refused("1 2 0.5\n", "f:1: expected the numbers of the source and the sink");
  check_refused("1 3\n1 2 0.5\n", "f:1: node 3 is on none");
  check_refused("1 2\n1 2\n", "f:2: expected a link's");
  check_refused("1 2\n1 b 0.5\n", "f:2: 'b' is not a node number");
  check_refused("1 2\n\n1 2 1.5\n", "f:3:");
}

} // namespace
} // namespace netrel::test
