// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/analysis/detail/pair_sweep.hpp>
#include <netrel/analysis/detail/skeleton.hpp>
#include <netrel/analysis/detail/supply_instance.hpp>
#include <netrel/decomposition/detail/schedule.hpp>
#include <netrel/decomposition/detail/search.hpp>
#include <netrel/planning/detail/design_problem.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

namespace netrel::detail::planning {

/// Perfect links between the nodes of a network and up to two hubs, which are numbered after them.
/// At most one spoke of each of the two lists is there at a time.
struct spoke_lists {
  static constexpr id hubs = 2;
  std::array<std::vector<link>, 2> links{};
};

/// The service and the loss for every choice of a spoke from each list, from one recording. However
/// many spokes there are, they widen the boundaries by their hubs alone.
template <std::floating_point Real>
class spoke_sweep {
public:
  /// By the place in the first list and then in the second, where one past the end is no spoke.
  using answers = std::vector<std::vector<probability<Real>>>;

  /// `net.chances` tell which nodes are perfect, and `aim` may name the hubs. The second spokes
  /// count as no hop. Nothing if it takes more than `max_work` transitions.
  [[nodiscard]] static std::optional<spoke_sweep> record(const network<Real>& net,
                                                         const objective<Real>& aim,
                                                         const spoke_lists& spokes, double max_work,
                                                         const budget& limits) {
    spoke_sweep made(net, spokes);
    std::optional<decomposition::instance> problem = made.pose(net, aim, spokes);
    if (!problem)
      return std::nullopt;
    std::vector<id> hubs{net.graph.node_count, net.graph.node_count + 1};
    if (!made.demands_.empty())
      hubs.insert(hubs.end(), problem->terminals.begin(), problem->terminals.end());
    if (!made.record_steps(*problem, std::move(hubs), max_work, limits))
      return std::nullopt;
    return made;
  }

  /// `chances` are the network's own. Throws `limit_error` if the limits run out.
  [[nodiscard]] answers evaluate(element_chances<Real> chances, const budget& limits) const {
    chances.links.resize(row_.links);
    chances.nodes.resize(row_.nodes);
    std::vector<probability<Real>> inputs = in_one_row(std::move(chances));
    for (const Real demand : demands_)
      inputs.push_back({demand, 1});
    answers found(sizes_[0] + 1, std::vector<probability<Real>>(sizes_[1] + 1));
    pair_sweep<Real>::run(steps_, std::move(inputs), width(), limits,
                          [&](id first, id second, const probability<Real>& value) {
                            found[first][second] = {value.p + settled_.p, value.q + settled_.q};
                          });
    for (const id second : idle_[1])
      for (std::vector<probability<Real>>& row : found)
        row[second] = row.back();
    for (const id first : idle_[0])
      found[first] = found.back();
    return found;
  }

private:
  using piece = decomposition::piece;
  /// After the hubs come two nodes on their own, whose link stands for no spoke.
  static constexpr id added_nodes = spoke_lists::hubs + 2;

  spoke_sweep(const network<Real>& net, const spoke_lists& spokes)
      : first_spoke_(count(net.graph.links)), sizes_{count(spokes.links[0]),
                                                     count(spokes.links[1])},
        row_{first_spoke_ + sizes_[0] + sizes_[1] + 2, net.graph.node_count + added_nodes,
             count(net.groups)} {}

  [[nodiscard]] id width() const noexcept { return std::max(sizes_[0], sizes_[1]) + 1; }

  /// The list of a spoke and its place there, by its number as a link.
  [[nodiscard]] std::optional<std::pair<unsigned, id>> spoke_at(id element) const noexcept {
    if (element < first_spoke_ || element >= row_.links)
      return std::nullopt;
    const id at = element - first_spoke_;
    return at <= sizes_[0] ? std::pair(0U, at) : std::pair(1U, at - sizes_[0] - 1);
  }

  [[nodiscard]] std::optional<decomposition::instance>
  pose(const network<Real>& net, const objective<Real>& aim, const spoke_lists& spokes) {
    const link none{row_.nodes - 2, row_.nodes - 1};
    topology graph{row_.nodes, net.graph.links};
    for (const std::vector<link>& list : spokes.links) {
      graph.links.insert(graph.links.end(), list.begin(), list.end());
      graph.links.push_back({none.from, none.from}); // a loop keeps the number free
    }
    element_chances<Real> chances = net.chances;
    chances.links.resize(row_.links);
    chances.nodes.resize(row_.nodes);
    const model_inputs inputs(chances, decomposition::usage::perfect);

    std::optional<decomposition::instance> problem;
    if (const auto* ask = std::get_if<query>(&aim))
      problem = decomposition::instance_builder(graph, net.groups, inputs.usages()).for_query(*ask);
    else
      problem = pose_supply(graph, net.groups, inputs, std::get<supply_goal<Real>>(aim));
    if (!problem)
      return std::nullopt;
    problem->pieces.push_back({.ends = none, .element = first_spoke_ + sizes_[0]});
    problem->pieces.push_back({.ends = none, .element = row_.links - 1});
    mark_spokes(*problem);
    return problem;
  }

  [[nodiscard]] std::optional<decomposition::instance>
  pose_supply(const topology& graph, const std::vector<risk_group>& groups,
              const model_inputs& inputs, const supply_goal<Real>& goal) {
    analysis::supply_instance posed(graph, groups, inputs.usages(), goal.sources);
    if (posed.is_settled())
      return std::nullopt;
    demands_ = goal.demands;
    demands_.resize(row_.nodes);
    for (id v = 0; v < row_.nodes; ++v)
      if (!posed.in_doubt[v])
        (posed.perfect[v] ? settled_.p : settled_.q) += demands_[v];
    for (piece& p : posed.problem.pieces)
      if (p.exclusive != 0)
        p.exclusive = piece::chosen_consumer;
    return std::move(posed.problem);
  }

  /// A spoke that has no piece was found to change nothing.
  void mark_spokes(decomposition::instance& problem) {
    problem.has_exclusive_pieces = true;
    std::array<std::vector<bool>, 2> present{std::vector<bool>(width()),
                                             std::vector<bool>(width())};
    for (piece& p : problem.pieces)
      if (const auto spoke = spoke_at(p.element)) {
        const auto [list, place] = *spoke;
        p.exclusive = list == 0 ? piece::chosen_source : piece::chosen_sink;
        p.length = list == 0 ? 1 : 0;
        present[list][place] = true;
      }
    for (const unsigned list : {0U, 1U})
      for (id place = 0; place < sizes_[list]; ++place)
        if (!present[list][place])
          idle_[list].push_back(place);
  }

  [[nodiscard]] bool record_steps(const decomposition::instance& problem, std::vector<id> hubs,
                                  double max_work, const budget& limits) {
    using namespace decomposition;
    // The choices make about so many times the transitions that the search foresees.
    const double growth = demands_.empty() ? 30 : 200;
    recorder notes;
    max_work = std::min(max_work, static_cast<double>(limits.memory_limit()) /
                                      static_cast<double>(2 * notes.bytes_per_transition()));
    instance around_hubs = problem;
    around_hubs.terminals = std::move(hubs);
    const analysis::skeleton bones(around_hubs);
    join_tree over_core;
    if (!bones.core().pieces.empty()) {
      constexpr double most_effort = 1e7;
      tree_search search(bones.core(), false, limits);
      search.improve(most_effort, growth);
      if (!search.found() || growth * search.cost() > max_work)
        return false;
      over_core = search.best().tree();
    }
    const auto plan = schedule::within(problem, bones.expand(over_core), limits);
    if (!plan || !has_rules(*plan) ||
        run_schedule(*plan, notes, {.max_work = max_work}, limits).stopped != stop_reason::finished)
      return false;
    steps_ = std::move(notes).take();
    if (!demands_.empty())
      analysis::demand_a_choice(steps_, row_.size());
    number_spokes_as_choices();
    return true;
  }

  /// `pair_sweep` wants them after all other inputs.
  void number_spokes_as_choices() {
    for (auto& step : steps_)
      if (auto* weights = std::get_if<decomposition::piece_weights>(&step)) {
        id& element = weights->elements[weights->own_position];
        if (const auto spoke = spoke_at(element))
          element = row_.size() + count(demands_) + spoke->first * width() + spoke->second;
      }
  }

  id first_spoke_;
  std::array<id, 2> sizes_;
  element_row row_; ///< With the spokes, and the nodes that they add.
  decomposition::recording steps_;
  std::vector<Real> demands_;           ///< Empty unless it is about supply.
  probability<Real> settled_{0, 0};     ///< The demand that is always served, and that never is.
  std::array<std::vector<id>, 2> idle_; ///< The spokes that change nothing.
};

} // namespace netrel::detail::planning
