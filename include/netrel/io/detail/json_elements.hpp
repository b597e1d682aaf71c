// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/draft.hpp>
#include <netrel/io/detail/json.hpp>

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// JSON's objects and lists as nodes and links.
namespace netrel::detail::io {

/// A bookmark for each member of an object.
using json_outline = std::map<std::string, json_reader, std::less<>>;

/// Reads past a value. Keeps at most `max_columns` members of an object, and nothing of any other.
[[nodiscard]] inline json_outline outline_of(json_reader& at) {
  json_outline members;
  if (!at.at_object()) {
    at.skip();
    return members;
  }
  at.members([&](const std::string& key) {
    if (members.size() < io::max_columns && !members.emplace(key, at).second)
      throw at.fault("the key " + cite(key) + " is given twice");
    at.skip();
  });
  return members;
}

/// Reads a value as the attribute `name`, or as one attribute for each of its members.
inline void take_json_attribute(json_reader& at, const std::string& name, element& into) {
  constexpr std::size_t kept_of_list = 3; // enough for a position
  const std::size_t line = at.line();
  if (at.at_scalar()) {
    into.attributes.push_back({name, at.scalar(), line});
  } else if (at.at_array() && is_one_of(name, "id|source|target")) {
    element parts; // a grid's nodes are tuples: [0, 1] is named `0_1`
    at.members([&](const std::string& /*position*/) { take_json_attribute(at, name, parts); });
    std::string joined;
    for (const element::attribute& part : parts.attributes)
      joined += (&part == parts.attributes.data() ? "" : "_") + part.value;
    into.attributes.push_back({name, std::move(joined), line});
  } else {
    std::size_t room = at.at_array() ? kept_of_list : npos;
    at.members([&](const std::string& key) {
      if (room == 0)
        return at.skip();
      --room;
      take_json_attribute(at, nested_name(name, key, at.file(), line), into);
    });
  }
}

/// Reads an object, or a list whose members `names` names. Without names, a list is a link: its two
/// ends, and then a weight or an object of attributes.
[[nodiscard]] inline element take_json_element(json_reader& at,
                                               const std::vector<std::string>& names = {}) {
  element read{at.line()};
  if (at.at_scalar())
    throw at.fault("each node and each link must be an object");
  if (at.at_object()) {
    take_json_attribute(at, {}, read);
    return read;
  }
  std::size_t position = 0;
  at.members([&](const std::string& /*position*/) {
    if (position >= (names.empty() ? 3 : names.size()))
      throw at.fault("this list has more values than there are names; write it as an object");
    if (!names.empty())
      take_json_attribute(at, names[position], read);
    else if (position < 2)
      take_json_attribute(at, position == 0 ? "source" : "target", read);
    else
      take_json_attribute(at, at.at_object() ? "" : "weight", read);
    ++position;
  });
  return read;
}

/// Cytoscape, graphology and others wrap attributes in an object: `data.p` is `p`, unless there is
/// one. With `keep`, it stays under its long name too.
inline void unwrap_attributes(element& read, bool keep) {
  constexpr std::size_t most_searched = 256; // which keeps this linear
  const std::size_t count = read.attributes.size();
  for (std::size_t i = 0; i < count; ++i) {
    const std::string_view name = read.attributes[i].name;
    const std::size_t dot = name.find('.');
    if (dot == npos ||
        !is_one_of(name.substr(0, dot), "data|attributes|properties|metadata|position"))
      continue;
    std::string inner(name.substr(dot + 1));
    if ((count <= most_searched || is_one_of(inner, "id|source|target")) && read.has(inner))
      continue;
    if (keep)
      read.attributes.push_back(
          {std::move(inner), read.attributes[i].value, read.attributes[i].line});
    else
      read.attributes[i].name = std::move(inner);
  }
}

/// Reads pandas' object of columns, each a list or an object by row, as an element for each row.
[[nodiscard]] inline std::vector<element> take_json_columns(json_reader& at) {
  std::vector<element> rows;
  std::map<std::string, std::size_t> row_of;
  at.members([&](const std::string& key) {
    const std::string name = nested_name({}, key, at.file(), at.line());
    at.members([&](const std::string& row) {
      const auto [entry, is_new] = row_of.emplace(row, rows.size());
      if (is_new && rows.size() == io::max_rows)
        throw at.fault("more than " + std::to_string(io::max_rows) + " rows");
      if (is_new)
        rows.push_back({at.line()});
      take_json_attribute(at, name, rows[entry->second]);
    });
  });
  return rows;
}

} // namespace netrel::detail::io
