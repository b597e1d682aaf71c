#include "command_line.hpp"
#include "limits.hpp"
#include "reading.hpp"
#include "registry.hpp"

#include <netrel/io/escape.hpp>
#include <netrel/io/file.hpp>

#include <cstdio>
#include <exception>
#include <new>

namespace netrel::cli {
namespace {

constexpr int exit_failure = 1;
constexpr int exit_bad_input = 2;

std::string overview() {
  output help;
  help.line("netrel: how likely a network is to keep working when its links and nodes fail");
  help.line();
  help.line("Usage: netrel VERB FILE [options]");
  help.line();
  for (const verb& each : registered<verb>())
    help.field("  " + std::string(each.name), each.summary);
  help.line();
  help.line("netrel VERB --help lists a verb's options. To start:");
  help.line("  netrel reliability links.csv --from A --to B");
  return help.text();
}

void run_command(std::vector<std::string> words) {
  if (words.size() == 2 && words[0] == "help")
    words = {words[1], "--help"};
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help")
    return io::write_file("-", overview());
  if (words[0] == "--version")
    return io::write_file("-", "netrel " NETREL_VERSION "\n");

  const verb& chosen = find_registered<verb>(words[0], "the verb");
  words.erase(words.begin());
  const auto args =
      parse_command_line({"netrel " + std::string(chosen.name), std::string(chosen.summary),
                          std::string(chosen.details),
                          flags_of(chosen) + flag_list{{"--json", "", "Print one JSON object"}}},
                         std::move(words));
  if (!args)
    return;
  begin_reading(flags_of(chosen));
  output answer;
  chosen.run(*args, answer);
  clear_progress();
  add_reading(answer);
  if (!args->has("--json"))
    return io::write_file("-", answer.text());
  std::string text;
  answer.data.write(text, [](std::string& ready) {
    io::write_file("-", ready);
    ready.clear();
  });
  io::write_file("-", text + '\n');
}

int complain(const char* prefix, std::string_view cause, int status) {
  clear_progress();
  std::fprintf(stderr, "%s%s\n", prefix, io::escape_terminal(cause).c_str());
  return status;
}

} // namespace
} // namespace netrel::cli

int main(int argc, char** argv) {
  using namespace netrel::cli;
  try {
    if (argc < 2) {
      std::fputs(overview().c_str(), stderr);
      return exit_bad_input;
    }
    run_command({argv + 1, argv + argc});
    return 0;
  } catch (const netrel::file_error& cause) {
    return complain("", cause.what(), cause.file() == "<stdout>" ? exit_failure : exit_bad_input);
  } catch (const netrel::input_error& cause) {
    return complain("netrel: ", cause.what(), exit_bad_input);
  } catch (const std::bad_alloc&) {
    return complain("netrel: ", "out of memory; try a lower --memory-limit", exit_failure);
  } catch (const std::exception& cause) {
    return complain("netrel: ", cause.what(), exit_failure);
  }
}
