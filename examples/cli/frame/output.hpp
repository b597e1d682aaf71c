#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::cli {

/// A JSON value to print. Keys keep their order, and numbers are held as text, because no number
/// type holds every scalar's digits and range. For a scalar, assign `number(value)`.
class json {
public:
  json() = default; ///< null
  json(std::string_view text);
  json(const std::string& text) : json(std::string_view(text)) {}
  json(const char* text) : json(std::string_view(text)) {}
  json(bool value) : literal_(value ? "true" : "false") {}
  json(std::integral auto value) : literal_(std::to_string(value)) {}
  /// Infinity and NaN, which JSON lacks, become null.
  json(double value);
  json(long double value);

  template <std::convertible_to<json> Value>
  json(const std::optional<Value>& value) : json(value ? json(*value) : json()) {}

  template <std::convertible_to<json> Value>
  json(const std::vector<Value>& values) : json(array()) {
    for (const Value& value : values)
      push_back(value);
  }

  [[nodiscard]] static json array();
  [[nodiscard]] static json
  object(std::initializer_list<std::pair<std::string_view, json>> members = {});
  /// An array whose elements are made one at a time as it is printed, after the verb has returned.
  /// So `element` must own what it reads.
  [[nodiscard]] static json streamed(std::size_t size, std::function<json(std::size_t)> element);
  /// `digits` must be a JSON number.
  [[nodiscard]] static json literal(std::string digits);

  /// The member of this name, added if it is new. Makes null an object.
  json& operator[](std::string_view key);
  /// Returns the new element. Makes null an array.
  json& push_back(json element);
  /// Sets each member of another object.
  void merge(const json& other);

  /// Appends the text to `into`, and hands that to `flush` to empty whenever it has grown large.
  void write(std::string& into, void (*flush)(std::string&) = nullptr) const;

private:
  enum class kind { literal, array, object };

  kind kind_ = kind::literal;
  std::string literal_ = "null";
  std::vector<std::string> keys_;
  std::vector<json> children_;
  std::size_t streamed_size_ = 0;
  std::function<json(std::size_t)> streamed_element_;
};

/// A verb's answer in both forms. The frame prints one of them once the verb has returned, so a
/// verb that throws prints nothing. Text from files is made safe for the terminal here.
class output {
public:
  json data = json::object(); ///< For `--json`.

  /// `Name   value`. The values of neighbouring fields are aligned.
  void field(std::string_view name, std::string_view value);
  /// A line of prose, or an empty one.
  void line(std::string_view text = {});
  /// Aligned columns, numbers to the right. The first row is the header.
  void table(const std::vector<std::vector<std::string>>& rows);
  /// Text that is printed exactly as it is, such as a file's content.
  void verbatim(std::string text);
  void append(const output& other);

  [[nodiscard]] std::string text() const;
  /// Whether the text is a file for another program, so that the frame must add nothing to it.
  [[nodiscard]] bool is_document() const;

private:
  struct piece {
    std::string name; ///< Empty unless it is a field.
    std::string text;
    bool is_verbatim = false;
  };
  std::vector<piece> pieces_;
};

} // namespace netrel::cli
