#include "cli/command.hpp"

#include <doctest/doctest.h>

#include <string>

using netrel::test::about;
using netrel::test::answer_of;
using netrel::test::check_refused;
using netrel::test::run_netrel;

namespace {
constexpr const char* town_supply = "supply planning/town.csv --nodes planning/town.nodes.csv";
} // namespace

TEST_CASE("supply tells who is cut off, how bad it gets, and what matters") {
  const auto found = answer_of(std::string(town_supply) + " --loss 5,30,70 --importance");
  CHECK(found["exact"] == true);
  CHECK(found["total_demand"] == 125);
  CHECK(found["unserved_demand"].get<double>() == about(4.20368293715));
  CHECK(found["unserved_share"].get<double>() == about(4.20368293715 / 125));
  CHECK(found["nodes"][5]["id"] == "farm");
  CHECK(found["nodes"][5]["unreliability"].get<double>() == about(0.123295949785));
  CHECK(found["losses"][0]["probability"].get<double>() == about(0.179958816775));
  CHECK(found["losses"][2]["probability"].get<double>() == about(0.02172132539875));
  CHECK(found["links"][0]["birnbaum"].get<double>() == about(5.859798603));
  CHECK(run_netrel(town_supply).out.find("connectivity alone") != std::string::npos);
}

TEST_CASE("supply counts each node as 1 where there are no demands, and gives outages") {
  const auto found =
      answer_of("supply - --sources a --outages", "source,target,mtbf,mttr\na,b,8762,4\n");
  CHECK(found["total_demand"] == 2);
  CHECK(found["nodes"][1]["outage_frequency"].get<double>() == about(1));
  CHECK(found["nodes"][1]["outage_hours"].get<double>() == about(4));
  CHECK(found["saifi"].get<double>() == about(0.5));
  CHECK(found["saidi"].get<double>() == about(2));
  CHECK(found["caidi"].get<double>() == about(4));
  CHECK(found["not_supplied"].get<double>() == about(4));
}

TEST_CASE("supply and pairs estimate what is too wide for the limits") {
  const std::string grid = " lattice/grid12x12.csv --link-p 0.7 --memory-limit 1M --precision 0.05";
  const auto served = answer_of("supply" + grid + " --sources 1");
  CHECK(served["exact"] == false);
  CHECK(served["stopped"] == "tolerance");
  const double share = served["unserved_demand"].get<double>() / 143;
  CHECK(served["unserved_demand_lower"] <= served["unserved_demand"]);
  CHECK(served["estimate"]["standard_error"].get<double>() / 143 < 0.03 * share);
  const auto row = answer_of("pairs" + grid + " --from 1");
  CHECK(row["average_unreliability"].get<double>() == about(share, 0.1));
  CHECK(row["worst"][0]["margin"] < 0.03);
}

TEST_CASE("supply refuses what it cannot answer, and says where") {
  check_refused("supply classic/bridge.csv", "bridge.csv: the network has no source");
  check_refused(std::string(town_supply) + " --sources dam,nowhere", "nowhere");
  check_refused(std::string(town_supply) + " --demand-column people", "people");
  check_refused(std::string(town_supply) + " --loss 5,lots", "--loss");
  check_refused(std::string(town_supply) + " --loss=-5", "zero or more");
  check_refused(std::string(town_supply) + " --outages", "town.csv:2");
  check_refused(std::string(town_supply) + " --mttr 4", "--mttr needs --outages");
  check_refused("supply planning/town.csv --nodes -", ":3",
                "node,demand,supply\ndam,0,1\nmill,x,0\n");
}

TEST_CASE("a report on supply has the risks and the loss curve") {
  const auto page =
      run_netrel("report planning/town.csv --nodes planning/town.nodes.csv --supply -o -");
  REQUIRE(page.status == 0);
  for (const char* part : {"<b>3.36%</b>", "Chance cut off&#9;0.1233", "id=\"losses\""})
    CHECK(page.out.find(part) != std::string::npos);
  check_refused("report planning/town.csv --supply --all-terminals -o -", "not both");
}
