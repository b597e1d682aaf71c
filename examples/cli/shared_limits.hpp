#pragma once

#include <netrel/core/options.hpp>

#include <algorithm>
#include <chrono>
#include <utility>

namespace netrel::cli {

/// One time limit for several calls of the library. Its clock starts when it is made.
class shared_limits {
public:
  explicit shared_limits(netrel::options options) : options_(std::move(options)) {}

  [[nodiscard]] bool is_over() const {
    return options_.stop_token.stop_requested() || rest().time_limit == seconds::zero();
  }

  /// The options for a call that may take `share` of the time that is left.
  [[nodiscard]] netrel::options rest(double share = 1) const {
    netrel::options call = options_;
    if (call.time_limit)
      call.time_limit = share * std::max<seconds>(*call.time_limit - (clock::now() - start_), {});
    return call;
  }

  /// As `rest`, but with a moment to show the answer even after the limit or Ctrl-C.
  [[nodiscard]] netrel::options for_output(double share) const {
    constexpr seconds moment{0.05};
    netrel::options call = rest(share);
    if (call.stop_token.stop_requested()) {
      call.stop_token = {};
      call.time_limit = moment;
    } else if (call.time_limit) {
      call.time_limit = std::max(*call.time_limit, moment);
    }
    return call;
  }

private:
  using clock = std::chrono::steady_clock;
  using seconds = std::chrono::duration<double>;

  netrel::options options_;
  clock::time_point start_ = clock::now();
};

} // namespace netrel::cli
