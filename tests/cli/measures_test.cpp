#include "cli/command.hpp"

namespace netrel::test {
namespace {

const std::string measure_thomas = "measures classic/thomas.csv --nodes classic/thomas.nodes.csv";

TEST_CASE("measures between two nodes come with their paths, cuts and units") {
  const auto answer =
      answer_of(measure_thomas + " --from 2 --to 1 --bit-rate 9600 --message-bits 960");
  CHECK(answer["shortest_delay"] == 5);
  CHECK(answer["shortest_delay_seconds"].get<double>() == about(0.5));
  CHECK(answer["most_reliable_path"].get<double>() == about(0.63175));
  CHECK(answer["max_throughput_bits_per_second"].get<double>() == about(4800));
  CHECK(answer["node_independent_paths"] == 2);
  CHECK(answer["paths"]["node_independent_paths"][1] == nlohmann::json::array({"2", "3", "1"}));
  CHECK(answer["cuts"]["max_throughput"]["links"].size() == 2);
  CHECK(answer["reliability"].get<double>() == about(0.748714));
  CHECK(answer_of(measure_thomas + " --from 2 --to 1 --max-hops 1")["reliability"].get<double>() ==
        about(0.63175));
}

TEST_CASE("each event is measured against the undamaged network") {
  const std::string line = measure_thomas + " --degrade classic/thomas.changes.csv";
  const auto events = answer_of(line + " --from 3 --to 2 --max-delay 12.5")["events"];
  CHECK(events[0]["shortest_delay"] == 12.5);
  CHECK(events[0]["survivability"]["verdict"] == "met");
  CHECK(events[1]["shortest_delay"].is_null());
  CHECK(events[1]["max_throughput"] == 0);
  CHECK(events[1]["network_reliability"].get<double>() == about(5.0 / 84));
  CHECK(events[1]["survivability"]["verdict"] == "failed");
  CHECK(answer_of(line)["events"][0]["averages"]["hops"]["mean"] == 1.25);
  CHECK(run_netrel(line).out.find("Event 2") != std::string::npos);
}

TEST_CASE("measures need no probabilities, and print matrices") {
  const std::string links = "source,target,km\na,b,1\nb,c,2\n";
  const auto answer = answer_of("measures - --from a --to c", links);
  CHECK(answer["hops"] == 2);
  CHECK(!answer.contains("reliability"));
  CHECK(!answer.contains("shortest_delay"));
  const auto matrices = answer_of(
      "measures - --delay-column km --link-p 0.5 --matrix delay-routes,reliability,cut-sets",
      links)["matrices"];
  CHECK(matrices["delay_routes"][0] == nlohmann::json::array({nullptr, "b", "b"}));
  CHECK(matrices["reliability"][0] == nlohmann::json::array({1, 0.5, 0.25}));
  CHECK(matrices["cut_sets"].size() == 2);
}

TEST_CASE("measures tell how far a message gets in time, with shared risks") {
  const scratch_folder files;
  const std::string line = "measures - --from a --to c --within 3 --groups " +
                           files.write("g.csv", "group,p,source,target\nduct,0.5,a,b\nduct,,b,c\n");
  const std::string links = "source,target,p,delay\na,b,0.9,1\nb,c,0.8,2\na,c,0.7,4\n";
  const auto answer = answer_of(line + " --min-reach-probability 0.4", links);
  CHECK(answer["reach_probability"].get<double>() == about(0.5 * 0.9 * 0.8));
  CHECK(answer["reliability"].get<double>() == about(1 - 0.3 * (1 - 0.36)));
  CHECK(answer["survivability"]["verdict"] == "failed");
}

TEST_CASE("measures refuses what it cannot read") {
  check_refused(measure_thomas + " --degrade -", "<stdin>:2: there is no link from",
                "event,source,target,p\n1,3,2,0\n");
  check_refused("measures -", "<stdin>:2: ", "source,target,delay\na,b,-1\n");
  check_refused(measure_thomas + " --from 1", "--to");
  check_refused(measure_thomas + " --matrix routes", "delay-routes");
  check_refused("measures classic/bridge.csv --max-delay 3", "--delay-column");
}

} // namespace
} // namespace netrel::test
