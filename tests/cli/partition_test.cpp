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
