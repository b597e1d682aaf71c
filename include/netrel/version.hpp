// SPDX-License-Identifier: BSL-1.0
#pragma once

/// @file
/// The version of netrel. CMake reads it from here.

/// Rises when code that worked may no longer.
#define NETREL_VERSION_MAJOR 1
/// Rises with additions.
#define NETREL_VERSION_MINOR 1
/// Rises with corrections.
#define NETREL_VERSION_PATCH 0

/// Whether this is the given version or a later one. It may stand in an `#if`.
#define NETREL_VERSION_AT_LEAST(major, minor)                                                      \
  (NETREL_VERSION_MAJOR > (major) ||                                                               \
   (NETREL_VERSION_MAJOR == (major) && NETREL_VERSION_MINOR >= (minor)))
