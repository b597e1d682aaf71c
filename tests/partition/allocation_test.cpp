#include "partition/fixtures.hpp"

#include <doctest/doctest.h>

#include <cstddef>
#include <cstdlib>
#include <new>

namespace netrel::test {
namespace {

std::size_t allocations = 0; // this program runs on one thread

template <EventVector E>
void check_allocations(const posed_pair& radio, queue_order order) {
  const auto made_for = [&](std::uint64_t events) {
    const std::size_t before = allocations;
    const auto found =
        cutpath<E>(radio.net, radio.asked, radio.p, {}, {.order = order, .max_events = events});
    const std::size_t made = allocations - before;
    REQUIRE(found.success_events + found.failure_events == events);
    return made;
  };
  const std::size_t for_few = made_for(2'000);
  CHECK(for_few > 0);
  CHECK(made_for(32'000) <= for_few + 24); // four doublings of each of the queue's arrays
}

TEST_CASE("the loop does not allocate for each event") {
  const posed_pair radio("radio34.csv", "25", "20");
  for (const auto order :
       {queue_order::fifo, queue_order::most_probable, queue_order::depth_first}) {
    check_allocations<static_event<128>>(radio, order);
    check_allocations<dynamic_event>(radio, order);
  }
}

} // namespace
} // namespace netrel::test

// Out of line, or GCC takes the pairing of new with free for a mistake.
[[gnu::noinline]] void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  ++netrel::test::allocations;
  return std::malloc(bytes == 0 ? 1 : bytes);
}

[[gnu::noinline]] void* operator new(std::size_t bytes) {
  if (void* block = operator new(bytes, std::nothrow))
    return block;
  throw std::bad_alloc();
}

[[gnu::noinline]] void operator delete(void* block) noexcept {
  std::free(block);
}

[[gnu::noinline]] void operator delete(void* block, std::size_t /*bytes*/) noexcept {
  std::free(block);
}
