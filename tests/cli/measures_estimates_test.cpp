#include "cli/command.hpp"

namespace netrel::test {
namespace {

const std::string wide_question = " lattice/grid12x12.csv --from 14 --to 131 --link-p 0.6 "
                                  "--precision 0.1 --confidence 0.9 --seed 3";

TEST_CASE("measures estimates a reliability where exact is out of reach") {
  const auto answer = answer_of("measures" + wide_question);
  REQUIRE(answer["estimate"].is_object());
  CHECK(answer["estimate"]["confidence"] == 0.9);
  CHECK(answer["lower"] <= answer["reliability"]);
  CHECK(answer["reliability"] <= answer["upper"]);
  CHECK(answer["reliability"].get<double>() == about(0.59, 0.2));
}

} // namespace
} // namespace netrel::test
