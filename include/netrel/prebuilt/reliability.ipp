// SPDX-License-Identifier: BSL-1.0
// The reductions and the engine's arithmetic, in `double` and `long double`.
#include <netrel/analysis/detail/solve.hpp>

namespace netrel::detail {

template reduction<double> reduce::reduce_fully(problem<double>, const budget*);
template reduction<long double> reduce::reduce_fully(problem<long double>, const budget*);
template result<double> decomposition::solve(problem<double>, const budget&);
template result<long double> decomposition::solve(problem<long double>, const budget&);
template result<double> solve(problem<double>, const budget&, const cluster&);
template result<long double> solve(problem<long double>, const budget&, const cluster&);

} // namespace netrel::detail
