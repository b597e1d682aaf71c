// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/budget.hpp>
#include <netrel/decomposition/detail/annealer.hpp>
#include <netrel/decomposition/detail/seed_trees.hpp>

#include <boost/assert.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

namespace netrel::detail::decomposition {

/// The search for a single run may cost this share of the run.
inline constexpr double one_off_search_share = 0.5;

/// Looks for a cheap join tree, in rounds of doubling effort, for as long as the best one found
/// still costs enough to repay another. Effort is counted, not timed, so the result repeats.
class tree_search {
public:
  tree_search(const instance& problem, bool truncated, const budget& limits)
      : graph_(problem), model_(problem, truncated), limits_(&limits),
        nodes_(neighbours_in(graph_, graph_.node_count(), limits)) {
    consider(sweep_draft());
    if (best_cost_ > 2 * draft_effort() && !limits.exhausted()) {
      items_ = neighbours_in(graph_, graph_.item_count(), limits);
      consider(elimination_draft());
    }
    first_cost_ = best_cost_;
  }
  tree_search(const tree_search&) = delete; // the trees point into it
  tree_search(tree_search&&) = delete;
  tree_search& operator=(const tree_search&) = delete;
  tree_search& operator=(tree_search&&) = delete;
  ~tree_search() = default;

  /// Goes on until it has spent `most_effort` in all, or `share` of what the best tree costs.
  void improve(double most_effort, double share = one_off_search_share) {
    while (best_ && !items_.empty() && !limits_->exhausted() && passes_ <= most_passes &&
           spent_ + round_effort(passes_) <= std::min(most_effort, share * best_cost_)) {
      round(passes_);
      passes_ *= 2;
    }
  }

  /// False if every tree is so wide that even its boundaries take too much memory.
  [[nodiscard]] bool found() const noexcept { return best_ != nullptr; }
  /// Expected transitions; infinite if none was found.
  [[nodiscard]] double cost() const noexcept { return best_cost_; }
  /// What further search might bring the cost down to. Early rounds gain much, and late ones
  /// little.
  [[nodiscard]] double hoped_cost() const noexcept {
    constexpr double passes_that_gain = 1024;
    const double rounds_to_go = passes_that_gain / passes_;
    return best_cost_ / std::max(1.0, rounds_to_go * rounds_to_go);
  }
  /// Whether the search has halved the cost of the first drafts. On a lattice it never does.
  [[nodiscard]] bool is_fruitful() const noexcept { return 2 * best_cost_ < first_cost_; }
  /// The most nodes on a boundary of the best tree.
  [[nodiscard]] std::size_t width() const {
    if (width_cost_ != best_cost_) {
      width_ = best().width();
      width_cost_ = best_cost_;
    }
    return width_;
  }
  [[nodiscard]] const annealer& best() const {
    BOOST_ASSERT(found());
    return *best_;
  }

private:
  static constexpr unsigned most_passes = 8192;
  /// The cost of a rotation, and of a draft for each piece, in transitions.
  static constexpr double rotation_effort = 4;
  static constexpr double draft_effort_per_piece = 100;

  [[nodiscard]] double draft_effort() const {
    return draft_effort_per_piece * graph_.piece_count();
  }
  [[nodiscard]] double round_effort(unsigned passes) const {
    return draft_effort() * drafts_for(passes) +
           3 * rotation_effort * passes * graph_.piece_count();
  }
  static unsigned drafts_for(unsigned passes) {
    constexpr unsigned passes_a_draft = 32;
    return 1 + passes / passes_a_draft;
  }

  [[nodiscard]] std::unique_ptr<annealer> priced(join_tree tree) {
    spent_ += draft_effort() / 2;
    return limits_->exhausted() ? nullptr : annealer::of(std::move(tree), graph_, model_, *limits_);
  }

  [[nodiscard]] std::unique_ptr<annealer> sweep_draft() {
    return limits_->exhausted() ? nullptr : priced(sweep_tree(graph_, nodes_, random_));
  }

  [[nodiscard]] std::unique_ptr<annealer> elimination_draft() {
    spent_ += draft_effort() / 2;
    if (limits_->exhausted())
      return nullptr;
    const auto order = min_fill_order(items_, random_).run(*limits_);
    return order && !limits_->exhausted() ? priced(elimination_tree(graph_, *order)) : nullptr;
  }

  static void keep_cheaper(std::unique_ptr<annealer>& kept, std::unique_ptr<annealer> other) {
    if (other && (!kept || other->cost() < kept->cost()))
      kept = std::move(other);
  }

  void consider(std::unique_ptr<annealer> candidate) {
    keep_cheaper(best_, std::move(candidate));
    if (best_)
      best_cost_ = best_->cost();
  }

  void anneal(std::unique_ptr<annealer> candidate, unsigned passes) {
    if (!candidate)
      return;
    constexpr double hottest = 0.3; // results are flat from 0.1 to 0.6 on backbone networks
    pacer pace(*limits_);
    for (unsigned pass = 0; pass < passes && !pace.exhausted(); ++pass)
      candidate->pass(hottest * (passes - 1 - pass) / passes, random_, pace);
    spent_ += rotation_effort * passes * graph_.piece_count();
    consider(std::move(candidate));
  }

  void round(unsigned passes) {
    std::unique_ptr<annealer> elimination;
    for (unsigned draft = 0; draft < drafts_for(passes) && !limits_->exhausted(); ++draft)
      keep_cheaper(elimination, elimination_draft());
    anneal(sweep_draft(), passes);
    anneal(std::move(elimination), passes);
    if (!limits_->exhausted())
      anneal(std::make_unique<annealer>(*best_), passes);
  }

  piece_graph graph_;
  cost_model model_;
  const budget* limits_;
  neighbour_lists nodes_;
  neighbour_lists items_;
  split_mix random_{1};
  std::unique_ptr<annealer> best_;
  double best_cost_ = std::numeric_limits<double>::infinity();
  double first_cost_ = 0;
  mutable std::size_t width_ = 0;
  mutable double width_cost_ = -1; ///< Of the tree whose width that is.
  double spent_ = 0;
  unsigned passes_ = 8;
};

} // namespace netrel::detail::decomposition
