// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/adjacency.hpp>
#include <netrel/core/detail/intervals.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/planning/detail/design_problem.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <numeric>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

namespace netrel::detail::planning {

/// How a loss follows from the nodes that the sources reach.
struct reach_rule {
  enum class need { each, all, any };

  need needs = need::each;
  std::vector<id> sources{};
  std::vector<double> worth{}; ///< By node: its demand, or 1 for a target.

  /// Nothing for a question that one search from the sources does not settle.
  template <std::floating_point Real>
  [[nodiscard]] static std::optional<reach_rule> of(const objective<Real>& aim,
                                                    const topology& graph) {
    if (const auto* supply = std::get_if<supply_goal<Real>>(&aim))
      return reach_rule{need::each, supply->sources, supply->demands};
    const auto& ask = std::get<query>(aim);
    if (ask.max_hops || (ask.kind == goal::connect && graph.has_directed_link()))
      return std::nullopt;
    reach_rule rule{ask.kind == goal::reach_any ? need::any : need::all, ask.sources,
                    std::vector<double>(graph.node_count)};
    if (ask.kind == goal::connect)
      rule.sources = {ask.targets.front()};
    for (const id v : ask.targets)
      rule.worth[v] = 1;
    return rule;
  }

  /// From the worth that is reached, and the rest.
  [[nodiscard]] double loss(double reached, double missing) const noexcept {
    if (needs == need::each)
      return std::max(0.0, missing);
    return (needs == need::all ? missing > 0 : reached == 0) ? 1 : 0;
  }
};

/// What candidates could win back in one state of the network. Node 0 stands for all that is
/// reached without them, and the others are those that they lead to.
struct outage {
  adjacency arcs;
  std::vector<id> candidates; ///< By link; `no_id` for one of the network's own.
  std::vector<double> worth;
  double missing; ///< The worth of all that is not in node 0.
};

/// Draws states of the network with all candidates. Each thread needs its own.
template <std::floating_point Real>
class outage_drawer {
public:
  /// `grown` has all candidates, `arcs` are its own, and `ceilings` are the running sums of the
  /// scenarios' weights. All must outlive it.
  outage_drawer(const design_problem<Real>& whole, const network<Real>& grown,
                const adjacency& arcs, const reach_rule& rule, const std::vector<double>& ceilings)
      : first_candidate_(whole.first_candidate()), grown_(&grown), arcs_(&arcs), rule_(&rule),
        ceilings_(&ceilings), cursor_(whole.net.chances, whole.scenarios),
        search_(grown.graph.node_count), places_(grown.graph.node_count) {}

  [[nodiscard]] outage draw(random_stream random) {
    draw_elements(random);
    search_.clear();
    for (const id source : rule_->sources)
      if (nodes_up_[source] != 0)
        search_.start_at(source);
    search_.run(*arcs_, [&](adjacency::arc a) { return a.link < first_candidate_ && works(a); });
    const std::size_t reached = search_.order().size();

    std::vector<std::pair<id, adjacency::arc>> ways_out;
    for (id l = first_candidate_; l < count(links_up_); ++l) {
      const link& ends = grown_->graph.links[l];
      const id tail = ends.directed || search_.has_reached(ends.from) ? ends.from : ends.to;
      if (const adjacency::arc out{ends.other(tail), l};
          search_.has_reached(tail) && !search_.has_reached(out.node) && works(out))
        ways_out.emplace_back(tail, out);
    }
    for (const auto& [tail, out] : ways_out)
      search_.reach(out.node, tail);
    search_.run(*arcs_, [&](adjacency::arc a) { return works(a); });
    return condense(reached, ways_out);
  }

private:
  [[nodiscard]] bool works(adjacency::arc a) const {
    return links_up_[a.link] != 0 && nodes_up_[a.node] != 0;
  }

  void draw_elements(random_stream& random) {
    const auto number = static_cast<std::size_t>(
        std::upper_bound(ceilings_->begin(), ceilings_->end() - 1, random.unit()) -
        ceilings_->begin());
    if (std::exchange(scenario_, number) != number)
      chances_ = cursor_.chances_in(number);
    const auto works = [&](const probability<Real>& chance) {
      return static_cast<char>(chance.q == 0 || random.unit() >= chance.q);
    };
    links_up_.resize(chances_.links.size());
    nodes_up_.resize(chances_.nodes.size());
    std::ranges::transform(chances_.links, links_up_.begin(), works);
    std::ranges::transform(chances_.nodes, nodes_up_.begin(), works);
    for (std::size_t g = 0; g < chances_.groups.size(); ++g) {
      if (works(chances_.groups[g]) != 0)
        continue;
      for (const id l : grown_->groups[g].links)
        links_up_[l] = 0;
      for (const id v : grown_->groups[g].nodes)
        nodes_up_[v] = 0;
    }
  }

  /// The first `reached` nodes of the search become node 0.
  [[nodiscard]] outage condense(std::size_t reached,
                                const std::vector<std::pair<id, adjacency::arc>>& ways_out) {
    std::vector<double> worth{0};
    for (std::size_t at = 0; const id v : search_.order()) {
      places_[v] = at++ < reached ? 0 : count(worth);
      worth.resize(std::max<std::size_t>(worth.size(), places_[v] + 1));
      worth[places_[v]] += rule_->worth[v];
    }
    double missing = 0;
    for (id v = 0; v < count(places_); ++v)
      if (!search_.has_reached(v) || places_[v] != 0)
        missing += rule_->worth[v];

    topology rest{count(worth)};
    std::vector<id> candidates;
    const auto keep = [&](id tail, adjacency::arc out) {
      rest.links.push_back({places_[tail], places_[out.node], true});
      candidates.push_back(out.link < first_candidate_ ? no_id : out.link - first_candidate_);
    };
    for (const auto& [tail, out] : ways_out)
      keep(tail, out);
    for (const id v : search_.order().subspan(reached))
      for (const adjacency::arc out : (*arcs_)[v])
        if (works(out) && places_[out.node] != 0)
          keep(v, out);
    return {adjacency(rest, walk::forward), std::move(candidates), std::move(worth), missing};
  }

  id first_candidate_;
  const network<Real>* grown_;
  const adjacency* arcs_;
  const reach_rule* rule_;
  const std::vector<double>* ceilings_;
  scenario_cursor<Real> cursor_;
  std::optional<std::size_t> scenario_;
  element_chances<Real> chances_;
  std::vector<char> links_up_, nodes_up_;
  breadth_first_search search_;
  std::vector<id> places_; ///< By node that the search has reached.
};

/// States of the network, of which only those are kept in which a candidate matters.
struct outage_sample {
  reach_rule rule;
  std::vector<outage> outages{};
  sample_sums losses{}; ///< Of all states, with nothing built.
  double settled = 0;   ///< The sum of the losses of those that were not kept.
  double most_gain = 0; ///< In one state.
  std::size_t size = 0; ///< The nodes and links of the outages.

  void add(outage state) {
    const double regained = std::accumulate(state.worth.begin() + 1, state.worth.end(), 0.0);
    const double loss = rule.loss(state.worth[0], state.missing);
    const double gain = loss - rule.loss(state.worth[0] + regained, state.missing - regained);
    losses.add(loss);
    most_gain = std::max(most_gain, gain);
    if (gain <= 0) {
      settled += loss;
      return;
    }
    size += state.worth.size() + state.candidates.size();
    outages.push_back(std::move(state));
  }
};

/// Nothing if the question is not of the kind, or candidates matter too rarely within the limits.
template <std::floating_point Real>
[[nodiscard]] std::optional<outage_sample>
sample_outages(const design_problem<Real>& whole, std::size_t most_states, const budget& limits) {
  constexpr std::size_t states_a_round = 1024;
  const std::size_t fewest_outages = std::min<std::size_t>(500, most_states / 64);
  constexpr std::size_t bytes_an_entry = 64;
  const std::size_t most_size =
      std::min(std::size_t{2'000'000}, limits.memory_limit() / bytes_an_entry);
  link_set all(whole.candidates.size());
  std::iota(all.begin(), all.end(), id{0});
  const network<Real> grown = whole.network_with(all);
  std::optional<reach_rule> rule = reach_rule::of(whole.aim, grown.graph);
  if (!rule)
    return std::nullopt;
  outage_sample sample{std::move(*rule)};
  const adjacency arcs(grown.graph, walk::forward);
  std::vector<double> ceilings;
  for (std::size_t i = 0; i < whole.scenarios.size(); ++i)
    ceilings.push_back((i == 0 ? 0 : ceilings.back()) + whole.scenarios.weight(i));
  std::vector drawers(limits.threads(),
                      outage_drawer<Real>(whole, grown, arcs, sample.rule, ceilings));

  for (std::size_t first = 0; first < most_states && sample.size < most_size;
       first += states_a_round) {
    std::vector<std::optional<outage>> drawn(states_a_round);
    if (!share_out(states_a_round, count(drawers), limits, [&](std::size_t at, unsigned member) {
          drawn[at] = drawers[member].draw(random_stream(limits.given().seed, first + at));
        }))
      break;
    for (std::optional<outage>& state : drawn)
      if (state)
        sample.add(std::move(*state));
    constexpr std::size_t doubt = 10; // outages that a short run may lack by chance
    if ((sample.outages.size() + doubt) * most_states < fewest_outages * sample.losses.samples)
      break;
  }
  if (sample.outages.size() < fewest_outages)
    return std::nullopt;
  return sample;
}

} // namespace netrel::detail::planning
