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

#include <boost/assert.hpp>

#include <algorithm>
#include <cstddef>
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

  template <Semiring T>
  struct part_value {
    probability<T> decided;
    double dropped; ///< At least the mass that a truncated part leaves out.
  };

  tape reductions{};
  wires factor{};
  std::vector<part> parts{};
  stop_reason stopped = stop_reason::finished; ///< Why a part was truncated, if one was.
  budget tolerances{};                         ///< What it was truncated to.

  /// Here and below, `limits` may be null, and `limit_error` tells that they ran out.
  template <Semiring T>
  [[nodiscard]] std::vector<T> tape_values(const std::vector<probability<T>>& chances,
                                           const budget* limits = nullptr) const {
    BOOST_ASSERT(2 * chances.size() == reductions.inputs);
    std::vector<T> values{T(0), T(1)};
    values.reserve(tape::first_input + reductions.inputs + reductions.operations.size());
    for (const probability<T>& chance : chances) {
      values.push_back(chance.p);
      values.push_back(chance.q);
    }
    decomposition::replay_pacer<T> pace(limits);
    reductions.run(values, [&] { pace.count_term(); });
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
  [[nodiscard]] static part_value<T> value_of(const part& one, const std::vector<T>& values,
                                              const budget* limits) {
    double dropped = 0;
    probability<T> decided = decomposition::in_working_scalar(
        chances_of(one, values), [&]<Semiring W>(const std::vector<probability<W>>& chances) {
          const decomposition::replay<W> pass(one.steps, chances, false, limits);
          require_time_to_reduce(pass.value().p, 2, limits);
          dropped = pass.dropped();
          return pass.value();
        });
    return {std::move(decided), dropped};
  }

  /// If the limits run out, it gives the bounds that follow from the parts so far.
  template <Scalar T>
  [[nodiscard]] result<T> evaluate(const std::vector<probability<T>>& chances,
                                   const budget* limits) const {
    enclosure<T> known;
    try {
      const std::vector<T> values = tape_values(chances, limits);
      known = enclosure<T>::exactly({values[factor.p], values[factor.q]});
      for (const part& one : parts) {
        const enclosure<T> next = enclose(one, value_of(one, values, limits));
        known = limits != nullptr ? decomposition::both_in_time(known, next, *limits)
                                  : both_enclosed(known, next);
      }
      if (known.exact || stopped != stop_reason::finished)
        return conclude(known);
    } catch (const limit_error&) {
      known = decomposition::shortened(known).or_less();
    }
    BOOST_ASSERT(limits != nullptr);
    return to_result(known, "decomposition", limits->exhausted().value_or(stop_reason::time_limit));
  }

  /// The answer, and how much the reliability gains with each element's probability.
  template <Scalar T>
  [[nodiscard]] std::pair<result<T>, std::vector<T>>
  differentiate(const std::vector<probability<T>>& chances, const budget* limits) const {
    decomposition::replay_pacer<T> pace(limits);
    const std::vector<T> values = tape_values(chances, limits);
    std::vector<T> adjoints(values.size(), T(0));
    // As p + q = 1, a gain may enter through either wire. The smaller cancels least on its way.
    const auto seed = [&](const wires& element, const T& gain) {
      pace.count_term();
      if (values[element.p] < values[element.q])
        adjoints[element.p] += gain;
      else
        adjoints[element.q] = T(adjoints[element.q] - gain);
    };

    auto known = enclosure<T>::exactly({values[factor.p], values[factor.q]});
    std::vector<T> before;
    std::vector<T> own;
    std::vector<std::vector<T>> gains(parts.size());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      pace.count_term();
      const part_value<T> value = differentiate_part(parts[i], values, gains[i], limits);
      before.push_back(known.decided.p);
      own.push_back(value.decided.p);
      known = both_enclosed(known, enclose(parts[i], value));
    }
    T after(1);
    for (std::size_t i = parts.size(); i-- > 0;) {
      const T others = before[i] * after;
      for (std::size_t e = 0; e < gains[i].size(); ++e)
        seed(parts[i].elements[e], T(others * gains[i][e]));
      after *= own[i];
    }
    seed(factor, after);
    reductions.run_backward(values, adjoints, [&] { pace.count_term(); });

    std::vector<T> by_element;
    by_element.reserve(chances.size());
    for (std::size_t at = tape::first_input; by_element.size() < chances.size(); at += 2) {
      pace.count_term();
      by_element.push_back(std::clamp(T(adjoints[at] - adjoints[at + 1]), T(0), T(1)));
    }
    return {conclude(known), std::move(by_element)};
  }

private:
  template <Scalar T>
  [[nodiscard]] static enclosure<T> enclose(const part& one, const part_value<T>& value) {
    if (!one.truncated)
      return enclosure<T>::exactly(value.decided);
    constexpr std::size_t roundings_of_any_part = 64;
    constexpr std::size_t roundings_an_element = 8;
    return enclosure<T>::partly(value.decided, mass_at_most<T>(value.dropped),
                                roundings_of_any_part + roundings_an_element * one.elements.size());
  }

  /// Bringing an exact fraction to lowest terms cannot be interrupted, so it must fit beforehand.
  template <Semiring W>
  static void require_time_to_reduce([[maybe_unused]] const W& value,
                                     [[maybe_unused]] double fractions,
                                     [[maybe_unused]] const budget* limits) {
    if constexpr (requires { value.bottom(); })
      if (limits != nullptr &&
          !decomposition::reduces_in_time(value.top(), value.bottom(), fractions, *limits))
        throw limits->stopped(decomposition::evaluation_task,
                              limits->exhausted().value_or(stop_reason::time_limit));
  }

  /// At other probabilities than it was compiled for, the bounds may miss the tolerance.
  template <Scalar T>
  [[nodiscard]] result<T> conclude(const enclosure<T>& known) const {
    const bool missed = stopped == stop_reason::tolerance &&
                        !tolerances.met_by(in_doubles(known.decided), known.gap());
    return to_result(known, "decomposition", missed ? stop_reason::work_limit : stopped);
  }

  /// Differentiates the smaller of reliability and unreliability, whose terms cancel least.
  template <Scalar T>
  static part_value<T> differentiate_part(const part& one, const std::vector<T>& values,
                                          std::vector<T>& gains, const budget* limits) {
    double dropped = 0;
    probability<T> decided = decomposition::in_working_scalar(
        chances_of(one, values), [&]<Semiring W>(const std::vector<probability<W>>& chances) {
          const decomposition::replay<W> pass(one.steps, chances, true, limits);
          require_time_to_reduce(pass.value().p, 2, limits);
          const bool of_reliability = approximate(pass.value().p) < approximate(pass.value().q);
          decomposition::knockout_pass<W> nodes(one.steps, pass, chances, one.knockouts,
                                                of_reliability);
          auto adjoints =
              pass.backward(of_reliability, [&](const std::vector<W>& by) { nodes.on_join(by); });
          for (std::size_t i = 0; i < one.knockouts.size(); ++i)
            adjoints[one.knockouts[i].element].q = nodes.changes()[i];
          dropped = pass.dropped();
          gains.clear();
          decomposition::replay_pacer<W> pace(limits);
          for (const probability<W>& by : adjoints) {
            pace.count_term();
            gains.push_back(
                decomposition::from_working<T>(of_reliability ? W(by.p - by.q) : W(by.q - by.p)));
          }
          return pass.value();
        });
    return {std::move(decided), dropped};
  }
};

} // namespace netrel::detail
