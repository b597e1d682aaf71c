#pragma once

#include "support/scratch.hpp"

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <iomanip>
#include <sstream>
#include <string>
#include <thread>
#include <vector>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

// Runs the built command as a user would. Each *_test.cpp in this folder is part of one test.
namespace netrel::test {

struct outcome {
  int status = -1; ///< -1 if a signal ended it.
  std::string out{};
  std::string err{};
};

/// The command, running in examples/networks. Words are split at spaces; quotation marks group.
class running_command {
public:
  explicit running_command(const std::string& line, const std::string& input = {}) {
    std::vector<std::string> words{NETREL_COMMAND};
    std::istringstream stream(line);
    for (std::string word; stream >> std::quoted(word);)
      words.push_back(word);
    std::vector<char*> argv(words.size() + 1);
    std::transform(words.begin(), words.end(), argv.begin(),
                   [](auto& word) { return word.data(); });

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, 0, files_.write("in", input).c_str(), O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, 1, files_.write("out", "").c_str(), O_WRONLY, 0);
    posix_spawn_file_actions_addopen(&actions, 2, files_.write("err", "").c_str(), O_WRONLY, 0);
    posix_spawn_file_actions_addchdir_np(&actions, NETREL_NETWORKS);
    const int failure = posix_spawn(&process_, argv[0], &actions, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    REQUIRE(failure == 0);
  }

  /// Presses Ctrl-C once the command has a second thread, the first of which waits for that.
  void interrupt() const {
    const std::filesystem::path threads = "/proc/" + std::to_string(process_) + "/task";
    for (int tries = 0;
         tries < 6000 && std::distance(std::filesystem::directory_iterator(threads), {}) < 2;
         ++tries)
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    kill(process_, SIGINT);
  }

  [[nodiscard]] outcome finish() const {
    int status = 0;
    waitpid(process_, &status, 0);
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, files_.read("out"), files_.read("err")};
  }

private:
  scratch_folder files_;
  pid_t process_ = 0;
};

[[nodiscard]] inline outcome run_netrel(const std::string& line, const std::string& input = {}) {
  return running_command(line, input).finish();
}

/// What the command prints with `--json`. It must succeed.
[[nodiscard]] inline nlohmann::json answer_of(const std::string& line,
                                              const std::string& input = {}) {
  const outcome ran = run_netrel(line + " --json", input);
  INFO("netrel ", line, ": ", ran.err);
  REQUIRE(ran.status == 0);
  return nlohmann::json::parse(ran.out);
}

/// The command must exit with 2, print no answer, and give a message that holds `cause`.
inline void check_refused(const std::string& line, const std::string& cause,
                          const std::string& input = {}) {
  const outcome ran = run_netrel(line, input);
  INFO("netrel ", line, ": ", ran.err);
  CHECK(ran.status == 2);
  CHECK(ran.out.empty());
  CHECK(ran.err.find(cause) != std::string::npos);
}

[[nodiscard]] inline doctest::Approx about(double value, double share = 1e-12) {
  return doctest::Approx(value).epsilon(share).scale(0);
}

} // namespace netrel::test
