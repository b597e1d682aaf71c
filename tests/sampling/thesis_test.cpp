#include <netrel/sampling/published.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <vector>

namespace netrel::detail::sampling {
namespace {

/// The worked example of Saafin's sections 3.3 and 3.4, with terminals 1, 4 and 9. Node 0 is spare,
/// and the links are in no order, for the searches must follow that of the nodes.
struct thesis_example {
  thesis_example() {
    given.net.graph = {10,
                       {{8, 9},
                        {3, 9},
                        {7, 8},
                        {3, 8},
                        {2, 8},
                        {6, 7},
                        {2, 7},
                        {1, 6},
                        {5, 6},
                        {4, 5},
                        {3, 4},
                        {2, 3},
                        {1, 2}}};
    given.net.chances.links.resize(given.net.graph.links.size());
    given.net.chances.nodes.resize(given.net.graph.node_count);
  }

  [[nodiscard]] single_state without(std::initializer_list<link> failed) const {
    const std::vector<link>& links = given.net.graph.links;
    single_state up(links.size() + given.net.graph.node_count, 1);
    for (const link& l : failed)
      up.at(static_cast<std::size_t>(std::ranges::find(links, l) - links.begin())) = 0;
    return up;
  }

  [[nodiscard]] single_state first_sample() const { return without({{3, 4}, {4, 5}}); }
  [[nodiscard]] single_state second_sample() const {
    return without({{1, 2}, {4, 5}, {5, 6}, {2, 7}, {2, 8}});
  }

  problem<double> given{.ask = {.targets = {1, 4, 9}}};
  budget limits;
};

TEST_CASE("alg1 visits the nodes in the order of the thesis's worked example") {
  const thesis_example example;
  const drawable_network net(example.given.net, 1);
  depth_first_test holds(net, example.given, example.limits);
  const auto visits = [&](const single_state& up) {
    std::vector<id> order;
    holds.search(up, std::vector<id>{1}, walk::forward, [&](id node) {
      order.push_back(node);
      return false;
    });
    return order;
  };
  CHECK(visits(example.first_sample()) == std::vector<id>{1, 2, 3, 8, 7, 6, 5, 9});
  CHECK(!holds(example.first_sample()));
  CHECK(visits(example.second_sample()) == std::vector<id>{1, 6, 7, 8, 3, 2, 4, 9});
  CHECK(holds(example.second_sample()));
}

TEST_CASE("alg2 searches from terminal to terminal as in the thesis's worked example") {
  const thesis_example example;
  const drawable_network net(example.given.net, 1);
  breadth_first_test holds(net, example.given, example.limits);
  const auto last_search = [&] {
    return std::vector(holds.reached().begin(), holds.reached().end());
  };
  CHECK(!holds(example.first_sample())); // 4 is not found from 1, so 9 is never sought
  CHECK(last_search() == std::vector<id>{1, 2, 6, 3, 7, 8, 5, 9});
  CHECK(holds(example.second_sample()));
  CHECK(last_search() == std::vector<id>{4, 3, 2, 8, 9});
}

} // namespace
} // namespace netrel::detail::sampling
