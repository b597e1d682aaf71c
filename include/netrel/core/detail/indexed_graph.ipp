// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/indexed_graph.hpp>

#include <string>

namespace netrel::detail {

void integer_numbers::add(word key, id number) {
  if (numbers_.empty())
    keys_.reset(1, 0);
  if (keys_.insert(&key) == numbers_.size())
    numbers_.push_back(number);
}

id integer_numbers::find(word key) const {
  const id found = numbers_.empty() ? no_id : keys_.find(&key);
  return found == no_id ? no_id : numbers_[found];
}

std::string name_of_link(id number, const std::string& from, const std::string& to) {
  return std::to_string(number).append(" (").append(from).append(" to ").append(to).append(")");
}

} // namespace netrel::detail
