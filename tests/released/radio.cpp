// How a radio network degrades as its receivers need more signal.
#include <netrel/io/model.hpp>
#include <netrel/io/snr.hpp>
#include <netrel/partition/methods.hpp>

#include <cmath>
#include <iostream>

int main() try {
  namespace io = netrel::io;
  // For a file on disk: io::parse_snr(io::read_text("radios.snr")).
  const io::snr_survey survey =
      io::parse_snr({"relay.snr", "Inputs= a relay and a weak direct link\n"
                                  "1 3 1\n"
                                  "1 2 20\n"
                                  "2 3 20\n"
                                  "1 3 5\n"});
  double reliability = 0;
  for (const double threshold : io::sweep_thresholds(0, 20, 5)) {
    const io::network net = io::make_network(survey, {.threshold = threshold});
    const auto asked = netrel::two_terminal(net.node("1"), net.node("3"));
    reliability = netrel::ela(net, asked, io::make_model<double>(net)).reliability;
    std::cout << threshold << " dB: " << net.links().size() << " links, " << reliability << '\n';
  }
  // At 20 dB only the relay is left, and each of its two links works half of the time.
  return std::abs(reliability - 0.25) < 1e-15 ? 0 : 1;
} catch (const std::exception& fault) {
  std::cerr << fault.what() << '\n';
  return 1;
}
