// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/io/detail/nearest.hpp>
#include <netrel/io/settings.hpp>
#include <netrel/io/table.hpp>
#include <netrel/io/warning.hpp>

#include <boost/assert.hpp>
#include <boost/graph/graph_traits.hpp>
#include <boost/iterator/counting_iterator.hpp>

#include <algorithm>
#include <compare>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

namespace netrel::io {

/// A link of a `network`, and its edge descriptor. Nodes are numbered from 0 in the file's order.
struct link {
  std::size_t index = 0;  ///< Its place among the links, and its row in `link_data`.
  std::size_t source = 0; ///< The index of the node that it starts at.
  std::size_t target = 0; ///< The index of the node that it ends at.
  bool directed = false;  ///< Whether it leads only from source to target.

  friend bool operator==(const link& a, const link& b) noexcept { return a.index == b.index; }
  friend std::strong_ordering operator<=>(const link& a, const link& b) noexcept {
    return a.index <=> b.index;
  }
};

/// The members of a shared risk.
struct group {
  std::string name{};               ///< As the file has it.
  std::vector<link> links{};        ///< The links that fail with it.
  std::vector<std::size_t> nodes{}; ///< The indices of the nodes that do.
};

/// Where a node is drawn.
struct position {
  double x = 0;            ///< The first coordinate.
  double y = 0;            ///< The second.
  bool geographic = false; ///< Then x is the longitude and y the latitude.
};

/// What a column or an attribute is used for.
struct column_role {
  std::string element{}; ///< `link`, `node` or `group`.
  std::string name{};    ///< The heading, as the file has it.
  std::string role{};    ///< As `the chance of working`; empty if it is not used.
};

/// A network as a file gave it, with every value still text. It is itself a Boost graph (a
/// VertexAndEdgeListGraph), so it goes straight into any method; `make_model` gives the failure
/// model that goes with it, which also carries the links' directions.
class network {
public:
  /// @name What Boost.Graph asks of a graph
  /// @{

  /// As `boost::graph_traits` describes it.
  using vertex_descriptor = std::size_t;
  using edge_descriptor = link;
  using vertex_iterator = boost::counting_iterator<std::size_t>;
  using edge_iterator = std::vector<link>::const_iterator;
  using vertices_size_type = std::size_t;
  using edges_size_type = std::size_t;
  using directed_category = boost::undirected_tag;
  using edge_parallel_category = boost::allow_parallel_edge_tag;
  struct traversal_category : boost::vertex_list_graph_tag, boost::edge_list_graph_tag {};
  /// @}

  /// An empty network. Its errors will name `file`.
  explicit network(const std::string& file = {}) : node_data(file), link_data(file) {}

  table node_data;             ///< A row for each node: its line and its attributes.
  table link_data;             ///< Likewise for each link.
  std::vector<group> groups{}; ///< Shared risks.
  table group_data{};          ///< A row for each group.
  /// The two ends that the file itself asks about, in the formats that name them.
  std::optional<std::pair<std::size_t, std::size_t>> terminals{};
  warning_list warnings{}; ///< What its readers were in doubt about.
  /// The columns that became ends, directions or names, and so are in none of the tables.
  std::vector<column_role> taken_columns{};
  bool reviewed = false; ///< Whether it has been through `review`.

  /// Adds a warning about a line of `file()`, or about all of it with line 0. Warnings of one
  /// `kind` are folded into the first. `remedy` names the option or the edit that settles it.
  void warn(std::string kind, std::size_t line, std::string cause, std::string remedy = {}) {
    warnings.add({std::move(kind), file(), line, std::move(cause), std::move(remedy)});
  }

  /// The name that errors give.
  [[nodiscard]] const std::string& file() const noexcept { return link_data.file(); }
  /// The nodes are the indices below this.
  [[nodiscard]] std::size_t node_count() const noexcept { return ids_.size(); }
  /// In the order in which they were added.
  [[nodiscard]] const std::vector<link>& links() const noexcept { return links_; }
  /// What the file calls a node. Throws `std::out_of_range` if there is no such node.
  [[nodiscard]] const std::string& id(std::size_t node) const { return ids_.at(node); }

  /// The id, if the node has no label.
  [[nodiscard]] const std::string& label(std::size_t node) const {
    return node < labels_.size() && !labels_[node].empty() ? labels_[node] : id(node);
  }

  /// A link by its ends, as in `Paris - Lyon` or `a -> b`.
  [[nodiscard]] std::string label(const link& l) const {
    return label(l.source) + (l.directed ? " -> " : " - ") + label(l.target);
  }

  /// The node with this id, in constant expected time.
  [[nodiscard]] std::optional<std::size_t> find_id(std::string_view name) const {
    const auto found = by_id_.find(name);
    return found == by_id_.end() ? std::nullopt : std::optional(found->second);
  }

  /// Whether a node has this id or label.
  [[nodiscard]] bool has_node(std::string_view name) const {
    return by_id_.contains(name) || by_label_.contains(name);
  }

  /// A warning's cause if `name` is one node's id and another's label, and otherwise empty.
  [[nodiscard]] std::string doubt_about(std::string_view name) const {
    using detail::io::cite;
    const auto by_id = find_id(name);
    const auto labelled = by_label_.find(name);
    if (!by_id || labelled == by_label_.end() || label(*by_id) == name)
      return {};
    return cite(name) + " is read as an id, that of the node labelled " + cite(label(*by_id)) +
           ", but it is also the label of the node with the id " +
           cite(id(labelled->second.front()));
  }

  /// The node with this id, or else the only one with this label. `id:NAME` and `label:NAME` ask
  /// for just one of these. Throws `unknown_element` with the nearest names, or with the ids that
  /// share the label.
  [[nodiscard]] std::size_t node(std::string_view name) const {
    using namespace detail::io;
    const bool only_id = name.starts_with("id:") && !has_node(name);
    const bool only_label = name.starts_with("label:") && !has_node(name);
    name.remove_prefix(only_id || only_label ? name.find(':') + 1 : 0);
    if (const auto found = find_id(name); found && (!only_label || label(*found) == name))
      return *found;
    if (const auto found = by_label_.find(name); found != by_label_.end() && !only_id) {
      if (found->second.size() == 1)
        return found->second.front();
      std::vector<std::string_view> sharing;
      for (const std::size_t each : found->second)
        sharing.emplace_back(ids_[each]);
      throw unknown_element("several nodes have the label " + cite(name) +
                            "; name one by its id: " + cite_some(sharing));
    }
    std::vector<std::string_view> names(ids_.begin(), ids_.end());
    for (const auto& labelled : by_label_)
      names.emplace_back(labelled.first);
    throw unknown_element("there is no node " + cite(name) +
                          (names.empty() ? "" : "; nearest: " + cite_some(nearest(name, names))));
  }

  /// The node that a cell of another table names. Throws `file_error` with that cell's line.
  [[nodiscard]] std::size_t node(const column& names, std::size_t row) const {
    try {
      return node(names.text(row));
    } catch (const unknown_element& cause) {
      throw file_error(names.file(), names.line(row), cause.what());
    }
  }

  /// Each node's place, from its longitude and latitude or its x and y. Linear time.
  [[nodiscard]] std::vector<std::optional<position>> positions() const {
    std::vector<std::optional<position>> places(node_count());
    const column* x = node_data.find("longitude|lon|lng|long");
    const column* y = node_data.find("latitude|lat");
    const bool geographic = x != nullptr && y != nullptr;
    if (!geographic) {
      x = node_data.find("x|graphicsx|pos0");
      y = node_data.find("y|graphicsy|pos1");
    }
    const auto read = [](const column* from, std::size_t row) {
      return from == nullptr ? std::nullopt : detail::io::scan_decimal(from->text(row));
    };
    for (std::size_t v = 0; v < node_count(); ++v)
      if (const auto across = read(x, v), up = read(y, v); across && up)
        places[v] = {detail::io::to_scalar<double>(*across, x->text(v)),
                     detail::io::to_scalar<double>(*up, y->text(v)), geographic};
    return places;
  }

  /// The node with this id, which is added if it is new.
  std::size_t add_node(std::string_view name, std::size_t line = 0) {
    if (const auto found = find_id(name))
      return *found;
    const std::size_t added = node_data.add_row(line);
    by_id_.emplace(ids_.emplace_back(name), added);
    return added;
  }

  /// Gives a node a name to be shown by. An empty text changes nothing.
  void set_label(std::size_t node, std::string_view text) {
    if (text.empty() || text == label(node))
      return;
    labels_.resize(node_count());
    if (const auto old = by_label_.find(labels_[node]);
        old != by_label_.end() && std::erase(old->second, node) > 0 && old->second.empty())
      by_label_.erase(old);
    labels_[node] = text;
    by_label_[labels_[node]].push_back(node);
  }

  /// Returns the new link's index.
  std::size_t add_link(std::size_t from, std::size_t to, bool directed, std::size_t line = 0) {
    if (std::max(from, to) >= node_count())
      throw unknown_element("there is no node " + std::to_string(std::max(from, to)));
    links_.push_back({link_data.add_row(line), from, to, directed});
    return links_.back().index;
  }

  /// Makes the link with this index lead one way, or both.
  void set_directed(std::size_t index, bool directed) { links_.at(index).directed = directed; }

  /// Swaps the ends of the link with this index.
  void reverse_link(std::size_t index) { std::swap(links_.at(index).source, links_[index].target); }

  /// Link i stays if `into[i]` is i, becomes part of an earlier link that stays if it is that
  /// link's index, and is removed if it is no index. The links are numbered anew, in the groups
  /// too. Requires an entry for each link. Takes O(n log n).
  void merge_links(const std::vector<std::size_t>& into) {
    BOOST_ASSERT(into.size() == links_.size());
    std::vector<std::size_t> places(into.size(), into.size());
    std::vector<link> kept;
    for (const link& l : links_) {
      if (into[l.index] == l.index)
        kept.push_back({places[l.index] = kept.size(), l.source, l.target, l.directed});
      else if (into[l.index] < l.index)
        places[l.index] = places[into[l.index]];
    }
    links_ = std::move(kept);
    link_data.move_rows(places, links_.size());
    for (group& each : groups) {
      std::erase_if(each.links, [&](const link& l) { return places[l.index] >= links_.size(); });
      for (link& member : each.links)
        member = links_[places[member.index]];
    }
  }

  /// Boost.Graph's value for no node.
  [[nodiscard]] static std::size_t null_vertex() noexcept {
    return std::numeric_limits<std::size_t>::max();
  }
  friend std::pair<vertex_iterator, vertex_iterator> vertices(const network& g) {
    return {vertex_iterator(0), vertex_iterator(g.node_count())};
  }
  friend std::pair<edge_iterator, edge_iterator> edges(const network& g) {
    return {g.links_.begin(), g.links_.end()};
  }
  friend std::size_t num_vertices(const network& g) { return g.node_count(); }
  friend std::size_t num_edges(const network& g) { return g.links_.size(); }
  friend std::size_t source(const link& l, const network& /*g*/) { return l.source; }
  friend std::size_t target(const link& l, const network& /*g*/) { return l.target; }

private:
  struct text_hash : std::hash<std::string_view> {
    using is_transparent = void;
  };
  template <std::movable Value>
  using by_text = std::unordered_map<std::string, Value, text_hash, std::equal_to<>>;

  std::vector<std::string> ids_;
  std::vector<std::string> labels_;
  std::vector<link> links_;
  by_text<std::size_t> by_id_;
  by_text<std::vector<std::size_t>> by_label_;
};

/// Finds links by their ends in logarithmic time, after one sort.
class link_lookup {
public:
  /// Sorts a copy of the links, in O(m log m) time.
  explicit link_lookup(const network& net) : links_(net.links()) {
    std::stable_sort(links_.begin(), links_.end(), by_ends);
  }

  /// Every link that leads from `from` to `to`, in the file's order.
  [[nodiscard]] std::vector<link> operator()(std::size_t from, std::size_t to) const {
    const auto [first, last] =
        std::equal_range(links_.begin(), links_.end(), link{0, from, to}, by_ends);
    std::vector<link> found(first, last);
    std::erase_if(found, [&](const link& l) { return l.directed && l.source != from; });
    return found;
  }

private:
  static bool by_ends(const link& a, const link& b) {
    return std::minmax(a.source, a.target) < std::minmax(b.source, b.target);
  }

  std::vector<link> links_;
};

} // namespace netrel::io
