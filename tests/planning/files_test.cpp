#include "support/oracle.hpp"
#include "support/scratch.hpp"

#include <netrel/io/candidates.hpp>
#include <netrel/io/scenarios.hpp>

#include <doctest/doctest.h>

#include <cmath>
#include <string>
#include <vector>

namespace netrel::test::plans {
namespace {

/// Links 0 and 1 are parallel, and link 3 leads one way.
io::network small_network() {
  io::network net = io::parse_link_table(
      {"net", "source,target,p,directed\na,b,0.9,0\nb,a,0.8,0\nb,c,0.9,0\nc,d,0.9,1\n"});
  io::add_node_table(net, {"nodes", "node,lon,lat\na,0,60\nb,1,60\nc,1,61\nd,179.9,0\n"});
  io::add_group_table(net, {"groups", "group,p,source,target\nduct,0.99,b,c\n"});
  return net;
}

/// As in `calm 0.9; flood 0.1 L2=0.5 N0=0`.
std::string scenarios_in(const io::scenario_table<double>& table) {
  std::string text;
  scenario<double> one;
  for (std::size_t i = 0; i < table.scenarios.size(); ++i) {
    text += (i == 0 ? "" : "; ") + table.names[i] + ' ' +
            io::format_number(table.scenarios.weight(i), 6);
    table.scenarios.load(i, one);
    for (const auto& [mark, list] :
         {std::pair(" L", &one.links), {" N", &one.nodes}, {" G", &one.groups}})
      for (const auto& [index, chance] : *list)
        text += mark + std::to_string(index) + '=' + io::format_number(chance.p, 6);
  }
  return text;
}

std::string scenarios_in(const std::string& text, const io::scenario_settings& settings = {}) {
  try {
    const auto table = io::parse_scenarios<double>(small_network(), {"file", text}, settings);
    return scenarios_in(table) +
           (table.warnings.empty() ? "" : " ! " + table.warnings.begin()->kind);
  } catch (const file_error& fault) {
    return fault.what();
  }
}

TEST_CASE("both layouts give the same scenarios, in the file's order") {
  const std::string wanted = "storm 0.25 L2=0.5 N0=0; calm 0.75";
  CHECK(scenarios_in(
            "scenario,weight,source,target,p\nstorm,0.25,c,b,0.5\ncalm,0.75,,,\nstorm,,a,,0\n") ==
        wanted);
  CHECK(scenarios_in("Event;Weight (%);From;To;q\nstorm;25;b;c;0,5\nstorm;25;a;;1\ncalm;75\n") ==
        wanted);
  CHECK(scenarios_in("source,target,storm,calm\nweight,,0.25,0.75\nb,c,0.5,\na,,0,NA\n") == wanted);
  CHECK(scenarios_in("scenario,node,p\nx,d,0.5\n") == "x 1 N3=0.5");
  CHECK(scenarios_in("scenario,source,target,group,p\nx,,,duct,0.5\ny,c,d,,1\n") ==
        "x 0.5 G0=0.5; y 0.5 L3=1");
}

TEST_CASE("a row names all parallel links, unless there is one for each") {
  CHECK(scenarios_in("scenario,source,target,p\nx,a,b,0.5\ny,a,b,0.1\ny,b,a,0.2\n") ==
        "x 0.5 L0=0.5 L1=0.5; y 0.5 L0=0.1 L1=0.2");
  CHECK(scenarios_in("source,target,x,y\na,b,0.1,\na,b,,0.2\n") == "x 0.5 L0=0.1; y 0.5 L1=0.2");
}

TEST_CASE("a row names a candidate where the network has no such link") {
  CHECK(scenarios_in("source,target,x\nd,a,0.5\nb,c,0.2\n", {{{0, 1, 2}, {0, 0, 3}}}) ==
        "x 1 L5=0.5 L2=0.2");
}

TEST_CASE("rates need not add up to 1, and fractions stay exact") {
  const auto table = io::parse_scenarios<rational>(
      small_network(), {"file", "scenario,rate,source,target,p\nx,2,b,c,0.1\ny,0.1,,,\n"});
  CHECK(table.scenarios.total_rate() == rational(21, 10));
  CHECK(table.scenarios.weight(1) == rational(1, 21));
}

TEST_CASE("a bad table of scenarios is refused with its place, and a doubtful one warned of") {
  const std::string header = "scenario,weight,source,target,p\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {header + "x,0.5,b,c,0.5\ny,0.4,,,\n", "file:3: the weights of the scenarios add up to 0.9,"},
      {header + "x,1,b,e,0.5\n", "file:2: there is no node"},
      {header + "x,1,d,c,0.5\n", "file:2: there is no link from"},
      {header + "x,1,b,c,1.5\n", "file:2: column"},
      {header + "x,1,b,c,\n", "file:2: the row has no probability"},
      {header + "x,1,,,0.5\n", "file:2: the row has a probability"},
      {header + "x,1,,c,0.5\n", "file:2: the row has a target"},
      {header + "x,1,b,c,0.5\nx,0.5,a,,1\n", "on line 2"},
      {header + "x,1,b,c,0.5\nx,1,c,b,0.6\n", "file:3: scenario"},
      {header + "x,1,b,c,0.5\ny,,a,,1\n", "has no weight"},
      {header + "x,-1,b,c,0.5\n", "is negative"},
      {header, "no scenario"},
      {"scenario,rate (1/h),source,target,p\nx,1,b,c,0.5\n", "events a year"},
      {"run,source,target,p\n1,b,c,0.5\n", "no column is headed scenario"},
      {"scenario,return period,source,target,p\nx,100,b,c,0.5\n", "! scenario-weights"},
      {"scenario,source,target,p\nx,b,c,0.5\nX,a,,0.5\n", "! scenario-spelling"},
      {"source,target,directed,x\nb,c,0,0.5\n", "x 1 L2=0.5 ! scenario-column"}};
  for (const auto& [text, words] : cases) {
    const std::string found = scenarios_in(text);
    INFO(found);
    CHECK(found.find(words) != std::string::npos);
  }
}

TEST_CASE(
    "a file in many blocks, with its scenarios mixed and on disk, reads as a whole one does") {
  std::string text = "# from a hazard tool\r\nscenario,source,target,p\r\n";
  for (const std::string ends : {"b,c", "a,", "c,d"})
    for (int i = 0; i < 100; ++i)
      text +=
          "\"run, " + std::to_string(i) + "\"," + ends + ",0." + std::to_string(100 + i) + "\r\n";
  const scratch_folder folder;
  const io::scenario_settings tight{.most_bytes = 1000};
  const auto whole = io::parse_scenarios<double>(small_network(), io::decode_text("file", text));
  CHECK(whole.scenarios.size() == 100);
  CHECK(scenarios_in(io::read_scenarios<double>(small_network(), folder.write("many.csv", text),
                                                tight)) == scenarios_in(whole));
  CHECK(scenarios_in(text + "late,b,e,0.5\n", tight).starts_with("file:303: there is no node"));
}

TEST_CASE("candidates take their figures from the file, and else from the settings") {
  const auto read = [](const std::string& text, const io::candidate_settings& settings = {}) {
    return io::parse_candidates<double>(small_network(), {"file", text}, settings);
  };
  const auto table = read("source,target,p,cost,directed,groups\nd,a,0.75,2.5,1,duct\na,c,1,0,0,\n",
                          {.links = {.link_p = "0.5"}});
  REQUIRE(table.candidates.size() == 2);
  const auto& first = table.candidates.front();
  CHECK((first.source == 3 && first.target == 0 && first.directed == true));
  CHECK(
      (first.chance.p == 0.75 && first.cost == 2.5 && first.groups == std::vector<std::size_t>{0}));
  CHECK(table.links.back().index == 5);
  CHECK(table.warnings.empty());

  const auto priced =
      read("source,target,length (m)\na,c,1500\n", {.cost_per_km = 2, .links = {.link_p = "0.5"}});
  CHECK((priced.candidates.front().cost == 3 && priced.candidates.front().chance.p == 0.5));
  CHECK(read("source,target,p\na,c,0.9\n").warnings.begin()->kind == "candidate-cost");
  for (const char* rows : {"a,e,0.9,1\n", "a,c,,1\n", "a,c,0.9,\n", "a,c,0.9,-1\n"}) {
    try {
      (void)read("source,target,p,cost\nd,a,0.9,1\n" + std::string(rows));
      FAIL("accepted ", rows);
    } catch (const file_error& fault) {
      CHECK(fault.line() == 3);
    }
  }
  CHECK_THROWS_AS((void)read("source,target,cost\na,c,1\n"), file_error);
  CHECK_THROWS_AS((void)read("source,target,p,cost per km\na,c,0.9,1\n"), file_error);
}

TEST_CASE("costs may carry the sign of one currency") {
  const auto costs_in = [](const std::string& first, const std::string& second) {
    const std::string text = "source;target;p;cost\nd;a;0.9;" + first + "\na;c;0.9;" + second;
    const auto read = io::parse_candidates<double>(small_network(), {"file", text}).candidates;
    return std::vector{read.at(0).cost, read.at(1).cost};
  };
  const std::string euro = "\xE2\x82\xAC";
  CHECK(costs_in("$1,200", "$ 2.50") == std::vector{1200.0, 2.5});
  CHECK(costs_in("$3", "4") == std::vector{3.0, 4.0});
  CHECK(costs_in("1.200 " + euro, "2.500,50\xC2\xA0" + euro) == std::vector{1200.0, 2500.5});
  CHECK_THROWS_WITH(costs_in("$3", euro + "4"), doctest::Contains("file:3: column 'cost'"));
  CHECK_THROWS_WITH(costs_in(euro + "1.200", euro + "4"), doctest::Contains("thousands"));
  CHECK_THROWS_WITH(costs_in("$3", "$-4"), doctest::Contains("negative"));
  CHECK_THROWS_WITH(costs_in("$3", "$"), doctest::Contains("no finite cost"));
}

TEST_CASE("candidates by distance are the near pairs without a link, priced by the km") {
  const io::candidate_settings settings{.cost_per_km = 10,
                                        .links = {.failure_rate_per_km = "0.001"}};
  const auto table = io::candidates_within<double>(small_network(), 130, settings);
  REQUIRE(table.candidates.size() == 1);
  const double km = 123.94; // by the spherical law of cosines
  CHECK(table.candidates.front().cost == doctest::Approx(10 * km).epsilon(1e-4));
  CHECK(table.candidates.front().chance.p == doctest::Approx(std::exp(-km / 1000)).epsilon(1e-4));
  CHECK(io::candidates_within<double>(small_network(), 2e4, settings).candidates.size() == 3);
  CHECK_THROWS_AS((void)io::candidates_within<double>(small_network(), 120, settings), input_error);
}

} // namespace
} // namespace netrel::test::plans
