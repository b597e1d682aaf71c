// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/errors.hpp>
#include <netrel/core/probability.hpp>
#include <netrel/io/detail/system_file.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <mutex>
#include <type_traits>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// One cell of a table of scenarios.
template <Scalar T>
struct stored_change {
  std::uint32_t number = 0; ///< Of its scenario.
  std::uint32_t named = 0;  ///< Stands for the elements that its row names.
  std::size_t line = 0;     ///< 0 for an empty cell, which only takes the turn of a parallel link.
  probability<T> chance{};
};

/// Takes changes in any order, and gives them back by scenario. Past a fixed amount they go to a
/// temporary file, if `T` is plain bytes and there is a place for one.
template <Scalar T>
class change_store {
  using change = stored_change<T>;

public:
  explicit change_store(std::size_t most_bytes)
      : most_held_(std::max<std::size_t>(1, most_bytes / sizeof(change))) {}

  void add(change one) {
    held_.push_back(std::move(one));
    if constexpr (is_plain)
      if (held_.size() == most_held_)
        spill();
  }

  /// After the last `add`.
  void close() { sort_held(); }

  /// In the order in which they were added. Threads may call it at once.
  void load(std::size_t scenario, std::vector<change>& into) const {
    into.clear();
    if constexpr (is_plain)
      if (scenario < runs_.size())
        read_runs(runs_[scenario], into);
    const auto first_from = [&](std::size_t number) {
      return std::partition_point(held_.begin(), held_.end(),
                                  [&](const change& each) { return each.number < number; });
    };
    into.insert(into.end(), first_from(scenario), first_from(scenario + 1));
  }

private:
  static constexpr bool is_plain = std::is_trivially_copyable_v<change>;

  struct run {
    std::fpos_t start;
    std::size_t size;
  };

  static void require(bool succeeded) {
    if (!succeeded)
      throw error("cannot keep the scenarios in a temporary file; is the disk full?");
  }

  void sort_held() {
    const auto by_scenario = [](const change& a, const change& b) { return a.number < b.number; };
    if (!std::is_sorted(held_.begin(), held_.end(), by_scenario))
      std::stable_sort(held_.begin(), held_.end(), by_scenario);
  }

  void spill() {
    if (!file_)
      file_.reset(std::tmpfile());
    if (!file_)
      return;
    sort_held();
    runs_.resize(std::max<std::size_t>(runs_.size(), held_.back().number + 1));
    for (std::size_t first = 0, last = 0; first < held_.size(); first = last) {
      while (last < held_.size() && held_[last].number == held_[first].number)
        ++last;
      run& next = runs_[held_[first].number].emplace_back(run{{}, last - first});
      require(std::fgetpos(file_.get(), &next.start) == 0 &&
              std::fwrite(&held_[first], sizeof(change), next.size, file_.get()) == next.size);
    }
    require(std::fflush(file_.get()) == 0);
    held_.clear();
  }

  void read_runs(const std::vector<run>& runs, std::vector<change>& into) const {
    const std::lock_guard<std::mutex> lock(guard_);
    for (const run& each : runs) {
      into.resize(into.size() + each.size);
      require(std::fsetpos(file_.get(), &each.start) == 0 &&
              std::fread(&into[into.size() - each.size], sizeof(change), each.size, file_.get()) ==
                  each.size);
    }
  }

  std::size_t most_held_;
  std::vector<change> held_;
  std::vector<std::vector<run>> runs_; ///< By scenario, where it lies in the file.
  open_file file_;
  mutable std::mutex guard_;
};

} // namespace netrel::detail::io
