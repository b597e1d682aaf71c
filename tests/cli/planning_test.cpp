#include "command.hpp"

#include <cstddef>
#include <string>
#include <vector>

namespace netrel::test {
namespace {

const std::string town_scenarios = " --scenarios planning/town.scenarios.csv";
const std::string town_with_nodes = "planning/town.csv --nodes planning/town.nodes.csv";
const std::string town_design = " --candidates planning/town.candidates.csv";
const std::string bridge_over = "classic/bridge.csv --from s --to t --link-p 0.9 --scenarios -";

// The town's figures are from enumeration.
TEST_CASE("reliability, importance and supply give the weighted answer over scenarios") {
  const auto found = answer_of("reliability planning/town.csv --all-terminals" + town_scenarios);
  CHECK(found["unreliability"].get<double>() == about(0.47827343377, 1e-10));
  CHECK(found["scenarios"][1]["scenario"] == "flood");
  CHECK(found["scenarios"][1]["unreliability"].get<double>() == about(0.90356338, 1e-10));
  CHECK(found["scenarios"][1]["share"].get<double>() ==
        about(0.07 * 0.90356338 / 0.47827343377, 1e-10));
  CHECK(found["percentiles"][2]["unreliability"] == found["scenarios"][1]["unreliability"]);

  const auto rated = answer_of("importance planning/town.csv --all-terminals" + town_scenarios);
  CHECK(rated["unreliability"].get<double>() == about(0.47827343377, 1e-10));
  CHECK(rated["nodes"][0]["birnbaum"].get<double>() == about(1 - 0.47827343377, 1e-10));

  const auto served = answer_of("supply " + town_with_nodes + town_scenarios + " --loss 125");
  CHECK(served["unserved_demand"].get<double>() == about(7.082302387655, 1e-10));
  CHECK(served["scenarios"][0]["unserved_demand"].get<double>() == about(4.20368293715, 1e-10));
  CHECK(served["losses"][0]["exact"] == true);
}

TEST_CASE("with rates the answer is a year's") {
  const auto found =
      answer_of("reliability " + bridge_over, "source,target,calm,cut\nrate,,2,0.5\ns,,,0\n");
  CHECK(found["per_year"] == true);
  CHECK(found["unreliability"].get<double>() == about(2 * 0.02152 + 0.5));
  CHECK(found["per_event"]["unreliability"].get<double>() == about((2 * 0.02152 + 0.5) / 2.5));
  CHECK(!found.contains("reliability"));
}

TEST_CASE("design proves the town's best plans") {
  const auto best = answer_of("design planning/town.csv --all-terminals --budget 6" + town_design);
  CHECK(best["status"] == "optimal");
  CHECK(best["unreliability"].get<double>() == about(0.049316148379, 1e-10));
  CHECK(best["ranking"].size() == 6);

  const std::string supply = "design " + town_with_nodes + town_design + " --supply";
  const auto served = answer_of(supply + " --budget 6");
  CHECK(served["before"].get<double>() == about(4.20368293715, 1e-10));
  CHECK(served["unserved_demand"].get<double>() == about(0.864789593092115, 1e-10));
  CHECK(answer_of(supply + " --target 0.865")["plan"] == served["plan"]);
  CHECK(answer_of(supply + " --target 0.01")["status"] == "infeasible");
  CHECK(answer_of(supply + town_scenarios)["before"].get<double>() == about(7.082302387655, 1e-10));
}

TEST_CASE("a design with no time gives no midpoint as a value, and no advice") {
  std::vector<std::string> nodes{"dam",  "mill", "market", "school",
                                 "hill", "farm", "well",   "docks"};
  while (nodes.size() < 40)
    nodes.push_back(std::to_string(nodes.size()));
  std::string mesh = "source,target,p\n";
  for (std::size_t a = 0; a < nodes.size(); ++a)
    for (std::size_t b = 0; b < a; ++b)
      mesh += nodes[a] + ',' + nodes[b] + ",0.1\n";
  const std::string design =
      "design - --all-terminals --budget 6 --time-limit 1e-9" + town_design + town_scenarios;
  const auto found = answer_of(design, mesh);
  CHECK(found["before"].is_null());
  CHECK(found["ranking"][0]["gain"].is_null());
  CHECK(run_netrel(design, mesh).out.find("No gain could be told from zero") != std::string::npos);
}

TEST_CASE("a report shows the scenarios and the plan, with names as text") {
  const outcome ran = run_netrel(
      "report planning/town.csv --all-terminals --budget 6 -o - --scenarios -" + town_design,
      "scenario,source,target,p\n<b>,dam,mill,0.1\n");
  REQUIRE(ran.status == 0);
  for (const char* part :
       {"The scenarios that matter", "&lt;b&gt;", "Proposed links", "class=\"proposed\""})
    CHECK(ran.out.find(part) != std::string::npos);
}

TEST_CASE("bad scenarios and candidates are refused with their place") {
  const std::string header = "scenario,weight,source,target,p\n";
  check_refused("reliability " + bridge_over, "<stdin>:2: there is no node",
                header + "x,1,s,u,0.5\n");
  check_refused("reliability " + bridge_over, "add up to 0.5", header + "x,0.5,s,,0.5\n");
  check_refused("reliability " + bridge_over + " --method decomposition",
                "--scenarios does not apply");
  check_refused("importance " + bridge_over + " --cuts 3", "--cuts", header + "x,1,s,,0.5\n");
  const std::string design = "design planning/town.csv --all-terminals --budget 1";
  check_refused(design, "--candidates");
  check_refused(design + " --candidates -",
                "<stdin>:3:", "source,target,p,cost\ndam,farm,1,1\ndam,frm,1,1\n");
  check_refused(design + " --within 5", "no positions");
  check_refused(design + town_design + " --supply", "not both");
}

} // namespace
} // namespace netrel::test
