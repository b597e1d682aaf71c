#include <netrel/io/number.hpp>

int main() try {
  return netrel::io::parse_probability<double>("50%").q == 0.5 ? 0 : 1;
} catch (const netrel::error&) {
  return 1;
}
