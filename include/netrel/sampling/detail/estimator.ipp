// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/sampling/detail/estimator.hpp>
#include <netrel/sampling/detail/sliced_sampler.hpp>

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

namespace netrel::detail::sampling {

class sliced_estimator final : public estimator {
public:
  explicit sliced_estimator(const problem<double>& part) : part_(&part) {}

  [[nodiscard]] std::string_view name() const override { return "monte-carlo"; }

  [[nodiscard]] std::optional<batch_plan> prepare(double /*effort*/, const job& asked) override {
    if (!system_)
      system_.emplace(*part_, false);
    constexpr double effort_an_element = 0.5;
    return batch_plan{system_->plain_sampler(asked, sliced_states, widest_instruction_set()),
                      effort_an_element * static_cast<double>(system_->element_count())};
  }

private:
  const problem<double>* part_;
  std::optional<series_system> system_;
};

std::vector<std::unique_ptr<estimator>> estimators_for(const problem<double>& part) {
  std::vector<std::unique_ptr<estimator>> all;
  all.push_back(std::make_unique<sliced_estimator>(part));
  return all;
}

} // namespace netrel::detail::sampling
