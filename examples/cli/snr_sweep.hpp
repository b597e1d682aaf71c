#pragma once

#include "cli.hpp"

#include <netrel/io/snr.hpp>

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

// `reliability --snr-sweep`: the same question at each of a range of thresholds.
namespace netrel::cli {

[[nodiscard]] inline flag_list sweep_flags() {
  return under("Network", {{"--snr-sweep", "A:B[:STEP]",
                            "For .snr: answer at each threshold from A to B dB; the step is 1"}});
}

[[nodiscard]] inline std::vector<double> thresholds_of(const arguments& args) {
  const std::string range = args.required("--snr-sweep");
  std::vector<double> numbers;
  for (std::size_t start = 0; start <= range.size();) {
    const std::size_t end = std::min(range.find(':', start), range.size());
    arguments part;
    part.add("--snr-sweep", {range.substr(start, end - start)});
    numbers.push_back(part.number("--snr-sweep").value());
    start = end + 1;
  }
  if (numbers.size() != 2 && numbers.size() != 3)
    refuse_value("--snr-sweep", range, "FIRST:LAST or FIRST:LAST:STEP");
  return io::sweep_thresholds(numbers[0], numbers[1], numbers.size() == 3 ? numbers[2] : 1);
}

/// The limits apply to each threshold.
inline void run_sweep(const arguments& args, const method& chosen, double default_seconds,
                      output& out) {
  if (args.has("--snr-threshold"))
    throw input_error("give only one of --snr-threshold and --snr-sweep");
  if (const std::string file = args.required("FILE");
      file == "-" || std::filesystem::is_other(file))
    throw input_error("--snr-sweep reads its file more than once, so that cannot be a pipe");
  std::vector<std::vector<std::string>> rows{
      {"Threshold (dB)", "Links", "Reliability", "Unreliability", "Gap"}};
  bool interrupted = false;
  for (const double threshold : thresholds_of(args)) {
    arguments step = args;
    step.add("--snr-threshold", {readable(threshold, 15)});
    const io::network net = load_network(step);
    const node_question asked = load_question(args, net);
    with_scalar(args, [&]<Scalar T>(std::type_identity<T>) {
      const io::model<T> model = load_model<T>(args, net);
      const options goals = limits(args, default_seconds);
      output point;
      const result<T> answer = chosen.solve(task<T>{args, net, asked, model, goals}, point);
      print_result(point, answer, chosen.sampled);
      out.data["sweep"]
          .push_back(json::object({{"threshold", threshold}, {"links", net.links().size()}}))
          .merge(point.data);
      const T gap = answer.unreliability_upper - answer.unreliability_lower;
      rows.push_back({readable(threshold), std::to_string(net.links().size()),
                      readable(answer.reliability, 9), readable(answer.unreliability),
                      readable(gap, 2, rounding::up)});
      interrupted = goals.stop_token.stop_requested();
    });
    if (interrupted)
      break;
  }
  out.table(rows);
}

} // namespace netrel::cli
