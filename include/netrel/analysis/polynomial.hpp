// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/build_circuit.hpp>
#include <netrel/analysis/detail/residues.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/core/detail/pacer.hpp>
#include <netrel/core/detail/team.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <algorithm>
#include <cstddef>
#include <vector>

namespace netrel {

/// The answer of `polynomial`. With every link at p, the reliability is the sum over k of counts[k]
/// p^k (1 - p)^(m - k).
struct polynomial_result {
  /// For k from 0 to the number of links m: the sets of exactly k links that make the question
  /// hold.
  std::vector<boost::multiprecision::cpp_int> counts{};
};

namespace detail {

inline constexpr const char* counting_task = "counting the working states";

using field_values = std::vector<prime_field::element>;

/// The reliability at p = `first`, `first` + 1, ..., as far as one pass reaches.
inline void sample_polynomial(const circuit& built, std::size_t links, const prime_field& field,
                              std::size_t first, field_values& samples, const budget& limits) {
  residues::field() = field;
  probability<residues> link;
  for (std::size_t lane = 0; lane < residues::lanes; ++lane) {
    const auto p = static_cast<prime_field::element>(first + lane);
    link.p.scaled[lane] = field.scaled(p);
    link.q.scaled[lane] = field.scaled(field.subtract(1, p));
  }
  std::vector<probability<residues>> chances(built.reductions.inputs / 2);
  std::fill_n(chances.begin(), links, link);
  const std::vector<residues> values = built.tape_values(chances);
  residues product = values[built.factor.p];
  for (const circuit::part& part : built.parts)
    product = product * circuit::value_of(part, values, &limits).decided.p;
  for (std::size_t lane = 0; lane < residues::lanes && first + lane < samples.size(); ++lane)
    samples[first + lane] = field.multiply_scaled(product.scaled[lane], 1);
}

/// From the values at p = 0, 1, ..., m to the coefficients of p^k q^(m - k), where q = 1 - p.
[[nodiscard]] inline field_values counts_from_samples(field_values newton, const prime_field& field,
                                                      const budget& limits) {
  pacer pace(limits);
  for (id order = 1; order < count(newton); ++order) {
    pace.require(counting_task);
    const prime_field::element over = field.inverse(order);
    for (std::size_t at = newton.size() - 1; at >= order; --at)
      newton[at] = field.multiply(field.subtract(newton[at], newton[at - 1]), over);
  }
  // Horner's rule in homogeneous form: p - j is (1 - j) p - j q, and 1 is (p + q)^degree.
  field_values counts{newton.back()};
  field_values binomials{1};
  for (id j = count(newton) - 1; j-- > 0;) {
    pace.require(counting_task);
    counts.push_back(0);
    binomials.push_back(0);
    for (std::size_t k = counts.size(); k-- > 0;) {
      prime_field::element sum = field.multiply(counts[k], field.subtract(0, j));
      if (k > 0) {
        sum = field.add(sum, field.multiply(counts[k - 1], field.subtract(1, j)));
        binomials[k] = field.add(binomials[k], binomials[k - 1]);
      }
      counts[k] = field.add(sum, field.multiply(binomials[k], newton[j]));
    }
  }
  return counts;
}

/// Evaluates the circuit at m + 1 points modulo enough primes, interpolates, and lifts the counts
/// by the Chinese remainder theorem. The memory is that of a plain solve, whatever their size.
[[nodiscard]] inline polynomial_result count_working_states(const topology& graph, const query& ask,
                                                            const budget& call) {
  options whole = call.rest();
  whole.tolerance = whole.relative_tolerance = whole.precision = 0;
  const budget limits(whole);
  const std::size_t links = graph.links.size();
  const std::vector<risk_group> no_groups;
  std::vector<decomposition::usage> usages(links, decomposition::usage::uncertain);
  usages.resize(links + graph.node_count, decomposition::usage::perfect);
  const circuit built =
      build_circuit({&graph, &no_groups, &ask, usages, {}, compile_purpose::counting}, limits);

  limits.require(counting_task, links * links / 2); // the counts, and their digits in print
  polynomial_result found{std::vector<boost::multiprecision::cpp_int>(links + 1)};
  boost::multiprecision::cpp_int modulus = 1;
  team crew(limits.threads());
  for (prime_field field = prime_field::below((1U << 31U) + 1); msb(modulus) <= links;
       field = prime_field::below(field.prime())) {
    field_values samples(links + 1);
    crew.for_each(links / residues::lanes + 1, [&](std::size_t pass, unsigned /*member*/) {
      limits.require(counting_task);
      sample_polynomial(built, links, field, pass * residues::lanes, samples, limits);
    });
    const field_values counts = counts_from_samples(std::move(samples), field, limits);
    const auto residue = [&](const boost::multiprecision::cpp_int& value) {
      return static_cast<prime_field::element>(integer_modulus(value, field.prime()));
    };
    const prime_field::element over = field.inverse(residue(modulus));
    for (std::size_t k = 0; k <= links; ++k)
      found.counts[k] +=
          modulus * field.multiply(field.subtract(counts[k], residue(found.counts[k])), over);
    modulus *= field.prime();
    limits.report({.done = std::min(1.0, static_cast<double>(msb(modulus)) /
                                             static_cast<double>(links + 1))});
  }
  return found;
}

} // namespace detail

/// The reliability polynomial in the links, exactly. Of `model` only the directions count: nodes
/// must be perfect, and there must be no shared risks. It costs about m^2 / 200 evaluations of the
/// compiled model, and throws `limit_error` if a limit is reached.
template <Graph G, QuestionFor<G> Q, FailureModelFor<G> M = uniform<double>>
[[nodiscard]] polynomial_result polynomial(const G& g, const Q& asked,
                                           const M& model = uniform(1.0),
                                           const netrel::options& options = {}) {
  const detail::budget limits(options);
  const auto whole = detail::flatten(g, asked, model, limits);
  const auto fails = [](const probability<scalar_t<M>>& chance) {
    return !detail::vanishes(chance.q);
  };
  if (std::ranges::any_of(whole.net.chances.nodes, fails) ||
      std::ranges::any_of(whole.net.chances.groups, fails))
    throw unsupported_question("the polynomial counts links only, with perfect nodes and no shared "
                               "risks; a sweep over p takes both");
  return detail::count_working_states(whole.net.graph, whole.ask, limits);
}

} // namespace netrel
