// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/core/scalar.hpp>

#include <string>
#include <utility>

namespace netrel {

/// Converts between real units and weights. An element's weight, used as its delay, is how many
/// times slower it is than a standard bit rate. Each call throws `input_error` for a negative
/// argument, or a zero that it would divide by.
template <Scalar T = double>
class standard_rate {
public:
  /// The rate whose weight is 1.
  explicit standard_rate(T bits_per_second) : rate_(std::move(bits_per_second)) {
    positive(rate_, "the standard bit rate");
  }

  /// The standard rate over this one.
  [[nodiscard]] T weight_of_bit_rate(const T& bits_per_second) const {
    return rate_ / positive(bits_per_second, "a bit rate");
  }

  /// The inverse of `weight_of_bit_rate`.
  [[nodiscard]] T bit_rate_of_weight(const T& weight) const {
    return rate_ / positive(weight, "a weight");
  }

  /// How long a message takes over a path whose weights add up to `weight`.
  [[nodiscard]] T seconds_of_weight(const T& weight, const T& message_bits) const {
    return T(not_negative(weight, "a weight") * positive(message_bits, "a message length")) / rate_;
  }

  /// The weight of a path over which a message of this length takes this long.
  [[nodiscard]] T weight_of_seconds(const T& seconds, const T& message_bits) const {
    return T(not_negative(seconds, "a time") * rate_) / positive(message_bits, "a message length");
  }

  /// For a throughput that was found from capacities of 1 / weight.
  [[nodiscard]] T bit_rate_of_throughput(const T& flow) const {
    return not_negative(flow, "a throughput") * rate_;
  }

  /// This rate over the standard one.
  [[nodiscard]] T throughput_of_bit_rate(const T& bits_per_second) const {
    return not_negative(bits_per_second, "a bit rate") / rate_;
  }

private:
  static const T& positive(const T& value, const char* name) {
    if (!(value > T(0)))
      throw input_error(std::string(name) + " must be more than zero");
    return value;
  }

  static const T& not_negative(const T& value, const char* name) {
    if (!(value >= T(0)))
      throw input_error(std::string(name) + " must be zero or more");
    return value;
  }

  T rate_;
};

} // namespace netrel
