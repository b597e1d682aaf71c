// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/decimal.hpp>
#include <netrel/io/detail/strings.hpp>

#include <charconv>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// For programs that take text from users as the readers do. Each takes time linear in the text,
// and ignores the locale.
namespace netrel::io {

/// `trim(text)` drops the spaces around a text, no-break and zero-width ones included.
using detail::io::trim;

/// `cite(text)` is a user's text as a message shows it: quoted, cut short, and free of control
/// characters.
using detail::io::cite;

/// `cite_some(texts)` cites the first few of a span of texts, separated by commas.
using detail::io::cite_some;

/// Reads a whole number from 0 to 2^64 - 1, as `200000`, `200,000` or `2e5`. Returns nothing if
/// `text` is anything else.
[[nodiscard]] inline std::optional<std::uint64_t> parse_count(std::string_view text) {
  const auto written = text.find(',') == std::string_view::npos ? detail::io::scan_decimal(text)
                                                                : detail::io::scan_grouped(text);
  if (!written || written->negative || written->exponent < 0)
    return std::nullopt;
  const std::string digits =
      '0' + written->digits + std::string(static_cast<std::size_t>(written->exponent), '0');
  std::uint64_t whole = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), whole).ec != std::errc{})
    return std::nullopt;
  return whole;
}

} // namespace netrel::io
