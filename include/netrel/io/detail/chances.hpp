// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/exposure.hpp>
#include <netrel/io/table.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

// The ways in which the columns of a table give a probability.
namespace netrel::detail::io {

[[nodiscard]] inline bool is_chance(const io::column& values) {
  return values.is_named(io::headings::p) || values.is_named(io::headings::q);
}

[[nodiscard]] inline bool gives_probability(const io::column& values) {
  return is_chance(values) || values.is_named(io::headings::mtbf) ||
         values.is_named(io::headings::mttr);
}

template <Scalar T>
[[nodiscard]] std::optional<T> amount_in(const io::column& values, std::size_t row) {
  std::optional<T> value = values.number<T>(row);
  if (value && *value < T(0))
    throw values.fault(row, cite(values.text(row)) + " is negative");
  return value;
}

/// The share of the time that an element is up. The times are not both 0 or both infinite.
template <Scalar T>
[[nodiscard]] probability<T> availability(const T& up, const T& down) {
  const T cycle = up + down;
  if constexpr (std::numeric_limits<T>::has_infinity) {
    if (cycle == std::numeric_limits<T>::infinity())
      return up > down ? probability<T>{} : never<T>();
  }
  return {T(up / cycle), T(down / cycle)};
}

inline constexpr int hours_a_year = 8766; // of 365.25 days

/// The seconds in the unit of a column of times. One with no unit is in hours.
[[nodiscard]] inline int seconds_in_unit(const io::column& times) {
  constexpr std::array<std::pair<std::string_view, int>, 6> units{
      {{"s|sec|secs|second|seconds", 1},
       {"min|mins|minute|minutes", 60},
       {"h|hr|hrs|hour|hours", 3600},
       {"d|day|days", 24 * 3600},
       {"week|weeks", 7 * 24 * 3600},
       {"a|y|yr|yrs|year|years", hours_a_year * 3600}}};
  for (const auto& [names, seconds] : units)
    if (is_one_of(times.unit().empty() ? "h" : times.unit(), names))
      return seconds;
  throw file_error(times.file(), 0,
                   "column " + cite(times.name()) + ": the unit of time is not known");
}

/// Reads each row's probability from whichever columns give it.
template <Scalar T>
class chance_columns {
public:
  /// With a name for either, only that column counts.
  explicit chance_columns(const io::table& data, const std::string& p_name = {},
                          const std::string& q_name = {}) {
    if (!p_name.empty()) {
      const io::column& named = data.named(p_name);
      (named.is_named(io::headings::q) ? q_ : p_) = &named;
    } else if (!q_name.empty()) {
      q_ = &data.named(q_name);
    } else {
      p_ = data.find(io::headings::p);
      q_ = data.find(io::headings::q);
      mtbf_ = data.find(io::headings::mtbf);
      mttr_ = data.find(io::headings::mttr);
    }
  }

  [[nodiscard]] bool any() const noexcept {
    return p_ != nullptr || q_ != nullptr || mtbf_ != nullptr || mttr_ != nullptr;
  }

  [[nodiscard]] std::optional<probability<T>> operator()(std::size_t row) const {
    const auto works = p_ == nullptr ? std::nullopt : p_->chance<T>(row);
    const auto fails = q_ == nullptr ? std::nullopt : q_->chance<T>(row);
    if (works && fails && std::abs(approximate(works->q) - approximate(fails->p)) > 1e-6)
      throw q_->fault(row, cite(q_->text(row)) + " and " + cite(p_->text(row)) + " in column " +
                               cite(p_->name()) + " do not add up to 1; name one with --p-column");
    if (fails && (!works || fails->p < works->p)) // the smaller has the more digits
      return probability<T>{fails->q, fails->p};
    return works ? works : from_times(row);
  }

private:
  [[nodiscard]] std::optional<probability<T>> from_times(std::size_t row) const {
    auto up = mtbf_ == nullptr ? std::nullopt : amount_in<T>(*mtbf_, row);
    auto down = mttr_ == nullptr ? std::nullopt : amount_in<T>(*mttr_, row);
    if (!up && !down)
      return std::nullopt;
    if (!up || !down)
      throw(up ? mtbf_ : mttr_)->fault(row, "a probability needs both MTBF and MTTR");
    if (*up == *down && *up == T(*up + *down))
      throw mtbf_->fault(row, "MTBF and MTTR are both " + cite(mtbf_->text(row)));
    if (mtbf_->unit() != mttr_->unit()) {
      *up *= T(seconds_in_unit(*mtbf_));
      *down *= T(seconds_in_unit(*mttr_));
    }
    return availability(*up, *down);
  }

  const io::column* p_ = nullptr;
  const io::column* q_ = nullptr;
  const io::column* mtbf_ = nullptr;
  const io::column* mttr_ = nullptr;
};

/// The chance of no failure, where `expected` of them come at random.
template <Scalar T>
[[nodiscard]] probability<T> survives(const T& expected) {
  if constexpr (ExactScalar<T>) {
    throw input_error("a failure rate without a repair time gives no exact fraction; give "
                      "--repair-hours, or use a floating-point scalar");
  } else {
    return after_exposure(expected);
  }
}

[[nodiscard]] inline std::string_view kilometres_in_unit(const io::column& lengths) {
  if (lengths.unit().empty() || is_one_of(lengths.unit(), "km|kilometres|kilometers"))
    return "1";
  if (is_one_of(lengths.unit(), "m|metres|meters"))
    return "0.001";
  if (is_one_of(lengths.unit(), "mi|miles"))
    return "1.609344";
  throw file_error(lengths.file(), 0,
                   "column " + cite(lengths.name()) + ": the unit of length is not known");
}

} // namespace netrel::detail::io
