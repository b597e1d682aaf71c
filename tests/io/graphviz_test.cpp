// DOT means what Graphviz takes it to mean.
#include "io/format_checks.hpp"
#include "support/scratch.hpp"

#include <algorithm>
#include <cstdlib>
#include <random>
#include <sstream>
#include <vector>

namespace netrel::test::files {
namespace {

bool can_ask_graphviz() {
#ifdef _WIN32
  return false;
#else
  const char* ci = std::getenv("CI");
  return (ci != nullptr && std::string(ci) == "true") ||
         std::system("command -v gvpr >/dev/null") == 0;
#endif
}

std::string random_dot_block(std::mt19937& random, const std::string& arrow, int depth) {
  const auto pick = [&](const std::vector<std::string>& choices) {
    return choices[random() % choices.size()];
  };
  const auto operand = [&] {
    if (depth < 3 && random() % 4 == 0) {
      const std::string opening = pick({"", "subgraph ", "subgraph x ", "subgraph y "});
      return opening + random_dot_block(random, arrow, depth + 1);
    }
    return pick({"a", "b:n", "c", "\"d\"", "e, f", R"("g\\h")", R"("g\h")", R"("i\\")", "-1.5"});
  };
  std::string text = "{ ";
  for (auto count = 1 + random() % 5; count > 0; --count) {
    const std::string value = "w=" + std::to_string(random() % 100);
    if (random() % 4 == 0) {
      text += pick({"node [", "edge ["}) + value + "]; ";
      continue;
    }
    text += operand();
    for (auto links = random() % 3; links > 0; --links)
      text += arrow + operand();
    text += pick({"", " [" + value + ']', " [key=1]", " [key=2, " + value + ']'}) + "; ";
  }
  return text + '}';
}

/// A line for each node and each link, as the program for `gvpr` below prints them.
void list_elements(const io::network& net, std::size_t number, std::vector<std::string>& lines) {
  const auto value = [](const io::table& data, std::size_t row) {
    const io::column* values = data.find("w");
    return ' ' + std::string(values == nullptr ? "" : values->text(row));
  };
  const std::string graph = 'g' + std::to_string(number) + ' ';
  for (std::size_t v = 0; v < net.node_count(); ++v)
    lines.push_back(graph + net.id(v) + value(net.node_data, v));
  for (const io::link& l : net.links())
    lines.push_back(graph + net.id(l.source) + ' ' + net.id(l.target) +
                    value(net.link_data, l.index));
}

TEST_CASE("DOT agrees with gvpr on random graphs" * doctest::skip(!can_ask_graphviz())) {
  std::mt19937 random(14);
  std::string all;
  std::vector<std::string> ours;
  for (std::size_t number = 0; number < 200; ++number) {
    const bool directed = number % 2 == 0;
    const std::string text =
        std::string(number % 8 == 0 ? "strict " : "") + (directed ? "digraph g" : "graph g") +
        std::to_string(number) + R"( { node [w=""] edge [w=""] a )" +
        random_dot_block(random, directed ? " -> " : " -- ", 0).substr(1) + '\n';
    if (number % 8 == 0 && text.find("key") != std::string::npos)
      continue; // there Graphviz's own answer depends on the subgraph
    all += text;
    list_elements(network_of(text), number, ours);
  }
  const scratch_folder files;
  const std::string program = R"(N { printf("%s %s %s\n", $G.name, $.name, $.w) }
    E { printf("%s %s %s %s\n", $G.name, $.tail.name, $.head.name, $.w) })";
  REQUIRE(std::system(("gvpr -f '" + files.write("list.gvpr", program) + "' '" +
                       files.write("all.dot", all) + "' >'" + files.path("out") + '\'')
                          .c_str()) == 0);
  std::vector<std::string> theirs;
  std::istringstream printed(files.read("out"));
  for (std::string line; std::getline(printed, line);)
    theirs.push_back(line);
  std::sort(ours.begin(), ours.end());
  std::sort(theirs.begin(), theirs.end());
  CHECK(ours.size() == theirs.size());
  for (std::size_t i = 0; i < std::min(ours.size(), theirs.size()); ++i)
    REQUIRE(ours[i] == theirs[i]);
}

TEST_CASE("DOT's subgraphs open again, and its keys name edges") {
  if (!can_ask_graphviz())
    MESSAGE("skipped the comparison with Graphviz: gvpr is not installed");
  CHECK(links_of("graph { edge [p=1] subgraph r { edge [p=0.5] a--b } subgraph r { b--c } "
                 "{ subgraph r { c--d } } }") == "a-b 1/2, b-c 1/2, c-d 1");
  CHECK(links_of("graph { a--b [key=1, p=1] b--a [key=1, p=0.5] a--b [key=2, p=1] }") ==
        "a-b 1/2, a-b 1");
  CHECK(shape_of(R"(graph { "a\\b" -- "a\b" })") == R"(a\\b-a\b)");
  const io::network net = network_of("graph { {a b} [p=0.5] }");
  CHECK(!io::has_probabilities(net.node_data));
  CHECK(has_warning(net, "subgraph-attribute"));
}

} // namespace
} // namespace netrel::test::files
