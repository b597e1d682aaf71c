// Built with the flags that let a compiler reassociate. Fails if the sum loses its low word.
#include <netrel/core/detail/compensated_sum.hpp>

#include <limits>

namespace {

template <class Real>
bool keeps_small_terms() {
  constexpr int terms = 1024;
  constexpr Real last_digit = std::numeric_limits<Real>::epsilon();
  const volatile Real term = last_digit / terms;
  netrel::detail::compensated_sum<Real> sum;
  sum += 1;
  for (int i = 0; i < terms; ++i)
    sum += Real{term};
  return sum.value() > 1;
}

} // namespace

int main() {
  return keeps_small_terms<float>() && keeps_small_terms<double>() &&
                 keeps_small_terms<long double>()
             ? 0
             : 1;
}
