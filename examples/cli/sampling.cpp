#include "cli.hpp"
#include "sampling_flags.hpp"

#include <netrel/sampling/monte_carlo.hpp>
#include <netrel/sampling/published.hpp>
#include <netrel/sampling/rare_event.hpp>

namespace netrel::cli {
namespace {

flag_list sampler_flags() {
  return sample_count_flags() +
         flag_list{{"--settle", "CHANGE", "Stop once successive estimates are this close"},
                   {"--settle-step", "N", "The samples between those estimates; by default 10000"},
                   {"--settle-relative", "", "That change is a share of the reliability"}};
}

flag_list reducing_sampler_flags() {
  return sampler_flags() + flag_list{{"--no-reduce", "", "Skip the exact reductions"}};
}

/// A time limit that the user gave, with no count of samples, is to be used up.
sampling_settings sampler_settings(const arguments& args) {
  sampling_settings settings = sampling_settings_of(args);
  if (!settings.samples && args.amount("--time-limit") > 0)
    settings.samples = unlimited_samples;
  return settings;
}

template <Scalar T>
result<T> with_interval(const sampled_result<T>& found, output& extra) {
  extra.data["standard_error"] = number(found.standard_error);
  extra.data["samples"] = found.samples;
  extra.data["confidence"] = found.confidence;
  extra.field("Standard error", readable(found.standard_error, 3));
  extra.field(readable(100 * found.confidence) + "% interval",
              "unreliability " + readable(found.unreliability_lower, 6, rounding::down) + " to " +
                  readable(found.unreliability_upper, 6, rounding::up));
  std::string samples = std::to_string(found.samples);
  if (found.stopped != stop_reason::finished)
    samples += " (stopped: " + std::string(to_string(found.stopped)) + ")";
  else if (found.samples == 0)
    samples += " (nothing was left to sample; the error is that of rounding)";
  extra.field("Samples", samples);
  if (found.unreliability == 0 && found.samples > 0)
    extra.line("No sample failed. --method rare-event can estimate smaller unreliabilities.");
  return found;
}

const registration monte_carlo_method(method{
    .name = "monte-carlo",
    .summary = "Sampling, 512 states at a time",
    .flags = reducing_sampler_flags,
    .solve = []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
      return with_interval(
          monte_carlo(job.net, job.asked, job.model, job.limits, sampler_settings(job.args)),
          extra);
    },
    .sampled = true});

const registration rare_event_method(method{
    .name = "rare-event",
    .summary = "Sampling for very small unreliabilities",
    .flags = reducing_sampler_flags,
    .solve = []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
      return with_interval(
          rare_event(job.net, job.asked, job.model, job.limits, sampler_settings(job.args)), extra);
    },
    .sampled = true});

const registration alg1_method(method{
    .name = "alg1",
    .summary = "Saafin's sampler with a depth-first search",
    .flags = sampler_flags,
    .solve = []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
      return with_interval(
          alg1(job.net, job.asked, job.model, job.limits, sampler_settings(job.args)), extra);
    },
    .sampled = true});

const registration alg2_method(method{
    .name = "alg2",
    .summary = "Saafin's sampler with breadth-first searches",
    .flags = sampler_flags,
    .solve = []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
      return with_interval(
          alg2(job.net, job.asked, job.model, job.limits, sampler_settings(job.args)), extra);
    },
    .sampled = true});

const registration map_method(method{
    .name = "map",
    .summary = "Sampling with a spanning tree whose pieces are merged",
    .flags = sampler_flags,
    .solve = []<Scalar T>(const task<T>& job, output& extra) -> result<T> {
      return with_interval(
          map(job.net, job.asked, job.model, job.limits, sampler_settings(job.args)), extra);
    },
    .sampled = true});

} // namespace
} // namespace netrel::cli
