#include "cli/command.hpp"

namespace netrel::test {
namespace {

TEST_CASE("each partition method is the one that its name says") {
  const auto events_of = [](const std::string& method) {
    const auto answer =
        answer_of("reliability classic/radio9.csv --from 1 --to 2 --method " + method);
    CHECK(method.starts_with(answer["method"].get<std::string>()));
    CHECK(answer["reliability"].get<double>() == about(0.9313311125026298));
    return answer["success_events"].dump() + " " + answer["failure_events"].dump();
  };
  CHECK(events_of("ela") == "11 27");
  CHECK(events_of("ela2") == "14 19");
  CHECK(events_of("ela2 --cut-choice first") == "23 36");
  CHECK(events_of("cutpath --order fifo --path-search one-way") == "11 19");
  CHECK(events_of("dotson") == "11 27");
  CHECK(events_of("dotson-cuts") != "11 27");
  CHECK(events_of("ela --loop-control anti-pingpong") == "11 27");
  CHECK(events_of("ela --loop-control anti-pingpong --path-search one-way") == "11 27");
  CHECK(answer_of("reliability classic/bridge.csv --from s --to t --method quick-bound")["lower"]
            .get<double>() == about(0.9639));
}

TEST_CASE("a truncated partition gives bounds and a trace") {
  const auto answer = answer_of("reliability classic/radio34.csv --from 25 --to 20 --method "
                                "ela-dual --max-events 64 --trace");
  CHECK(answer["method"] == "ela-dual");
  CHECK(answer["exact"] == false);
  CHECK(answer["stopped"] == "work-limit");
  REQUIRE(answer["trace"].size() == 7);
  CHECK(answer["trace"][6]["unreliability_upper"].get<double>() ==
        about(answer["unreliability_upper"].get<double>()));
}

TEST_CASE("formula needs no probabilities, and keeps names as text") {
  const std::string links = "source,target\na,b_1\nb_1,c\n";
  const auto answer = answer_of("formula - --from a --to c", links);
  CHECK(answer["reliability_formula"] == "p1*p2");
  CHECK(answer["unreliability_formula"] == "q1\n  + p1*q2");
  CHECK(answer["symbols"][1]["source"] == "b_1");
  CHECK(!answer.contains("reliability"));
  const std::string latex = run_netrel("formula - --from a --to c --latex", links).out;
  CHECK(latex.starts_with("\\begin{align*}\nR &= p_{1} p_{2}\n"));
  CHECK(latex.find("b\\_1") != std::string::npos);
  CHECK(run_netrel("formula classic/bridge.csv --from s --to t --max-events 1")
            .out.find("R >= p1*p4\n") != std::string::npos);
  check_refused("formula - --from a --to c --tolerance 0.1", "probabilities", links);
}

TEST_CASE("formula saves events and evaluates them again") {
  const scratch_folder folder;
  const std::string file = " \"" + folder.path("bridge.events") + '"';
  const std::string bridge = "formula classic/bridge.csv --from s --to t";
  CHECK(answer_of(bridge + " --save" + file)["complete"] == true);
  CHECK(answer_of(bridge + " --link-p 1/3 --scalar rational --load" + file)["fraction"] ==
        "59/243");
  check_refused(bridge + " --max-hops 2 --load" + file, "another question");
  check_refused(bridge + " --method ela --load" + file, "--method does not apply");
  check_refused("formula classic/complete4.csv --from 1 --to 4 --load" + file, "another network");
}

TEST_CASE("formula drops certain elements, and saved events remember it") {
  const scratch_folder folder;
  const std::string file = " \"" + folder.path("dotson.events") + '"';
  const std::string figure =
      "formula classic/dotson6.csv --nodes classic/dotson6.nodes.csv --from 4 --to 5";
  const auto made = answer_of(figure + " --drop-certain --save" + file);
  CHECK(made["reliability_formula"] == "P1\n  + Q1*P2*P3");
  CHECK(made["symbols"].size() == 3);
  CHECK(made["fixed"].size() == 7);
  const auto loaded = answer_of(figure + " --time-limit 60 --load" + file);
  CHECK(loaded["unreliability_formula"] == "Q1*Q2\n  + Q1*P2*Q3");
  CHECK(loaded["reliability"].get<double>() == about(0.981));
  check_refused(figure + " --link-p 0.9 --load" + file, "has probability 1");
  check_refused(figure + " --drop-certain --load" + file, "--drop-certain does not apply");
}

TEST_CASE("a formula's text counts towards the memory limit") {
  const std::string line = "formula classic/radio34.csv --from 25 --to 20 --memory-limit 1M "
                           "--order depth-first --of unreliability";
  const auto answer = answer_of(line);
  CHECK(answer["complete"] == false);
  CHECK(answer["unreliability_terms"] < answer["failure_events"]);
  CHECK(answer["unreliability_formula"].get<std::string>().size() < 100'000);
  CHECK(run_netrel(line).out.find("terms (memory-limit)") != std::string::npos);
}

TEST_CASE("the steps of a sweep share one time limit") {
  // With a limit each, these would take a quarter of an hour.
  const auto answer = answer_of("reliability classic/radio34.snr --from 25 --to 20 --method ela "
                                "--snr-sweep 0:2:0.001 --time-limit 0.5");
  CHECK(answer["sweep"][0]["stopped"] == "time-limit");
  CHECK(answer["sweep"].size() + answer["unanswered"].size() == 2001);
}

TEST_CASE("radio files, and a sweep of the threshold") {
  const std::string radio = "reliability classic/radio34.snr --from 25 --to 20";
  CHECK(answer_of(radio + " --snr-threshold 5 --snr-sigma 10")["unreliability"].get<double>() ==
        about(0.00886230130562533));
  const auto sweep = answer_of(radio + " --snr-sweep 5:23:6")["sweep"];
  REQUIRE(sweep.size() == 4);
  CHECK(sweep[2]["threshold"] == 17);
  CHECK(sweep[2]["links"] == 109);
  CHECK(sweep[2]["reliability"].get<double>() == about(0.687028379706826));
  CHECK(sweep[3]["reliability"] == 0);
  check_refused(radio + " --snr-sweep 5", "FIRST:LAST");
  check_refused(radio + " --snr-sweep 5:6 --snr-threshold 5", "only one");
  check_refused(radio + " --snr-sigma 0", "--snr-sigma");
  check_refused("reliability classic/radio34-excerpt.snr --from 1 --to 2", "--jammer-case");
  CHECK(answer_of("reliability classic/jansen-c.dirprog")["reliability"].get<double>() ==
        about(0.6156992428276512));
}

} // namespace
} // namespace netrel::test
