// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/trace.hpp>
#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/enclosure.hpp>
#include <netrel/core/detail/in_doubles.hpp>
#include <netrel/core/result.hpp>
#include <netrel/decomposition/detail/knockout.hpp>
#include <netrel/decomposition/detail/replay.hpp>
#include <netrel/decomposition/detail/working_scalar.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

namespace netrel::detail {

/// A solve with only its arithmetic left: a tape for the reductions, and a recording for each
/// part that they leave. Element e has the inputs 2e and 2e + 1 for its p and q.
struct circuit {
  /// Where a probability lies among the values of the tape.
  struct wires {
    id p = tape::one;
    id q = tape::zero;
  };

  struct part {
    std::vector<wires> elements;
    decomposition::recording steps;
    std::vector<decomposition::knockout> knockouts; ///< Perfect nodes that the steps leave out.
    bool truncated = false;
  };

  tape reductions{};
  wires factor{};
  std::vector<part> parts{};
  stop_reason stopped = stop_reason::finished; ///< Why a part was truncated, if one was.
  budget goals{};                              ///< What it was truncated to.

  template <Semiring T>
  [[nodiscard]] std::vector<T> tape_values(const std::vector<probability<T>>& chances) const {
    std::vector<T> values{T(0), T(1)};
    values.reserve(tape::first_input + reductions.inputs + reductions.operations.size());
    for (const probability<T>& chance : chances) {
      values.push_back(chance.p);
      values.push_back(chance.q);
    }
    reductions.run(values);
    return values;
  }

  template <Semiring T>
  [[nodiscard]] static std::vector<probability<T>> chances_of(const part& one,
                                                              const std::vector<T>& values) {
    std::vector<probability<T>> chances;
    chances.reserve(one.elements.size());
    for (const wires& element : one.elements)
      chances.push_back({values[element.p], values[element.q]});
    return chances;
  }

  template <Semiring T>
  [[nodiscard]] static probability<T> value_of(const part& one, const std::vector<T>& values,
                                               double& dropped) {
    return decomposition::in_working_scalar(
        chances_of(one, values), [&]<Semiring W>(const std::vector<probability<W>>& chances) {
          const decomposition::replay<W> pass(one.steps, chances, false);
          dropped = pass.dropped();
          return pass.value();
        });
  }

  template <Scalar T>
  [[nodiscard]] result<T> evaluate(const std::vector<probability<T>>& chances) const {
    const std::vector<T> values = tape_values(chances);
    auto known = enclosure<T>::exactly({values[factor.p], values[factor.q]});
    for (const part& one : parts) {
      double dropped = 0;
      const probability<T> value = value_of(one, values, dropped);
      known = both_enclosed(known, enclose(one, value, dropped));
    }
    return conclude(known);
  }

  /// The answer, and how much the reliability gains with each element's probability.
  template <Scalar T>
  [[nodiscard]] std::pair<result<T>, std::vector<T>>
  differentiate(const std::vector<probability<T>>& chances) const {
    const std::vector<T> values = tape_values(chances);
    std::vector<T> slopes(values.size(), T(0));
    // As p + q = 1, a gain may enter through either wire. The smaller cancels least on its way.
    const auto seed = [&](const wires& element, const T& gain) {
      if (values[element.p] < values[element.q])
        slopes[element.p] += gain;
      else
        slopes[element.q] -= gain;
    };

    auto known = enclosure<T>::exactly({values[factor.p], values[factor.q]});
    std::vector<T> before;
    std::vector<T> own;
    std::vector<std::vector<T>> gains(parts.size());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      double dropped = 0;
      const probability<T> value = differentiate_part(parts[i], values, gains[i], dropped);
      before.push_back(known.decided.p);
      own.push_back(value.p);
      known = both_enclosed(known, enclose(parts[i], value, dropped));
    }
    T after(1);
    for (std::size_t i = parts.size(); i-- > 0;) {
      const T others = before[i] * after;
      for (std::size_t e = 0; e < gains[i].size(); ++e)
        seed(parts[i].elements[e], T(others * gains[i][e]));
      after *= own[i];
    }
    seed(factor, after);
    reductions.run_backward(values, slopes);

    std::vector<T> by_element;
    by_element.reserve(chances.size());
    for (std::size_t at = tape::first_input; by_element.size() < chances.size(); at += 2)
      by_element.push_back(std::clamp(T(slopes[at] - slopes[at + 1]), T(0), T(1)));
    return {conclude(known), std::move(by_element)};
  }

private:
  template <Scalar T>
  [[nodiscard]] static enclosure<T> enclose(const part& one, const probability<T>& value,
                                            double dropped) {
    if (!one.truncated)
      return enclosure<T>::exactly(value);
    // A float may not reach as low as a double.
    return enclosure<T>::partly(
        value, std::max(static_cast<T>(std::min(dropped, 1.0)), std::numeric_limits<T>::min()),
        64 + 8 * one.elements.size());
  }

  /// At other probabilities than it was compiled for, the bounds may miss the tolerance.
  template <Scalar T>
  [[nodiscard]] result<T> conclude(const enclosure<T>& known) const {
    const bool missed =
        stopped == stop_reason::tolerance && !goals.met_by(in_doubles(known.decided), known.gap());
    return to_result(known, "decomposition", missed ? stop_reason::work_limit : stopped);
  }

  /// Differentiates the smaller of reliability and unreliability, whose terms cancel least.
  template <Scalar T>
  static probability<T> differentiate_part(const part& one, const std::vector<T>& values,
                                           std::vector<T>& gains, double& dropped) {
    return decomposition::in_working_scalar(
        chances_of(one, values), [&]<Semiring W>(const std::vector<probability<W>>& chances) {
          const decomposition::replay<W> pass(one.steps, chances, true);
          const bool of_reliability =
              static_cast<double>(pass.value().p) < static_cast<double>(pass.value().q);
          decomposition::knockout_pass<W> nodes(one.steps, pass, chances, one.knockouts,
                                                of_reliability);
          auto slopes =
              pass.backward(of_reliability, [&](const std::vector<W>& by) { nodes.on_join(by); });
          for (std::size_t i = 0; i < one.knockouts.size(); ++i)
            slopes[one.knockouts[i].element].q = nodes.changes()[i];
          dropped = pass.dropped();
          gains.clear();
          for (const probability<W>& by : slopes)
            gains.push_back(
                decomposition::from_working<T>(of_reliability ? W(by.p - by.q) : W(by.q - by.p)));
          return pass.value();
        });
  }
};

} // namespace netrel::detail
