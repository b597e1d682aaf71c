#pragma once

#include "cli.hpp"

#include <netrel/report/content.hpp>

namespace netrel::cli {

/// Does nothing unless one of `investment_flags` was given.
void add_frontier(report::content& page, const arguments& args, const io::network& net,
                  double default_seconds);

} // namespace netrel::cli
