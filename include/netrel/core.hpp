// SPDX-License-Identifier: BSL-1.0
#pragma once

// The vocabulary that every method shares.
#include <netrel/core/candidate.hpp>
#include <netrel/core/element_set.hpp>
#include <netrel/core/errors.hpp>
#include <netrel/core/failure_model.hpp>
#include <netrel/core/graph.hpp>
#include <netrel/core/options.hpp>
#include <netrel/core/per_element.hpp>
#include <netrel/core/probability.hpp>
#include <netrel/core/question.hpp>
#include <netrel/core/ranged_value.hpp>
#include <netrel/core/repairable.hpp>
#include <netrel/core/result.hpp>
#include <netrel/core/scalar.hpp>
#include <netrel/core/scenario.hpp>
#include <netrel/core/stop_token.hpp>
#include <netrel/version.hpp>
