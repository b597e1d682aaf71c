// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/flow/detail/flow_problem.hpp>
#include <netrel/invest/detail/linear_program.hpp>
#include <netrel/invest/detail/path_pricer.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <set>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::invest {

using chance_list = std::vector<probability<double>>; ///< By element.

/// Capacity that is for sale on one element.
struct capacity_offer {
  id element = 0;
  double price = 0;
  double most = unlimited;
};

struct route {
  element_path path{};
  double flow = 0;
};

struct routing {
  solver_status status = solver_status::optimal;
  double value = 0; ///< The sum of each route's flow times its reliability.
  std::vector<route> routes{};

  /// The flow through each element.
  [[nodiscard]] std::vector<double> loads(std::size_t elements) const {
    std::vector<double> load(elements);
    for (const route& used : routes)
      for (const id element : used.path)
        load[element] += used.flow;
    return load;
  }
};

/// Yim's linear program: put flows on paths, within the capacities and what money adds to them, so
/// that the most is expected to arrive without rerouting. Paths become columns only when the prices
/// of the rows show that they would gain, and are kept from one solve to the next.
class route_program {
public:
  /// `money` is the most that any solve will be given.
  route_program(const topology& graph, const query& ask, const std::vector<double>& capacity,
                std::vector<capacity_offer> offers = {}, double money = 0)
      : pricer_(graph, ask), offers_(std::move(offers)),
        flow_unit_(flow::greatest_flow(graph, ask, capacity)), money_unit_(money > 0 ? money : 1) {
    if (flow_unit_ == 0 || flow_unit_ == unlimited)
      flow_unit_ = 1;
    model_.add_row(0); // of money
    for (const double limit : capacity)
      row_of_.push_back(limit == unlimited ? no_row : model_.add_row(limit / flow_unit_));
    for (const capacity_offer& offer : offers_) {
      if (offer.price > 0)
        model_.add_entry(money_row, offer.price * flow_unit_ / money_unit_);
      model_.add_entry(row_of_[offer.element], -1);
      model_.end_column(0, offer.most / flow_unit_);
    }
  }

  [[nodiscard]] routing solve(const chance_list& chances, double money, const budget& limits) {
    model_.row_limit[money_row] = std::max(0.0, money) / money_unit_;
    set_chances(chances);
    if (gain_unit_ == 0)
      return {};
    add_path(pricer_.safest());
    toll_.assign(chances.size(), 0);
    mean_tolls_.clear();
    routing best;
    do {
      const solver_status status =
          free_path_works() ? solver_status::unbounded : solver_.solve(model_, limits);
      if (status == solver_status::infeasible)
        throw solver_error("Clp found no way to send a flow of zero");
      if (status == solver_status::unbounded)
        return {status, unlimited};
      if (status == solver_status::timed_out)
        break;
      best = read(solver_.values());
      for (id e = 0; e < count(toll_); ++e)
        toll_[e] = row_of_[e] == no_row ? 0 : solver_.price(row_of_[e]) * gain_unit_;
      if (!generate())
        return best;
    } while (!limits.exhausted());
    best.status = solver_status::timed_out;
    return best;
  }

  void add_path(const element_path& path) {
    const auto [kept, is_new] = known_.insert(path);
    if (!is_new)
      return;
    paths_.push_back(&*kept);
    has_free_path_ = has_free_path_ || is_free(path);
    for (const id element : path)
      if (row_of_[element] != no_row)
        model_.add_entry(row_of_[element], 1);
    model_.end_column(reliability_of(path) / gain_unit_, unlimited);
  }

  /// The model of the last solve, with each offer's column counting lots of `step`.
  [[nodiscard]] packing_model in_lots(double step) const {
    packing_model lots = model_;
    for (std::size_t column = 0; column < offers_.size(); ++column) {
      lots.column_limit[column] = coin_bound(std::floor(offers_[column].most / step + 1e-9));
      for (auto at = lots.starts[column]; at < lots.starts[column + 1]; ++at)
        lots.entries[static_cast<std::size_t>(at)] *= step / flow_unit_;
    }
    return lots;
  }

  /// The routes in a solution of the model.
  [[nodiscard]] routing read(std::span<const double> values) const {
    routing found;
    for (std::size_t path = 0; path < paths_.size(); ++path)
      if (const double share = values[offers_.size() + path];
          share > linear_solver::tolerance / 10) {
        found.routes.push_back({*paths_[path], share * flow_unit_});
        found.value += found.routes.back().flow * reliability_of(*paths_[path]);
      }
    return found;
  }

private:
  static constexpr int money_row = 0;
  static constexpr int no_row = -1;

  [[nodiscard]] double reliability_of(const element_path& path) const noexcept {
    double product = 1;
    for (const id element : path)
      product *= chance_[element];
    return product;
  }

  [[nodiscard]] bool is_free(const element_path& path) const {
    return std::all_of(path.begin(), path.end(), [&](id e) { return row_of_[e] == no_row; });
  }

  /// Adds paths that gain at the present tolls, and says whether there were any. Tolls swing from
  /// round to round, so it also looks where their running means point, which saves many rounds.
  bool generate() {
    const double least = 5 * linear_solver::tolerance * gain_unit_;
    const std::size_t known = paths_.size();
    const auto consider = [&](const element_path& path) {
      if (reliability_of(path) - path_pricer::sum_over(path, toll_) > least)
        add_path(path);
    };
    double weight = 1;
    for (std::vector<double>& mean : mean_tolls_) {
      weight /= 2;
      for (std::size_t e = 0; e < mean.size(); ++e)
        mean[e] += weight * (toll_[e] - mean[e]);
      consider(pricer_.guess(mean));
    }
    for (const element_path& path : pricer_.best(toll_, least))
      consider(path);
    if (paths_.size() == known)
      return false;
    mean_tolls_.resize(4, toll_);
    return true;
  }

  /// Clp is not shown a gainful column without entries.
  [[nodiscard]] bool free_path_works() const {
    return has_free_path_ &&
           std::any_of(paths_.begin(), paths_.end(), [&](const element_path* path) {
             return is_free(*path) && reliability_of(*path) > 0;
           });
  }

  void set_chances(const chance_list& chances) {
    pricer_.set_chances(chances);
    chance_.clear();
    for (const probability<double>& chance : chances)
      chance_.push_back(chance.p);
    gain_unit_ = pricer_.safest().empty() ? 0 : reliability_of(pricer_.safest());
    for (std::size_t path = 0; path < paths_.size() && gain_unit_ > 0; ++path)
      model_.gain[offers_.size() + path] = reliability_of(*paths_[path]) / gain_unit_;
  }

  path_pricer pricer_;
  std::vector<capacity_offer> offers_; // the first columns
  double flow_unit_;
  double money_unit_;
  double gain_unit_ = 1;
  std::vector<int> row_of_;
  std::vector<double> chance_;
  std::vector<double> toll_;
  std::vector<std::vector<double>> mean_tolls_; // each with a longer memory
  std::set<element_path> known_;
  std::vector<const element_path*> paths_; // the other columns
  bool has_free_path_ = false;
  packing_model model_;
  linear_solver solver_;
};

template <Scalar T>
[[nodiscard]] chance_list in_doubles(const std::vector<probability<T>>& chances) {
  chance_list converted;
  converted.reserve(chances.size());
  for (const probability<T>& chance : chances)
    converted.push_back({approximate(chance.p), approximate(chance.q)});
  return converted;
}

} // namespace netrel::detail::invest
