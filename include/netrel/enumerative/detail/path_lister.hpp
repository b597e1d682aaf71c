// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/simple_paths.hpp>
#include <netrel/enumerative/detail/elements.hpp>

#include <concepts>

namespace netrel::detail::enumerative {

/// Lists the minimal paths in the form that `cut_lister` lists cuts.
class path_lister {
public:
  path_lister(const topology& graph, const query& ask)
      : row_(element_row::of(graph)), paths_(graph, ask, path_kind::minimal) {}

  /// Valid until the next call. Null after the last, or once `go_on` says no.
  [[nodiscard]] const numbered_set* next(std::predicate auto go_on) {
    const element_path* path = paths_.next(go_on);
    if (path == nullptr)
      return nullptr;
    found_.assign(*path, row_);
    return &found_;
  }

private:
  element_row row_;
  simple_paths paths_;
  numbered_set found_;
};

} // namespace netrel::detail::enumerative
