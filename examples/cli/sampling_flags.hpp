#pragma once

#include "cli.hpp"

#include <netrel/sampling/settings.hpp>

namespace netrel::cli {

[[nodiscard]] inline flag_list sample_count_flags() {
  return {{"--samples", "N", "Draw at most so many samples"},
          {"--seed", "N", "One seed gives one answer; by default 1"},
          {"--confidence", "LEVEL",
           "Of the interval, whose width the tolerances limit; by default 0.95"}};
}

[[nodiscard]] inline sampling_settings sampling_settings_of(const arguments& args) {
  sampling_settings settings{.samples = args.count("--samples"),
                             .reduce = !args.has("--no-reduce")};
  settings.seed = args.count("--seed").value_or(settings.seed);
  settings.confidence = args.number("--confidence").value_or(settings.confidence);
  if (const auto change = args.amount("--settle"))
    settings.settle = {*change, args.count("--settle-step").value_or(settling_rule().step),
                       args.has("--settle-relative")};
  else if (args.has("--settle-step") || args.has("--settle-relative"))
    throw input_error("--settle-step and --settle-relative need --settle");
  return settings;
}

} // namespace netrel::cli
