// A libFuzzer target for every reader. An input's first byte chooses which.
#include "io/exercise.hpp"
#include "io/samples.hpp"

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

/// Puts a sample of each format into the corpus folder, if the first argument is one.
extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
  using netrel::test::files::all_samples;
  if (*argc < 2 || !std::filesystem::is_directory((*argv)[1]))
    return 0;
  for (std::size_t i = 0; i < all_samples.size(); ++i)
    netrel::io::write_file(std::filesystem::path((*argv)[1]) / netrel::io::file_formats[i].name,
                           static_cast<char>(i) + std::string(all_samples[i]));
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using netrel::io::file_formats;
  if (size == 0)
    return 0;
  const std::string bytes(data + 1, data + size);
  const std::size_t choice = data[0] % (file_formats.size() + 1);
  if (choice == file_formats.size()) {
    netrel::test::files::exercise_side_tables(bytes);
  } else if (const std::string fault = netrel::test::files::exercise(file_formats[choice], bytes);
             !fault.empty()) {
    std::fprintf(stderr, "%s\n", fault.c_str());
    std::abort();
  }
  return 0;
}
