#include "partition/fixtures.hpp"

#include <doctest/doctest.h>

#include <random>
#include <string>

namespace netrel::test {
namespace {

/// A user's own event type: a letter for each element.
class text_event {
public:
  explicit text_event(std::size_t size) : letters_(size, 'x') {}

  [[nodiscard]] std::size_t size() const { return letters_.size(); }
  element_state operator[](std::size_t i) const {
    return static_cast<element_state>(alphabet.find(letters_[i]));
  }
  void set(std::size_t i, element_state state) {
    letters_[i] = alphabet[static_cast<std::size_t>(state)];
  }

private:
  static constexpr std::string_view alphabet = "x10";
  std::string letters_;
};

static_assert(EventVector<text_event> && EventVector<dynamic_event>);
static_assert(!EventVector<std::string> && !EventVector<automatic_event>);
static_assert(sizeof(static_event<128>) == 32 && std::is_trivially_copyable_v<static_event<128>>);

// Spread over several words, and on both sides of their borders.
constexpr std::array<std::size_t, 6> event_positions{0, 31, 32, 63, 64, 129};

template <EventVector E>
E random_event(std::mt19937& engine) {
  E event(130);
  for (const std::size_t i : event_positions)
    event.set(i, static_cast<element_state>(engine() % 3));
  return event;
}

/// Whether the event holds the elementary event whose bits say which of the positions are up.
template <EventVector E>
bool has_state(const E& event, unsigned bits) {
  for (std::size_t k = 0; k < event_positions.size(); ++k)
    if (event[event_positions.at(k)] ==
        (((bits >> k) & 1U) != 0 ? element_state::down : element_state::up))
      return false;
  return true;
}

TEST_CASE_TEMPLATE("intersection and complement agree with the states that events hold", E,
                   static_event<130>, dynamic_event, text_event) {
  std::mt19937 engine(1);
  for (int round = 0; round < 100; ++round) {
    const E a = random_event<E>(engine);
    const E b = random_event<E>(engine);
    const std::optional<E> shared = intersection(a, b);
    const std::vector<E> rest = complement(a);
    bool any_shared = false;
    for (unsigned bits = 0; bits < 64; ++bits) {
      const bool in_both = has_state(a, bits) && has_state(b, bits);
      any_shared = any_shared || in_both;
      REQUIRE(in_both == (shared && has_state(*shared, bits)));
      const auto holders = std::count_if(rest.begin(), rest.end(),
                                         [&](const E& part) { return has_state(part, bits); });
      REQUIRE(holders == (has_state(a, bits) ? 0 : 1));
    }
    REQUIRE(any_shared == shared.has_value());
  }
}

TEST_CASE("events of the wrong size are refused") {
  CHECK_THROWS_WITH_AS(static_event<8>(9), doctest::Contains("dynamic_event"), input_error);
  CHECK_THROWS_AS(static_cast<void>(intersection(dynamic_event(3), dynamic_event(4))), input_error);
}

TEST_CASE("every event type gives the same partition") {
  const posed_pair radio("radio9.csv", "1", "2");
  const auto kept = [&]<EventVector E>() {
    return cutpath<E>(radio.net, radio.asked, radio.p, {}, {.max_events = 20, .keep_events = true});
  };
  const auto fixed = kept.operator()<static_event<128>>();
  CHECK(fixed.undecided_events > 0);
  for (const auto& other : {kept.operator()<dynamic_event>(), kept.operator()<text_event>()}) {
    CHECK(other.events == fixed.events);
    CHECK(other.lower == fixed.lower);
    CHECK(other.upper == fixed.upper);
  }
}

TEST_CASE("a network too large for a static event gets a dynamic one") {
  io::network chain;
  chain.add_node("0");
  for (std::size_t i = 1; i <= 200; ++i)
    chain.add_link(i - 1, chain.add_node(std::to_string(i)), false);
  const auto p = io::make_model<double>(chain, {.link_p = "0.99"});
  const auto ends = two_terminal(chain.node("0"), chain.node("200"));
  CHECK(ela(chain, ends, p).reliability == doctest::Approx(std::pow(0.99, 200)).epsilon(1e-13));
  // Its one path has more children than fit, so the first split is not made.
  const auto cramped = ela(chain, ends, p, {.memory_limit = 4096});
  CHECK(cramped.stopped == stop_reason::memory_limit);
  CHECK(cramped.undecided_events == 1);
  CHECK(cramped.upper - cramped.lower == 1);
  CHECK_THROWS_AS(static_cast<void>(ela<static_event<128>>(chain, ends, p)), input_error);
}

} // namespace
} // namespace netrel::test
