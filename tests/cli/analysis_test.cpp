#include "cli/command.hpp"

#include <cmath>

namespace netrel::test {
namespace {

TEST_CASE("importance lists every element in the file's order, and the likeliest cuts") {
  const auto answer = answer_of("importance classic/bridge.csv --from s --to t --cuts 3");
  CHECK(answer["links"].size() == 5);
  CHECK(answer["links"][2]["source"] == "a");
  CHECK(answer["links"][2]["birnbaum"].get<double>() == about(0.0162));
  CHECK(answer["nodes"][0]["birnbaum"].get<double>() == about(0.97848));
  CHECK(answer["nodes"][1]["birnbaum"].get<double>() == about(0.97848 - 0.81));
  CHECK(answer["cuts"][1]["probability"].get<double>() == about(0.01));
  CHECK(answer["cuts"][2]["links"].size() == 3);

  const auto grouped =
      answer_of("importance classic/bridge.csv --from s --to t --groups classic/bridge.groups.csv");
  CHECK(grouped["groups"][0]["birnbaum"].get<double>() == about(0.97848 - 0.729));
  check_refused("importance classic/bridge.csv --from s --to t --index luck", "--index");
}

TEST_CASE("the Jain-Gopal index rates the bridge's middle link below the others") {
  const auto links =
      answer_of("importance classic/bridge.csv --from s --to t --index jain-gopal")["links"];
  CHECK(links[0]["jain_gopal"] == links[4]["jain_gopal"]);
  CHECK(links[2]["jain_gopal"] < links[0]["jain_gopal"]);
}

TEST_CASE("polynomial gives its counts as text") {
  CHECK(answer_of("polynomial classic/bridge.csv --from s --to t")["counts"] ==
        nlohmann::json{"0", "0", "2", "8", "5", "1"});
}

TEST_CASE("pairs gives the matrix, its average and the worst") {
  const auto answer = answer_of("pairs classic/complete4.csv --worst 2");
  CHECK(answer["average"].get<double>() == about(0.997848));
  CHECK(answer["matrix"][0][0] == 1);
  CHECK(answer["worst"].size() == 2);
  CHECK(answer_of("pairs classic/bridge.csv --from s")["worst"][0]["target"] == "t");
  CHECK(answer_of("pairs classic/complete4.csv --samples 4")["average"].get<double>() ==
        about(0.997848));
}

TEST_CASE("sweeps and outages come from one compiled model") {
  const std::string bridge = "reliability classic/bridge.csv --from s --to t";
  const auto answer =
      answer_of(bridge + " --mttr 100 --outages --sweep-p 0.5,0.9 --sweep-time 900");
  CHECK(answer["failure_frequency"].get<double>() == about(0.000441));
  CHECK(answer["mean_outage"].get<double>() == about(0.02152 / 0.000441));
  CHECK(answer["sweep_p"][0]["reliability"].get<double>() == about(0.5));
  const double p = std::exp(-1.0);
  CHECK(answer["sweep_time"][0]["reliability"].get<double>() ==
        about(p * p * (2 + p * (2 + p * (2 * p - 5)))));
  check_refused(bridge + " --outages", "bridge.csv:2");
  check_refused(bridge + " --sweep-p 0.5,2", "--sweep-p");
}

} // namespace
} // namespace netrel::test
