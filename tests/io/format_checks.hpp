#pragma once

#include "io/fixture.hpp"

#include <string>
#include <string_view>

namespace netrel::test::files {

/// The links by id, as in `a-b b>c`.
[[nodiscard]] inline std::string shape_of(const io::network& net) {
  std::string text;
  for (const io::link& l : net.links())
    text +=
        (text.empty() ? "" : " ") + net.id(l.source) + (l.directed ? '>' : '-') + net.id(l.target);
  return text;
}

[[nodiscard]] inline std::string shape_of(std::string_view bytes,
                                          const io::read_settings& settings = {}) {
  return shape_of(network_of(std::string(bytes), settings));
}

/// A column's values, as in `1,,3`.
[[nodiscard]] inline std::string values_of(const io::table& data, std::string_view name) {
  std::string text;
  for (std::size_t row = 0; row < data.size(); ++row)
    text += (row == 0 ? "" : ",") + std::string(data.named(name).text(row));
  return text;
}

[[nodiscard]] inline bool has_warning(const io::network& net, std::string_view kind) {
  for (const io::warning& each : net.warnings)
    if (each.kind == kind)
      return true;
  return false;
}

/// `text` with the first `from` as `to`.
[[nodiscard]] inline std::string edited(std::string_view text, std::string_view from,
                                        std::string_view to) {
  return std::string(text).replace(text.find(from), from.size(), to);
}

} // namespace netrel::test::files
