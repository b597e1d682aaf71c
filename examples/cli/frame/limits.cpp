#include "limits.hpp"
#include "numbers.hpp"

#include <netrel/io/number.hpp>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <thread>

#include <unistd.h>

namespace netrel::cli {
namespace {

bool progress_is_shown = false;
const auto command_began = std::chrono::steady_clock::now();

/// The wait for a pipe or a terminal is not the command's own time.
std::chrono::duration<double> time_spent(const arguments& args) {
  static const auto began = [&] {
    std::error_code unknown;
    const auto file = args.text("FILE");
    return file && !std::filesystem::is_regular_file(*file, unknown)
               ? std::chrono::steady_clock::now()
               : command_began;
  }();
  return std::chrono::steady_clock::now() - began;
}

/// A stop cannot be requested from a signal handler, so a thread waits for the signal instead.
stop_token interruption() {
  static const stop_token token = [] {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    const stop_source source;
    std::thread([signals, stop = source]() mutable {
      int received = 0;
      sigwait(&signals, &received);
      stop.request_stop();
      // Tools such as timeout send one interrupt twice: to the process, and to its group.
      const auto first = std::chrono::steady_clock::now();
      while (std::chrono::steady_clock::now() - first < std::chrono::milliseconds(200))
        sigwait(&signals, &received);
      std::_Exit(128 + SIGINT);
    }).detach();
    return source.get_token();
  }();
  return token;
}

void show_progress(const progress& now) {
  std::string line = readable(std::round(now.elapsed.count() * 10) / 10) + " s";
  if (now.done)
    line += "  " + readable(std::floor(*now.done * 100)) + "%";
  if (const double gap = now.unreliability_upper - now.unreliability_lower; gap < 1)
    line += "  unreliability " + readable(now.unreliability_lower, 6, rounding::down) + " to " +
            readable(now.unreliability_upper, 6, rounding::up) + "  gap " + readable(gap, 2);
  std::fprintf(stderr, "\r%s\x1B[K", line.c_str());
  progress_is_shown = true;
}

/// Reads `512M`, `4GiB` or `1.5g`. A bare number is MiB.
std::size_t memory_bytes(const std::string& text) {
  std::string lower = text;
  for (char& c : lower)
    c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  const std::size_t split = std::min(lower.find_first_of("bkmgt"), lower.size());
  const std::string unit = split == lower.size() ? "m" : lower.substr(split);
  double size = 0;
  try {
    size = io::parse_number<double>(lower.substr(0, split));
  } catch (const input_error&) {
    size = 0; // refused below, with an example
  }
  if (!(size > 0) || (unit.size() > 1 && unit.substr(1) != "b" && unit.substr(1) != "ib"))
    refuse_value("--memory-limit", text, "a size such as 512M or 4G");
  const auto power = static_cast<int>(std::string_view("bkmgt").find(unit.front()));
  return static_cast<std::size_t>(std::min(std::ldexp(size, 10 * power), 0x1p62));
}

} // namespace

flag_list limit_flags(double default_seconds) {
  return under(
      "Limits (Ctrl-C gives the best answer so far)",
      {{"--tolerance", "GAP", "Stop once the bounds are this close"},
       {"--relative-tolerance", "SHARE", "... or this share of the unreliability"},
       {"--precision", "SHARE", "... or the answer is within plus or minus this share"},
       {"--time-limit", "SECONDS",
        "By default " + readable(default_seconds) + "; 0 lifts the limit"},
       {"--memory-limit", "SIZE", "As 512M or 4G; by default 4G, or half the machine's if less"},
       {"--threads", "N", "By default one for each processor"}});
}

flag_list estimate_flags() {
  return under("Estimates, where exact is out of reach",
               {{"--seed", "N", "Chooses the samples; by default 1"},
                {"--confidence", "LEVEL", "Of the intervals; by default 0.95"}});
}

options limits(const arguments& args, double default_seconds) {
  constexpr std::uint64_t most_threads = 1024;
  options chosen{.tolerance = args.amount("--tolerance").value_or(0),
                 .relative_tolerance = args.amount("--relative-tolerance").value_or(0),
                 .precision = args.amount("--precision").value_or(0),
                 .seed = args.count("--seed").value_or(default_seed),
                 .confidence = exact<double>(args, "--confidence").value_or(default_confidence)};
  if (const double seconds = args.amount("--time-limit").value_or(default_seconds); seconds > 0)
    chosen.time_limit =
        std::chrono::duration<double>(std::max(0.0, seconds - time_spent(args).count()));
  if (const auto size = args.text("--memory-limit"))
    chosen.memory_limit = memory_bytes(*size);
  const std::uint64_t threads = args.count("--threads").value_or(0);
  if (threads > most_threads)
    refuse_value("--threads", args.required("--threads"), "at most 1024");
  chosen.threads = static_cast<unsigned>(threads);
  chosen.stop_token = interruption();
  if (isatty(STDERR_FILENO) != 0)
    chosen.on_progress = [next = 0.3](const progress& now) mutable {
      if (now.elapsed.count() >= next) {
        next = now.elapsed.count() + 0.1;
        show_progress(now);
      }
    };
  return chosen;
}

options leaving_time_to_print(options phase, double numbers) {
  constexpr std::chrono::duration<double> one_number = std::chrono::nanoseconds(700);
  if (phase.time_limit)
    *phase.time_limit -= std::min(*phase.time_limit * 0.75, numbers * one_number);
  return phase;
}

void clear_progress() {
  if (std::exchange(progress_is_shown, false))
    std::fputs("\r\x1B[K", stderr);
}

} // namespace netrel::cli
