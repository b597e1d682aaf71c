#include "command.hpp"

#include <cstdlib>
#include <filesystem>

namespace netrel::test {
namespace {

/// The exit status of the command, with the shell's redirections.
int status_in_shell(const std::string& line) {
  const int status = std::system(("'" NETREL_COMMAND "' " + line).c_str());
  return WEXITSTATUS(status);
}

TEST_CASE("writing to /dev/stdout adds to a log") {
  const scratch_folder folder;
  const std::string table = "source,target,p\na,b,0.5\n";
  CHECK(status_in_shell("convert '" + folder.write("links.csv", table) + "' -o /dev/stdout >> '" +
                        folder.write("log", "old\n") + '\'') == 0);
  CHECK(folder.read("log") == "old\n" + table);
}

TEST_CASE("help that cannot be written is an error" *
          doctest::skip(!std::filesystem::exists("/dev/full"))) {
  for (const std::string line : {"--help", "info --help", "--version"})
    CHECK(status_in_shell(line + " > /dev/full 2> /dev/null") == 1);
}

} // namespace
} // namespace netrel::test
