#include "cli/command.hpp"

#include <cmath>

namespace netrel::test {
namespace {

TEST_CASE("each sampling method reports its estimate, error and samples") {
  for (const std::string method : {"alg1", "alg2", "map", "monte-carlo", "rare-event"}) {
    const auto answer = answer_of(
        "reliability classic/saafin-a7.csv --all-terminals --samples 20000 --seed 3 --method " +
        method);
    CHECK(answer["method"] == method);
    CHECK(answer["exact"] == false);
    CHECK(answer["samples"] == 20000);
    CHECK(std::abs(answer["unreliability"].get<double>() - 0.8732989940332795) <
          5 * answer["standard_error"].get<double>());
  }
  check_refused("reliability classic/radio9.csv --from 1 --to 2 --method map", "monte-carlo");
  check_refused("reliability classic/bridge.csv --all-terminals --method alg1 --settle-step 5",
                "need --settle");
}

TEST_CASE("a generated network can be read back, with its isolated nodes") {
  CHECK(run_netrel("generate grid --rows 2 --link-p 0.9").out ==
        "source,target,p\n1,2,0.9\n1,3,0.9\n2,4,0.9\n3,4,0.9\n");
  const std::string sparse = run_netrel("generate ring --nodes 4 --links 2 --link-p 1").out;
  CHECK(answer_of("reliability - --all-terminals --method alg1 --samples 9",
                  sparse)["reliability"] == 0);
  check_refused("generate grid --nodes 4", "does not apply");
  check_refused("generate geometric --nodes 4", "--radius");
  check_refused("generate complete --nodes 4 --link-p 2", "--link-p");
}

TEST_CASE("placement names the best and the worst terminals") {
  const std::string path = "source,target,p\na,b,0.9\nb,c,0.5\n";
  for (const std::string method : {"exact", "sampling"}) {
    const auto answer = answer_of("placement - --size 2 --method " + method, path);
    CHECK(answer["exact"] == (method == "exact"));
    CHECK(answer["sets"].size() == 3);
    CHECK(answer["best"]["terminals"].dump() == R"(["a","b"])");
    CHECK(answer["worst"]["terminals"].dump() == R"(["a","c"])");
    CHECK(answer["worst"]["reliability"].get<double>() == about(0.45, 0.02));
  }
  check_refused("placement - --size 4", "from 1 to 3", path);
}

} // namespace
} // namespace netrel::test
