// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/core/detail/demand_paths.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <queue>
#include <tuple>
#include <utility>
#include <vector>

namespace netrel::detail {

/// Yields the minimal cuts in order of weight, by best-first search. Every cut must break some
/// element of a working path, so a branch is the choice of the first one that it breaks. Paths
/// packed into what is left bound the weight still to come. Needing only paths, it handles every
/// question, hop limits and shared risks, at any width.
class cut_search {
public:
  using weight = std::int64_t;
  /// The weight of an element that cannot fail.
  static constexpr weight unbreakable = weight{1} << 61U;

  cut_search(const topology& graph, const std::vector<risk_group>& groups, const query& ask,
             std::vector<weight> weights, const budget& limits)
      : paths_(graph, groups, ask), weights_(std::move(weights)), room_(weights_),
        down_(weights_.size()), limits_(&limits) {
    for (std::size_t demand = 0; demand < paths_.demand_count(); ++demand)
      queue_.push({0, 0, demand, no_id, 0});
  }

  /// The elements of the next cut; nothing if there is none, or if `stopped()`.
  [[nodiscard]] std::optional<std::vector<id>> next() {
    while (!queue_.empty()) {
      const std::size_t bytes = 2 * (queue_.size() * sizeof(branch) + stored_ * sizeof(id));
      if ((stopped_ = limits_->exhausted(bytes)))
        break;
      const branch at = queue_.top();
      queue_.pop();
      std::vector<id> cut = enter(at);
      const bool is_cut = !holds_a_known_cut() && !expand(at);
      const bool is_new = is_cut && is_minimal(cut);
      leave();
      if (is_new) {
        std::ranges::sort(cut);
        found_.push_back(cut);
        if (cut.empty()) // it never works, and every other cut contains this one
          queue_ = {};
        return cut;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<stop_reason> stopped() const noexcept { return stopped_; }

private:
  /// Element `choice` of fork `fork` is down, and those before it are up.
  struct branch {
    weight bound;
    weight spent;
    std::size_t demand;
    id fork;
    id choice;

    /// Among equal bounds the nearest to a cut comes first.
    friend bool operator<(const branch& a, const branch& b) noexcept {
      return std::tie(b.bound, a.spent, b.demand, a.fork, b.choice) <
             std::tie(a.bound, b.spent, a.demand, b.fork, a.choice);
    }
  };

  struct fork_point {
    id fork;
    id choice;
    std::vector<id> elements;
  };

  /// Applies the choices that lead to `at`, and returns the elements that are down.
  std::vector<id> enter(const branch& at) {
    std::vector<id> cut;
    for (id fork = at.fork, choice = at.choice; fork != no_id;) {
      const fork_point& point = forks_[fork];
      for (id i = 0; i < choice; ++i)
        set_room(point.elements[i], unbreakable);
      cut.push_back(point.elements[choice]);
      set_down(cut.back(), true);
      fork = point.fork;
      choice = point.choice;
    }
    return cut;
  }

  void leave() {
    for (const id element : touched_) {
      room_[element] = weights_[element];
      down_[element] = false;
    }
    touched_.clear();
  }

  void set_room(id element, weight room) {
    touched_.push_back(element);
    room_[element] = room;
  }

  void set_down(id element, bool down) {
    touched_.push_back(element);
    down_[element] = down;
  }

  [[nodiscard]] bool holds_a_known_cut() const {
    return std::ranges::any_of(found_, [&](const std::vector<id>& cut) {
      return std::ranges::all_of(cut, [&](id element) -> bool { return down_[element]; });
    });
  }

  /// False if the elements that are down already cut the demand.
  bool expand(const branch& at) {
    std::optional<std::vector<id>> path = breakable_path(at.demand);
    if (!path)
      return false;
    std::vector<id> shortest = *path;
    weight bound = at.spent;
    for (; path; path = breakable_path(at.demand)) {
      if (path->empty())
        return true; // nothing left can break it
      if (path->size() < shortest.size())
        shortest = *path;
      const weight share =
          room_[*std::ranges::min_element(*path, {}, [&](id e) { return room_[e]; })];
      bound += share;
      for (const id element : *path) {
        set_room(element, room_[element] - share);
        set_down(element, room_[element] == 0);
      }
    }
    if (bound > at.bound) {
      queue_.push({bound, at.spent, at.demand, at.fork, at.choice});
      return true;
    }
    for (id i = 0; i < count(shortest); ++i) {
      const weight spent = at.spent + weights_[shortest[i]];
      queue_.push({std::max(at.bound, spent), spent, at.demand, count(forks_), i});
    }
    stored_ += shortest.size() + sizeof(fork_point) / sizeof(id);
    forks_.push_back({at.fork, at.choice, std::move(shortest)});
    return true;
  }

  [[nodiscard]] std::optional<std::vector<id>> breakable_path(std::size_t demand) {
    std::optional<std::vector<id>> path = paths_.find(demand, down_);
    if (path)
      std::erase_if(*path, [&](id element) { return room_[element] == unbreakable; });
    return path;
  }

  [[nodiscard]] bool is_minimal(const std::vector<id>& cut) {
    return std::ranges::all_of(cut, [&](id element) {
      down_[element] = false;
      bool works = true;
      for (std::size_t demand = 0; works && demand < paths_.demand_count(); ++demand)
        works = paths_.find(demand, down_).has_value();
      down_[element] = true;
      return works;
    });
  }

  demand_paths paths_;
  std::vector<weight> weights_;
  std::vector<weight> room_; ///< What the packed paths have left of each weight.
  std::vector<bool> down_;
  std::vector<id> touched_;
  const budget* limits_;
  std::priority_queue<branch> queue_;
  std::vector<fork_point> forks_;
  std::size_t stored_ = 0; ///< The size of the forks, in ids.
  std::vector<std::vector<id>> found_;
  std::optional<stop_reason> stopped_;
};

} // namespace netrel::detail
