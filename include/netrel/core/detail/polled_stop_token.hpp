// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <atomic>
#include <memory>

namespace netrel::detail {

/// `std::stop_token`, less its callbacks, for a standard library that lacks it.
class polled_stop_token {
public:
  polled_stop_token() = default;

  [[nodiscard]] bool stop_requested() const noexcept { return requested_ && requested_->load(); }
  [[nodiscard]] bool stop_possible() const noexcept {
    return !sources_.expired() || stop_requested();
  }

  friend bool operator==(const polled_stop_token& a, const polled_stop_token& b) noexcept {
    return a.requested_ == b.requested_;
  }

private:
  friend class polled_stop_source;

  std::shared_ptr<std::atomic<bool>> requested_ = nullptr;
  std::weak_ptr<const void> sources_{};
};

/// `std::stop_source` for that token. Copies share one token, which learns when the last is gone.
class polled_stop_source {
public:
  polled_stop_source() : token_(std::make_shared<polled_stop_token>()) {
    token_->requested_ = std::make_shared<std::atomic<bool>>(false);
    token_->sources_ = token_;
  }

  [[nodiscard]] polled_stop_token get_token() const noexcept {
    return token_ ? *token_ : polled_stop_token();
  }
  [[nodiscard]] bool stop_requested() const noexcept { return token_ && token_->stop_requested(); }
  [[nodiscard]] bool stop_possible() const noexcept { return token_ != nullptr; }

  /// Returns whether this call was the first to ask.
  bool request_stop() const noexcept { return token_ && !token_->requested_->exchange(true); }

  friend bool operator==(const polled_stop_source&, const polled_stop_source&) = default;

private:
  std::shared_ptr<polled_stop_token> token_;
};

} // namespace netrel::detail
