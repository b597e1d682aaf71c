#include "cli/command.hpp"

namespace netrel::test {
namespace {

std::string fraction_of(const std::string& line, const std::string& input = {}) {
  return answer_of("reliability " + line + " --scalar rational", input)["fraction"];
}

TEST_CASE("the bridge has Dotson's reliability in every scalar") {
  for (const std::string scalar : {"long-double", "double", "rational"}) {
    const auto answer =
        answer_of("reliability classic/bridge.csv --from s --to t --scalar " + scalar);
    CHECK(answer["exact"] == true);
    for (const char* key : {"reliability", "lower", "upper"})
      CHECK(answer[key].get<double>() == about(0.97848));
    for (const char* key : {"unreliability", "unreliability_lower", "unreliability_upper"})
      CHECK(answer[key].get<double>() == about(0.02152));
  }
  CHECK(fraction_of("classic/bridge.csv --from s --to t") == "12231/12500");
}

TEST_CASE("each classic method has it too, and counts its work") {
  const std::string bridge = "classic/bridge.csv --from s --to t --method ";
  for (const std::string method :
       {"factoring", "reduce-partition", "enumeration", "probable-states", "disjoint-products",
        "inclusion-exclusion", "inclusion-exclusion --over cuts"})
    CHECK(fraction_of(bridge + method) == "12231/12500");
  CHECK(answer_of("reliability " + bridge + "disjoint-products")["sets"] == 4);
  const auto cut_short = answer_of("reliability " + bridge + "probable-states --max-states 1");
  CHECK(cut_short["states"] == 1);
  CHECK(cut_short["lower"].get<double>() == about(0.59049));
}

TEST_CASE("the readable answer has nines and downtime") {
  const std::string text = run_netrel("reliability - --from a --to b", "a,b,0.99999\n").out;
  CHECK(text.starts_with("Question       a reaches b\n"
                         "Reliability    0.99999\n"
                         "Unreliability  1e-05\n"
                         "Nines          5\n"
                         "Downtime       5.26 minutes a year\n"));
}

TEST_CASE("each question's flags ask that question") {
  const std::string star = "a,h,1/2\nb,h,1/3\nc,h,1/5\nd,h,1/7\n";
  CHECK(fraction_of("- --from a --to b", star) == "1/6");
  CHECK(fraction_of("- --from a --to b,c", star) == "1/30");
  CHECK(fraction_of("- --from a --to b --to c", star) == "1/30");
  CHECK(fraction_of("- --from-any a,b --to-any c,d", star) == "22/105");
  CHECK(fraction_of("- --from a --to-any c,d", star) == "11/70");
  CHECK(fraction_of("- --terminals b,c,d", star) == "1/105");
  CHECK(fraction_of("- --all-terminals", star) == "1/210");
  CHECK(fraction_of("- --from a --to a --node-p 0.9", star) == "9/10");
  CHECK(fraction_of("- --from a --to b --directed", star) == "0");
  CHECK(fraction_of("- --from a --to b --max-hops 1", star) == "0");
  CHECK(fraction_of("- --from \"Washington, DC\" --to -1", "\"Washington, DC\",-1,.5\n") == "1/2");
}

TEST_CASE("tables of nodes and of shared risks reach the answer") {
  const scratch_folder files;
  const std::string path = "a,b,1\nb,c,1\n";
  CHECK(fraction_of("- --from a --to c --nodes " + files.write("n.csv", "node,q\nb,0.25\n"),
                    path) == "3/4");
  CHECK(fraction_of("- --from a --to c --groups " +
                        files.write("g.csv", "group,p,source,target\nduct,0.5,a,b\nduct,,c,b\n"),
                    path) == "1/2");
}

TEST_CASE("tiny values survive") {
  const std::string links = "source,target,q\na,b,1e-200\na,b,1e-200\n";
  const outcome ran = run_netrel("reliability - --all-terminals --scalar rational --json", links);
  CHECK(ran.out.find("\"unreliability\": 1e-400,") != std::string::npos);
  CHECK(ran.out.find("\"lower\": 0." + std::string(40, '9') + ", \"upper\": 1,") !=
        std::string::npos);
  CHECK(run_netrel("reliability - --all-terminals", links).out.find("1 - 1e-400") !=
        std::string::npos);
  CHECK(answer_of("reliability - --all-terminals",
                  "a,b,0.999999999999999999999999999999\n")["unreliability"]
            .get<double>() == about(1e-30));
}

TEST_CASE("printed bounds are rounded outward") {
  const std::string json =
      run_netrel("reliability - --all-terminals --scalar rational --json", "a,b,2/3\n").out;
  CHECK(json.find("\"lower\": 0." + std::string(40, '6') + ",") != std::string::npos);
  CHECK(json.find("\"unreliability_upper\": 0." + std::string(39, '3') + "4,") !=
        std::string::npos);
}

std::string links_too_wide_to_solve() {
  std::string links;
  for (int from = 0; from < 512; ++from) // a hypercube
    for (int bit = 1; bit < 512; bit *= 2)
      if ((from & bit) == 0)
        links += std::to_string(from) + ',' + std::to_string(from | bit) + ",0.5\n";
  return links;
}

TEST_CASE("a limit or Ctrl-C gives bounds, which are an answer") {
  const auto timed =
      answer_of("reliability - --from 0 --to 511 --time-limit 0.2", links_too_wide_to_solve());
  CHECK(timed["exact"] == false);
  CHECK(timed["lower"] < timed["upper"]);

  const running_command endless("reliability - --from 0 --to 511 --time-limit 0 --json",
                                links_too_wide_to_solve());
  endless.interrupt();
  const outcome ran = endless.finish();
  REQUIRE(ran.status == 0);
  CHECK(nlohmann::json::parse(ran.out)["stopped"] == "requested");
}

TEST_CASE("bad input and usage exit with 2 and name the cause") {
  const std::string bridge = "reliability classic/bridge.csv ";
  check_refused("reliability untidy/above-one.csv --from s --to t", "above-one.csv:3: column 'p'");
  check_refused("reliability untidy/missing-value.csv --from s --to t", "missing-value.csv:3");
  check_refused("reliability absent.csv --all-terminals", "absent.csv: cannot open");
  check_refused("reliability - --all-terminals", "--link-p", "source,target\na,b\n");
  check_refused("reliability - --from Pariss --to Rome", "nearest: 'Paris'", "Paris,Rome,1\n");
  check_refused(bridge, "ask one question");
  check_refused(bridge + "--from s", "--to");
  check_refused(bridge + "--from s,a --to t", "--from-any");
  check_refused(bridge + "--from s --to t --all-terminals", "ask one question");
  for (const std::string flags :
       {"--link-p nan", "--node-p 1.5", "--scalar float", "--method magic", "--threads -1",
        "--max-hops 1.5", "--time-limit soon", "--tolerance -1", "--memory-limit lots",
        "--format xls", "--no-such-flag", "--link-p 1 --link-p 0"})
    check_refused(bridge + "--all-terminals " += flags, flags.substr(0, flags.find(' ')));
  check_refused("reliable", "reliability");
  check_refused("", "Usage");
}

TEST_CASE("help lists the verbs, and each verb has its own") {
  const outcome overview = run_netrel("--help");
  CHECK(overview.status == 0);
  for (const std::string verb : {"reliability", "info", "convert"}) {
    CHECK(overview.out.find("  " + verb + ' ') != std::string::npos);
    CHECK(run_netrel(verb + " --help").out.find("Usage: netrel " + verb) != std::string::npos);
  }
  CHECK(run_netrel("--version").out.starts_with("netrel 1."));
}

} // namespace
} // namespace netrel::test
