// The default method.
#include "cli.hpp"

#include <netrel/analysis/reliability.hpp>

namespace netrel::cli {
namespace {

const registration auto_method(method{
    .name = "auto",
    .summary = "Exact where that is affordable; else certified bounds, and an estimate within them",
    .flags = estimate_flags,
    .solve = []<Scalar T>(const task<T>& job, output& /*extra*/) -> result<T> {
      return reliability(job.net, job.asked, job.model, job.limits);
    }});

const registration decomposition_method(method{
    .name = "decomposition",
    .summary = "The same without sampling: exact, or the closest bounds that the limits allow",
    .solve = []<Scalar T>(const task<T>& job, output& /*extra*/) -> result<T> {
      options certain = job.limits;
      certain.may_sample = false;
      return reliability(job.net, job.asked, job.model, certain);
    }});

} // namespace
} // namespace netrel::cli
