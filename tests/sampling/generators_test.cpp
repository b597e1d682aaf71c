#include <netrel/sampling/generators.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace {

using link_list = decltype(netrel::generated_network::links);

link_list in_ascending_order(link_list links) {
  for (auto& [a, b] : links)
    if (a > b)
      std::swap(a, b);
  std::ranges::sort(links);
  return links;
}

} // namespace

TEST_CASE("the ring generator builds Saafin's network A1, and ends at the complete graph") {
  CHECK(netrel::generate_ring(6, 9).links ==
        link_list{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 0}, {0, 2}, {1, 3}, {2, 4}});
  for (std::size_t n = 1; n < 10; ++n) {
    CHECK(in_ascending_order(netrel::generate_ring(n, n * (n - 1) / 2).links) ==
          netrel::generate_complete(n).links);
    CHECK_THROWS_AS((void)netrel::generate_ring(n, n * (n - 1) / 2 + 1), netrel::input_error);
  }
}

TEST_CASE("grids and hypercubes have the links that they should") {
  CHECK(netrel::generate_grid(2, 3).links ==
        link_list{{0, 1}, {0, 3}, {1, 2}, {1, 4}, {2, 5}, {3, 4}, {4, 5}});
  CHECK(netrel::generate_hypercube(2).links == netrel::generate_grid(2, 2).links);
  CHECK(netrel::generate_hypercube(7).links.size() == 448);
}

TEST_CASE("a geometric network links exactly the pairs that are near enough") {
  for (const double radius : {0.0, 0.03, 0.2, 0.7, 2.0}) {
    const netrel::generated_network net = netrel::generate_geometric(150, radius, 3);
    link_list near = netrel::generate_complete(150).links;
    std::erase_if(near, [&](const auto& ends) {
      const auto [ax, ay] = net.positions[ends.first];
      const auto [bx, by] = net.positions[ends.second];
      return std::hypot(ax - bx, ay - by) > radius;
    });
    CHECK(net.links == near);
  }
  CHECK(netrel::generate_geometric(9, 1, 3).positions !=
        netrel::generate_geometric(9, 1, 4).positions);
}

TEST_CASE("generators refuse sizes that make no sense") {
  constexpr std::size_t huge = std::numeric_limits<std::size_t>::max() / 2 + 1;
  CHECK_THROWS_AS((void)netrel::generate_grid(0, 4), netrel::input_error);
  CHECK_THROWS_AS((void)netrel::generate_grid(huge, huge), netrel::input_error);
  CHECK_THROWS_AS((void)netrel::generate_complete(1'000'000), netrel::input_error);
  CHECK_THROWS_AS((void)netrel::generate_hypercube(64), netrel::input_error);
  CHECK_THROWS_AS((void)netrel::generate_geometric(5, std::nan("")), netrel::input_error);
}
