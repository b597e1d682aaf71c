#include "command.hpp"

#ifdef NETREL_HAS_ARCHIVES

#include "io/workbook_sample.hpp"

#include <minizip/zip.h>
#include <zlib.h>

namespace netrel::test {
namespace {

std::string gzipped(const std::string& text) {
  const scratch_folder folder;
  gzFile file = gzopen(folder.path("gz").c_str(), "wb");
  gzwrite(file, text.data(), static_cast<unsigned>(text.size()));
  REQUIRE(gzclose(file) == Z_OK);
  return folder.read("gz");
}

std::string zipped(const files::archive_members& members) {
  const scratch_folder folder;
  zipFile file = zipOpen(folder.path("zip").c_str(), APPEND_STATUS_CREATE);
  for (const auto& [path, bytes] : members) {
    zipOpenNewFileInZip(file, path.c_str(), nullptr, nullptr, 0, nullptr, 0, nullptr, Z_DEFLATED,
                        1);
    zipWriteInFileInZip(file, bytes.data(), static_cast<unsigned>(bytes.size()));
  }
  REQUIRE(zipClose(file, nullptr) == ZIP_OK);
  return folder.read("zip");
}

TEST_CASE("a file may be compressed with gzip") {
  const std::string series = "reliability - --from a --to c";
  const std::string joined = gzipped("source,target,p\na,b,0.9\n") + gzipped("b,c,0.5\n");
  CHECK(answer_of(series, joined)["reliability"] == about(0.45));
  check_refused(series, "cut short", joined.substr(0, joined.size() - 1));
  check_refused(series, "damaged", joined + "more");
  check_refused(series + " --sheet 1", "is for a workbook", joined);
  const scratch_folder folder;
  CHECK(answer_of("info " + folder.write("two.adj.gz", gzipped("0 1\n1 0\n")))["links"] == 1);

  const std::string mebibyte = gzipped(std::string(std::size_t{1} << 20U, '\n'));
  std::string too_large;
  for (int count = 0; count <= 1024; ++count)
    too_large += mebibyte;
  check_refused(series, "limit of 1024 MiB", too_large);
}

TEST_CASE("a workbook gives links and nodes") {
  using files::sheet_of;
  const std::string bytes = zipped(files::workbook_of(
      {{"Sites", sheet_of({{"Node", "p"}, {"c", "0.5"}})}, {"Links", files::sheet_sample}}));
  const scratch_folder folder;
  const std::string book = folder.write("book.xlsx", bytes);
  const std::string ask = "reliability " + book + " --from 7 --to c";
  CHECK(answer_of(ask)["warnings"].size() == 1);
  CHECK(answer_of(ask + " --sheet links --strict")["reliability"] == about(0.49995));
  CHECK(answer_of(ask + " --strict --nodes " + book)["reliability"] == about(0.249975));
  check_refused(ask + " --sheet Plan", "'Sites', 'Links'");
  check_refused(ask + " --nodes-sheet Sites", "needs --nodes");
  check_refused("info -", "cut short", bytes.substr(0, bytes.size() / 2));
  check_refused("info -", "no .xlsx workbook", zipped({{"links.csv", "a,b\n"}}));

  std::string too_large = bytes; // its directory gives the first member's size as 2 GiB
  too_large[too_large.find("PK\x01\x02") + 27] = '\x7F';
  check_refused("info -", "limit of 1024 MiB", too_large);
}

} // namespace
} // namespace netrel::test

#endif
