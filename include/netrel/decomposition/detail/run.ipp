// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/decomposition/detail/choose_rules.hpp>
#include <netrel/decomposition/detail/joiner.hpp>
#include <netrel/decomposition/detail/pairing.hpp>
#include <netrel/decomposition/detail/resampler.hpp>
#include <netrel/decomposition/detail/run.hpp>
#include <netrel/decomposition/detail/schedule.hpp>

#include <boost/assert.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <memory>
#include <new>
#include <utility>
#include <vector>

namespace netrel::detail::decomposition {

/// One pass over a schedule. The bottom table of the stack is the *spine*: it owns all of its
/// conditions, so its weights are probabilities and its verdicts are final. Any other table is
/// conditional on the conditions that an earlier piece owns.
class run {
public:
  [[nodiscard]] static run_report over(const schedule& plan, arithmetic& sums,
                                       const run_settings& settings, const budget& limits) {
    run state(plan, sums, settings, limits);
    BOOST_ASSERT(state.rules_ != nullptr);
    try {
      state.execute();
    } catch (const interruption& stop) {
      state.report_.stopped = stop.reason;
    } catch (const std::bad_alloc&) {
      state.report_.stopped = stop_reason::memory_limit;
    }
    state.report_.dropped *= dropped_rounding_allowance;
    return state.report_;
  }

private:
  run(const schedule& plan, arithmetic& sums, const run_settings& settings, const budget& limits)
      : plan_(&plan), sums_(&sums), settings_(&settings), limits_(&limits),
        chosen_rules_(settings.rules == nullptr ? choose_rules(plan) : nullptr),
        rules_(settings.rules == nullptr ? chosen_rules_.get() : settings.rules),
        joiner_(*rules_, sums, limits),
        flag_words_(plan.condition_slots() > 0 || plan.problem().has_exclusive_pieces
                        ? (plan.condition_slots() + exclusive_bits + 63) / 64
                        : 0),
        cut_{settings.threshold} {}

  void execute() {
    add_key(stack_.emplace_back(), rules_->empty_state());
    for (const schedule::action next : plan_->program()) {
      if (next == schedule::action::push_next_piece)
        push_piece(static_cast<id>(report_.pieces++));
      else
        join_top_two();
    }
  }

  /// Returns the flags of the new key, all clear.
  word* add_key(state_table& table, const std::vector<word>& state) const {
    table.flag_words = flag_words_;
    table.stride = flag_words_ + state.size();
    table.words.resize(table.words.size() + table.stride);
    std::copy_backward(state.begin(), state.end(), table.words.end());
    return table.words.data() + table.size++ * table.stride;
  }

  /// One key for each value of the conditions, and one more where all hold, for the piece up.
  void push_piece(id position) {
    const piece& p = plan_->problem().pieces[position];
    state_table& table = stack_.emplace_back(state_table{plan_->region_of(position)});
    unsigned owned = 0;
    unsigned watched = 0;
    for (unsigned i = 0; i < p.condition_count; ++i) {
      const condition& c = plan_->problem().condition_at(p.conditions()[i]);
      weights_.elements[i] = c.element;
      owned |= static_cast<unsigned>(plan_->life(p.conditions()[i]).begin == position) << i;
      watched |= static_cast<unsigned>(c.watched) << i;
    }
    weights_.own_position = p.condition_count;
    weights_.elements[p.condition_count] = p.element;
    weights_.terms.clear();
    const auto add = [&](const std::vector<word>& state, unsigned counted, unsigned down) {
      weights_.terms.push_back(
          {static_cast<std::uint8_t>(counted), static_cast<std::uint8_t>(down)});
      word* flags = add_key(table, state);
      for (unsigned i = 0; i < p.condition_count; ++i)
        if (((down >> i) & 1U) != 0)
          set_flag(flags, plan_->slot(p.conditions()[i]));
    };

    const std::vector<word> down_state = rules_->piece_state(position, false);
    const unsigned own = p.element == no_id ? 0 : 1U << p.condition_count;
    if (own != 0 || p.broken)
      add(down_state, owned | own, own);
    if (!p.broken) {
      add(rules_->piece_state(position, true), owned | own, 0);
      table.words[(table.size - 1) * table.stride] |= p.exclusive;
    }
    for (unsigned down = 1; down < 1U << p.condition_count; ++down) {
      if (std::popcount(down & watched) > 1)
        continue;
      // The piece is down either way, but an exclusive one is still either chosen or not.
      add(down_state, p.exclusive == 0 ? owned : owned | own, down | own);
      if (p.exclusive != 0) {
        add(down_state, owned | own, down);
        table.words[(table.size - 1) * table.stride] |= p.exclusive;
      }
    }
    sums_->push_piece(weights_);
  }

  void join_top_two() {
    state_table& left = stack_.end()[-2];
    state_table& right = stack_.back();
    plan_->meet(left.where, right.where, met_);
    sort_out_flags();
    resampler* const resampling = settings_->resampling;
    if (cut_.threshold > 0 || resampling != nullptr)
      weigh_states(left, right);
    if (resampling != nullptr)
      resampling->thin(left, right, cut_);
    const bool left_settled = stack_.size() == 2 && !plan_->problem().has_exclusive_pieces;
    pairs_.choose(left, right, shared_flags_, cut_, left_settled);
    if (resampling != nullptr)
      resampling->draw_pairs(left, cut_, pairs_);
    report_.dropped += pairs_.dropped();
    order_.stride = flag_words_ + rules_->prepare(met_, left, right);
    constexpr double effort_of_a_join = 100;
    const auto pairs = static_cast<double>(pairs_.pairs());
    report_.transitions += pairs;
    report_.work += pairs * rules_->pair_effort() + effort_of_a_join;
    if (report_.work > settings_->max_work)
      throw interruption{stop_reason::work_limit};
    if (const auto reason = limits_->exhausted())
      throw interruption{*reason};

    order_.left = &left;
    order_.right = &right;
    order_.pairs = &pairs_;
    order_.settles = left_settled || (stack_.size() == 2 &&
                                      right.where.pieces.end == count(plan_->problem().pieces));
    order_.max_keys = affordable_keys();
    joiner_.join(order_, left);
    std::swap(left.where, met_.joined);
    stack_.pop_back();
  }

  void sort_out_flags() {
    for (std::vector<word>* flags : {&shared_flags_, &order_.kept_flags, &order_.watched_flags})
      flags->assign(flag_words_, 0);
    if (flag_words_ > 0)
      order_.kept_flags.front() = exclusive_flags;
    for (const id item : plan_->conditions_among(met_.items)) {
      if (met_.left->holds(item) && met_.right->holds(item))
        set_flag(shared_flags_.data(), plan_->slot(item));
      if (met_.joined.holds(item))
        set_flag(order_.kept_flags.data(), plan_->slot(item));
      if (plan_->problem().condition_at(item).watched)
        set_flag(order_.watched_flags.data(), plan_->slot(item));
    }
  }

  /// Makes the product of two masses the probability of the pair, by giving each condition that
  /// neither side owns to one of them.
  void weigh_states(const state_table& left, const state_table& right) {
    sums_->approximate_top(cut_.left_masses, cut_.right_masses);
    cut_.notes = sums_->drops();
    for (const id item : plan_->conditions_among(met_.items)) {
      if (met_.joined.pieces.contains(plan_->life(item).begin))
        continue;
      const bool on_left = left.where.holds(item);
      const state_table& table = on_left ? left : right;
      std::vector<double>& masses = on_left ? cut_.left_masses : cut_.right_masses;
      const id element = plan_->problem().condition_at(item).element;
      const probability<double>& chance = settings_->chances[element];
      const auto is_down = [&](id key) { return has_flag(table.flags(key), plan_->slot(item)); };
      for (id key = 0; key < table.size; ++key)
        masses[key] *= is_down(key) ? chance.q : chance.p;
      if (cut_.notes == nullptr)
        continue;
      cut_.notes->conditions.push_back({element, on_left, std::vector<bool>(table.size)});
      for (id key = 0; key < table.size; ++key)
        cut_.notes->conditions.back().down[key] = is_down(key);
    }
  }

  [[nodiscard]] std::size_t affordable_keys() const {
    // A growing array is briefly held twice, and every key also has buckets and a place in lists.
    constexpr std::size_t bookkeeping = 32;
    const std::size_t weight = sums_->bytes_per_weight();
    double held = report_.transitions * static_cast<double>(sums_->bytes_per_transition());
    for (const state_table& table : stack_)
      held += static_cast<double>(table.words.capacity() * sizeof(word) +
                                  table.size * (weight + bookkeeping));
    const double spare = static_cast<double>(limits_->memory_limit()) - held;
    const auto per_key =
        static_cast<double>(3 * (order_.stride * sizeof(word) + weight) + bookkeeping);
    if (spare < 0)
      throw interruption{stop_reason::memory_limit};
    return static_cast<std::size_t>(std::min(spare / per_key, no_id / 2.0));
  }

  const schedule* plan_;
  arithmetic* sums_;
  const run_settings* settings_;
  const budget* limits_;
  std::unique_ptr<state_rules> chosen_rules_;
  state_rules* rules_;
  joiner joiner_;
  std::size_t flag_words_;
  truncation cut_;
  std::vector<state_table> stack_;
  meeting met_;
  pairing pairs_;
  join_order order_;
  std::vector<word> shared_flags_;
  piece_weights weights_;
  run_report report_;
};

std::size_t widest_state(const instance& problem) {
  if (problem.max_hops)
    return distance_rules::most_places;
  return problem.is_directed() ? reachability_rules<std::uint64_t>::max_slots
                               : partition_rules<std::uint16_t, 0>::max_slots;
}

bool has_rules(const schedule& plan) {
  return choose_rules(plan) != nullptr;
}

run_report run_schedule(const schedule& plan, arithmetic& sums, const run_settings& settings,
                        const budget& limits) {
  return run::over(plan, sums, settings, limits);
}

} // namespace netrel::detail::decomposition
