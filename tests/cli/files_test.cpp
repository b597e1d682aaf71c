#include "cli/command.hpp"

namespace netrel::test {
namespace {

TEST_CASE("every untidy form of the bridge gives the clean file's answer") {
  for (const std::string file :
       {"excel-de.csv", "unicode-text.txt", "titled.csv", "repairable.csv", "bare.dat"})
    CHECK(answer_of("reliability untidy/" + file +
                    " --from s --to t --scalar rational")["fraction"] == "12231/12500");
}

TEST_CASE("info counts what the network has") {
  const auto answer =
      answer_of("info -", "source,target,km\na,b,1\nb,c,1\nc,a,1\nc,d,1\nx,y,1\nx,y,1\n");
  CHECK(answer["nodes"] == 6);
  CHECK(answer["links"] == 6);
  CHECK(answer["components"] == 2);
  CHECK(answer["bridges"] == 1);
  CHECK(answer["width"] == 2);
  CHECK(answer["link_attributes"] == nlohmann::json::array({"km"}));
}

TEST_CASE("info gives each column's role") {
  const auto answer = answer_of("info -", "From Bus,To Bus,P(fail),Owner\na,b,0.1,us\n");
  CHECK(answer["columns"][1]["role"] == "the target");
  CHECK(answer["columns"][2]["role"] == "the chance of failing");
  CHECK(answer["unused_columns"].size() == 1);
  CHECK(answer["unused_columns"][0]["name"] == "Owner");
}

TEST_CASE("a warning goes to standard error and into the JSON, or refuses under --strict") {
  const std::string links = "source,target,p\ns,a,0.9\nA,t,0.9\n";
  const std::string cause = "<stdin>:3: 'A' and 'a' are two nodes";
  for (const std::string line : {"reliability - --from s --to t", "info -", "convert -"}) {
    CHECK(run_netrel(line, links).err.starts_with("warning: " + cause));
    CHECK(answer_of(line, links)["warnings"].size() == 1);
    CHECK(answer_of(line, "source,target,p\ns,t,0.9\n")["warnings"] == nlohmann::json::array());
    check_refused(line + " --strict", cause, links);
  }
  CHECK(run_netrel("reliability - --from s --to t", links)
            .out.ends_with("Read 4 nodes and 2 undirected links; link probabilities from column "
                           "'p'; nodes are perfect.\n"));
}

TEST_CASE("a warning about a verb's own table reaches its JSON") {
  const scratch_folder files;
  const std::string line = "measures classic/bridge.csv --degrade " +
                           files.write("e.csv", "From Bus,To Bus,Availability (%)\ns,a,0.5\n");
  CHECK(answer_of(line)["warnings"].size() == 1);
  check_refused(line + " --strict", "e.csv:2: column 'Availability (%)' is in percent");
}

TEST_CASE("a converted file gives the same answer with no flags") {
  const scratch_folder files;
  const std::string given = "classic/thomas.csv --nodes classic/thomas.nodes.csv";
  const std::string ask = " --from 2 --to 1 --scalar rational";
  const auto wanted = answer_of("reliability " + given + ask)["fraction"];
  for (const char* name : {"t.csv", "t.graphml", "t.dot"}) {
    CHECK(answer_of("convert " + given + " -o " + files.path(name))["links"] == 3);
    CHECK(answer_of("reliability " + files.path(name) + ask)["fraction"] == wanted);
    CHECK(answer_of("reliability -" + ask, files.read(name))["fraction"] == wanted);
  }
}

TEST_CASE("convert writes the probabilities that flags give") {
  const std::string links = "source,target,availability,km\na,b,0.5,876.6\n";
  CHECK(run_netrel("convert - --link-p 0.9", links).out == "source,target,km,p\na,b,876.6,0.9\n");
  const std::string by_length =
      run_netrel("convert - --failure-rate-per-km 1 --repair-hours 10", links).out;
  CHECK(answer_of("reliability - --all-terminals", by_length)["reliability"].get<double>() ==
        about(0.5));
}

TEST_CASE("a failed conversion leaves the old file") {
  const scratch_folder files;
  check_refused("convert - -o " + files.write("old.csv", "kept"), "<stdin>:1", "graph [ node [");
  CHECK(files.read("old.csv") == "kept");
  check_refused("convert classic/bridge.csv -o " + files.path("b.xlsx"), "--output-format");
  check_refused("convert classic/bridge.csv -o " + files.path("absent/b.csv"), "cannot write");
}

TEST_CASE("names cannot command the terminal or break the JSON") {
  const std::string links = "source,target,\"\x1B[2J\"\"\\\"\na,b,1\n";
  CHECK(run_netrel("info -", links).out.find('\x1B') == std::string::npos);
  CHECK(answer_of("info -", links)["link_attributes"][0] == "\x1B[2J\"\\");
}

} // namespace
} // namespace netrel::test
