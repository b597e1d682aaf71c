#include "arguments.hpp"

#include <netrel/io/number.hpp>
#include <netrel/io/text.hpp>

#include <algorithm>
#include <utility>

namespace netrel::cli {

flag_list operator+(flag_list first, const flag_list& second) {
  for (const flag& added : second)
    if (std::none_of(first.begin(), first.end(),
                     [&](const flag& present) { return present.key() == added.key(); }))
      first.push_back(added);
  return first;
}

flag_list under(const std::string& heading, flag_list flags) {
  for (flag& each : flags)
    each.heading = heading;
  return flags;
}

std::vector<std::string> split_list(std::string_view text) {
  std::vector<std::string> items(1);
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == ',')
      items.emplace_back();
    else
      items.back() += text[text.substr(i).starts_with("\\,") ? ++i : i];
  }
  for (std::string& item : items)
    item = std::string(io::trim(item));
  return items;
}

void refuse_value(std::string_view name, std::string_view value, std::string_view wanted) {
  throw input_error(std::string(name) + ": " + io::cite(value) + " is not " + std::string(wanted));
}

void arguments::add(const std::string& name, std::vector<std::string> values) {
  values_[name] = std::move(values);
}

bool arguments::has(std::string_view name) const {
  return values_.contains(name);
}

std::vector<std::string> arguments::all(std::string_view name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? std::vector<std::string>() : found->second;
}

std::optional<std::string> arguments::text(std::string_view name) const {
  std::vector<std::string> values = all(name);
  return values.empty() ? std::nullopt : std::optional(std::move(values.back()));
}

std::string arguments::required(std::string_view name) const {
  if (auto value = text(name))
    return std::move(*value);
  throw input_error(std::string(name) + " is required");
}

std::vector<std::string> arguments::list(std::string_view name) const {
  std::vector<std::string> items;
  for (const std::string& value : all(name))
    for (std::string& item : split_list(value))
      items.push_back(std::move(item));
  return items;
}

std::optional<double> arguments::number(std::string_view name) const {
  const auto value = text(name);
  if (!value)
    return std::nullopt;
  try {
    if (!io::is_infinity(*value))
      return io::parse_number<double>(*value);
  } catch (const input_error& cause) {
    throw input_error(std::string(name) + ": " + cause.what());
  }
  refuse_value(name, *value, "finite");
}

std::optional<double> arguments::amount(std::string_view name) const {
  const auto value = number(name);
  if (value && *value < 0)
    refuse_value(name, required(name), "zero or more");
  return value;
}

std::optional<std::uint64_t> arguments::count(std::string_view name) const {
  const auto value = text(name);
  if (!value)
    return std::nullopt;
  if (const auto whole = io::parse_count(*value))
    return whole;
  refuse_value(name, *value, "a whole number from 0 to 2^64 - 1");
}

std::string arguments::choice(std::string_view name,
                              std::initializer_list<std::string_view> allowed) const {
  std::string value = text(name).value_or(std::string(*allowed.begin()));
  if (std::find(allowed.begin(), allowed.end(), value) == allowed.end())
    refuse_value(name, value, "one of " + io::cite_some(allowed));
  return value;
}

} // namespace netrel::cli
