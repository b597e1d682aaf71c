#pragma once

#include "cli.hpp"
#include "limit_shares.hpp"

#include <netrel/io/snr.hpp>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <limits>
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

/// The best answer so far at one threshold.
struct sweep_point {
  double threshold = 0;
  json data{};
  std::vector<std::string> row{}; ///< Empty until there is an answer.
  long double gap = 1;
  double share = 0;       ///< The seconds that it was given last.
  bool wants_time = true; ///< More of it may give a better answer.
};

/// Answers at each threshold within one time limit. Each gets an even share of what is left; then
/// those that ran out share what the others did not need.
class threshold_sweep {
public:
  /// Keeps references to `args` and `chosen`.
  threshold_sweep(const arguments& args, const method& chosen, double default_seconds)
      : args_(&args), method_(&chosen), default_seconds_(default_seconds) {
    for (const double threshold : thresholds_of(args))
      points_.push_back({threshold});
  }

  void run() {
    share_out_time();
    share_out_time();
  }

  /// Throws `limit_error` if no threshold has an answer.
  void print(output& out) const {
    std::vector<std::vector<std::string>> rows{
        {"Threshold (dB)", "Links", "Reliability", "Unreliability", "Gap"}};
    std::vector<double> unanswered;
    for (const sweep_point& point : points_) {
      if (point.row.empty()) {
        unanswered.push_back(point.threshold);
      } else {
        rows.push_back(point.row);
        out.data["sweep"].push_back(point.data);
      }
    }
    if (rows.size() == 1)
      throw limit_error(failure_);
    out.table(rows);
    out.data["unanswered"] = unanswered;
    if (!unanswered.empty())
      out.line("No answer at " + std::to_string(unanswered.size()) +
               " of the thresholds: " + failure_);
  }

private:
  void share_out_time() {
    auto left = std::ranges::count_if(points_, &sweep_point::wants_time);
    for (sweep_point& point : points_) {
      if (!point.wants_time)
        continue;
      const netrel::options rest = limits(*args_, default_seconds_);
      if (is_over(rest) && &point != &points_.front())
        return;
      const netrel::options options = share_of(rest, 1 / static_cast<double>(left--));
      const double share = options.time_limit ? options.time_limit->count() : 0;
      if (point.share > 0 && share < 2 * point.share) // a second try starts afresh
        continue;
      point.share = share;
      try {
        solve(point, options);
      } catch (const limit_error& cause) {
        failure_ = cause.what();
        point.wants_time = share > 0;
      }
    }
  }

  void solve(sweep_point& point, const netrel::options& options) const {
    arguments step = *args_;
    step.add("--snr-threshold", {readable(point.threshold, std::numeric_limits<double>::digits10)});
    const io::network net = load_network(step);
    const node_question asked = load_question(step, net);
    with_scalar(step, [&]<Scalar T>(std::type_identity<T>) {
      const io::model<T> model = load_model<T>(step, net);
      output told;
      const result<T> answer = method_->solve(task<T>{step, net, asked, model, options}, told);
      // Between the smaller pair of bounds, where rounding hides less of it.
      const T gap = answer.upper < answer.unreliability_upper
                        ? T(answer.upper - answer.lower)
                        : T(answer.unreliability_upper - answer.unreliability_lower);
      point.wants_time = answer.stopped == stop_reason::time_limit;
      if (static_cast<long double>(gap) > point.gap)
        return;
      point.gap = static_cast<long double>(gap);
      print_result(told, answer, method_->sampled);
      point.data = json::object({{"threshold", point.threshold}, {"links", net.links().size()}});
      point.data.merge(told.data);
      point.row = {readable(point.threshold), std::to_string(net.links().size()),
                   readable(answer.reliability, 9), readable(answer.unreliability),
                   readable(gap, 2, rounding::up)};
    });
  }

  const arguments* args_;
  const method* method_;
  double default_seconds_;
  std::vector<sweep_point> points_;
  std::string failure_ = "the sweep ran out of time, or was stopped";
};

inline void run_sweep(const arguments& args, const method& chosen, double default_seconds,
                      output& out) {
  if (args.has("--snr-threshold"))
    throw input_error("give only one of --snr-threshold and --snr-sweep");
  if (const std::string file = args.required("FILE");
      file == "-" || std::filesystem::is_other(file))
    throw input_error("--snr-sweep reads its file more than once, so that cannot be a pipe");
  threshold_sweep sweep(args, chosen, default_seconds);
  sweep.run();
  sweep.print(out);
}

} // namespace netrel::cli
