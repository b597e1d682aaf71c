// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/strings.hpp>

#include <string_view>

namespace netrel::detail::io {

struct price {
  std::string_view number;
  std::string_view sign; ///< Empty if the cell has none.
};

/// Parts a cell from a dollar, euro, pound, yen or rupee sign at either end.
[[nodiscard]] inline price split_price(std::string_view cell) {
  for (const std::string_view sign :
       {"$", "\xE2\x82\xAC", "\xC2\xA3", "\xC2\xA5", "\xE2\x82\xB9"}) {
    if (cell.starts_with(sign))
      return {trim(cell.substr(sign.size())), sign};
    if (cell.ends_with(sign))
      return {trim(cell.substr(0, cell.size() - sign.size())), sign};
  }
  return {cell, {}};
}

} // namespace netrel::detail::io
