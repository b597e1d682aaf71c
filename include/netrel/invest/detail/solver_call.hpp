// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/invest/status.hpp>

// NETREL_SOLVER(LIBRARY, function) names a function of a solver's C interface. It is an ordinary
// call, unless NETREL_CLP_LIBRARY and its like give the sonames of the shared libraries: then each
// is loaded at its first use. Loading them all takes several times as long as a small solve, which
// a program that seldom needs them should not pay at every start.
#ifdef NETREL_CLP_LIBRARY

#include <dlfcn.h>

#include <string>
#include <type_traits>

namespace netrel::detail::invest {

[[nodiscard]] inline void* load_solver_function(const char* library, const char* name) {
  void* const handle = dlopen(library, RTLD_LAZY | RTLD_LOCAL); // stays loaded
  void* const function = handle == nullptr ? nullptr : dlsym(handle, name);
  if (function == nullptr) {
    const char* const cause = dlerror();
    throw solver_error(std::string("cannot load ") + name + " from the solver library " + library +
                       " (" + (cause == nullptr ? "no cause given" : cause) +
                       "); install COIN-OR Clp and Cbc, and NLopt");
  }
  return function;
}

template <class Function>
  requires std::is_function_v<Function>
[[nodiscard]] Function* solver_function(const char* library, const char* name) {
  return reinterpret_cast<Function*>(load_solver_function(library, name));
}

} // namespace netrel::detail::invest

#define NETREL_SOLVER(library, name)                                                               \
  ([] {                                                                                            \
    static const auto loaded = ::netrel::detail::invest::solver_function<decltype(name)>(          \
        NETREL_##library##_LIBRARY, #name);                                                        \
    return loaded;                                                                                 \
  }())

#else

#define NETREL_SOLVER(library, name) (name)

#endif
