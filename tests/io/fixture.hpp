#pragma once

#include "support/oracle.hpp"

#include <netrel/io.hpp>
#include <netrel/io/read.hpp>

#include <doctest/doctest.h>

#include <concepts>
#include <string>
#include <string_view>

namespace netrel::test::files {

[[nodiscard]] inline io::text_file file_of(std::string bytes) {
  return io::decode_text("f", std::move(bytes));
}

/// In whichever format the content shows.
[[nodiscard]] inline io::network network_of(std::string bytes,
                                            const io::read_settings& settings = {}) {
  const io::text_file file = file_of(std::move(bytes));
  return io::detect_format(file).parse(file, settings);
}

/// The links by id with their exact probabilities, as in `a-b 9/10, b>c 1`.
[[nodiscard]] inline std::string links_of(const io::network& net,
                                          const io::model_settings& settings = {}) {
  const io::model<rational> model = io::make_model<rational>(net, settings);
  std::string text;
  for (const io::link& l : net.links())
    text += (text.empty() ? "" : ", ") + net.id(l.source) + (l.directed ? '>' : '-') +
            net.id(l.target) + ' ' + get(model.links, l).p.str();
  return text;
}

[[nodiscard]] inline std::string links_of(std::string bytes,
                                          const io::model_settings& settings = {}) {
  return links_of(network_of(std::move(bytes)), settings);
}

/// The message of the `input_error` that `action` throws must hold `cause`.
void check_fault(std::invocable auto action, std::string_view cause) {
  std::string message = "nothing was thrown";
  try {
    static_cast<void>(action());
  } catch (const input_error& fault) {
    message = fault.what();
  }
  INFO("wanted \"", std::string(cause), "\" in: ", message);
  CHECK(message.find(cause) != std::string::npos);
}

inline void check_unreadable(const std::string& bytes, std::string_view cause) {
  INFO(bytes.substr(0, 200));
  check_fault([&] { return links_of(bytes); }, cause);
}

[[nodiscard]] inline std::string repeated(std::string_view text, std::size_t times) {
  std::string all;
  while (times-- > 0)
    all += text;
  return all;
}

} // namespace netrel::test::files
