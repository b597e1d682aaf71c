// What `write_file` does with descriptors, links and permissions.
#ifndef _WIN32
#include "io/fixture.hpp"
#include "support/scratch.hpp"

#include <array>
#include <concepts>
#include <csignal>
#include <filesystem>

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

namespace netrel::test::files {
namespace {

constexpr unsigned nobody = 65534;

/// Whether a child without the superuser's rights writes the file, and can write no more than
/// `most_bytes` to any.
bool writes_unprivileged(const std::string& path, const std::string& content,
                         rlim_t most_bytes = 1U << 20U) {
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child == 0) {
    const rlimit size{most_bytes, most_bytes};
    std::signal(SIGXFSZ, SIG_IGN);
    if ((geteuid() == 0 && (setgid(nobody) != 0 || setuid(nobody) != 0)) ||
        setrlimit(RLIMIT_FSIZE, &size) != 0)
      _exit(2);
    try {
      io::write_file(path, content);
    } catch (const file_error&) {
      _exit(1);
    }
    _exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  REQUIRE((status == 0 || WEXITSTATUS(status) == 1));
  return status == 0;
}

struct stat status_of(const std::string& path) {
  struct stat found {};
  REQUIRE(stat(path.c_str(), &found) == 0);
  return found;
}

TEST_CASE("a name for an open descriptor is written through") {
  const scratch_folder files;
  const int log = open(files.write("log", "old ").c_str(), O_WRONLY | O_APPEND);
  const std::string name = "/dev/fd/" + std::to_string(log);
  std::filesystem::create_symlink(name, files.path("link"));
  std::filesystem::create_symlink("/dev/fd", files.path("folder"));
  io::write_file(name, "1");
  io::write_file(files.path("link"), "2");
  io::write_file(files.path("folder/" + std::to_string(log)), "3");
  io::write_file(
      std::filesystem::exists("/proc/self") ? "/proc/self/fd/" + std::to_string(log) : name, "4");
  CHECK(write(log, "5", 1) == 1);
  close(log);
  CHECK(files.read("log") == "old 12345");

  const int input = open(files.path("log").c_str(), O_RDONLY);
  CHECK_THROWS_AS(io::write_file("/dev/fd/" + std::to_string(input), "x"), file_error);
  close(input);
  CHECK(files.read("log") == "old 12345");
}

TEST_CASE("a pipe is written through") {
  const scratch_folder files;
  REQUIRE(mkfifo(files.path("pipe").c_str(), 0600) == 0);
  const int reader = open(files.path("pipe").c_str(), O_RDONLY | O_NONBLOCK);
  io::write_file(files.path("pipe"), "abc");
  std::array<char, 8> got{};
  CHECK(read(reader, got.data(), got.size()) == 3);
  close(reader);
  CHECK(std::filesystem::is_fifo(files.path("pipe")));
}

TEST_CASE("a dangling link is followed, and a loop of links refused") {
  const scratch_folder files;
  std::filesystem::create_symlink("absent", files.path("link"));
  io::write_file(files.path("link"), "new");
  CHECK(files.read("absent") == "new");
  CHECK(std::filesystem::is_symlink(files.path("link")));
  std::filesystem::create_symlink("loop", files.path("loop"));
  CHECK_THROWS_AS(io::write_file(files.path("loop"), "x"), file_error);
}

TEST_CASE("a read-only file is refused") {
  const scratch_folder files;
  const std::string path = files.write("kept", "old");
  REQUIRE(chmod(files.path().c_str(), 0777) == 0);
  REQUIRE(chmod(path.c_str(), 0444) == 0);
  check_fault([&] { io::write_file(path, "new"); }, "read-only");
  REQUIRE(chmod(path.c_str(), geteuid() == 0 ? 0644 : 0464) == 0); // only others may write it
  CHECK(!writes_unprivileged(path, "new"));
  CHECK(files.read("kept") == "old");
}

TEST_CASE("a file keeps its owner and mode") {
  const scratch_folder files;
  const std::string path = files.write("shared", "old");
  REQUIRE(chmod(files.path().c_str(), 0777) == 0);
  REQUIRE(chmod(path.c_str(), 0666) == 0);
  CHECK(writes_unprivileged(path, "theirs"));
  CHECK(files.read("shared") == "theirs");
  CHECK(status_of(path).st_uid == geteuid());
  const unsigned owner = geteuid() == 0 ? nobody : geteuid();
  const unsigned group = geteuid() == 0 ? nobody : getegid();
  REQUIRE(chown(path.c_str(), owner, group) == 0);
  io::write_file(path, "ours");
  CHECK(status_of(path).st_uid == owner);
  CHECK(status_of(path).st_gid == group);
  CHECK((status_of(path).st_mode & 0777U) == 0666U);
  CHECK(std::distance(std::filesystem::directory_iterator(files.path()), {}) == 1);
}

TEST_CASE("a writable file in an unwritable folder is written, or left as it was") {
  const scratch_folder files;
  const std::string path = files.write("open", "old text");
  REQUIRE(chmod(path.c_str(), 0666) == 0);
  REQUIRE(chmod(files.path().c_str(), 0555) == 0);
  CHECK(!writes_unprivileged(path, repeated("x", 100), 50));
  CHECK(files.read("open") == "old text");
  for (const char* content : {"much longer text", "short"}) {
    CHECK(writes_unprivileged(path, content));
    CHECK(files.read("open") == content);
  }
  CHECK(!writes_unprivileged(files.path("new"), "x"));
  REQUIRE(chmod(files.path().c_str(), 0755) == 0);
}

} // namespace
} // namespace netrel::test::files
#endif
