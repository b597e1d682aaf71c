// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/detail/linear_program.hpp>
#include <netrel/invest/detail/path_pricer.hpp>
#include <netrel/invest/detail/routing.hpp>

#include <algorithm>
#include <cstddef>
#include <set>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::invest {

/// Yim's linear program: put flows on paths, within the capacities and what money adds to them, so
/// that the most is expected to arrive without rerouting. Paths become columns only when the prices
/// of the rows show that they would gain, and are kept from one solve to the next.
///
/// Clp sees no units. A row counts shares of the capacity that its element could attain, a path
/// shares of its bottleneck, a purchase shares of what all the money would buy, and the objective
/// shares of the best single path's value. So every number is at most about 1, and an error within
/// Clp's tolerance costs about that share of the optimum, however the magnitudes are mixed.
///
/// Nor is Clp taken at its word. Its flows are cut down to fit, they are called optimal only if its
/// prices bound their value, and unbounded only for a path that has no limit.
class route_program {
public:
  static constexpr int money_row = 0;

  route_program(const topology& graph, const query& ask, capacity_supply supply)
      : pricer_(graph, ask), supply_(std::move(supply)) {
    int rows = money_row + 1;
    for (id e = 0; e < supply_.size(); ++e) {
      row_of_.push_back(supply_.attainable(e, 0) == unlimited ? no_row : rows++);
      if (row_of_[e] != no_row && supply_.room[e] > 0)
        offers_.push_back(e);
    }
    rescale();
  }

  /// The routing is always feasible. Throws `input_error` if the flow is too great for a double.
  [[nodiscard]] routing solve(const chance_list& chances, double money, const budget& limits) {
    set_money(money);
    set_chances(chances);
    if (pricer_.safest().empty() || reliability_of(pricer_.safest()) == 0)
      return {};
    add_path(pricer_.safest());
    mean_tolls_.clear();
    routing best;
    for (bool restarted = false; !has_unlimited_path();) {
      set_gains();
      const solver_status verdict = solver_.solve(model_, limits);
      routing found = read(solver_.values());
      const bool proved = verdict == solver_status::optimal && prices_bound(found.value);
      if (found.value >= best.value * (1 - solver_noise))
        best = std::move(found);
      if (proved && !generate())
        return best;
      best.status = limits.exhausted() ? solver_status::timed_out : solver_status::feasible;
      if (best.status == solver_status::timed_out || (!proved && std::exchange(restarted, true)))
        return best;
      best.status = solver_status::optimal;
      if (!proved)
        solver_.start_afresh();
    }
    return {solver_status::unbounded, unlimited};
  }

  void add_path(const element_path& path) {
    const auto [kept, is_new] = known_.insert(path);
    if (!is_new)
      return;
    if (std::all_of(path.begin(), path.end(), [&](id e) { return row_of_[e] == no_row; })) {
      unlimited_paths_.push_back(&*kept);
    } else {
      paths_.push_back({&*kept});
      add_column(paths_.back());
    }
  }

  void add_paths_of(const routing& flows) {
    for (const route& used : flows.routes)
      add_path(used.path);
  }

  /// The model of the last solve, with the paths added since. Purchases are its first columns.
  [[nodiscard]] const packing_model& model() {
    set_gains();
    return model_;
  }

  /// What `amount` of capacity is in each purchase's column.
  [[nodiscard]] std::vector<double> in_purchase_units(double amount) const {
    std::vector<double> shares;
    for (const id e : offers_)
      shares.push_back(purchase_unit(e) > 0 ? amount / purchase_unit(e) : 0);
    return shares;
  }

  /// The routing that is nearest to a solution of the model, and feasible.
  [[nodiscard]] routing read(std::span<const double> values) const {
    routing found;
    for (std::size_t i = 0; i < paths_.size(); ++i)
      if (const double share = values[offers_.size() + i];
          share > linear_solver::tolerance / 10 && paths_[i].gain() > 0)
        found.routes.push_back(
            {*paths_[i].path, std::min(share, drift) * paths_[i].unit, paths_[i].reliability});
    // Only what the routes need, so nothing is bought that the solver left idle.
    found.added = found.loads(supply_.size());
    for (id e = 0; e < supply_.size(); ++e) {
      const double lack = found.added[e] - supply_.present[e];
      found.added[e] = lack > rounding_slack * found.added[e] ? std::min(lack, supply_.room[e]) : 0;
    }
    // Where a row is exceeded, buying more mends it best if much is for sale, and else less flow.
    for (std::size_t i = 0; i < offers_.size(); ++i)
      if (const id e = offers_[i]; purchase_unit(e) < supply_.present[e])
        found.added[e] = std::min(found.added[e], std::max(0.0, values[i]) * purchase_unit(e));
    if (const double cost = supply_.cost(found.added); cost > money_ * (1 + rounding_slack / 10))
      for (const id e : offers_)
        found.added[e] *= supply_.price[e] > 0 ? money_ / cost : 1;
    found.fit_to(supply_.present);
    return found;
  }

private:
  static constexpr int no_row = -1;
  /// The units are chosen anew once the money has changed by this factor.
  static constexpr double drift = 16;

  struct path_column {
    const element_path* path = nullptr;
    double unit = 0;
    double reliability = 0;

    [[nodiscard]] double gain() const noexcept { return unit * reliability; }
  };

  [[nodiscard]] double purchase_unit(id e) const noexcept {
    return supply_.most_added(e, money_unit_);
  }

  [[nodiscard]] double reliability_of(const element_path& path) const noexcept {
    double product = 1;
    for (const id element : path)
      product *= chance_[element];
    return product;
  }

  void set_money(double money) {
    money_ = offers_.empty() ? 0 : std::max(0.0, money);
    if (money_ > money_unit_ * drift || money_ < money_unit_ / drift) {
      money_unit_ = money_;
      rescale();
    }
    model_.row_limit[money_row] = money_ > 0 ? money_ / money_unit_ : 0;
  }

  void rescale() {
    model_ = {};
    model_.add_row(0);
    row_unit_.clear();
    for (id e = 0; e < supply_.size(); ++e) {
      row_unit_.push_back(supply_.attainable(e, money_unit_));
      if (row_of_[e] != no_row)
        model_.add_row(row_unit_[e] > 0 ? supply_.present[e] / row_unit_[e] : 0);
    }
    for (const id e : offers_) {
      const double unit = purchase_unit(e);
      if (unit > 0 && supply_.price[e] > 0)
        model_.add_entry(money_row, supply_.price[e] * unit / money_unit_);
      if (unit > 0)
        model_.add_entry(row_of_[e], -unit / row_unit_[e]);
      model_.end_column(0, unit > 0 ? std::min(supply_.room[e] / unit, 2 * drift) : 0);
    }
    for (path_column& column : paths_)
      add_column(column);
    solver_.entries_changed();
  }

  void add_column(path_column& column) {
    column.unit = unlimited;
    for (const id e : *column.path)
      column.unit = std::min(column.unit, row_unit_[e]);
    if (column.unit >= capacity_supply::largest)
      throw input_error("the flow could pass 1e300, which is too great; use larger units");
    for (const id e : *column.path)
      if (row_of_[e] != no_row && column.unit > 0)
        model_.add_entry(row_of_[e], column.unit / row_unit_[e]);
    model_.end_column(0, unlimited);
    column.reliability = chance_.empty() ? 0 : reliability_of(*column.path);
  }

  /// An element that can carry nothing counts as down.
  void set_chances(const chance_list& chances) {
    chance_.clear();
    for (id e = 0; e < supply_.size(); ++e)
      chance_.push_back(row_unit_[e] > 0 ? chances[e].p : 0);
    pricer_.set_chances(chance_);
    for (path_column& column : paths_)
      column.reliability = reliability_of(*column.path);
  }

  void set_gains() {
    gain_unit_ = 0;
    for (const path_column& column : paths_)
      gain_unit_ = std::max(gain_unit_, column.gain());
    for (std::size_t i = 0; i < paths_.size(); ++i)
      model_.gain[offers_.size() + i] = gain_unit_ > 0 ? paths_[i].gain() / gain_unit_ : 0;
  }

  [[nodiscard]] bool has_unlimited_path() const {
    return std::any_of(unlimited_paths_.begin(), unlimited_paths_.end(),
                       [&](const element_path* path) { return reliability_of(*path) > 0; });
  }

  /// Whether the solver's prices prove that the known paths can do no better than `value`.
  [[nodiscard]] bool prices_bound(double value) const {
    const double most_of_a_column = std::max(1.0, model_.row_limit[money_row]);
    return model_.dual_bound(solver_.prices(), most_of_a_column) * gain_unit_ <=
           value * (1 + optimality_gap / 2);
  }

  /// Adds paths that gain at the present tolls, and says whether there were any. Each toll has the
  /// solver's tolerance added, so a path must gain in proportion to the flow that it could carry.
  /// Tolls swing from round to round, so it also looks where their running means point, which saves
  /// many rounds.
  bool generate() {
    constexpr std::size_t running_means = 4;
    const std::vector<double> prices = solver_.prices();
    std::vector<double> toll(supply_.size());
    for (id e = 0; e < supply_.size(); ++e)
      if (row_of_[e] != no_row && row_unit_[e] > 0)
        toll[e] = (prices[static_cast<std::size_t>(row_of_[e])] + linear_solver::tolerance) *
                  (gain_unit_ / row_unit_[e]);
    const std::size_t known = known_.size();
    const auto consider = [&](const element_path& path) {
      if (!path.empty() && reliability_of(path) > path_pricer::sum_over(path, toll))
        add_path(path);
    };
    double weight = 1;
    for (std::vector<double>& mean : mean_tolls_) {
      weight /= 2;
      for (std::size_t e = 0; e < mean.size(); ++e)
        mean[e] = (1 - weight) * mean[e] + weight * toll[e];
      consider(pricer_.guess(mean));
    }
    for (const element_path& path : pricer_.best(toll))
      consider(path);
    mean_tolls_.resize(running_means, toll);
    return known_.size() > known;
  }

  path_pricer pricer_;
  capacity_supply supply_;
  std::vector<int> row_of_;
  std::vector<id> offers_;         // the first columns
  std::vector<path_column> paths_; // the other columns
  std::vector<const element_path*> unlimited_paths_;
  std::set<element_path> known_;
  std::vector<double> chance_;
  double money_ = 0;
  double money_unit_ = 0;
  double gain_unit_ = 0;
  std::vector<double> row_unit_;                // by element
  std::vector<std::vector<double>> mean_tolls_; // each with a longer memory
  packing_model model_;
  linear_solver solver_;
};

} // namespace netrel::detail::invest
