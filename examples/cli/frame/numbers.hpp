#pragma once

#include "arguments.hpp"
#include "output.hpp"

#include <netrel/core/errors.hpp>
#include <netrel/core/result.hpp>
#include <netrel/io/format_estimate.hpp>
#include <netrel/io/format_number.hpp>
#include <netrel/io/number.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

// The command's three scalars, and how they are printed.
namespace netrel::cli {

using rational = boost::multiprecision::cpp_rational;

template <class T>
concept CommandScalar =
    std::same_as<T, long double> || std::same_as<T, double> || std::same_as<T, rational>;

#ifdef NETREL_CLI_ONE_SCALAR
inline constexpr bool all_scalars = false;
#else
inline constexpr bool all_scalars = true;
#endif

/// `--scalar`. It is part of `probability_flags`.
[[nodiscard]] flag_list scalar_flags();

/// Calls `visit(std::type_identity<T>())` with the scalar that `--scalar` chose.
void with_scalar(const arguments& args, auto visit) {
  const std::string name = args.choice("--scalar", {"long-double", "double", "rational"});
  if (name == "long-double")
    visit(std::type_identity<long double>());
  else if constexpr (!all_scalars)
    throw input_error("this netrel was built with long-double as its only scalar");
  else if (name == "double")
    visit(std::type_identity<double>());
  else
    visit(std::type_identity<rational>());
}

/// A flag's value as a scalar, without passing through double.
template <Scalar T>
[[nodiscard]] std::optional<T> exact(const arguments& args, std::string_view name) {
  const auto text = args.text(name);
  try {
    return text ? std::optional<T>(io::parse_number<T>(*text)) : std::nullopt;
  } catch (const input_error& cause) {
    throw input_error(std::string(name) + ": " + cause.what());
  }
}

using io::rounding;

/// For JSON, with all of the scalar's digits; 40 for a rational.
[[nodiscard]] json number(double value, rounding way = rounding::nearest);
[[nodiscard]] json number(long double value, rounding way = rounding::nearest);
[[nodiscard]] json number(const rational& value, rounding way = rounding::nearest);

/// For people, with so many significant digits.
[[nodiscard]] std::string readable(double value, int digits = 6, rounding way = rounding::nearest);
[[nodiscard]] std::string readable(long double value, int digits = 6,
                                   rounding way = rounding::nearest);
[[nodiscard]] std::string readable(const rational& value, int digits = 6,
                                   rounding way = rounding::nearest);

/// Time down in a year, as in `5.26 minutes`.
[[nodiscard]] std::string downtime(long double unreliability);

/// Why an answer is not exact, with the flag that would change it.
[[nodiscard]] std::string why_bounds(stop_reason reason);

/// The value of the key `estimate`.
template <CommandScalar T>
[[nodiscard]] json estimate_json(const result_estimate<T>& sampled);

/// Adds the keys and fields that `netrel reliability` prints. `sampled` marks an estimate.
template <CommandScalar T>
void print_result(output& out, const result<T>& answer, bool sampled = false);

} // namespace netrel::cli
