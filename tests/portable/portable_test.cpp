// What differs between toolchains, against known values. `.ci/portable` builds this one file for
// each of them, so it is kept cheap to compile.
#include "support/scratch.hpp"

#include <netrel/netrel.hpp>

#include <netrel/io/read.hpp>

#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <string>

namespace netrel::test::portable {
namespace {

/// A square grid whose links work with probability `p`. Its corners are the first and last node.
io::network square_grid(int side, const std::string& p) {
  std::string rows = "source,target,p\n";
  const auto link = [&](int a, int b) {
    rows += std::to_string(a) + ',' + std::to_string(b) + ',' + p + '\n';
  };
  for (int node = 0; node < side * side; ++node) {
    if (node % side + 1 < side)
      link(node, node + 1);
    if (node + side < side * side)
      link(node, node + side);
  }
  return io::parse_link_table(io::decode_text("grid.csv", rows));
}

// Of the 2^24 sets of links of the 4 by 4 grid, so many join opposite corners.
constexpr long double joining_share = 3'329'245.0L / 16'777'216;

bool agree(long double found, long double truth) {
  return std::abs(found - truth) <= 64 * std::numeric_limits<long double>::epsilon() * truth;
}

TEST_CASE("portable: the engine") {
  const io::network net = square_grid(4, "0.5");
  const auto model = io::make_model<long double>(net);
  const auto corners = two_terminal(net.node("0"), net.node("15"));
  const auto found = reliability(net, corners, model, {.threads = 2});
  CHECK(found.exact);
  CHECK(agree(found.reliability, joining_share));

  // The 2 by 2 grid has two paths of two links.
  const io::network square = square_grid(2, "0.5");
  const auto across = two_terminal(square.node("0"), square.node("3")).within_hops(2);
  CHECK(agree(reliability(square, across, io::make_model<long double>(square)).reliability,
              7.0L / 16));
}

TEST_CASE("portable: a small unreliability keeps the precision of long double") {
  // At a failure probability of 1e-40, only the two links at each of the four corners matter.
  const io::network net = square_grid(4, "0." + std::string(40, '9'));
  const auto found = reliability(net, all_terminal(), io::make_model<long double>(net));
  CHECK(agree(found.unreliability, 4e-80L));
}

TEST_CASE("portable: a stop request") {
  const io::network net = square_grid(20, "0.5");
  netrel::stop_source source;
  source.request_stop();
  const auto found =
      reliability(net, two_terminal(net.node("0"), net.node("399")),
                  io::make_model<long double>(net), {.stop_token = source.get_token()});
  CHECK(found.stopped == stop_reason::requested);
  CHECK(found.lower < found.upper);
}

TEST_CASE("portable: the sampler gives one answer for one seed") {
  const io::network net = square_grid(4, "0.5");
  const auto corners = two_terminal(net.node("0"), net.node("15"));
  for (const unsigned threads : {1U, 2U}) {
    const auto found = monte_carlo(net, corners, io::make_model<long double>(net),
                                   {.threads = threads}, {.samples = 65'536, .reduce = false});
    CHECK(std::abs(found.reliability - joining_share) < 4 * found.standard_error);
    CHECK(std::lround(found.reliability * 65'536) == 13'085); // as on x86-64 Linux
  }
}

TEST_CASE("portable: numbers are read to the nearest value") {
  CHECK(io::parse_number<double>("0.1") == 0.1);
  CHECK(io::parse_number<double>("9007199254740993") == 9007199254740992.0); // a tie
  CHECK(io::parse_number<double>("9007199254740993.0000001") == 9007199254740994.0);
  CHECK(io::parse_number<long double>("0.1") == 0.1L);
  CHECK(io::parse_number<long double>("1.2345678901234567890123e-300") ==
        1.2345678901234567890123e-300L);
  CHECK(io::parse_probability<long double>("99.999999999999999999999%").q == 1e-23L);
}

TEST_CASE("portable: numbers are printed with every digit, and rounded outward") {
  CHECK(io::format_number(0.1, 20) == "0.10000000000000000555");
  CHECK(io::format_bounds(1.0L / 3, 2.0L / 3, 4) == "0.3333 to 0.6667");
  constexpr int digits = std::numeric_limits<long double>::digits10;
  CHECK(io::format_number(1.0L / 3, digits) == "0." + std::string(digits, '3'));
  constexpr long double next = 1 + std::numeric_limits<long double>::epsilon();
  CHECK(io::format_number(next, 3, io::rounding::up) == "1.01");
}

TEST_CASE("portable: a file is replaced, and read back byte for byte") {
  const std::string zurich = "Z\xC3\xBCrich";
  const io::network net = io::parse_link_table(
      io::decode_text("links.csv", "source,target,p\r\nZ\xFCrich,Bern,0.25\r\n")); // Windows-1252
  const scratch_folder folder;
  const std::string path = folder.write("links.graphml", "old content");
  io::write_file(path, io::to_graphml(net));
  CHECK(folder.read("links.graphml") == io::to_graphml(net));

  const io::network again = io::read_network(path);
  const auto asked = two_terminal(again.node(zurich), again.node("Bern"));
  CHECK(reliability(again, asked, io::make_model<long double>(again)).unreliability == 0.75L);
}

} // namespace
} // namespace netrel::test::portable
