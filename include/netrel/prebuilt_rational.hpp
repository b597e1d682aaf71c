// SPDX-License-Identifier: BSL-1.0
#pragma once

/// \file
/// Declares that `reliability` and the reductions are compiled elsewhere for `cpp_rational`, which
/// `netrel::prebuilt` leaves out. Exactly one file of the program defines `NETREL_DEFINE_RATIONAL`
/// before it includes this.
#include <netrel/analysis/detail/solve.hpp>

#include <boost/multiprecision/cpp_int.hpp>

namespace netrel::detail {

using big_rational = boost::multiprecision::cpp_rational;

/// @cond
#ifdef NETREL_DEFINE_RATIONAL
template reduction<big_rational> reduce::reduce_fully(problem<big_rational>, const budget*);
template result<big_rational> decomposition::solve(problem<big_rational>, const budget&);
template result<big_rational> solve(problem<big_rational>, const budget&, const cluster&);
#else
extern template reduction<big_rational> reduce::reduce_fully(problem<big_rational>, const budget*);
extern template result<big_rational> decomposition::solve(problem<big_rational>, const budget&);
extern template result<big_rational> solve(problem<big_rational>, const budget&, const cluster&);
#endif
/// @endcond

} // namespace netrel::detail
