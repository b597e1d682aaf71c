// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/core/probability.hpp>
#include <netrel/io/detail/word_lines.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/number.hpp>

#include <cmath>
#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

// Radio networks, whose links are given by their signal-to-noise ratios (SNR) in dB.
namespace netrel::io {

/// The chance that an SNR which is normally distributed about `snr`, with standard deviation
/// `sigma`, is above `threshold`. A link whose mean is below the threshold never works. Each tail
/// is computed for itself. Throws `input_error` unless `sigma` is positive.
template <Scalar T>
  requires(!ExactScalar<T>)
[[nodiscard]] probability<T> snr_probability(const T& snr, const T& threshold, const T& sigma) {
  using std::erfc;
  using std::sqrt;
  if (!(sigma > T(0)))
    throw input_error("the standard deviation of the SNR must be more than 0 dB");
  if (snr < threshold)
    return detail::never<T>();
  const T margin = T(snr - threshold) / T(sigma * T(sqrt(T(2))));
  return fails_with(T(T(erfc(margin)) / T(2)));
}

/// A directed link of an .SNR file.
struct snr_link {
  std::size_t transmitter = 0; ///< As the file numbers it, from 1.
  std::size_t receiver = 0;    ///< Likewise.
  std::vector<double> snr{};   ///< One for each jammer case.
  std::size_t line = 0;        ///< Of the file.
};

/// What an .SNR file holds.
struct snr_survey {
  std::string file{};            ///< The name that errors give.
  std::size_t node_count = 0;    ///< The nodes are numbered from 1 to this.
  std::size_t jammer_cases = 1;  ///< How many SNR values each link has.
  std::vector<snr_link> links{}; ///< In the file's order.
};

/// How a survey's SNR values become probabilities.
struct snr_settings {
  double threshold = 0; ///< The least SNR that a receiver needs, in dB.
  double sigma = 10;    ///< The standard deviation of each SNR, in dB.
  /// Counts from 1. It must be given if the survey has several.
  std::optional<std::size_t> jammer_case{};
};

inline constexpr std::size_t max_snr_nodes = 1'000'000; ///< The most nodes of a survey.
inline constexpr std::size_t max_sweep_steps = 100'000; ///< The most thresholds of a sweep.

} // namespace netrel::io

namespace netrel::detail::io {

[[nodiscard]] inline io::snr_link read_snr_link(const word_lines& words,
                                                const io::snr_survey& survey) {
  words.expect(2 + survey.jammer_cases,
               "a transmitter, a receiver and an SNR for each jammer case (" +
                   std::to_string(survey.jammer_cases) + ")");
  const auto node = [&](std::size_t i) {
    const std::size_t number = words.whole(i, "a node number");
    if (number < 1 || number > survey.node_count)
      throw words.fault("there is no node " + std::to_string(number) + "; the file declares " +
                        std::to_string(survey.node_count));
    return number;
  };
  io::snr_link link{node(0), node(1), {}, words.line()};
  for (std::size_t i = 2; i < words.size(); ++i) {
    const auto number = words[i].ends_with('%') ? std::nullopt : scan_decimal(words[i]);
    if (!number)
      throw words.fault(cite(words[i]) + " is not an SNR in dB");
    try {
      link.snr.push_back(to_scalar<double>(*number, words[i]));
    } catch (const input_error& cause) {
      throw words.fault(cause.what());
    }
  }
  return link;
}

[[nodiscard]] inline std::size_t chosen_case(const io::snr_survey& survey,
                                             const io::snr_settings& settings) {
  const std::size_t chosen = settings.jammer_case.value_or(survey.jammer_cases == 1 ? 1 : 0);
  if (chosen < 1 || chosen > survey.jammer_cases)
    throw file_error(survey.file, 0,
                     "choose a jammer case from 1 to " + std::to_string(survey.jammer_cases) +
                         " with --jammer-case");
  return chosen - 1;
}

} // namespace netrel::detail::io

namespace netrel::io {

/// Reads an .SNR file: a title; a line with 1, the number of nodes and the number of jammer cases;
/// and a line for each link. O(links log links). Throws `file_error`.
[[nodiscard]] inline snr_survey parse_snr(const text_file& file) {
  detail::io::word_lines words(file);
  const std::string header = "1, the number of nodes and the number of jammer cases";
  if (!words.next_after_titles())
    throw file_error(file.name, 0, "no line gives " + header);
  words.expect(3, header);
  snr_survey survey{file.name, words.whole(1, "a number of nodes"),
                    words.whole(2, "a number of jammer cases")};
  if (words.whole(0, "1") != 1 || survey.node_count == 0 || survey.jammer_cases == 0)
    throw words.fault("expected " + header);
  if (survey.node_count > max_snr_nodes || survey.jammer_cases > max_columns)
    throw words.fault("the limits are " + std::to_string(max_snr_nodes) + " nodes and " +
                      std::to_string(max_columns) + " jammer cases");
  std::set<std::pair<std::size_t, std::size_t>> seen;
  while (words.next()) {
    const snr_link& next = survey.links.emplace_back(detail::io::read_snr_link(words, survey));
    if (!seen.emplace(next.transmitter, next.receiver).second)
      throw words.fault("the link from " + std::to_string(next.transmitter) + " to " +
                        std::to_string(next.receiver) + " is given twice");
  }
  return survey;
}

/// The network at one threshold: every node, named by its number, and the links that are not below
/// the threshold, with the columns `p`, `q` and `snr` to double precision. Linear time. Throws
/// `input_error` for bad settings.
[[nodiscard]] inline network make_network(const snr_survey& survey,
                                          const snr_settings& settings = {}) {
  using detail::io::round_trip_text;
  if (!std::isfinite(settings.threshold) || !std::isfinite(settings.sigma) || settings.sigma <= 0)
    throw input_error("the SNR threshold must be finite, and the standard deviation more than 0");
  const std::size_t column_index = detail::io::chosen_case(survey, settings);
  network net(survey.file);
  for (std::size_t node = 1; node <= survey.node_count; ++node)
    net.add_node(std::to_string(node));
  for (const snr_link& radio : survey.links) {
    const double snr = radio.snr.at(column_index);
    if (snr < settings.threshold)
      continue;
    const auto [p, q] = snr_probability(snr, settings.threshold, settings.sigma);
    const std::size_t row =
        net.add_link(radio.transmitter - 1, radio.receiver - 1, true, radio.line);
    net.link_data["p"].set(row, round_trip_text(p), radio.line);
    net.link_data["q"].set(row, round_trip_text(std::isnormal(q) ? q : 0), radio.line);
    net.link_data["snr"].set(row, round_trip_text(snr), radio.line);
  }
  return net;
}

/// The thresholds of a sweep from `first` to `last`, both included. Throws `input_error` unless
/// `step` leads from one to the other in at most `max_sweep_steps`.
[[nodiscard]] inline std::vector<double> sweep_thresholds(double first, double last,
                                                          double step = 1) {
  // In nanodecibels, so that ten steps of 0.1 land on 1, and a link at just that SNR stays.
  constexpr double scale = 1e9;
  const double start = std::round(first * scale);
  const double stride = std::round(step * scale);
  const double steps = (std::round(last * scale) - start) / stride;
  if (!std::isfinite(stride) || !(steps >= 0 && steps <= static_cast<double>(max_sweep_steps)))
    throw input_error("a sweep's step must lead from its first threshold to its last in at most " +
                      std::to_string(max_sweep_steps) + " steps");
  std::vector<double> thresholds(static_cast<std::size_t>(steps) + 1);
  for (std::size_t i = 0; i < thresholds.size(); ++i)
    thresholds[i] = (start + static_cast<double>(i) * stride) / scale;
  return thresholds;
}

} // namespace netrel::io
