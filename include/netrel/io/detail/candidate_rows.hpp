// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/currency.hpp>
#include <netrel/io/detail/distances.hpp>
#include <netrel/io/format_number.hpp>
#include <netrel/io/model.hpp>
#include <netrel/io/network.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// The figures of candidates, which are held as the links of a network of their own.
namespace netrel::detail::io {

[[nodiscard]] inline bool is_all_one_way(const io::network& net) {
  return !net.links().empty() && std::ranges::all_of(net.links(), &io::link::directed);
}

/// Gives `listed` the distances between the ends of its `links`, which are those of `net`, unless
/// it has lengths of its own.
inline void supply_lengths(io::network& listed, const io::network& net,
                           std::span<const io::link> links, io::warning_list& warnings) {
  if (find_lengths(listed.link_data) != nullptr)
    return;
  const auto places = net.positions();
  io::column& lengths = listed.link_data["length (km)"];
  for (std::size_t row = 0; row < links.size(); ++row) {
    const auto& from = places[links[row].source];
    const auto& to = places[links[row].target];
    if (!from || !to)
      throw listed.link_data.fault(row, "this candidate has no length, and its ends have no "
                                        "positions; add a column length");
    if (row == 0 && !from->geographic)
      warnings.add({"plane-distances", net.file(), 0,
                    "the nodes have x and y, so their unit stands for the km in distances and "
                    "prices",
                    "for true km, give them a longitude and a latitude"});
    constexpr int digits = 12;
    lengths.set(row, io::format_number(distance_between(*from, *to), digits));
  }
}

/// Null if there is none. Throws `file_error` if there are several.
[[nodiscard]] inline const io::column* find_costs(const io::table& rows) {
  constexpr std::string_view names = "cost|costs|price|capex|investment|kosten";
  const io::column* found = rows.find(names);
  for (const io::column& each : rows.columns()) {
    const std::vector<word> words = words_of(each.name());
    if (!has_word(words, names) || (found != nullptr && found->is_named(names) && found != &each))
      continue;
    if (has_word(words, "per|km|mile") || each.name().find('/') != npos)
      throw file_error(rows.file(), 0,
                       "column " + cite(each.name()) +
                           " is not the cost of a whole link; give that, or --cost-per-km");
    if (found != nullptr && found != &each)
      throw file_error(rows.file(), 0,
                       "the columns " + cite(found->name()) + " and " + cite(each.name()) +
                           " could both be the cost; head one of them cost");
    found = &each;
  }
  return found;
}

/// The same cells without their currency sign. Throws `file_error` if they have several.
[[nodiscard]] inline io::column without_currency(const io::column& costs, std::size_t rows) {
  io::column plain(costs.name(), costs.file());
  plain.set_mark(costs.mark());
  const char fraction_mark = costs.mark() == io::decimal_mark::comma ? ',' : '.';
  std::string_view usual;
  for (std::size_t row = 0; row < rows; ++row) {
    const auto [number, sign] = split_price(costs.text(row));
    plain.set(row, number, costs.line(row));
    if (sign.empty())
      continue;
    if (!usual.empty() && sign != usual)
      throw costs.fault(row, cite(costs.text(row)) + " is not in " + std::string(usual) +
                                 ", as the costs above are");
    usual = sign;
    if (has_doubtful_mark(number) && number.find(fraction_mark) != npos)
      plain.set_mark(io::decimal_mark::unknown); // money seldom has three decimals
  }
  return plain;
}

[[nodiscard]] inline std::vector<double> listed_costs(const io::table& rows,
                                                      io::warning_list& warnings) {
  const io::column* costs = find_costs(rows);
  if (costs == nullptr && (costs = rows.find("column4")) != nullptr)
    warnings.add({"candidate-cost", rows.file(), 0, "the fourth column is read as the cost",
                  "give the table the header source,target,p,cost"});
  std::vector<double> all(rows.size(), 1);
  if (costs == nullptr) {
    warnings.add({"candidate-cost", rows.file(), 0,
                  "no column is headed cost, so each link costs 1",
                  "add one, or give --cost-per-km"});
    return all;
  }
  const io::column amounts = without_currency(*costs, rows.size());
  for (std::size_t row = 0; row < all.size(); ++row) {
    const std::optional<double> cost = amount_in<double>(amounts, row);
    if (!cost || !std::isfinite(*cost))
      throw rows.fault(row, "this candidate has no finite cost");
    all[row] = *cost;
  }
  return all;
}

template <Scalar T>
[[nodiscard]] std::vector<probability<T>> listed_chances(const io::table& rows,
                                                         const io::model_settings& settings,
                                                         io::warning_list& warnings) {
  const chance_columns<T> read(rows, settings);
  constexpr element_kind kind{"candidate", "head the column p or q"};
  chance_doubts(rows, kind, warnings).check(read.sources(), false);
  std::vector<probability<T>> chances;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    auto chance = read(row);
    if (!chance)
      throw rows.fault(row, "this candidate has no probability");
    chances.push_back(std::move(*chance));
  }
  return chances;
}

/// The shared risks that a cell lists, between semicolons.
[[nodiscard]] inline std::vector<std::size_t> groups_in(const io::network& net,
                                                        const io::column& cells, std::size_t row) {
  std::vector<std::size_t> groups;
  for (std::string_view rest = cells.text(row); !rest.empty();) {
    const std::size_t end = std::min(rest.find(';'), rest.size());
    const std::string_view name = trim(rest.substr(0, end));
    rest.remove_prefix(std::min(end + 1, rest.size()));
    const auto found = std::ranges::find(net.groups, name, &io::group::name);
    if (found == net.groups.end())
      throw cells.fault(row, "there is no shared risk " + cite(name));
    groups.push_back(static_cast<std::size_t>(found - net.groups.begin()));
  }
  return groups;
}

} // namespace netrel::detail::io
