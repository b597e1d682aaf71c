// The default method.
#include "cli.hpp"

#include <netrel/analysis/reliability.hpp>

namespace netrel::cli {
namespace {

const registration auto_method(method{
    .name = "auto",
    .summary = "Reductions, then a decomposition; bounds if a limit is reached",
    .solve = []<Scalar T>(const task<T>& job, output& /*extra*/) -> result<T> {
      return reliability(job.net, job.asked, job.model, job.limits);
    }});

} // namespace
} // namespace netrel::cli
