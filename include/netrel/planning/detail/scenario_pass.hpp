// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/element_row.hpp>
#include <netrel/core/detail/flatten.hpp>
#include <netrel/core/detail/pacer.hpp>
#include <netrel/core/detail/progress_throttle.hpp>
#include <netrel/core/detail/random.hpp>
#include <netrel/core/detail/team.hpp>
#include <netrel/core/scenario.hpp>

#include <algorithm>
#include <atomic>
#include <concepts>
#include <cstddef>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

// Ways through a set of scenarios, none of which holds more than one scenario a thread.
namespace netrel::detail::planning {

/// Checks each change of scenario `number`, and calls `visit(its place in one row, its chance)`.
template <Scalar T>
void for_each_change(const scenario<T>& changes, std::size_t number, const element_row& row,
                     std::invocable<id, const probability<T>&> auto visit) {
  const auto over = [&](const std::vector<changed_chance<T>>& list, id first, id size,
                        const char* kind) {
    for (const auto& [index, chance] : list) {
      const auto name = [&, at = index] {
        return kind + std::to_string(at) + " in scenario " + std::to_string(number);
      };
      if (index >= size)
        throw unknown_element("the network has no " + name());
      check_probability(chance, name);
      visit(first + static_cast<id>(index), chance);
    }
  };
  over(changes.links, 0, row.links, "link ");
  over(changes.nodes, row.node(0), row.nodes, "node ");
  over(changes.groups, row.group(0), row.groups, "shared risk ");
}

template <Scalar T>
[[nodiscard]] probability<T>& chance_at(element_chances<T>& chances, id element) {
  const element_row row = element_row::of(chances);
  if (row.is_link(element))
    return chances.links[element];
  return row.is_group(element) ? chances.groups[element - row.group(0)]
                               : chances.nodes[element - row.node(0)];
}

/// The probabilities of one scenario after another. Each thread needs its own.
template <Scalar T>
class scenario_cursor {
public:
  scenario_cursor(const element_chances<T>& usual, const scenario_set<T>& scenarios)
      : usual_(&usual), scenarios_(&scenarios) {}

  [[nodiscard]] const element_chances<T>& chances_in(std::size_t number) {
    scenarios_->load(number, changes_);
    chances_ = *usual_;
    for_each_change(changes_, number, element_row::of(chances_),
                    [&](id e, const probability<T>& chance) { chance_at(chances_, e) = chance; });
    return chances_;
  }

private:
  const element_chances<T>* usual_;
  const scenario_set<T>* scenarios_;
  scenario<T> changes_;
  element_chances<T> chances_;
};

/// The usual chances, except that a node is perfect only if it stays so in every scenario: a model
/// that is compiled for these takes them all. Throws `limit_error` if the limits run out.
template <Scalar T>
[[nodiscard]] element_chances<T> chances_to_compile(element_chances<T> usual,
                                                    const scenario_set<T>& scenarios,
                                                    const budget& limits) {
  if (std::ranges::none_of(usual.nodes, [](const probability<T>& v) { return vanishes(v.q); }))
    return usual;
  const T half = T(1) / T(2);
  scenario<T> changes;
  pacer pace(limits);
  for (std::size_t number = 0; number < scenarios.size(); ++number) {
    pace.require("reading the scenarios");
    scenarios.load(number, changes);
    for (const auto& [node, chance] : changes.nodes)
      if (node < usual.nodes.size() && !vanishes(chance.q))
        usual.nodes[node] = {half, half};
  }
  return usual;
}

template <Scalar T>
[[nodiscard]] unsigned threads_for(std::size_t jobs, const budget& limits) {
  // Boost keeps a variable precision in a setting that other threads would not share.
  return VariablePrecision<T>
             ? 1
             : static_cast<unsigned>(std::clamp<std::size_t>(jobs, 1, limits.threads()));
}

/// Calls `work(job, member)` for each of the `jobs` until the limits run out, or a `limit_error`
/// tells that they have. Each thread takes a fixed share, so that sums by member repeat to the last
/// digit. Tells whether all were done.
inline bool share_out(std::size_t jobs, unsigned threads, const budget& limits,
                      const std::function<void(std::size_t, unsigned)>& work) {
  std::atomic<bool> whole = true;
  progress_throttle throttle(limits);
  team(threads).run([&](unsigned member) {
    try {
      for (std::size_t job = member; job < jobs && whole; job += threads) {
        if (job > 0 && limits.exhausted())
          whole = false;
        else
          work(job, member);
        if (member == 0)
          throttle.report([&] {
            return progress{.done = static_cast<double>(job) / static_cast<double>(jobs)};
          });
      }
    } catch (const limit_error&) {
      whole = false;
    } catch (...) {
      whole = false;
      throw;
    }
  });
  return whole;
}

/// Likewise calls `visit(scenario, its chances, member)`.
template <Scalar T>
bool for_each_scenario(
    const element_chances<T>& usual, const scenario_set<T>& scenarios, unsigned threads,
    const budget& limits,
    const std::function<void(std::size_t, const element_chances<T>&, unsigned)>& visit) {
  std::vector cursors(threads, scenario_cursor<T>(usual, scenarios));
  return share_out(scenarios.size(), threads, limits, [&](std::size_t number, unsigned member) {
    visit(number, cursors[member].chances_in(number), member);
  });
}

/// The limits of one of several solves that run side by side, with `share` of the time that is
/// left.
[[nodiscard]] inline options one_of_many(const budget& limits, unsigned threads, double share) {
  options each = limits.rest(std::min(share, 1.0));
  each.on_progress = nullptr;
  if (threads > 1) {
    each.threads = 1;
    each.memory_limit = limits.memory_limit() / threads;
  }
  return each;
}

/// For networks too wide to compile. `solve(scenario, its chances, its limits, member)` is called
/// for the likeliest scenarios first, until the limits run out. Half of the time is shared out
/// equally and half by weight, and each scenario has a seed of its own.
template <Scalar T>
void solve_scenarios_apart(const element_chances<T>& usual, const scenario_set<T>& scenarios,
                           unsigned threads, const budget& limits,
                           const std::function<void(std::size_t, const element_chances<T>&,
                                                    const budget&, unsigned)>& solve) {
  const std::size_t size = scenarios.size();
  std::vector<std::size_t> order(size);
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
    return scenarios.weight(b) < scenarios.weight(a);
  });
  const auto claim = [&](std::size_t at) {
    return approximate(scenarios.weight(order[at])) + 1 / static_cast<double>(size);
  };
  std::vector<double> claims_from(size + threads); // by the same member
  for (std::size_t at = size; at-- > 0;)
    claims_from[at] = claim(at) + claims_from[at + threads];

  constexpr double reserve = 0.05; // so that an overrun does not leave the last ones out
  const budget paced = limits.leaving(size > 1 ? reserve * limits.seconds_left() : 0);
  std::vector cursors(threads, scenario_cursor<T>(usual, scenarios));
  share_out(size, threads, limits, [&](std::size_t at, unsigned member) {
    options each = one_of_many(paced, threads, claim(at) / claims_from[at]);
    if (size == 1)
      each.on_progress = limits.given().on_progress;
    else
      each.seed = random_stream(each.seed, order[at])();
    try {
      solve(order[at], cursors[member].chances_in(order[at]), budget(std::move(each)), member);
    } catch (const limit_error&) {
      return; // it is left out, and the next has a share of its own
    }
  });
}

/// The options for an attempt at an exact model, with `share` of the time that is left.
[[nodiscard]] inline options exactly_within(const budget& limits, double share) {
  options attempt = limits.rest(share);
  attempt.tolerance = attempt.relative_tolerance = attempt.precision = 0;
  attempt.on_progress = nullptr;
  return attempt;
}

/// The size of a model that can still be run so many times within half of the time that is left.
[[nodiscard]] inline double affordable_operations(std::size_t passes, const budget& limits) {
  constexpr double replayed_a_second = 3e8;
  constexpr double recorded_a_second = 2.5e7;
  constexpr double always_affordable = 1e6;
  constexpr double most_where_bounds_will_do = 5e7;
  const double a_second = std::min(recorded_a_second, replayed_a_second * limits.threads() /
                                                          static_cast<double>(passes));
  const double affordable = std::max(always_affordable, limits.seconds_left() / 2 * a_second);
  return limits.accepts_bounds() ? std::min(affordable, most_where_bounds_will_do) : affordable;
}

/// Why a pass over scenarios left some out.
[[nodiscard]] inline stop_reason why_left_out(const budget& limits) {
  return limits.exhausted().value_or(stop_reason::time_limit);
}

} // namespace netrel::detail::planning
