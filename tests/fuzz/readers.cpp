// A libFuzzer target for every reader. An input's first byte chooses which.
#include "io/exercise.hpp"
#include "io/samples.hpp"
#include "io/workbook_sample.hpp"

#include <netrel/io/dirprog.hpp>
#include <netrel/io/snr.hpp>
#include <netrel/measures/files.hpp>
#include <netrel/partition/detail/event_format.hpp>

#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string>

namespace netrel::test::files {
namespace {

/// One that is not among `io::file_formats`. It may throw `input_error`, and nothing else.
struct other_reader {
  const char* name;
  std::string sample;
  void (*read)(const std::string& bytes);
};

void read_snr(const std::string& bytes) {
  const io::snr_survey survey = io::parse_snr(io::decode_text("f", bytes));
  if (constexpr std::size_t most_built = 500; survey.node_count <= most_built)
    static_cast<void>(essence(io::make_network(survey, {.jammer_case = 1})));
}

void read_dirprog(const std::string& bytes) {
  static_cast<void>(essence(io::parse_dirprog(io::decode_text("f", bytes))));
}

void read_changes(const std::string& bytes) {
  const io::network net = io::parse_link_table({"links", "a,b,1\nb,c,1\n"});
  static_cast<void>(parse_events<long double>(io::decode_text("f", bytes), net));
}

/// With the right checksum, or nothing would get past it.
void read_saved_events(const std::string& bytes) {
  io::text_file file = io::decode_text("f", bytes);
  file.text += detail::partition::checksum_line(file.text);
  const detail::budget limits;
  static_cast<void>(detail::partition::event_parser(file, limits).parse());
}

const std::array<other_reader, 6> other_readers{{
    {"side-tables", "group,node,p,source,target\ng,a,0.5,a,b\ng,b,.5,c,\n", exercise_side_tables},
    {"workbook", "#,##0.0,\" km\"\n" + sheet_sample, exercise_workbook},
    {"snr", "A title\n1 3 2\n1 2 12.5 3\n2 3 -1 40\n", read_snr},
    {"dirprog", "1 3\n1 2 0.9\n2 3 0.5\n", read_dirprog},
    {"changes", "event,source,target,p,delay,capacity\nstorm,a,b,0.5,2,\n,c,,0,,9\n", read_changes},
    {"saved-events",
     "netrel-events 1\nmethod dotson\nnodes rr\nlinks 1\ndirected 0 1\nquestion reach-all\n"
     "sources 0\ntargets 1\nmax-hops -\nelements 1\n0 1\nsuccess 1\n:1\nfailure 1\n:0\n"
     "undecided 0\n",
     read_saved_events},
}};

/// Returns what went wrong, or nothing.
std::string exercise_reader(std::size_t choice, const std::string& bytes) try {
  choice %= io::file_formats.size() + other_readers.size();
  if (choice < io::file_formats.size())
    return exercise(io::file_formats[choice], bytes);
  other_readers[choice - io::file_formats.size()].read(bytes);
  return {};
} catch (const input_error&) {
  return {};
}

void write_samples(const std::filesystem::path& folder) {
  char choice = 0;
  for (std::size_t i = 0; i < all_samples.size(); ++i)
    io::write_file(folder / io::file_formats[i].name, choice++ + std::string(all_samples[i]));
  for (const other_reader& each : other_readers) {
    each.read(each.sample); // one that is refused would lead the search nowhere
    io::write_file(folder / each.name, choice++ + each.sample);
  }
}

} // namespace
} // namespace netrel::test::files

/// Puts a sample for each reader into the corpus folder, if the first argument is one.
extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
  if (*argc > 1 && std::filesystem::is_directory((*argv)[1]))
    netrel::test::files::write_samples((*argv)[1]);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0)
    return 0;
  if (const std::string fault =
          netrel::test::files::exercise_reader(data[0], std::string(data + 1, data + size));
      !fault.empty()) {
    std::fprintf(stderr, "%s\n", fault.c_str());
    std::abort();
  }
  return 0;
}
