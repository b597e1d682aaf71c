// SPDX-License-Identifier: BSL-1.0
#pragma once

// Everything that needs only Boost. An area's own header compiles much faster.
#include <netrel/analysis.hpp>
#include <netrel/core.hpp>
#include <netrel/enumerative.hpp>
#include <netrel/factoring.hpp>
#include <netrel/flow.hpp>
#include <netrel/io.hpp>
#include <netrel/measures.hpp>
#include <netrel/partition.hpp>
#include <netrel/planning.hpp>
#include <netrel/reduce.hpp>
#include <netrel/report.hpp>
#include <netrel/sampling.hpp>
