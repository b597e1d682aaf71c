#include "jansen.hpp"
#include "random_flow.hpp"

#include <netrel/flow.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

namespace {

using namespace netrel;

TEST_CASE("the walker finds the paths that a plain search finds") {
  for (unsigned seed = 0; seed < test::seeds(400); ++seed) {
    const auto given = test::random_problem(
        seed, {.max_nodes = 8,
               .max_links = 16,
               .kind = seed % 2 == 0 ? question_kind::any_to_any : question_kind::two_terminal});
    INFO(test::describe(given));
    std::vector<detail::element_path> found;
    detail::flow::for_every_path(given.net.graph, given.ask, detail::budget(), 100'000, "the test",
                                 [&](const auto& path) { found.push_back(path); });
    auto truth = test::every_path(given);
    std::sort(found.begin(), found.end());
    std::sort(truth.begin(), truth.end());
    CHECK((found == truth));
  }
}

TEST_CASE("Jansen's networks have the paths that he counts") {
  for (const auto& [name, paths] :
       {std::pair{"example", 3U}, {"a", 63U}, {"b", 187U}, {"c", 198U}}) {
    const test::jansen_network j(name);
    CHECK(count_paths(j.net, j.asked, j.model(), {}, {paths}).value_or(0) == paths);
    CHECK(!count_paths(j.net, j.asked, j.model(), {}, {paths - 1}));
  }
  const test::jansen_network b("b");
  const auto paths = list_paths(b.net, b.asked, b.model());
  CHECK(paths.size() == 187);
  CHECK(paths.front().value.p == 0.5);
  CHECK(
      (paths.front().links == std::vector{b.link("s", "4"), b.link("4", "24"), b.link("24", "t")}));
  CHECK(paths.front().nodes.size() == 4);
  CHECK_THROWS_AS(static_cast<void>(list_paths(b.net, b.asked, b.model(), {}, {100})), limit_error);
}

/// `links` are in the file's order, without those of the added source and sink.
void check_indices(const test::jansen_network& j, const jain_gopal_result<io::network>& found,
                   const std::vector<std::pair<int, double>>& nodes,
                   const std::vector<double>& links) {
  for (const auto& [name, printed] : nodes)
    CHECK(std::abs(found.nodes[j.net.node(std::to_string(name))].index - printed) < 0.011);
  for (std::size_t link = 0; link < links.size(); ++link)
    CHECK(std::abs(found.links[link].index - links[link]) < 0.011);
}

TEST_CASE("the Jain-Gopal index gives Jansen's tables 7 and 8") {
  const test::jansen_network a("a");
  const auto check = [&](const question<std::size_t>& asked) {
    check_indices(a, jain_gopal(a.net, asked, a.model(), {}, {path_length::all_nodes}),
                  {{1, 6.34},
                   {2, 7.57},
                   {3, 2.22},
                   {4, 4.11},
                   {5, 3.46},
                   {6, 2.63},
                   {7, 2.63},
                   {8, 2.63},
                   {9, 1.11},
                   {10, 1.73},
                   {11, 2.84},
                   {12, 1.11},
                   {13, 1.11},
                   {14, 20.25},
                   {15, 7.90},
                   {16, 20.25},
                   {17, 6.75},
                   {18, 6.75},
                   {19, 6.75}},
                  {1.11, 1.11, 4.11, 3.46, 4.11, 1.11, 1.11, 4.11, 1.73,
                   1.73, 2.63, 2.63, 2.63, 1.11, 1.73, 2.84, 1.11, 1.11,
                   6.75, 6.75, 6.75, 2.63, 2.63, 2.63, 6.75, 6.75, 6.75});
  };
  check(a.asked);
  check(any_to_any({a.net.node("1"), a.net.node("2"), a.net.node("3"), a.net.node("4")},
                   {a.net.node("16")}));
}

TEST_CASE("the Jain-Gopal index gives Jansen's tables 13 and 14, and his example's values") {
  const test::jansen_network b("b");
  check_indices(b, jain_gopal(b.net, b.asked, b.model()),
                {{1, 18.84},
                 {2, 18.84},
                 {3, 23.23},
                 {6, 76.39},
                 {7, 9.34},
                 {9, 9.34},
                 {10, 47.01},
                 {11, 7.45},
                 {13, 9.70},
                 {14, 6.17},
                 {15, 6.17},
                 {16, 95.41}},
                {4.67,  14.17, 14.17, 4.67,  4.67,  4.67, 13.89, 40.00, 111.11, 6.17,
                 13.89, 31.25, 31.25, 9.34,  28.33, 9.34, 7.45,  29.85, 9.70,   2.48,
                 2.48,  2.48,  11.76, 18.09, 9.70,  6.17, 6.17,  9.54,  9.54,   9.54,
                 9.54,  9.54,  9.54,  9.54,  9.54,  9.54, 9.54});
  const test::jansen_network example("example");
  check_indices(example, jain_gopal(example.net, example.asked, example.model()), {},
                {74.07, 37.04, 37.04, 37.04, 37.04, 37.04, 74.07});
}

} // namespace
