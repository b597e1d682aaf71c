// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/element_row.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/decomposition/detail/instance.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace netrel::detail {

/// The elements of a compiled model, and the probabilities that each may be given.
class model_inputs {
  using usage = decomposition::usage;

public:
  /// Every element may take any probability, except the nodes that are perfect in `chances`.
  template <Scalar T>
  model_inputs(const element_chances<T>& chances, usage of_perfect_nodes)
      : row_(element_row::of(chances)), usages_(row_.size(), usage::uncertain) {
    for (id v = 0; v < row_.nodes; ++v)
      if (vanishes(chances.nodes[v].q))
        usages_[row_.node(v)] = of_perfect_nodes;
  }

  [[nodiscard]] const element_row& row() const noexcept { return row_; }
  [[nodiscard]] const std::vector<usage>& usages() const noexcept { return usages_; }

  /// The chances in one row. Throws `input_error` for any that the model cannot take.
  template <Scalar T>
  [[nodiscard]] std::vector<probability<T>> checked(const element_chances<T>& chances) const {
    std::vector<probability<T>> all;
    all.reserve(usages_.size());
    append(all, chances.links, row_.links, "link");
    if (chances.nodes.empty())
      all.resize(all.size() + row_.nodes);
    else
      append(all, chances.nodes, row_.nodes, "node");
    append(all, chances.groups, row_.groups, "shared risk");
    return all;
  }

  /// Splits a row of derivatives, and leaves out those of the nodes that were compiled as fixed.
  template <Scalar T>
  [[nodiscard]] per_element<std::optional<T>> derivatives(std::vector<T> by_element) const {
    std::vector<std::optional<T>> known(usages_.size());
    for (std::size_t e = 0; e < known.size(); ++e)
      if (usages_[e] != usage::perfect)
        known[e] = std::move(by_element[e]);
    return row_.split(std::move(known));
  }

private:
  template <Scalar T>
  void append(std::vector<probability<T>>& all, const std::vector<probability<T>>& list,
              std::size_t expected, const std::string& kind) const {
    if (list.size() != expected)
      throw input_error("the model has " + std::to_string(expected) + " " + kind + "s, but " +
                        std::to_string(list.size()) + " probabilities were given for them");
    for (std::size_t i = 0; i < expected; ++i) {
      const auto name = [&] { return kind + " " + std::to_string(i); };
      check_probability(list[i], name);
      if (usages_[all.size()] != usage::uncertain && !vanishes(list[i].q))
        throw input_error(name() +
                          " was compiled as perfect; compile with perfect_nodes::variable");
      all.push_back(list[i]);
    }
  }

  element_row row_;
  std::vector<usage> usages_;
};

} // namespace netrel::detail
