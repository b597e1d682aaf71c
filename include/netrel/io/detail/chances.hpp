// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/exposure.hpp>
#include <netrel/io/detail/chance_sources.hpp>
#include <netrel/io/detail/lengths.hpp>
#include <netrel/io/table.hpp>

#include <boost/assert.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

// Works out each row's probability from the columns that give it.
namespace netrel::detail::io {

/// How far from 1 the sum of a p and a q may be.
inline constexpr double chance_tolerance = 1e-6;

template <Scalar T>
[[nodiscard]] T amount_setting(const char* flag, const std::string& text) {
  const auto number = scan_decimal(text);
  if (!number || number->negative)
    throw input_error(flag + (": " + cite(text)) + " is not a number of zero or more");
  return to_scalar<T>(*number, text);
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

/// A cell as the chance of what its heading names, and the chance of the opposite.
template <Scalar T>
[[nodiscard]] probability<T> share_in(const read_column& from, std::size_t row) {
  const io::column& values = *from.values;
  const std::string_view cell = values.text(row);
  const scale& size = from.means.in.size;
  if (from.means.nines) {
    if (!all_digits(cell) || cell.size() > 2)
      throw values.fault(row, cite(cell) + " is not a whole number of nines");
    const auto opposite = io::parse_probability<T>("1e-" + std::string(cell));
    return {opposite.q, opposite.p};
  }
  if (cell.ends_with('%') || (!is_digit(cell.front()) && !scan_decimal(cell)) ||
      (size == scale{} && !has_own_unit(cell)))
    return *values.chance<T>(row);
  if (auto number = scan_decimal(cell); number && size.above == 1 && size.below == 1) {
    number->exponent += size.exponent; // on the digits, so that the complement is exact
    number->normalise();
    if (number->is_probability())
      return {to_scalar<T>(*number, cell), to_scalar<T>(number->complement(), cell)};
  } else if (const T share = *measured_in<T>(values, row, from.means.in); share <= T(1)) {
    return {share, T(T(1) - share)};
  }
  throw values.fault(row, "the probability " + cite(cell) + " lies outside [0, 1]");
}

/// Throws `file_error` if the heading's bracket is no unit of time.
inline void require_time_unit(const read_column& times) {
  if (times && times.means.unknown_unit)
    throw file_error(times.values->file(), 0,
                     "column " + times.cited() + ": the unit of time is not known");
}

template <Scalar T>
class chance_columns {
public:
  /// Throws `file_error` if the columns are in conflict, or have a unit that is not known.
  explicit chance_columns(const io::table& data, const io::model_settings& settings = {})
      : sources_(data, settings) {
    if (sources_.clash)
      throw file_error(*sources_.clash);
    if (sources_.needs_lengths())
      lengths_.emplace(data, settings);
    if (sources_.needs_repair_time())
      repair_hours_ = amount_setting<T>("--repair-hours", settings.repair_hours);
  }

  [[nodiscard]] const chance_sources& sources() const noexcept { return sources_; }

  /// Nothing if the row is empty. Throws `file_error` for a bad value, or half of a pair. With
  /// `allow_markers`, a cell such as `NaN` is an empty one.
  [[nodiscard]] std::optional<probability<T>> operator()(std::size_t row,
                                                         bool allow_markers = false) const {
    for (const recipe& each : sources_.recipes) {
      if (each.works.has(row) || each.fails.has(row))
        return from_chances(each, row);
      if (each.failure.has(row) && (!each.repair || each.repair.has(row)))
        return from_times(each, row);
    }
    for (const recipe& each : sources_.recipes)
      for (const read_column* part : each.columns())
        refuse_leftover(*part, row, allow_markers);
    for (const read_column& each : sources_.unused)
      if (each.means.rank == certainty::usual)
        refuse_leftover(each, row, allow_markers);
    return std::nullopt;
  }

  /// What one of the recipes for times gives. Requires that the row has its values.
  [[nodiscard]] probability<T> by_times(const recipe& from, std::size_t row) const {
    BOOST_ASSERT(from.failure.has(row));
    return from_times(from, row);
  }

private:
  static void refuse_leftover(const read_column& from, std::size_t row, bool allow_markers) {
    const std::string_view cell = from.values->text(row);
    if (from.has(row))
      throw from.values->fault(row, "a probability needs both MTBF and MTTR, or a failure rate "
                                    "and a repair time; --repair-hours gives one to all");
    if (!cell.empty() && !allow_markers)
      throw from.values->fault(row, cite(cell) + (from.means.is_chance() ? " is not a probability"
                                                                         : " is not a number"));
  }

  [[nodiscard]] static probability<T> from_chances(const recipe& from, std::size_t row) {
    if (!from.fails.has(row))
      return share_in<T>(from.works, row);
    const probability<T> fails = share_in<T>(from.fails, row);
    if (!from.works.has(row))
      return {fails.q, fails.p};
    const probability<T> works = share_in<T>(from.works, row);
    if (std::abs(approximate(works.q) - approximate(fails.p)) > chance_tolerance)
      throw from.fails.values->fault(row, cite(from.fails.values->text(row)) + " and " +
                                              cite(from.works.values->text(row)) + " in column " +
                                              from.works.cited() +
                                              " do not add up to 1; name one with --p-column");
    // The smaller has the more digits.
    return fails.p < works.p ? probability<T>{fails.q, fails.p} : works;
  }

  [[nodiscard]] probability<T> from_times(const recipe& from, std::size_t row) const {
    const auto& [works, fails, failure, repair] = from;
    if (!repair || failure.means.unknown != repair.means.unknown) { // equal units cancel
      require_time_unit(failure);
      require_time_unit(repair);
    }
    T first = *measured_in<T>(*failure.values, row, failure.means.in);
    if (failure.means.in.length != 0)
      first *= lengths_->template kilometres<T>(row);
    const T second = repair ? *measured_in<T>(*repair.values, row, repair.means.in) : repair_hours_;
    T up(1);
    T down(1);
    (failure.means.what == quantity::lifetime ? up : down) *= first;
    (repair.means.what == quantity::repair_rate ? up : down) *= second;
    if (!(up < down) && !(down < up) && !(up < T(up + down))) // both 0 or infinite, or 0 times that
      throw failure.values->fault(row, "the failures and the repairs give no availability: both "
                                       "times are 0, or both without end");
    return availability(up, down);
  }

  chance_sources sources_;
  std::optional<link_lengths> lengths_;
  T repair_hours_ = T(0);
};

} // namespace netrel::detail::io
