// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/planning/detail/design_problem.hpp>
#include <netrel/planning/detail/plan_judge.hpp>
#include <netrel/planning/detail/spoke_sweep.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

namespace netrel::detail::planning {

/// Judges plans with the exact engine: one by a solve, and many candidates at once by a sweep.
template <std::floating_point Real>
class engine_judge final : public plan_judge {
public:
  /// `whole` must outlive it. With `is_wide`, it does not hope for exact losses.
  engine_judge(const design_problem<Real>& whole, bool is_wide)
      : whole_(&whole), is_wide_(is_wide) {}

  [[nodiscard]] plan_loss loss_after(const link_set& built, const budget& limits) const override {
    constexpr double share_if_exact = 0.25;
    constexpr double share_if_wide = 0.02;
    return loss_within(built, limits.rest(is_wide_ ? share_if_wide : share_if_exact));
  }

  [[nodiscard]] std::vector<plan_loss> losses_with_each(const link_set& built, const link_set& open,
                                                        const budget& limits) const override {
    std::vector<plan_loss> losses(open.size(), unknown_loss<double>(whole_->total()));
    for (const bool directed : {false, true}) {
      const std::vector<std::size_t> alike = places_in(open, [&](const proposed_link& each) {
        return each.ends.directed == directed && each.groups.empty();
      });
      if (!is_wide_ && alike.size() >= many_candidates)
        sweep(as_new_link(directed), built, open, alike, budget(limits.rest(share_for_a_sweep)),
              [&](std::size_t at, const probability<Real>& sum) { losses[at] = exact_loss(sum); });
    }
    solve_the_rest(built, open, limits, losses);
    return losses;
  }

  [[nodiscard]] std::optional<std::vector<double>>
  potentials(const link_set& built, const link_set& open, const budget& limits) const override {
    const auto* ask = std::get_if<query>(&whole_->aim);
    if (is_wide_ || (ask != nullptr && ask->max_hops))
      return std::nullopt;
    std::vector<double> found(open.size());
    if (!sweep(ask == nullptr || ask->is_two_terminal() ? as_new_sources() : as_far_ends(), built,
               open, places_in(open, [](const proposed_link&) { return true; }),
               budget(limits.rest(share_for_a_sweep)),
               [&](std::size_t at, const probability<Real>& sum) { found[at] = sum.q; }))
      return std::nullopt;
    return found;
  }

private:
  static constexpr double share_for_a_sweep = 0.6;

  /// The answers of one scenario, by the nodes of the two spokes, where `no_id` is no spoke.
  struct by_nodes {
    const typename spoke_sweep<Real>::answers* answers;
    const std::array<std::vector<id>, 2>* places;

    [[nodiscard]] const probability<Real>& operator()(id first, id second) const {
      const auto& row = first == no_id ? answers->back() : (*answers)[(*places)[0][first]];
      return second == no_id ? row.back() : row[(*places)[1][second]];
    }
  };

  /// What to ask of a sweep, and how to read a candidate's figure from its answers.
  struct sweep_recipe {
    objective<Real> aim;
    std::function<link(unsigned, id)> spoke; ///< For a list and a node.
    bool reads_both_ways;                    ///< Of an undirected candidate.
    std::function<probability<Real>(const by_nodes&, const link&, const probability<Real>&,
                                    const element_chances<Real>&)>
        read;
  };

  [[nodiscard]] id hub() const noexcept { return whole_->net.graph.node_count; }

  /// The two spokes make a link through the hub, which is there while the candidate works.
  [[nodiscard]] sweep_recipe as_new_link(bool directed) const {
    return {whole_->aim,
            [directed, hub = hub()](unsigned list, id v) {
              return list == 0 ? link{v, hub, directed} : link{hub, v, directed};
            },
            false,
            [](const by_nodes& with, const link& ends, const probability<Real>& chance,
               const element_chances<Real>&) {
              const probability<Real>& up = with(ends.from, ends.to);
              const probability<Real>& down = with(no_id, no_id);
              return probability<Real>{chance.p * up.p + chance.q * down.p,
                                       chance.p * up.q + chance.q * down.q};
            }};
  }

  /// Take a node that a set of candidates serves anew, and its path with the fewest of them. The
  /// head of the last one reaches the node without any, and its tail does not. So a potential is
  /// the demand that a source at the head would serve, and one at the tail would not.
  [[nodiscard]] sweep_recipe as_new_sources() const {
    supply_goal<Real> goal;
    if (const auto* ask = std::get_if<query>(&whole_->aim)) {
      goal = {ask->sources, std::vector<Real>(hub())};
      goal.demands[ask->targets.front()] = 1;
    } else {
      goal = std::get<supply_goal<Real>>(whole_->aim);
    }
    goal.sources.push_back(hub());
    return {
        std::move(goal),
        [hub = hub()](unsigned, id v) {
          return link{hub, v, true};
        },
        false,
        [](const by_nodes& with, const link& ends, const probability<Real>& chance,
           const element_chances<Real>&) {
          Real served = with(ends.from, no_id).q - with(ends.from, ends.to).q;
          if (!ends.directed)
            served += with(no_id, ends.to).q - with(ends.from, ends.to).q;
          return probability<Real>{0, chance.p * (served + rounding_noise * with(no_id, no_id).q)};
        }};
  }

  /// A set of candidates changes nothing unless one that works leads from a node to another that
  /// it did not reach before. So a potential is the chance that both are up, and that is so.
  [[nodiscard]] sweep_recipe as_far_ends() const {
    const bool has_directions =
        whole_->net.graph.has_directed_link() ||
        std::ranges::any_of(whole_->candidates, [](const auto& c) { return c.ends.directed; });
    return {query{goal::reach_all, {hub()}, {hub() + 1}},
            [hub = hub()](unsigned list, id v) {
              return link{hub + list, v};
            },
            has_directions,
            [has_directions](const by_nodes& with, const link& ends,
                             const probability<Real>& chance, const element_chances<Real>& all) {
              const Real an_end_is_down = ends.is_loop()
                                              ? all.nodes[ends.from].q
                                              : both(all.nodes[ends.from], all.nodes[ends.to]).q;
              const auto apart = [&](id from, id to) {
                return (1 + rounding_noise) * with(from, to).q - an_end_is_down;
              };
              const Real back = has_directions && !ends.directed ? apart(ends.to, ends.from) : 0;
              return probability<Real>{0, chance.p * (apart(ends.from, ends.to) + back)};
            }};
  }

  [[nodiscard]] std::vector<std::size_t>
  places_in(const link_set& open, const std::predicate<const proposed_link&> auto& wanted) const {
    std::vector<std::size_t> places;
    for (std::size_t at = 0; at < open.size(); ++at)
      if (wanted(whole_->candidates[open[at]]))
        places.push_back(at);
    return places;
  }

  using figure_sink = std::function<void(std::size_t, const probability<Real>&)>;

  /// Tells `found` the weighted figure of the candidates at `places` in `open`, and returns whether
  /// it had all. The work of a sweep grows with its spokes, so they go in batches by first end.
  bool sweep(const sweep_recipe& recipe, const link_set& built, const link_set& open,
             const std::vector<std::size_t>& places, const budget& limits,
             const figure_sink& found) const {
    constexpr std::size_t most_first_ends = 256;
    std::map<id, std::vector<std::size_t>> by_first_end;
    for (const std::size_t at : places)
      by_first_end[whole_->candidates[open[at]].ends.from].push_back(at);
    try {
      network<Real> net = whole_->network_with(built);
      net.chances = whole_->chances_with(
          built, chances_to_compile(whole_->net.chances, whole_->scenarios, limits));
      std::vector<std::size_t> batch;
      std::size_t taken = 0;
      for (const auto& [first_end, sharing] : by_first_end) {
        batch.insert(batch.end(), sharing.begin(), sharing.end());
        if (++taken % most_first_ends != 0 && taken != by_first_end.size())
          continue;
        if (!sweep_batch(recipe, net, built, open, std::exchange(batch, {}), limits, found))
          return false;
      }
    } catch (const limit_error&) {
      return false;
    }
    return true;
  }

  bool sweep_batch(const sweep_recipe& recipe, const network<Real>& net, const link_set& built,
                   const link_set& open, const std::vector<std::size_t>& batch,
                   const budget& limits, const figure_sink& found) const {
    spoke_lists spokes;
    std::array<std::vector<id>, 2> places{std::vector(hub(), no_id), std::vector(hub(), no_id)};
    const auto add = [&](unsigned list, id v) {
      if (places[list][v] == no_id) {
        places[list][v] = count(spokes.links[list]);
        spokes.links[list].push_back(recipe.spoke(list, v));
      }
    };
    for (const std::size_t at : batch) {
      const link& ends = whole_->candidates[open[at]].ends;
      for (const unsigned list : {0U, 1U}) {
        add(list, list == 0 ? ends.from : ends.to);
        if (recipe.reads_both_ways && !ends.directed)
          add(list, list == 0 ? ends.to : ends.from);
      }
    }
    const scenario_set<Real>& scenarios = whole_->scenarios;
    const std::size_t passes = 6 + (spokes.links[0].size() + spokes.links[1].size()) / 16;
    const auto recorded = spoke_sweep<Real>::record(
        net, recipe.aim, spokes, affordable_operations(passes * scenarios.size(), limits), limits);
    if (!recorded)
      return false;

    const unsigned threads = threads_for<Real>(scenarios.size(), limits);
    std::vector sums(threads, std::vector<std::array<compensated_sum<Real>, 2>>(batch.size()));
    const auto add_scenario = [&](std::size_t i, const element_chances<Real>& all,
                                  unsigned member) {
      const auto answers = recorded->evaluate(whole_->chances_with(built, all), limits);
      for (std::size_t k = 0; k < batch.size(); ++k) {
        const id c = open[batch[k]];
        const probability<Real> figure = recipe.read(
            {&answers, &places}, whole_->candidates[c].ends, whole_->chance_of(c, all), all);
        sums[member][k][0] += scenarios.weight(i) * figure.p;
        sums[member][k][1] += scenarios.weight(i) * std::max(Real(0), figure.q);
      }
    };
    if (!for_each_scenario<Real>(whole_->net.chances, scenarios, threads, limits, add_scenario))
      return false;
    for (std::size_t k = 0; k < batch.size(); ++k) {
      probability<Real> sum{0, 0};
      for (const auto& own : sums)
        sum = {sum.p + own[k][0].value(), sum.q + own[k][1].value()};
      found(batch[k], sum);
    }
    return true;
  }

  /// Solves each that is not yet exact on its own. If they are to be exact, it gives up as soon as
  /// the time will not do for all.
  void solve_the_rest(const link_set& built, const link_set& open, const budget& limits,
                      std::vector<plan_loss>& losses) const {
    constexpr double leeway = 4; // over an equal share of the time
    constexpr std::size_t solves_to_judge_by = 8;
    std::vector<std::size_t> rest;
    for (std::size_t at = 0; at < open.size(); ++at)
      if (!losses[at].exact)
        rest.push_back(at);
    const unsigned threads =
        rest.size() < many_candidates ? 1 : threads_for<Real>(rest.size(), limits);
    const auto start = limits.elapsed();
    share_out(rest.size(), threads, limits, [&](std::size_t job, unsigned) {
      const auto left = static_cast<double>(rest.size() - job);
      const double pace = (limits.elapsed() - start).count() / static_cast<double>(job + 1);
      if (!is_wide_ && job >= solves_to_judge_by * threads &&
          pace * left > 2 * limits.seconds_left())
        throw limits.stopped("ranking the candidates", stop_reason::time_limit);
      link_set more = built;
      more.push_back(open[rest[job]]);
      losses[rest[job]] =
          loss_within(more, one_of_many(limits, threads, (is_wide_ ? 1 : leeway) * threads / left));
    });
  }

  [[nodiscard]] plan_loss loss_within(const link_set& built, const options& share) const {
    constexpr double precision_if_wide = 1e-3;
    options each = exactly_within(budget(share), 1);
    if (is_wide_)
      each.precision = share.precision > 0 ? share.precision : precision_if_wide;
    else
      each.may_sample = false; // a lucky estimate would beat an exact loss
    return loss_with(*whole_, built, budget(std::move(each)));
  }

  const design_problem<Real>* whole_;
  bool is_wide_;
};

} // namespace netrel::detail::planning
