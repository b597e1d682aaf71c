// Built with leave to reassociate. The sums that carry a low word must keep it.
#include <netrel/decomposition/detail/double_double.hpp>

#include <cstdio>
#include <vector>

int main() {
  namespace engine = netrel::detail::decomposition;
  if (!netrel::detail::cpu_supports(netrel::detail::cpu_feature::fma))
    return 77; // skipped: the engine sums in long double here
  using pair = engine::double_double;
  // Read at run time. 1 + 2^-30 squared is 1 + 2^-29 + 2^-60, whose last term no double holds.
  const volatile long double given = 1 + 0x1p-30L;
  const volatile long double finer = 1 + 0x1p-60L;
  const pair x(given);
  std::vector<pair> sums(3, pair(1));
  engine::run_kernel<pair>([&] {
    for (pair& sum : sums)
      engine::add_product(sum, x, x);
  });
  pair outside(1);
  engine::add_product(outside, x, x);

  int failures = 0;
  const auto expect = [&](const char* what, const pair& found, double high, double low) {
    if (found.high == high && found.low == low)
      return;
    std::puts(what);
    ++failures;
  };
  expect("a conversion lost its low word", pair(finer), 1, 0x1p-60);
  expect("a product lost its low word", x * x, 1 + 0x1p-29, 0x1p-60);
  expect("a sum lost its low word", x + pair(finer - 1), 1 + 0x1p-30, 0x1p-60);
  expect("a difference lost its low word", x - pair(finer - 1), 1 + 0x1p-30, -0x1p-60);
  expect("a kernel lost its low word", sums.back(), 2 + 0x1p-29, 0x1p-60);
  expect("a sum of products lost its low word", outside, 2 + 0x1p-29, 0x1p-60);
  return failures;
}
