// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/sampling/detail/block_estimator.hpp>
#include <netrel/sampling/detail/cut_estimator.hpp>
#include <netrel/sampling/detail/estimator.hpp>
#include <netrel/sampling/detail/splitting_estimator.hpp>

#include <memory>
#include <vector>

namespace netrel::detail::sampling {

std::vector<std::unique_ptr<estimator>> estimators_for(const problem<double>& part) {
  const auto plain = std::make_shared<plain_trial>(part);
  std::vector<std::unique_ptr<estimator>> all;
  all.push_back(std::make_unique<block_estimator>(part, plain));
  if (cut_estimator::takes(part))
    all.push_back(std::make_unique<cut_estimator>(part, plain));
  if (stage_guide::takes(part))
    all.push_back(std::make_unique<splitting_estimator>(part, plain));
  return all;
}

} // namespace netrel::detail::sampling
