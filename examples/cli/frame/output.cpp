#include "output.hpp"

#include <netrel/io/escape.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace netrel::cli {
namespace {

/// The fewest digits that read back as the same value.
std::string shortest_digits(std::floating_point auto value) {
  if (!std::isfinite(value))
    return "null";
  std::array<char, 64> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

std::size_t width_of(std::string_view text) {
  const auto starts_character = [](char c) { return (static_cast<unsigned char>(c) >> 6U) != 2; };
  return static_cast<std::size_t>(std::ranges::count_if(text, starts_character));
}

bool looks_like_figure(std::string_view cell) {
  return cell.empty() || cell == "-" || cell == "inf" ||
         (cell.find_first_not_of("0123456789.e+-") == std::string_view::npos &&
          cell.find_first_of("0123456789") < 2);
}

} // namespace

json::json(std::string_view text) : literal_(io::quote_json(text)) {}
json::json(double value) : literal_(shortest_digits(value)) {}
json::json(long double value) : literal_(shortest_digits(value)) {}

json json::array() {
  json empty;
  empty.kind_ = kind::array;
  return empty;
}

json json::object(std::initializer_list<std::pair<std::string_view, json>> members) {
  json made;
  made.kind_ = kind::object;
  for (const auto& [key, value] : members)
    made[key] = value;
  return made;
}

json json::streamed(std::size_t size, std::function<json(std::size_t)> element) {
  json made = array();
  made.streamed_size_ = size;
  made.streamed_element_ = std::move(element);
  return made;
}

json json::literal(std::string digits) {
  json made;
  made.literal_ = std::move(digits);
  return made;
}

json& json::operator[](std::string_view key) {
  if (kind_ != kind::object)
    *this = object();
  const auto at = std::find(keys_.begin(), keys_.end(), key);
  if (at != keys_.end())
    return children_[static_cast<std::size_t>(at - keys_.begin())];
  keys_.emplace_back(key);
  return children_.emplace_back();
}

json& json::push_back(json element) {
  if (kind_ != kind::array)
    *this = array();
  return children_.emplace_back(std::move(element));
}

void json::merge(const json& other) {
  for (std::size_t i = 0; i < other.keys_.size(); ++i)
    (*this)[other.keys_[i]] = other.children_[i];
}

void json::write(std::string& into, void (*flush)(std::string&)) const {
  constexpr std::size_t large = 1U << 16U;
  if (flush != nullptr && into.size() > large)
    flush(into);
  if (kind_ == kind::literal) {
    into += literal_;
    return;
  }
  into += kind_ == kind::array ? '[' : '{';
  for (std::size_t i = 0; i < children_.size() + streamed_size_; ++i) {
    into += i == 0 ? "" : ", ";
    if (kind_ == kind::object)
      into += io::quote_json(keys_[i]) + ": ";
    if (i < streamed_size_)
      streamed_element_(i).write(into, flush);
    else
      children_[i - streamed_size_].write(into, flush);
  }
  into += kind_ == kind::array ? ']' : '}';
}

void output::field(std::string_view name, std::string_view value) {
  pieces_.push_back({io::escape_terminal(name), io::escape_terminal(value) + '\n'});
}

void output::line(std::string_view text) {
  pieces_.push_back({{}, io::escape_terminal(text) + '\n'});
}

void output::verbatim(std::string text) {
  pieces_.push_back({{}, std::move(text), true});
}

bool output::is_document() const {
  return std::any_of(pieces_.begin(), pieces_.end(), [](auto& p) { return p.is_verbatim; }) &&
         std::all_of(pieces_.begin(), pieces_.end(), [](auto& p) { return p.name.empty(); });
}

void output::table(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths;
  std::vector<bool> has_words;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    has_words.resize(widths.size());
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], width_of(row[i]));
      if (&row != &rows.front() && !looks_like_figure(row[i]))
        has_words[i] = true;
    }
  }
  for (const auto& row : rows) {
    std::string text;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - width_of(row[i]), ' ');
      text += (has_words[i] ? row[i] + padding : padding + row[i]) + "  ";
    }
    line(text.erase(text.find_last_not_of(' ') + 1));
  }
}

void output::append(const output& other) {
  data.merge(other.data);
  pieces_.insert(pieces_.end(), other.pieces_.begin(), other.pieces_.end());
}

std::string output::text() const {
  std::string all;
  std::size_t width = 0;
  for (auto at = pieces_.begin(); at != pieces_.end(); ++at) {
    if (at->name.empty())
      width = 0;
    else if (width == 0)
      for (auto field = at; field != pieces_.end() && !field->name.empty(); ++field)
        width = std::max(width, width_of(field->name) + 2);
    all += at->name + std::string(width - width_of(at->name), ' ') + at->text;
  }
  return all;
}

} // namespace netrel::cli
