// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace netrel::io {

/// A place where a file may not have been read as its author meant.
struct warning {
  std::string kind{};    ///< A short fixed name, as `opposite-links`, to tell warnings apart.
  std::string file{};    ///< The file's name.
  std::size_t line = 0;  ///< Of the first case; 0 if it concerns the whole file.
  std::string cause{};   ///< What was found, and what was made of it.
  std::string remedy{};  ///< The option, or else the change to the file, that settles it.
  std::size_t count = 1; ///< How many cases of this kind the file has.

  /// The cause, the count and the remedy in one sentence.
  [[nodiscard]] std::string message() const {
    return cause + (count > 1 ? " (and " + std::to_string(count - 1) + " more like it)" : "") +
           (remedy.empty() ? "" : "; " + remedy);
  }

  /// `FILE:LINE: message`, or `FILE: message` where the line is 0.
  [[nodiscard]] std::string text() const { return file_error(file, line, message()).what(); }

  /// Compares every member.
  friend bool operator==(const warning&, const warning&) = default;
};

/// Warnings in the order in which they arose, at most one for each kind and file.
class warning_list {
public:
  /// Adds a warning, or adds its count to the one of the same kind and file. Linear in the list.
  void add(warning found) {
    const auto same = std::find_if(all_.begin(), all_.end(), [&](const warning& each) {
      return each.kind == found.kind && each.file == found.file;
    });
    if (same == all_.end())
      all_.push_back(std::move(found));
    else
      same->count += found.count;
  }

  /// Adds each warning of another list.
  void add(const warning_list& others) {
    for (const warning& each : others)
      add(each);
  }

  /// Throws the first warning as a `file_error`, if there is one. This is what `strict` does.
  void refuse() const {
    if (!all_.empty())
      throw file_error(all_.front().file, all_.front().line, all_.front().message());
  }

  /// Whether there is no warning.
  [[nodiscard]] bool empty() const noexcept { return all_.empty(); }
  /// The number of warnings, each counted once however many cases it has.
  [[nodiscard]] std::size_t size() const noexcept { return all_.size(); }
  /// The first warning.
  [[nodiscard]] std::vector<warning>::const_iterator begin() const noexcept { return all_.begin(); }
  /// One past the last warning.
  [[nodiscard]] std::vector<warning>::const_iterator end() const noexcept { return all_.end(); }

private:
  std::vector<warning> all_;
};

} // namespace netrel::io
