// The default method.
#include "cli.hpp"

#include <netrel/analysis/reliability.hpp>

namespace netrel::cli {
namespace {

const registration auto_method(method{
    .name = "auto",
    .summary = "Exact where that is affordable; else certified bounds, and an estimate within them",
    .flags = estimate_flags,
    .solve = []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
      result<T> answer = reliability(job.net, job.asked, job.model, job.limits);
      if (answer.stopped == stop_reason::tolerance && !job.args.has("--precision") &&
          !job.args.has("--tolerance") && !job.args.has("--relative-tolerance"))
        extra.line("The exact answer is out of reach, so it stopped once within " +
                   readable(100 * default_precision) + "%. --precision asks for more.");
      return answer;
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
