// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/csv.hpp>
#include <netrel/io/model.hpp>
#include <netrel/measures/network.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel {

/// The changes of one event, for `measured_network::after`.
template <Scalar T = double>
struct named_event {
  std::string name{};                                    ///< As the file has it.
  std::vector<network_change<io::network, T>> changes{}; ///< What it does to the network.
};

/// The links' columns or attributes to read, if not the usual `delay` and `capacity`.
struct figure_columns {
  std::string delay{};    ///< Empty for the usual one.
  std::string capacity{}; ///< Likewise.
};

namespace detail::measures {

/// Null if there is none, or if it has no values.
[[nodiscard]] inline const io::column* figure_column(const io::table& data, std::string_view usual,
                                                     const std::string& chosen = {}) {
  if (!chosen.empty())
    return &data.named(chosen);
  const io::column* found = data.find(usual);
  return found != nullptr && !found->empty() ? found : nullptr;
}

template <Scalar T>
[[nodiscard]] std::optional<T> delay_in(const io::column* delays, std::size_t row) {
  if (delays == nullptr)
    return std::nullopt;
  if (io::is_infinity(delays->text(row)))
    throw delays->fault(row, "a delay must be finite; p = 0 marks an element that is lost");
  return io::amount_in<T>(*delays, row);
}

template <Scalar T>
[[nodiscard]] std::optional<T> capacity_in(const io::column* capacities, std::size_t row) {
  return capacities == nullptr ? std::nullopt : io::amount_in<T>(*capacities, row);
}

template <Scalar T>
[[nodiscard]] std::vector<std::optional<T>> read_all(std::size_t rows, const io::column* cells,
                                                     std::optional<T> (*read)(const io::column*,
                                                                              std::size_t)) {
  std::vector<std::optional<T>> values(rows);
  for (std::size_t row = 0; row < rows; ++row)
    values[row] = read(cells, row);
  return values;
}

template <Scalar T>
class change_reader {
public:
  using change = network_change<io::network, T>;

  change_reader(const io::network& net, const io::table& rows)
      : net_(&net), rows_(&rows), links_between_(net), chances_(rows),
        sources_(rows.find(io::headings::source)), targets_(rows.find(io::headings::target)),
        parts_(rows.find("part")), directed_(rows.find(io::headings::directed)),
        parallel_(rows.find("parallel")), delays_(rows.find(io::headings::delay)),
        capacities_(rows.find(io::headings::capacity)) {}

  [[nodiscard]] change operator()(std::size_t row) const {
    if (text(sources_, row).empty())
      throw rows_->fault(row, "the change names no node");
    change made{.part = part(row), .node = net_->node(*sources_, row), .chance = chances_(row)};
    if (!text(targets_, row).empty())
      find_link(made, row);
    made.delay = delay_in<T>(delays_, row);
    made.capacity = capacity_in<T>(capacities_, row);
    if (!made.chance && !made.delay && !made.capacity)
      throw rows_->fault(row, "the change gives no p, delay or capacity; p = 0 removes an element");
    return made;
  }

private:
  [[nodiscard]] static std::string_view text(const io::column* cells, std::size_t row) {
    return cells == nullptr ? std::string_view() : cells->text(row);
  }

  [[nodiscard]] network_part part(std::size_t row) const {
    const bool two_ends = !text(targets_, row).empty();
    if (text(parts_, row).empty()) {
      const auto one_way = two_ends && directed_ != nullptr ? directed_->flag(row) : std::nullopt;
      if (one_way)
        return *one_way ? network_part::one_way : network_part::both_ways;
      return two_ends ? network_part::link : network_part::node;
    }
    constexpr std::array<std::string_view, 6> names{"node", "transmitter", "receiver",
                                                    "link", "oneway",      "bothways"};
    const std::string word(parts_->text(row));
    const auto* const found = std::find(names.begin(), names.end(), io::heading(word).key);
    if (found == names.end())
      throw parts_->fault(
          row, io::cite(word) + " is not node, transmitter, receiver, link, one-way or both-ways");
    const auto named = static_cast<network_part>(found - names.begin());
    if (two_ends != (named >= network_part::link))
      throw parts_->fault(row,
                          io::cite(word) + (two_ends ? " takes no target" : " needs a target"));
    return named;
  }

  void find_link(change& made, std::size_t row) const {
    made.far_node = net_->node(*targets_, row);
    std::vector<io::link> found = links_between_(made.node, made.far_node);
    if (made.part == network_part::both_ways && made.node != made.far_node) {
      for (const io::link& back : links_between_(made.far_node, made.node))
        if (back.directed)
          found.push_back(back);
      std::sort(found.begin(), found.end());
    }
    const std::string ends =
        " from " + io::cite(sources_->text(row)) + " to " + io::cite(targets_->text(row));
    if (found.empty())
      throw rows_->fault(row, "there is no link" + ends);
    if (text(parallel_, row).empty())
      return;
    for (std::size_t i = 0; i < found.size(); ++i)
      if (parallel_->number<double>(row) == static_cast<double>(i + 1))
        made.link = found[i];
    if (!made.link)
      throw parallel_->fault(row, "the links" + ends + " are numbered 1 to " +
                                      std::to_string(found.size()));
  }

  const io::network* net_;
  const io::table* rows_;
  io::link_lookup links_between_;
  io::chance_columns<T> chances_;
  const io::column* sources_;
  const io::column* targets_;
  const io::column* parts_;
  const io::column* directed_;
  const io::column* parallel_;
  const io::column* delays_;
  const io::column* capacities_;
};

} // namespace detail::measures

/// A file's network with the delays and capacities of its links and nodes. If any link has a delay,
/// all must; other cells may be empty. Linear time. Throws `file_error` with a bad value's line.
template <Scalar T>
[[nodiscard]] measured_network<io::network, T>
make_measured_network(const io::network& net, const io::model<T>& model,
                      const figure_columns& columns = {}) {
  namespace m = detail::measures;
  using link_figures = io::link_map<std::optional<T>>;
  using node_figures = io::node_map<std::optional<T>>;
  const std::size_t links = net.links().size();
  const std::size_t nodes = net.node_count();
  measured_network<io::network, T> measured(net, model);
  if (const io::column* cells =
          m::figure_column(net.link_data, io::headings::delay, columns.delay)) {
    const link_figures delays(m::read_all(links, cells, m::delay_in<T>));
    for (const io::link& l : net.links())
      if (!get(delays, l))
        throw net.link_data.fault(l.index, "the link " + detail::io::cite(net.label(l)) +
                                               " has no delay; write 0 if it is instant");
    measured = measured.with_link_delays(delays);
  }
  if (const io::column* cells = m::figure_column(net.node_data, io::headings::delay))
    measured = measured.with_node_delays(node_figures(m::read_all(nodes, cells, m::delay_in<T>)));
  if (const io::column* cells =
          m::figure_column(net.link_data, io::headings::capacity, columns.capacity))
    measured =
        measured.with_link_capacities(link_figures(m::read_all(links, cells, m::capacity_in<T>)));
  if (const io::column* cells = m::figure_column(net.node_data, io::headings::capacity))
    measured =
        measured.with_node_capacities(node_figures(m::read_all(nodes, cells, m::capacity_in<T>)));
  return measured;
}

/// Reads a table of changes, one a row: `event`, `source`, `target` (empty for a node), any of `p`,
/// `delay` and `capacity`, and optionally `part` and `parallel`. Events keep the order in which
/// they first appear, and a row with no event belongs to that of the row above. O(n log n).
/// Throws `file_error`, with the line, for a change that names no existing element.
template <Scalar T = double>
[[nodiscard]] std::vector<named_event<T>> parse_events(const io::text_file& file,
                                                       const io::network& net) {
  const io::table rows = io::parse_table(file, {.keys = {io::headings::source}});
  const io::column* names = rows.find("event|step|stage");
  const detail::measures::change_reader<T> read(net, rows);
  std::vector<named_event<T>> events;
  std::map<std::string_view, std::size_t> numbers;
  std::string_view name = "1";
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (names != nullptr && !names->text(row).empty())
      name = names->text(row);
    const auto [entry, is_new] = numbers.emplace(name, events.size());
    if (is_new)
      events.push_back({std::string(name)});
    events[entry->second].changes.push_back(read(row));
  }
  if (events.empty())
    throw file_error(file.name, 0, "the table has no changes");
  return events;
}

} // namespace netrel
