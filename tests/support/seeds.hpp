#pragma once

#include <algorithm>
#include <cstdlib>

namespace netrel::test {

/// `NETREL_TEST_SEED_DIVISOR`, or 1. The sanitizers set it, as they make each seed much slower.
[[nodiscard]] inline unsigned seed_divisor() {
  const char* const text = std::getenv("NETREL_TEST_SEED_DIVISOR");
  return static_cast<unsigned>(text == nullptr ? 1 : std::max(std::atoi(text), 1));
}

/// How many of its seeds a property test tries. A test of a statistic over its seeds, such as the
/// coverage of an interval, needs them all and does not ask.
[[nodiscard]] inline unsigned seeds(unsigned all) {
  return (all + seed_divisor() - 1) / seed_divisor();
}

/// Only then can a test count on having met its rare cases.
[[nodiscard]] inline bool all_seeds() {
  return seed_divisor() == 1;
}

} // namespace netrel::test
