// The exact engine for --scalar rational, compiled once for all units.
#ifndef NETREL_CLI_ONE_SCALAR
#define NETREL_DEFINE_RATIONAL
#include <netrel/prebuilt_rational.hpp>
#endif
