// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <atomic>
#include <concepts>
#include <cstddef>
#include <exception>
#include <functional>
#include <thread>
#include <vector>

namespace netrel::detail {

/// A fork-join group of threads. They start at the first `run`, so small jobs never pay for them.
class team {
public:
  explicit team(unsigned size) : failures_(size) {}
  team(const team&) = delete;
  team(team&&) = delete;
  team& operator=(const team&) = delete;
  team& operator=(team&&) = delete;

  ~team() {
    job_ = nullptr;
    release_workers();
    for (std::thread& worker : workers_)
      worker.join();
  }

  [[nodiscard]] unsigned size() const noexcept { return static_cast<unsigned>(failures_.size()); }

  /// Calls `job(member)` for each member at once, member 0 on this thread, and waits for all.
  /// Rethrows what the lowest failing member threw.
  void run(const std::function<void(unsigned)>& job) {
    while (workers_.size() + 1 < size())
      workers_.emplace_back([this, member = static_cast<unsigned>(workers_.size()) + 1,
                             seen = round_.load()] { work(member, seen); });
    job_ = &job;
    busy_ = size() - 1;
    release_workers();
    attempt(0);
    for (unsigned busy = busy_; busy != 0; busy = busy_)
      await_change(busy_, busy);
    for (const std::exception_ptr& failure : failures_)
      if (failure)
        std::rethrow_exception(failure);
  }

  /// Calls `job(index, member)` for each index below `total`, handing indices out as members
  /// become free. After a job throws, no more are begun.
  void for_each(std::size_t total, std::invocable<std::size_t, unsigned> auto job) {
    std::atomic<std::size_t> next = 0;
    run([&](unsigned member) {
      try {
        for (std::size_t index = next++; index < total; index = next++)
          job(index, member);
      } catch (...) {
        next = total;
        throw;
      }
    });
  }

private:
  /// Rounds can be shorter than a sleep and a wake-up, so it yields for a while first.
  static void await_change(const std::atomic<unsigned>& value, unsigned old) {
    constexpr int patience = 500;
    for (int tries = 0; tries < patience && value == old; ++tries)
      std::this_thread::yield();
    value.wait(old);
  }

  void release_workers() {
    ++round_;
    round_.notify_all();
  }

  void attempt(unsigned member) noexcept {
    try {
      failures_[member] = nullptr;
      (*job_)(member);
    } catch (...) {
      failures_[member] = std::current_exception();
    }
  }

  void work(unsigned member, unsigned seen) {
    for (;; ++seen) {
      await_change(round_, seen);
      if (job_ == nullptr)
        return;
      attempt(member);
      if (--busy_ == 0)
        busy_.notify_one();
    }
  }

  std::vector<std::exception_ptr> failures_;
  const std::function<void(unsigned)>* job_ = nullptr;
  std::atomic<unsigned> round_ = 0;
  std::atomic<unsigned> busy_ = 0;
  std::vector<std::thread> workers_;
};

} // namespace netrel::detail
