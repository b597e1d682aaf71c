#include "cli/command.hpp"

#include <string>

namespace netrel::test {
namespace {

const std::string invest_b =
    "invest classic/jansen-b.csv --nodes classic/jansen-b.nodes.csv --from s --to t ";

#ifdef NETREL_HAS_INVEST

TEST_CASE("invest prints a plan, with the figures before and after") {
  const std::string line = invest_b + "--model capacity --budget 2000 --capacity-cost 1";
  const auto plan = answer_of(line);
  CHECK(plan["status"] == "optimal");
  CHECK(plan["cost"] == 2000);
  CHECK(plan["before"]["lower_bound"].get<double>() == about(343.885634375));
  CHECK(plan["lower_bound"].get<double>() == about(1343.885634375));
  REQUIRE(plan["links"].size() == 1);
  CHECK(plan["links"][0]["source"] == "4");
  CHECK(plan["links"][0]["added_capacity"] == 2000);
  CHECK(run_netrel(line).out.find("optimal, and proved so") != std::string::npos);

  const auto perfect = answer_of(invest_b + "--model perfect-path --budget 1999 --step-cost 400");
  CHECK(perfect["status"] == "infeasible");
  CHECK(perfect["budget_needed"] == 2000);
}

TEST_CASE("invest takes capacities in bits a second, and links that are not yet built") {
  const auto flow_for = [](const std::string& flags, const std::string& table) {
    const auto plan = answer_of("invest - --from s --to t --model capacity " + flags, table);
    CHECK(plan["status"] == "optimal");
    return plan["lower_bound"].get<double>();
  };
  const std::string chain =
      "source,target,p,capacity,capacity_cost\ns,a,0.9,4e9,inf\na,t,0.9,0,1\n";
  const std::string unbuilt = "source,target,p,capacity\ns,t,0.9,0\n";
  CHECK(flow_for("--budget 1e9", chain) == about(8.1e8));
  CHECK(flow_for("--budget 2e9", chain) == about(1.62e9));
  CHECK(flow_for("--budget 1e9 --capacity-cost 1", unbuilt) == about(9e8));
  CHECK(flow_for("--budget 5000 --capacity-cost 1e-6 --max-capacity 1e12", unbuilt) ==
        about(4.5e9));
  CHECK(flow_for("--budget 25e9 --capacity-cost 1 --capacity-step 1e10", unbuilt) == about(1.8e10));
}

TEST_CASE("a frontier runs from the most flow to the greatest reliability") {
  const auto points =
      answer_of("invest - --from s --to t --model frontier --points 3 --budget 200 --step-cost 100 "
                "--capacity-cost 50",
                "source,target,p,capacity\ns,t,0.8,10\ns,t,0.5,100\n")["frontier"];
  REQUIRE(points.size() == 3);
  CHECK(points[0]["lower_bound"].get<double>() == about(78, 1e-7));
  CHECK(points[2]["unreliability"] == 0);
}

TEST_CASE("invest says what a model lacks") {
  check_refused(invest_b + "--model capacity --budget 5", "--capacity-cost");
  check_refused(invest_b + "--step-cost 1", "--budget is required");
  check_refused(invest_b + "--budget -1 --step-cost 1", "zero or more");
  check_refused(invest_b + "--budget 1 --step-cost 1 --model best", "flomax");
  check_refused(invest_b + "--budget 1 --step-cost 1 --max-hops 3 --model survivability",
                "hop limit");
}

TEST_CASE("Ctrl-C leaves invest with a plan within the budget") {
  const running_command command(
      "invest lattice/grid12x12.csv --from 1 --to 144 --link-p 0.9 --link-capacity 1 --model "
      "capacity --budget 50 --capacity-cost 1 --capacity-step 0.7 --time-limit 0 --json");
  command.interrupt();
  const outcome ran = command.finish();
  REQUIRE(ran.status == 0);
  const auto plan = nlohmann::json::parse(ran.out);
  CHECK(plan["stopped"] == "requested");
  CHECK(plan["cost"] <= 50);
}

#else

TEST_CASE("without the solvers, invest says what to install") {
  const outcome ran = run_netrel(invest_b + "--budget 1 --step-cost 1");
  CHECK(ran.status == 1);
  CHECK(ran.err.find("coinor-libcbc-dev") != std::string::npos);
}

#endif

} // namespace
} // namespace netrel::test
