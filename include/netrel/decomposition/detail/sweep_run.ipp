// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/key_index.hpp>
#include <netrel/core/detail/pacer.hpp>
#include <netrel/core/detail/sorting.hpp>
#include <netrel/core/detail/team.hpp>
#include <netrel/decomposition/detail/packed_partition.hpp>
#include <netrel/decomposition/detail/sweep_run.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cstddef>
#include <cstdlib>
#include <functional>
#include <new>
#include <span>
#include <utility>
#include <vector>

namespace netrel::detail::decomposition {

/// A sweep that keeps one table and changes it in place. Doing a step twice is the same as doing it
/// once, so no state both gives weight and gains it, and a state that stays needs no look-up.
///
/// The table is split into *shards* by which slots are leaders. A step changes that for one slot at
/// most, so a shard feeds only a few others, and all of them fit the cache. Threads take *tasks*:
/// the shards that agree on some slots far from the step. The few moves between tasks wait until
/// all are done, so no lock is taken and the order of every sum is fixed by the number of threads.
class sweep_run {
public:
  sweep_run(const sweep_plan& plan, sweep_arithmetic& sums, const budget& limits)
      : plan_(&plan), sums_(&sums), limits_(&limits),
        crew_(std::min(limits.threads(), max_threads)) {
    constexpr double states_a_shard = 1024;
    while (bits_ + 1 < plan.slots && states_a_shard * (2U << bits_) < plan.peak_states)
      ++bits_;
    list_of_.fill(bits_);
    list_of_[unchanged] = bits_ + 1;
    for (id bit = 0; bit < bits_; ++bit) // slot 0 is always a leader
      list_of_[1 + (2 * bit + 1) * (plan.slots - 1) / (2 * bits_)] = bit;
  }

  void execute(double max_work, run_report& report) {
    shards_ = std::vector<key_index>(std::size_t{1} << bits_);
    for (key_index& shard : shards_)
      shard.reset(1, 0);
    const word start = plan_->all_terminal ? unmarked::singletons : marked::singletons;
    shards_.back().insert(&start);
    sums_->begin(count(shards_));
    for (const sweep_step& step : plan_->steps) {
      double states = 0;
      for (const key_index& shard : shards_)
        states += shard.size();
      report.transitions += states;
      report.work += sweep_plan::state_effort * states;
      if (report.work > max_work)
        throw interruption{stop_reason::work_limit};
      step_ = step;
      sums_->begin_step(step);
      const unsigned threads = states < plan_->worth_threads ? 1 : crew_.size();
      while (members_.size() < threads)
        members_.push_back({pacer(*limits_), std::vector<move_list>(bits_ + 2)});
      choose_tasks(threads);
      postponed_ = std::vector<postponed_moves>(tasks_.size());
      take_step();
    }
  }

private:
  using action = sweep_step::action;
  using marked = packed_partition<true>;
  using unmarked = packed_partition<false>;
  static constexpr id unchanged = unmarked::same;
  static constexpr unsigned max_threads = 64;

  /// From one shard to one other.
  struct move_list {
    std::array<word, batch_size> keys;
    std::array<id, batch_size> sources;
    id size;
  };

  struct postponed_moves {
    struct batch {
      id from;
      id to;
      id size;
    };

    std::vector<batch> batches;
    std::vector<word> keys;
    std::vector<id> sources;
  };

  struct alignas(128) member {
    pacer pace;
    /// One for each bit of a shard's number, one for the shard itself, and one for what stays.
    std::vector<move_list> lists;
    std::array<id, batch_size> targets{};
    std::vector<id> kept{};
    std::vector<word> kept_keys{};
  };

  /// The largest first, so that the threads end together.
  void choose_tasks(unsigned threads) {
    task_bits_ = 0;
    const int wanted = threads == 1 ? 0 : std::countr_zero(std::bit_ceil(4 * threads));
    // A merge changes no slot above its own, and isolating none below.
    const auto remoteness = [&](int slot) {
      const int sure = 2 * unchanged;
      if (step_.does == action::merge ? slot > std::max(step_.slot, step_.other)
                                      : slot < step_.slot)
        return sure;
      return std::min(std::abs(slot - step_.slot), std::abs(slot - step_.other));
    };
    const unsigned varying = step_.occupied & (step_.occupied - 1U);
    for (int round = 0; round < wanted; ++round) {
      int farthest = 0;
      id chosen = 0;
      for (id slot = 0; slot < plan_->slots; ++slot) {
        const id bit = (1U << list_of_[slot]) & (count(shards_) - 1) & ~task_bits_;
        const int distance = remoteness(static_cast<int>(slot));
        if (bit != 0 && ((varying >> slot) & 1U) != 0 && distance > farthest) {
          farthest = distance;
          chosen = bit;
        }
      }
      task_bits_ |= chosen;
    }
    tasks_.clear();
    for (id task = task_bits_; tasks_.empty() || tasks_.back() != 0; task = (task - 1) & task_bits_)
      tasks_.push_back(task);
    if (task_bits_ == 0)
      return;
    std::vector<word> states(shards_.size());
    for (id shard = 0; shard < count(shards_); ++shard)
      states[shard & task_bits_] += shards_[shard].size();
    key_sorter()(tasks_.begin(), tasks_.end(), [&](id task) { return ~states[task]; });
  }

  /// Within a task, from the highest number down.
  void for_each_shard(const std::function<void(id, std::size_t, member&)>& job) {
    const auto do_task = [&](std::size_t task, unsigned thread) {
      const id free = (count(shards_) - 1) & ~task_bits_;
      id rest = 0;
      do {
        rest = (rest - 1) & free;
        if (shards_[tasks_[task] | rest].size() > 0)
          job(tasks_[task] | rest, task, members_[thread]);
      } while (rest != 0);
    };
    if (tasks_.size() == 1)
      do_task(0, 0);
    else
      crew_.for_each(tasks_.size(), do_task);
  }

  void take_step() {
    // Isolating only moves weight to higher shards, which have by then lost what ends in them.
    for_each_shard([this](id shard, std::size_t task, member& self) {
      if (step_.does == action::isolate)
        plan_->all_terminal ? decide<unmarked>(shard, self) : decide<marked>(shard, self);
      move_from(shard, postponed_[task], self);
    });
    for (const postponed_moves& late : postponed_) {
      std::size_t at = 0;
      for (const auto& [from, to, size] : late.batches) {
        store(from, std::span(late.sources).subspan(at, size), &late.keys[at], to,
              members_.front());
        at += size;
      }
      bytes_ -= at * bytes_to_postpone;
    }
    if (step_.element == no_id)
      for_each_shard([this](id shard, std::size_t /*task*/, member& self) { purge(shard, self); });
  }

  /// Takes out the weight for which a block that holds a terminal ends.
  template <class Partition>
  void decide(id shard, member& self) {
    const word* const keys = shards_[shard].key(0);
    const id size = shards_[shard].size();
    const id slot = step_.slot;
    id* const ending = self.targets.data();
    for (id next = 0; next < size;) {
      id found = 0;
      for (const id end = std::min<id>(size, next + batch_size); next < end; ++next) {
        ending[found] = next;
        found += static_cast<id>(Partition::is_last_of_marked(keys[next], slot));
      }
      id failing = step_.may_succeed ? 0 : found;
      for (id i = failing; i < found; ++i)
        if (Partition::has_other_mark(keys[ending[i]], slot))
          std::swap(ending[i], ending[failing++]);
      sums_->decide(shard, {ending, failing}, false);
      if (failing < found)
        sums_->decide(shard, {ending + failing, found - failing}, true);
    }
  }

  /// Adds the states of a range to the lists of where they go.
  void sort_out(id shard, id first, id last, member& self) const {
    const auto by = [&, keys = shards_[shard].key(0), lists = self.lists.data()](auto change) {
      for (id source = first; source < last; ++source) {
        const auto [key, changed] = change(keys[source]);
        move_list& list = lists[list_of_[changed]];
        const id at = list.size++;
        list.keys[at] = key;
        list.sources[at] = source;
      }
    };
    const id a = step_.slot;
    const id b = step_.other;
    if (step_.does == action::mark)
      by([a](word key) { return marked::marked(key, a); });
    else if (step_.does == action::merge && plan_->all_terminal)
      by([a, b](word key) { return unmarked::merged(key, a, b); });
    else if (step_.does == action::merge)
      by([a, b](word key) { return marked::merged(key, a, b); });
    else if (plan_->all_terminal)
      by([a](word key) { return unmarked::isolated(key, a); });
    else
      by([a](word key) { return marked::isolated(key, a); });
  }

  void move_from(id shard, postponed_moves& late, member& self) {
    constexpr id stretch = batch_size / 2;
    const id size = shards_[shard].size();
    for (id first = 0; first < size; first += stretch) {
      const id last = std::min(size, first + stretch);
      sort_out(shard, first, last, self);
      self.lists.back().size = 0;
      for (id bit = 0; bit <= bits_; ++bit) {
        move_list& list = self.lists[bit];
        if (list.size <= (last == size ? 0 : stretch))
          continue;
        const id flipped = bit < bits_ ? 1U << bit : 0;
        const std::span<const id> sources(list.sources.data(), std::exchange(list.size, 0));
        if ((flipped & task_bits_) == 0) {
          store(shard, sources, list.keys.data(), shard ^ flipped, self);
          continue;
        }
        late.batches.push_back({shard, shard ^ flipped, count(sources)});
        late.keys.insert(late.keys.end(), list.keys.begin(), list.keys.begin() + count(sources));
        late.sources.insert(late.sources.end(), sources.begin(), sources.end());
        hold(sources.size() * bytes_to_postpone);
      }
      look_at_limits(self);
    }
  }

  void store(id from, std::span<const id> sources, const word* keys, id to, member& self) {
    key_index& index = shards_[to];
    const std::size_t bytes = index.bytes();
    const id size = index.size();
    index.insert_words(
        keys, sources.size(),
        [targets = self.targets.data()](std::size_t i, id number) { targets[i] = number; });
    hold(index.bytes() - bytes + (index.size() > size ? sums_->grow(to, index.size()) : 0));
    sums_->move(from, sources, to, self.targets.data());
    look_at_limits(self);
  }

  /// After a certain change, drops the states that it has emptied.
  void purge(id shard, member& self) {
    key_index& index = shards_[shard];
    self.kept.clear();
    self.kept_keys.clear();
    for (id first = 0; first < index.size(); first += batch_size) {
      sort_out(shard, first, std::min<id>(index.size(), first + batch_size), self);
      const move_list& staying = self.lists.back();
      // An ended block leaves its slot unmarked, and its old key behind.
      for (id i = 0; i < staying.size; ++i)
        if (staying.keys[i] == *index.key(staying.sources[i])) {
          self.kept.push_back(staying.sources[i]);
          self.kept_keys.push_back(staying.keys[i]);
        }
      for (move_list& list : self.lists)
        list.size = 0;
      look_at_limits(self);
    }
    if (self.kept.size() == index.size())
      return;
    sums_->keep(shard, self.kept);
    const std::size_t bytes = index.bytes();
    index.reset(1, self.kept.size());
    for (std::size_t at = 0; at < self.kept.size(); at += batch_size)
      index.insert_words(&self.kept_keys[at], std::min(batch_size, self.kept.size() - at),
                         [](std::size_t /*i*/, id /*number*/) {});
    hold(index.bytes() - bytes);
  }

  void hold(std::size_t more_bytes) {
    if (more_bytes > 0 && (bytes_ += more_bytes) > limits_->memory_limit())
      throw interruption{stop_reason::memory_limit};
  }

  static void look_at_limits(member& self) {
    if (const auto reason = self.pace.exhausted())
      throw interruption{*reason};
  }

  /// In vectors that double.
  static constexpr std::size_t bytes_to_postpone = 2 * (sizeof(word) + sizeof(id));

  const sweep_plan* plan_;
  sweep_arithmetic* sums_;
  const budget* limits_;
  team crew_;
  id bits_ = 0;                             ///< Of a shard's number.
  std::array<id, unchanged + 1> list_of_{}; ///< By the slot that a step changes.
  std::vector<key_index> shards_;
  std::vector<member> members_;
  sweep_step step_;
  id task_bits_ = 0;
  std::vector<id> tasks_;
  std::vector<postponed_moves> postponed_;
  alignas(128) std::atomic<std::size_t> bytes_ = 0;
};

run_report run_sweep(const sweep_plan& plan, sweep_arithmetic& sums, double max_work,
                     const budget& limits) {
  run_report report;
  try {
    sweep_run(plan, sums, limits).execute(max_work, report);
  } catch (const interruption& stop) {
    report.stopped = stop.reason;
  } catch (const std::bad_alloc&) {
    report.stopped = stop_reason::memory_limit;
  }
  return report;
}

} // namespace netrel::detail::decomposition
