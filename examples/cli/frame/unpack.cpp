#include "unpack.hpp"
#include "archives.hpp"
#include "reading.hpp"

#include <netrel/core/errors.hpp>

#include <utility>

namespace netrel::cli {

flag_list sheet_flags() {
  return {{"--sheet", "NAME", "The sheet of an .xlsx workbook, by name or number"},
          {"--nodes-sheet", "NAME", "Likewise for --nodes"},
          {"--groups-sheet", "NAME", "Likewise for --groups"}};
}

io::text_file load_text(const arguments& args, const std::string& path, io::sheet_content content) {
  io::raw_file file = gunzip(io::read_raw(path));
  const std::string chooser(io::sheet_option(content));
  const std::optional<io::workbook> book = open_workbook(file);
  if (!book) {
    io::text_file text = io::decode_text(std::move(file.name), std::move(file.bytes));
    if (args.has(chooser))
      throw file_error(text.name, 0, chooser + " is for a workbook, and this is none");
    return text;
  }
  io::sheet_settings settings{.name = args.text(chooser).value_or(""), .content = content};
  if (args.has("--nodes"))
    settings.also_read.push_back(io::sheet_content::nodes);
  if (args.has("--groups"))
    settings.also_read.push_back(io::sheet_content::groups);
  io::sheet chosen = io::read_sheet(*book, settings);
  tell(args, chosen.warnings);
  return std::move(chosen.table);
}

} // namespace netrel::cli
