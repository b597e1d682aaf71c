#include "cli/command.hpp"

namespace netrel::test {
namespace {

/// Two routes from s to t: one link of capacity 1, and two in series that carry 2. The flow is 3,
/// 2, 1 or 0 with the chances 0.36, 0.36, 0.14 and 0.14.
const std::string two_routes = "source,target,p,capacity\ns,t,0.5,1\ns,a,0.9,2\na,t,0.8,5\n";
const std::string flow_over_two = "flow - --from s --to t";
const std::string flow_over_grid =
    "flow lattice/grid12x12.csv --from 14 --to 131 --link-p 0.6 --link-capacity 1";

TEST_CASE("flow gives the distribution, its figures and its bounds by each exact method") {
  for (const char* method : {"auto", "sweep", "partition"}) {
    const auto answer = answer_of(flow_over_two + " --demand 2 --method " + method, two_routes);
    CHECK(answer["exact"] == true);
    CHECK(answer["max_flow"] == 3);
    CHECK(answer["expected_flow"].get<double>() == about(1.94));
    CHECK(answer["demand_reliability"].get<double>() == about(0.72));
    CHECK(answer["demand_unreliability"].get<double>() == about(0.28));
    CHECK(answer["performance_index"].get<double>() == about(0.79));
    CHECK(answer["upper_bound"].get<double>() == about(2.3));
    CHECK(answer["paths"] == 2);
    REQUIRE(answer["distribution"].size() == 4);
    CHECK(answer["distribution"][1]["probability"].get<double>() == about(0.14));
    CHECK(answer["distribution"][1]["at_least_lower"].get<double>() == about(0.86));
    if (!answer["lower_bound"].is_null()) // it needs the solvers
      CHECK(answer["lower_bound"].get<double>() == about(1.94, 1e-9));
  }
}

TEST_CASE("flow lists the paths, the most reliable first") {
  const auto paths = answer_of(flow_over_two + " --list-paths", two_routes)["path_list"];
  REQUIRE(paths.size() == 2);
  CHECK(paths[0]["nodes"] == nlohmann::json::array({"s", "a", "t"}));
  CHECK(paths[0]["links"] == nlohmann::json::array({1, 2}));
  CHECK(paths[0]["reliability"].get<double>() == about(0.72));
  const outcome ran = run_netrel(flow_over_two + " --list-paths --distribution", two_routes);
  CHECK(ran.out.find("s > a > t") != std::string::npos);
  CHECK(ran.out.find("This or more") != std::string::npos);
}

TEST_CASE("sampled flows are repeatable, and their intervals hold the exact figures") {
  const std::string line = flow_over_two + " --method sampling --samples 4000 --confidence 0.9999";
  const auto answer = answer_of(line + " --threads 1", two_routes);
  CHECK(answer["samples"] == 4000);
  CHECK(answer["expected_flow_lower"].get<double>() < 1.94);
  CHECK(answer["expected_flow_upper"].get<double>() > 1.94);
  CHECK(answer_of(line + " --threads 3", two_routes) == answer);
  CHECK(answer_of(line + " --seed 2", two_routes) != answer);
}

TEST_CASE("flow gives bounds at a goal or a limit") {
  const auto rough = answer_of(flow_over_two + " --method partition --max-events 1", two_routes);
  CHECK(rough["exact"] == false);
  CHECK(rough["expected_flow_lower"].get<double>() < 1.94);
  CHECK(rough["expected_flow_upper"].get<double>() > 1.94);
  CHECK(rough["estimate"].is_null());
  CHECK(answer_of(flow_over_grid + " --max-paths 9 --time-limit 0.2 --precision 1e-6")["stopped"] ==
        "time-limit");
  CHECK(answer_of("flow lattice/grid12x12.csv --from 14 --to 131 --link-p 0.999 --link-capacity 1 "
                  "--max-paths 9 --method partition --precision 0.1")["stopped"] == "tolerance");
}

TEST_CASE("flow estimates where exact is out of reach, and says so") {
  const std::string line = flow_over_grid + " --max-paths 9 --max-events 10 --memory-limit 1M "
                                            "--precision 0.1 --confidence 0.9 --time-limit 0";
  const auto answer = answer_of(line);
  const auto& sampled = answer["estimate"];
  CHECK(answer["stopped"] == "tolerance");
  CHECK(sampled["confidence"] == 0.9);
  CHECK(answer["expected_flow"].get<double>() == about(sampled["expected_flow"].get<double>()));
  CHECK(answer["expected_flow_lower"] < sampled["expected_flow_lower"]);
  CHECK(answer["expected_flow_upper"] > sampled["expected_flow_upper"]);
  CHECK(answer["distribution"][1]["estimate"].contains("at_least"));
  const std::string text = run_netrel(line + " --seed 2").out;
  for (const char* words : {" +/- ", "(certainly ", "90% confidence"})
    CHECK(text.find(words) != std::string::npos);
}

TEST_CASE("flow takes shared risks") {
  const scratch_folder folder;
  const std::string groups =
      folder.write("groups.csv", "group,p,source,target\nduct,0.5,s,t\nduct,0.5,s,a\n");
  const auto answer = answer_of(flow_over_two + " --groups " + groups, two_routes);
  CHECK(answer["expected_flow"].get<double>() == about(0.97));
  CHECK(answer["upper_bound"].get<double>() == about(1.15));
  CHECK(answer["lower_bound"].is_null());
}

TEST_CASE("flow refuses what it cannot answer") {
  check_refused(flow_over_two, "capacit", "source,target,p\ns,t,0.5\n");
  check_refused(flow_over_two, "<stdin>:2: ", "source,target,p,capacity\ns,t,0.5,-1\n");
  check_refused(flow_over_two, "unbounded", "source,target,p,capacity\ns,t,0.5,inf\n");
  check_refused(flow_over_two + " --demand 0", "demand", two_routes);
  check_refused(flow_over_two + " --max-hops 1", "hop limit", two_routes);
  check_refused(flow_over_two + " --samples 5", "does not apply", two_routes);
  check_refused("flow - --all-terminals", "two-terminal", two_routes);
}

TEST_CASE("large output counts towards the memory limit") {
  for (const char* line :
       {"generate complete --nodes 3000", "measures lattice/grid100x6.csv --matrix incidence",
        "flow lattice/complete12.csv --from 1 --to 2 --link-p 0.9 --link-capacity 1 "
        "--list-paths"}) {
    const outcome ran = run_netrel(line + std::string(" --memory-limit 5M"));
    INFO(line, ": ", ran.err);
    CHECK(ran.status == 1);
    CHECK(ran.out.empty());
    CHECK(ran.err.find("memory limit") != std::string::npos);
  }
}

} // namespace
} // namespace netrel::test
