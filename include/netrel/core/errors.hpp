// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>

namespace netrel {

/// The base of every exception that netrel throws.
class error : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// The caller's network, question or options are at fault.
class input_error : public error {
public:
  using error::error;
};

/// A probability is missing, not a number, or outside [0, 1].
class invalid_probability : public input_error {
public:
  using input_error::input_error;
};

/// A question or a table names a node or link that the network does not have.
class unknown_element : public input_error {
public:
  using input_error::input_error;
};

/// The method cannot answer this question. The message names one that can.
class unsupported_question : public input_error {
public:
  using input_error::input_error;
};

/// A fault in a file. `what()` reads `FILE:LINE: cause`, or `FILE: cause` where line is 0.
class file_error : public input_error {
public:
  /// `line` counts from 1, and is 0 for a fault of the whole file.
  file_error(std::string file, std::size_t line, const std::string& cause)
      : input_error(file + (line == 0 ? "" : ":" + std::to_string(line)) + ": " + cause),
        file_(std::move(file)), line_(line) {}

  /// The name of the file, as it was given.
  [[nodiscard]] const std::string& file() const noexcept { return file_; }
  /// The line of the fault, or 0.
  [[nodiscard]] std::size_t line() const noexcept { return line_; }

private:
  std::string file_;
  std::size_t line_;
};

/// A limit or a stop request ended a computation that has no partial answer to give.
class limit_error : public error {
public:
  using error::error;
};

} // namespace netrel
