// SPDX-License-Identifier: BSL-1.0
#pragma once

/// \file
/// The prebuilt library, for a build without CMake: define `NETREL_PREBUILT` for the whole program,
/// and include this in exactly one of its source files.
#ifndef NETREL_PREBUILT
#error "netrel/src.hpp needs NETREL_PREBUILT, defined for every file that includes netrel"
#else
#include <netrel/prebuilt/estimators.ipp>
#include <netrel/prebuilt/gradient_sampler.ipp>
#include <netrel/prebuilt/portfolio.ipp>
#include <netrel/prebuilt/preparation.ipp>
#include <netrel/prebuilt/reliability.ipp>
#include <netrel/prebuilt/states.ipp>
#include <netrel/prebuilt/supply.ipp>
#endif
