#pragma once

#include <filesystem>
#include <fstream>
#include <iterator>
#include <random>
#include <string>
#include <string_view>

namespace netrel::test {

/// A new temporary folder, removed with all that is in it.
class scratch_folder {
public:
  scratch_folder() { std::filesystem::create_directory(root_); }
  scratch_folder(const scratch_folder&) = delete;
  scratch_folder& operator=(const scratch_folder&) = delete;
  ~scratch_folder() {
    std::error_code ignored;
    std::filesystem::remove_all(root_, ignored);
  }

  [[nodiscard]] std::string path(std::string_view name = {}) const {
    return (root_ / name).string();
  }

  /// Returns the file's path.
  [[nodiscard]] std::string write(std::string_view name, std::string_view content) const {
    std::ofstream(path(name), std::ios::binary) << content;
    return path(name);
  }

  [[nodiscard]] std::string read(std::string_view name) const {
    std::ifstream file(path(name), std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }

private:
  std::filesystem::path root_ = std::filesystem::temp_directory_path() /
                                ("netrel-test-" + std::to_string(std::random_device()()));
};

} // namespace netrel::test
