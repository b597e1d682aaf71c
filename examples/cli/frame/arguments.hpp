#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace netrel::cli {

struct flag {
  std::string name;      ///< `--seed`, `-o,--output`, or a positional such as `FILE` (required).
  std::string value;     ///< What help calls the value. Empty for a switch or a positional.
  std::string help;      ///< One line.
  std::string heading{}; ///< The section of the help.
  bool repeats = false;  ///< It may be given several times.

  /// The name by which `arguments` knows it: the last of its names.
  [[nodiscard]] std::string key() const { return name.substr(name.rfind(',') + 1); }
};

using flag_list = std::vector<flag>;

/// Both lists; a name that the first has is not added again.
[[nodiscard]] flag_list operator+(flag_list first, const flag_list& second);

/// The same flags under a heading of the help.
[[nodiscard]] flag_list under(const std::string& heading, flag_list flags);

/// What the user typed, by flag. The typed readers throw `input_error` that names the flag.
class arguments {
public:
  void add(const std::string& name, std::vector<std::string> values);

  [[nodiscard]] bool has(std::string_view name) const;
  [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
  [[nodiscard]] std::string required(std::string_view name) const;
  /// Each value of a flag that repeats.
  [[nodiscard]] std::vector<std::string> all(std::string_view name) const;
  /// The values, split at commas.
  [[nodiscard]] std::vector<std::string> list(std::string_view name) const;
  /// Any finite number. For one that must reach a scalar exactly, use `exact<T>`.
  [[nodiscard]] std::optional<double> number(std::string_view name) const;
  /// A finite number of zero or more.
  [[nodiscard]] std::optional<double> amount(std::string_view name) const;
  /// A whole number of zero or more, as `200000` or `2e5`.
  [[nodiscard]] std::optional<std::uint64_t> count(std::string_view name) const;
  /// One of `allowed`, of which the first is the default.
  [[nodiscard]] std::string choice(std::string_view name,
                                   std::initializer_list<std::string_view> allowed) const;

private:
  std::map<std::string, std::vector<std::string>, std::less<>> values_;
};

/// Splits at commas and trims. `\,` is a comma that does not split.
[[nodiscard]] std::vector<std::string> split_list(std::string_view text);

/// Throws `input_error` about a flag's value.
[[noreturn]] void refuse_value(std::string_view name, std::string_view value,
                               std::string_view wanted);

} // namespace netrel::cli
