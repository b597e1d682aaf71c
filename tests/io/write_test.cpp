#include "io/exercise.hpp"
#include "io/fixture.hpp"
#include "io/samples.hpp"
#include "support/scratch.hpp"

#include <filesystem>
#include <random>

namespace netrel::test::files {
namespace {

static_assert(all_samples.size() == io::file_formats.size());

TEST_CASE("a round trip through each writer loses nothing") {
  for (std::size_t i = 0; i < all_samples.size(); ++i) {
    const std::string sample(all_samples[i]);
    CHECK(&io::detect_format(file_of(sample)) == &io::file_formats[i]);
    const io::network net = network_of(sample);
    for (const auto write : {io::to_csv, io::to_graphml, io::to_dot}) {
      const io::network again = network_of(write(net));
      CHECK(essence(again) == essence(net));
      CHECK(again.link_data.columns().size() <= net.link_data.columns().size());
      CHECK(again.positions()[0].has_value() == net.positions()[0].has_value());
    }
  }
}

TEST_CASE("hostile names stay text") {
  io::network net;
  for (const char* name : {"=1+2", "'=x", "@SUM(A1)", "-5", "#1", "a,b;c", "\"q\"", "back\\",
                           "</node>&amp;", "two\nlines", "source"})
    net.add_link(net.add_node(name), 0, false);
  for (const auto write : {io::to_csv, io::to_graphml, io::to_dot})
    CHECK(essence(network_of(write(net))) == essence(net));
  CHECK(io::quote_csv("=1+2") == "'=1+2");
  CHECK(io::quote_csv("-5") == "-5");
  CHECK(io::quote_json("</\"\\\n\xFF") == "\"\\u003c/\\\"\\\\\\u000a\uFFFD\"");
  CHECK(io::escape_xml("<a href='x'>&") == "&lt;a href=&#39;x&#39;&gt;&amp;");
  CHECK(io::escape_latex("\\a_{1}%") == "\\textbackslash{}a\\_\\{1\\}\\%");
}

TEST_CASE("GraphML holds no character that XML forbids") {
  CHECK(io::escape_xml("a\xEF\xBF\xBE\xEF\xBF\xBF\x01\xED\xA0\x80") ==
        "a" + repeated("\xEF\xBF\xBD", 6));
}

TEST_CASE("DOT keeps places, and parallel links that share a key") {
  const std::string written =
      io::to_dot(network_of(R"(graph { a [pos="1.5,2"]; b [pos="3,4!"]; a -- b })"));
  CHECK(
      written ==
      "graph {\n  \"a\" [\"pos\"=\"1.5,2\"];\n  \"b\" [\"pos\"=\"3,4!\"];\n  \"a\" -- \"b\";\n}\n");
  CHECK(io::to_dot(network_of(written)) == written);
  CHECK(io::to_dot(network_of("source,target,key\na,b,0\na,b,0\n")).find("\"key\"") ==
        std::string::npos);
}

TEST_CASE("DOT of release 1.0 opens whole") {
  const io::network net = network_of(R"(graph {
  "a\\b" ["pos.0"="1", "pos.1"="2"];
  "c\\";
  "a\\b" -- "c\\" ["key"="0", "p"="0.5"];
  "a\\b" -- "c\\" ["key"="0", "p"="1"];
}
)");
  CHECK(links_of(net) == R"(a\b-c\ 1/2, a\b-c\ 1)");
  CHECK(net.positions()[0]->y == 2);
}

TEST_CASE("numbers are written with a point") {
  CHECK(io::to_csv(network_of("source;target;p;capacity\na;b;0,5;1.200\nb;c;1,000;2.000,5\n")) ==
        "source,target,p,capacity\na,b,0.5,1200\nb,c,1.000,20005e-1\n");
}

TEST_CASE("a heading that would not read back as an attribute is refused") {
  const io::network net = network_of("source,target,p," + repeated("n", 256) + "\na,b,0.5,x\n");
  CHECK(essence(network_of(io::to_csv(net))) == essence(net));
  for (const auto write : {io::to_graphml, io::to_dot})
    check_fault([&] { return write(net); }, "too long for an attribute");
}

TEST_CASE("a file is replaced whole, through a link, with its permissions") {
  namespace fs = std::filesystem;
  const scratch_folder files;
  fs::permissions(files.write("real", "old"), fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("real", files.path("link"));
  fs::create_hard_link(files.path("real"), files.path("before"));
  io::write_file(files.path("link"), "new");
  CHECK(files.read("real") == "new");
  CHECK(files.read("before") == "old"); // so it was not written in place
  CHECK(fs::status(files.path("real")).permissions() ==
        (fs::perms::owner_read | fs::perms::owner_write));
  CHECK(std::distance(fs::directory_iterator(files.path()), {}) == 3);
  CHECK_THROWS_AS(io::write_file(files.path(), "x"), file_error);
}

TEST_CASE("a file past the limit is refused unread") {
  const scratch_folder files;
  std::filesystem::resize_file(files.write("sparse", ""), io::max_file_bytes + 1);
  check_fault([&] { return io::read_text(files.path("sparse")); }, "larger than the limit");
}

std::string mutated(std::string_view sample, std::mt19937& random) {
  std::string bytes(sample);
  for (auto edits = 1 + random() % 3; edits > 0 && !bytes.empty(); --edits) {
    const std::size_t at = random() % bytes.size();
    const std::size_t length = 1 + random() % 8;
    switch (random() % 4) {
    case 0:
      bytes[at] = static_cast<char>(random());
      break;
    case 1:
      bytes[at] = sample[random() % sample.size()];
      break;
    case 2:
      bytes.erase(at, length);
      break;
    default:
      bytes.insert(at, sample.substr(random() % sample.size(), length));
    }
  }
  return bytes;
}

TEST_CASE("a mutated file is refused, or survives a round trip") {
  std::mt19937 random(8);
  for (int round = 0; round < 250; ++round) {
    for (std::size_t i = 0; i < all_samples.size(); ++i) {
      const std::string bytes = mutated(all_samples[i], random);
      INFO(bytes);
      REQUIRE(exercise(io::file_formats[i], bytes) == std::string());
    }
    CHECK_NOTHROW(exercise_side_tables(
        mutated("group,node,p,source,target\ng,a,0.5,a,b\ng,b,.5,c,\n", random)));
  }
}

} // namespace
} // namespace netrel::test::files
