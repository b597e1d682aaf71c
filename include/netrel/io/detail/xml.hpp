// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/entities.hpp>
#include <netrel/io/detail/tokens.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// A name without its namespace's prefix.
[[nodiscard]] inline std::string_view local_name(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

/// An element's start tag. It points into the file's text.
struct xml_tag {
  std::string_view name{}; ///< Without a prefix.
  std::size_t line = 0;
  std::size_t depth = 0;                                                   ///< 1 for the root.
  std::vector<std::pair<std::string_view, std::string_view>> attributes{}; ///< As written.

  [[nodiscard]] std::optional<std::string> find(std::string_view wanted) const {
    for (const auto& [key, value] : attributes)
      if (key == wanted)
        return resolve_entities(value);
    return std::nullopt;
  }

  /// An attribute's value; empty if there is none.
  [[nodiscard]] std::string operator[](std::string_view wanted) const {
    return find(wanted).value_or("");
  }
};

/// Walks XML once, from start to end, and keeps only the names of the open elements. Numbers stay
/// text and tags know their lines, which Boost's readers do not offer. Entities cannot be declared,
/// so nothing expands and nothing outside the file is read.
class xml_reader {
public:
  /// Keeps a reference to `file`.
  explicit xml_reader(const io::text_file& file) : file_(&file), rest_(file.text) {}

  /// Reads up to the first element.
  [[nodiscard]] xml_tag root() {
    for (std::string before; !rest_.empty();) {
      auto tag = step(&before);
      if (!trim(before).empty())
        break;
      if (tag)
        return std::move(*tag);
      before.clear();
    }
    throw malformed("the file does not start with an element");
  }

  /// The next element directly within `parent`, passing over what is unread of the last one.
  [[nodiscard]] std::optional<xml_tag> child(const xml_tag& parent) {
    auto tag = descendant(parent);
    while (tag && tag->depth > parent.depth + 1)
      tag = descendant(parent);
    return tag;
  }

  /// The next element at any depth within `parent`.
  [[nodiscard]] std::optional<xml_tag> descendant(const xml_tag& parent) {
    while (open_.size() >= parent.depth)
      if (auto tag = step(nullptr))
        return tag;
    return std::nullopt;
  }

  /// Like `descendant`, but adds the text directly within `parent` to `text` on the way.
  [[nodiscard]] std::optional<xml_tag> descendant(const xml_tag& parent, std::string& text) {
    while (open_.size() >= parent.depth)
      if (auto tag = step(open_.size() == parent.depth ? &text : nullptr))
        return tag;
    return std::nullopt;
  }

  /// Reads to the end of `element`, and gives the text directly within it.
  [[nodiscard]] std::string text(const xml_tag& element) {
    std::string all;
    while (descendant(element, all)) {
    }
    return all;
  }

  /// Reads the rest, which must be well-formed and hold no second root.
  void finish() {
    while (!open_.empty())
      step(nullptr);
    for (std::string after; !rest_.empty(); after.clear())
      if (step(&after) || !trim(after).empty())
        throw malformed("there is more after the end of the first element");
  }

  /// How many bytes have been read.
  [[nodiscard]] std::size_t offset() const noexcept { return file_->text.size() - rest_.size(); }

  [[nodiscard]] file_error fault(const xml_tag& at, const std::string& cause) const {
    return {file_->name, at.line, cause};
  }

private:
  [[nodiscard]] file_error malformed(const std::string& cause) const {
    return {file_->name, line_, "malformed XML: " + cause};
  }

  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    line_ += static_cast<std::size_t>(std::count(taken.begin(), taken.end(), '\n'));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void skip_space() {
    for (; !rest_.empty() && is_space(rest_.front()); rest_.remove_prefix(1))
      line_ += rest_.front() == '\n' ? 1U : 0U;
  }

  bool accept(std::string_view symbol) {
    const bool found = rest_.starts_with(symbol);
    rest_.remove_prefix(found ? symbol.size() : 0);
    return found;
  }

  std::string_view take_until(std::string_view closing) {
    const std::size_t end = rest_.find(closing);
    if (end == npos)
      throw malformed(cite(closing) + " is missing");
    const std::string_view within = take(end);
    rest_.remove_prefix(closing.size());
    return within;
  }

  std::string_view take_name() {
    std::size_t length = 0;
    for (; length < rest_.size(); ++length)
      if (const char c = rest_[length];
          c <= '>' && is_ascii(c) && !is_digit(c) && c != ':' && c != '.' && c != '-')
        break;
    if (length == 0)
      throw malformed("this tag is broken or never closed");
    const std::string_view name = rest_.substr(0, length);
    rest_.remove_prefix(length);
    skip_space();
    return name;
  }

  xml_tag take_start_tag() {
    if (open_.size() == io::max_nesting)
      throw too_deep(file_->name, line_);
    xml_tag tag{.line = line_, .depth = open_.size() + 1};
    const std::string_view name = take_name();
    tag.name = local_name(name);
    while (!accept(">")) {
      if (accept("/>"))
        return tag;
      const std::string_view key = take_name();
      const bool has_value = accept("=");
      skip_space();
      if (!has_value || !(rest_.starts_with('"') || rest_.starts_with('\'')))
        throw malformed("the attribute " + cite(key) + " has no value in quotation marks");
      if (tag.attributes.size() == io::max_columns)
        throw fault(tag, "more than " + std::to_string(io::max_columns) + " attributes");
      tag.attributes.reserve(4);
      tag.attributes.emplace_back(key, take_until(take(1)));
      skip_space();
    }
    open_.push_back(name);
    return tag;
  }

  void take_end_tag() {
    const std::string_view name = take_name();
    if (open_.empty() || open_.back() != name || !accept(">"))
      throw malformed(open_.empty() ? "nothing is open for " + cite(name) + " to close"
                                    : "expected the end of " + cite(open_.back()));
    open_.pop_back();
  }

  /// Reads one tag, comment or run of text. Returns it if it is a start tag.
  std::optional<xml_tag> step(std::string* text) {
    if (rest_.empty())
      throw malformed("the file ends before the end of " + cite(open_.back()));
    if (rest_.front() != '<') {
      if (const std::string_view run = take(rest_.find('<')); text != nullptr)
        *text += resolve_entities(run);
    } else if (accept("</")) {
      take_end_tag();
    } else if (accept("<!--")) {
      take_until("-->");
    } else if (accept("<![CDATA[")) {
      if (const std::string_view run = take_until("]]>"); text != nullptr)
        *text += run;
    } else if (accept("<?")) {
      take_until("?>");
    } else if (accept("<!")) {
      if (take_until(">").find('[') != npos)
        throw malformed("declarations within a DOCTYPE are not supported");
    } else {
      rest_.remove_prefix(1);
      return take_start_tag();
    }
    return std::nullopt;
  }

  const io::text_file* file_;
  std::string_view rest_;
  std::size_t line_ = 1;
  std::vector<std::string_view> open_;
};

/// The name of a file's first element; empty if the file does not start as XML does.
[[nodiscard]] inline std::string_view xml_root_name(const io::text_file& file) {
  try {
    return trim(file.text).starts_with('<') ? xml_reader(file).root().name : "";
  } catch (const file_error&) {
    return {};
  }
}

} // namespace netrel::detail::io
