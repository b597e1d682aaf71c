#include "docs/examples.hpp"
#include "support/scratch.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace netrel::test {
namespace {

namespace fs = std::filesystem;

#ifdef NETREL_HAS_INVEST
constexpr bool has_invest = true;
#else
constexpr bool has_invest = false;
#endif

/// A scratch copy of what a reader has: the bundled networks, and the built command.
class reader_folder {
public:
  reader_folder() {
    fs::create_directories(files_.path("work/build/bin"));
    fs::create_directories(files_.path("work/examples"));
    fs::create_symlink(NETREL_COMMAND, files_.path("work/build/bin/netrel"));
    fs::copy(NETREL_NETWORKS, files_.path("work/examples/networks"), fs::copy_options::recursive);
  }

  /// Whether the command succeeded.
  [[nodiscard]] bool run(const console_example& example) const {
    for (const auto& [name, content] : example.files)
      static_cast<void>(files_.write("work/" + name, content));
    const std::string script = files_.write("script", "cd \"$(dirname \"$0\")/work\" || exit\n"
                                                      "exec </dev/null >../output 2>&1\n"
                                                      "PATH=\"$PWD/build/bin:$PATH\"\n" +
                                                          example.command + '\n');
    // NOLINTNEXTLINE(cert-env33-c, concurrency-mt-unsafe): the examples are for a shell
    return std::system(("sh '" + script + "'").c_str()) == 0;
  }

  [[nodiscard]] text_lines output() const {
    std::ifstream file(files_.path("output"));
    return lines_of(file);
  }

private:
  scratch_folder files_;
};

std::vector<fs::path> pages() {
  const fs::path source = NETREL_SOURCE;
  std::vector<fs::path> found{source / "README.md"};
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(source / "docs"))
    if (entry.path().extension() == ".md")
      found.push_back(entry.path());
  std::sort(found.begin(), found.end());
  return found;
}

void check_example(const reader_folder& folder, const console_example& example) {
  const bool succeeded = folder.run(example);
  const text_lines printed = folder.output();
  const std::string shown = joined(example.output);
  INFO("the page shows:\n", shown, "the command printed:\n", joined(printed));
  CHECK(output_matches(trimmed(example.output), printed));
  const bool shows_whole_message = !printed.empty() && shown.find(ellipsis) == std::string::npos;
  CHECK((succeeded || shows_whole_message));
}

TEST_CASE("the console examples of the README and the manual print what they show") {
  int checked = 0;
  for (const fs::path& page : pages()) {
    std::ifstream file(page);
    REQUIRE_MESSAGE(file.is_open(), page.string());
    const std::vector<console_example> examples = examples_on_page(lines_of(file));
    if (examples.empty())
      continue;
    const reader_folder folder;
    for (const console_example& example : examples) {
      INFO(page.string(), ":", example.line, ": ", example.command);
      if (!has_invest && example.command.find("netrel invest") != std::string::npos) {
        MESSAGE("skipped: this build has no invest");
        continue;
      }
      check_example(folder, example);
      ++checked;
    }
  }
  MESSAGE(checked, " examples ran");
  CHECK(checked > 0);
}

TEST_CASE("a page gives its commands, their output, and the files that they need") {
  std::istringstream page("Save this\nas `a.csv`:\n```csv\nx,y\n```\n```sh\nignored\n```\n"
                          "  ```console\n  $ cd sub\n  $ cat \\\n    a.csv\n  x,y\n  ```\n");
  const std::vector<console_example> examples = examples_on_page(lines_of(page));
  REQUIRE(examples.size() == 2);
  CHECK(examples[0].files == decltype(examples[0].files){{"a.csv", "x,y\n"}});
  CHECK(examples[1].line == 11);
  CHECK(examples[1].command == "cd sub\ncat \\\n  a.csv");
  CHECK(examples[1].output == text_lines{"x,y"});
}

TEST_CASE("an ellipsis stands for text or for lines, and nothing else may differ") {
  const text_lines printed{"Value  0.25", "Time   3 s", "Done"};
  CHECK(output_matches(printed, printed));
  CHECK(output_matches(text_lines{"Value  0.2...", "Time   ... s", "Done"}, printed));
  CHECK(output_matches(text_lines{"...", "Done", "..."}, printed));
  CHECK(!output_matches(text_lines{"Value  0.3...", "..."}, printed));
  CHECK(!output_matches(text_lines{"Value  ...", "Done"}, printed));
  CHECK(!output_matches(text_lines{"...", "Time   3 s"}, printed));
}

} // namespace
} // namespace netrel::test
