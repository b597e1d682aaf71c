// SPDX-License-Identifier: BSL-1.0
#pragma once

// With `NETREL_PREBUILT`, the code in the `.ipp` files and the common instances of templates are
// compiled once, from `netrel/prebuilt/`. Without it, each header includes its own `.ipp`.

/// Marks the declaration of a function that is defined in an `.ipp` file.
#ifdef NETREL_PREBUILT
#define NETREL_DECL
#else
#define NETREL_DECL inline
#endif
