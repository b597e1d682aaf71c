// Reads a network as a spreadsheet saved it, and solves it in exact fractions.
#include <netrel/analysis/reliability.hpp>
#include <netrel/io/read.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <iostream>

int main() try {
  using fraction = boost::multiprecision::cpp_rational;
  const netrel::io::network net = netrel::io::read_network(NETREL_NETWORKS "/untidy/excel-de.csv");
  const auto model = netrel::io::make_model<fraction>(net);

  const auto answer =
      netrel::reliability(net, netrel::two_terminal(net.node("s"), net.node("t")), model);
  std::cout << answer.reliability << '\n';
  return answer.reliability == fraction(12231, 12500) ? 0 : 1;
} catch (const std::exception& cause) {
  std::cerr << cause.what() << '\n'; // FILE:LINE: cause
  return 1;
}
