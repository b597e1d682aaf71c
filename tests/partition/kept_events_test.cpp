#include "partition/fixtures.hpp"

#include <doctest/doctest.h>

#include <filesystem>
#include <random>
#include <sstream>
#include <string>
#include <vector>

namespace netrel::test {
namespace {

constexpr std::array all_outcomes{outcome::success, outcome::failure, outcome::undecided};

event_partition kept_exactly(method which, const exact_problem& problem,
                             std::optional<std::uint64_t> max_events = {},
                             bool drop_certain = false) {
  return partition_exactly(
             which, problem,
             {.max_events = max_events, .keep_events = true, .drop_certain = drop_certain})
      .events.value();
}

std::string spelled(const event_partition& events, outcome kind, formula_notation notation = {}) {
  std::ostringstream text;
  write_formula(text, events, kind, notation);
  return text.str();
}

/// Works out a formula in the text notation, by recursive descent.
class formula_calculator {
public:
  formula_calculator(const std::string& text, const detail::element_chances<rational>& chances)
      : in_(text), chances_(&chances) {}

  rational sum() {
    rational total = product();
    while (take('+'))
      total += product();
    return total;
  }

private:
  bool take(char sign) { return (in_ >> std::ws).peek() == sign && in_.get() == sign; }

  rational product() {
    rational total = factor();
    while (take('*'))
      total *= factor();
    return total;
  }

  rational factor() {
    if (take('(')) {
      rational inner = sum();
      REQUIRE(take(')'));
      return inner;
    }
    const int letter = in_.get();
    if (letter == '0' || letter == '1')
      return letter - '0';
    std::size_t number = 0;
    in_ >> number;
    const auto& chance = (letter >= 'a' ? chances_->links : chances_->nodes).at(number - 1);
    return letter == 'p' || letter == 'P' ? chance.p : chance.q;
  }

  std::istringstream in_;
  const detail::element_chances<rational>* chances_;
};

TEST_CASE("events are pairwise disjoint, cover every state, and sum to one") {
  for (unsigned seed = 0; seed < test::seeds(90); ++seed) {
    const exact_problem problem = varied_problem(seed);
    INFO(describe(problem));
    for (const method which : all_methods) {
      const event_partition events = kept_exactly(which, problem, 3 + seed % 40);
      std::vector<dynamic_event> all;
      rational mass = 0;
      for (const outcome kind : all_outcomes) {
        for (std::size_t i = 0; i < events.count(kind); ++i)
          all.push_back(events.event(kind, i));
        mass += formula_calculator(spelled(events, kind), problem.net.chances).sum();
      }
      REQUIRE(mass == 1);
      double share = 0;
      for (auto at = all.begin(); at != all.end(); ++at) {
        share += std::ldexp(1, -static_cast<int>(complement(*at).size()));
        REQUIRE(std::none_of(all.begin(), at, [&](const dynamic_event& earlier) {
          return intersection(earlier, *at).has_value();
        }));
      }
      REQUIRE(share == 1);
    }
  }
}

TEST_CASE("kept events, and their formulas, hold for other probabilities") {
  for (unsigned seed = 0; seed < test::seeds(120); ++seed) {
    const exact_problem problem = varied_problem(seed);
    exact_problem other = problem;
    int tenths = 0;
    for (probability<rational>& link : other.net.chances.links)
      link = works_with(rational(tenths++ * 3 % 11, 10));
    for (probability<rational>& node : other.net.chances.nodes)
      if (node.q != 0)
        std::swap(node.p, node.q);
    INFO(describe(other));
    const rational truth = enumerated_reliability(other);
    const method which = all_methods.at(seed % all_methods.size());

    const event_partition events = kept_exactly(which, problem);
    const auto again = detail::partition::evaluate(events.flat(), other.net);
    REQUIRE(again.exact);
    REQUIRE(again.reliability == truth);
    REQUIRE(again.unreliability == 1 - truth);
    REQUIRE(formula_calculator(spelled(events, outcome::success), other.net.chances).sum() ==
            truth);

    const auto part =
        detail::partition::evaluate(kept_exactly(which, problem, 4).flat(), other.net);
    REQUIRE((part.lower <= truth && truth <= part.upper));
  }
}

TEST_CASE("a node that was perfect may fail later, or is refused, but never gives a wrong value") {
  int answered = 0;
  for (unsigned seed = 0; seed < test::seeds(200); ++seed) {
    const exact_problem problem = varied_problem(seed);
    exact_problem other = problem;
    for (std::size_t v = seed % 2; v < other.net.chances.nodes.size(); v += 2)
      other.net.chances.nodes[v] = works_with(rational(2, 3));
    INFO(describe(problem));
    const event_partition events = kept_exactly(all_methods.at(seed % 5), problem);
    try {
      const auto again = detail::partition::evaluate(events.flat(), other.net);
      REQUIRE(again.reliability == enumerated_reliability(other));
      REQUIRE(again.unreliability == 1 - again.reliability);
      ++answered;
    } catch (const unsupported_question& refusal) {
      REQUIRE(refusal.what() == doctest::Contains("make them again"));
    }
  }
  if (all_seeds())
    CHECK(answered > 100);
}

/// Every uncertain element gets another probability, and so does each certain one that `also`
/// picks.
exact_problem with_other_chances(exact_problem problem, unsigned also) {
  unsigned position = 0;
  for (auto* chances : {&problem.net.chances.links, &problem.net.chances.nodes})
    for (probability<rational>& chance : *chances)
      if (++position == also || (chance.p != 0 && chance.q != 0))
        chance = works_with(rational(1 + position % 6, 7));
  return problem;
}

TEST_CASE("events without their certain elements give the right value, or refuse") {
  int refused = 0;
  for (unsigned seed = 0; seed < test::seeds(360); ++seed) {
    const exact_problem problem = varied_problem(seed);
    INFO(describe(problem));
    const event_partition events = kept_exactly(all_methods.at(seed / 6 % 6), problem, {}, true);
    const exact_problem other = with_other_chances(problem, 0);
    const rational truth = enumerated_reliability(other);
    REQUIRE(detail::partition::evaluate(events.flat(), other.net).reliability == truth);

    // A formula that named a certain element would now come out differently.
    detail::element_chances<rational> spoiled = other.net.chances;
    for (auto* chances : {&spoiled.links, &spoiled.nodes})
      for (probability<rational>& chance : *chances)
        if (chance.p == 0 || chance.q == 0)
          chance = {5, 7};
    REQUIRE(formula_calculator(spelled(events, outcome::success), spoiled).sum() == truth);
    REQUIRE(formula_calculator(spelled(events, outcome::failure), spoiled).sum() == 1 - truth);

    const exact_problem looser = with_other_chances(problem, 1 + seed % 13);
    try {
      const auto again = detail::partition::evaluate(events.flat(), looser.net);
      REQUIRE(again.reliability == enumerated_reliability(looser));
    } catch (const unsupported_question&) {
      ++refused;
    }
  }
  if (all_seeds())
    CHECK(refused > 10);
}

TEST_CASE("node probabilities are fitted afterwards, in another scalar") {
  const posed_pair radio("radio9.csv", "1", "9");
  const auto events =
      ela(radio.net, radio.asked, radio.p, {}, {.keep_events = true}).events.value();
  const auto exact =
      events.evaluate(radio.net, io::make_model<rational>(radio.net, {.node_p = "0.95"}));
  CHECK(static_cast<double>(exact.reliability) ==
        doctest::Approx(0.7130564461219147).epsilon(1e-15));
  const posed_pair bridge("bridge.csv", "s", "t");
  CHECK_THROWS_WITH_AS(static_cast<void>(events.evaluate(bridge.net, bridge.p)),
                       doctest::Contains("another network"), input_error);
  CHECK_THROWS_AS(static_cast<void>(events.event(outcome::undecided, 0)), std::out_of_range);
}

TEST_CASE("formulas in text and LaTeX") {
  const posed_pair triangle(
      io::parse_link_table({"t", "source,target,p\ns,t,.9\ns,a,.9\na,t,.9\n"}), "s", "t");
  const auto events = [&](const io::model<double>& p) {
    return ela(triangle.net, triangle.asked, p, {}, {.keep_events = true}).events.value();
  };
  CHECK(spelled(events(triangle.p), outcome::success) == "p1\n  + q1*p2*p3");
  CHECK(spelled(events(triangle.p), outcome::failure, formula_notation::latex) ==
        "q_{1} q_{2} \\\\\n  &+ q_{1} p_{2} q_{3}");
  const auto lumped = events(io::make_model<double>(triangle.net, {.node_p = "0.9"}));
  CHECK(spelled(lumped, outcome::failure) ==
        "Q1\n  + P1*(Q2 + P2*q1)*(Q3 + P3*q2)\n  + P1*(Q2 + P2*q1*q3)*P3*p2");
  CHECK(lumped.elements() == std::vector<event_element>{{0, 1}, {1, 2}, {2, 1}, {{}, 0}});
}

TEST_CASE("events come back from their stored form unchanged") {
  for (unsigned seed = 0; seed < test::seeds(100); ++seed) {
    const event_partition events = kept_exactly(all_methods.at(seed % all_methods.size()),
                                                varied_problem(seed), 9, seed / 6 % 2 == 0);
    const io::text_file file{"saved", detail::partition::format_events(events.flat())};
    REQUIRE(event_partition(detail::partition::event_parser(file, detail::budget()).parse()) ==
            events);
    const bool needs_more = events.flat().made_by == method::dotson_cuts ||
                            events.fixed() != dynamic_event(events.fixed().size());
    REQUIRE(file.text.starts_with(needs_more ? "netrel-events 2\n" : "netrel-events 1\n"));
  }
}

TEST_CASE("a file of events loads only where it belongs") {
  const auto path = std::filesystem::temp_directory_path() /
                    ("netrel-" + std::to_string(std::random_device()()) + ".events");
  const posed_pair bridge("bridge.csv", "s", "t");
  const auto events =
      dotson(bridge.net, bridge.asked, bridge.p, {}, {.keep_events = true}).events.value();
  save_events(path, events);
  const std::string saved = io::read_text(path).text;
  const auto load = [&](const posed_pair& into) {
    return load_events(path, into.net, into.asked, into.p);
  };
  const auto check_refused = [&](const posed_pair& into, const char* cause) {
    CHECK_THROWS_WITH_AS(load(into), doctest::Contains(cause), file_error);
  };
  CHECK(load(bridge) == events);
  check_refused({"complete4.csv", "1", "4"}, "another network");
  check_refused({io::parse_link_table(classic_file("bridge.csv"), {.directed = true}), "s", "t"},
                "link 1");
  check_refused({"bridge.csv", "s", "a"}, "another question");

  io::write_file(path, std::string(saved).replace(saved.find('\n'), 1, " \r\n"));
  CHECK(load(bridge) == events);
  io::write_file(path, saved.substr(0, saved.size() / 2));
  check_refused(bridge, "cut short");
  io::write_file(path, std::string(saved).replace(saved.find(":1"), 2, ":0"));
  check_refused(bridge, "checksum");
  io::write_file(path, std::string(saved).replace(saved.find('1'), 1, "3"));
  check_refused(bridge, "version 3");
  io::write_file(path, "source,target\n");
  check_refused(bridge, "not a file of saved events");
  std::filesystem::remove(path);
  CHECK_THROWS_AS(save_events(path / "no" / "folder", events), file_error);
}

TEST_CASE("version 1 of the format stays readable, and is checked line by line") {
  const std::string body = "netrel-events 1\nmethod ela\nnodes rr\nlinks 1\nundirected 0 1\n"
                           "question reach-all\nsources 0\ntargets 1\nmax-hops -\nelements 1\n0 1\n"
                           "success 1\n:1\nfailure 1\n:0\nundecided 0\n";
  const auto parse = [](const std::string& text) {
    const io::text_file file{"f", text + detail::partition::checksum_line(text)};
    return event_partition(detail::partition::event_parser(file, detail::budget()).parse());
  };
  CHECK(detail::partition::checksum_line(body) == "crc32 1247990579"); // as zlib has it
  CHECK(spelled(parse(body), outcome::failure) == "q1");
  const auto edited = [&](std::string_view from, std::string_view to) {
    return std::string(body).replace(body.find(from), from.size(), to);
  };
  CHECK_THROWS_WITH(parse(edited("\n0 1", "\n1 1")), "f:11: there is no node or link 1");
  CHECK_THROWS_AS(parse(edited(":1", ":11")), file_error);
  CHECK_THROWS_AS(parse(edited(":1", ":2")), file_error);
  CHECK_THROWS_AS(parse(edited("undecided 0", "undecided 9")), file_error);
}

} // namespace
} // namespace netrel::test
