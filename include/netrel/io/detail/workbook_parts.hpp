// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/io/detail/worksheet.hpp>
#include <netrel/io/detail/xml.hpp>
#include <netrel/io/file.hpp>

#include <chrono>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace netrel::detail::io {

/// Finds a workbook's sheets, strings and styles through the relationships of ECMA-376, part 2.
class workbook_parts {
public:
  using member_reader = std::function<std::optional<std::string>(const std::string&)>;

  struct tab {
    std::string name;
    std::string path;
    bool is_hidden;
  };

  /// Keeps a reference to `member`.
  workbook_parts(std::string file, const member_reader& member)
      : file_(std::move(file)), member_(&member) {
    if (member("mimetype").value_or("").starts_with("application/vnd.oasis"))
      throw file_error(file_, 0,
                       "this is an OpenDocument file (.ods); save the sheet as CSV or .xlsx");
    std::string main;
    for (const auto& [id, related] : relationships_of(""))
      main = related.type == "officeDocument" ? related.path : main;
    if (main.ends_with(".bin"))
      throw file_error(file_, 0, "this is an .xlsb workbook; save it as .xlsx or CSV");
    if (main.empty() || main.starts_with("word/") || main.starts_with("ppt/") ||
        main.starts_with("visio/"))
      throw file_error(file_, 0, "this is a zip archive, but no .xlsx workbook; unpack it first");
    const relationships parts = relationships_of(main);
    take_tabs(part(main), parts);
    for (const auto& [id, related] : parts)
      if (related.type == "sharedStrings")
        take_strings(part(related.path));
      else if (related.type == "styles")
        take_styles(part(related.path));
  }

  /// The sheets of cells, in their order.
  [[nodiscard]] const std::vector<tab>& tabs() const noexcept { return tabs_; }

  /// As messages name a sheet.
  [[nodiscard]] std::string name_of(const tab& sheet) const {
    return file_ + '[' + sheet.name + ']';
  }

  [[nodiscard]] worksheet read(const tab& sheet) {
    return {part(sheet.path), name_of(sheet), context_};
  }

private:
  struct relationship {
    std::string type;
    std::string path;
  };
  using relationships = std::map<std::string, relationship>; ///< By id.

  [[nodiscard]] std::optional<io::text_file> find_part(const std::string& path) const {
    std::optional<std::string> bytes = (*member_)(path);
    if (!bytes)
      return std::nullopt;
    return io::decode_text(file_ + '/' + path, std::move(*bytes));
  }

  [[nodiscard]] io::text_file part(const std::string& path) const {
    if (std::optional<io::text_file> found = find_part(path))
      return std::move(*found);
    throw file_error(file_, 0, "the workbook is damaged: it lacks " + cite(path));
  }

  [[nodiscard]] relationships relationships_of(const std::string& path) const {
    const std::string folder = path.substr(0, path.rfind('/') + 1);
    const auto list = find_part(folder + "_rels/" + path.substr(folder.size()) + ".rels");
    relationships found;
    if (!list)
      return found;
    xml_reader xml(*list);
    const xml_tag root = xml.root();
    while (const auto tag = xml.child(root)) {
      const std::string type = (*tag)["Type"];
      const std::string target = (*tag)["Target"];
      found[(*tag)["Id"]] = {type.substr(type.rfind('/') + 1),
                             target.starts_with('/') ? target.substr(1) : folder + target};
    }
    return found;
  }

  void take_tabs(const io::text_file& book, const relationships& parts) {
    xml_reader xml(book);
    const xml_tag root = xml.root();
    while (const auto tag = xml.descendant(root)) {
      if (tag->name == "workbookPr" && is_one_of((*tag)["date1904"], "1|true"))
        context_.epoch = std::chrono::year(1904) / 1 / 1;
      if (tag->name == "calcPr")
        context_.is_uncalculated = is_one_of((*tag)["fullCalcOnLoad"], "1|true");
      for (const auto& [key, value] : tag->attributes)
        if (tag->name == "sheet" && key.ends_with(":id"))
          if (const auto found = parts.find(std::string(value));
              found != parts.end() && found->second.type == "worksheet")
            tabs_.push_back({(*tag)["name"], found->second.path,
                             tag->find("state").value_or("visible") != "visible"});
    }
  }

  void take_strings(const io::text_file& list) {
    xml_reader xml(list);
    const xml_tag root = xml.root();
    while (const auto string = xml.child(root))
      context_.strings.push_back(take_rich_text(xml, *string));
  }

  void take_styles(const io::text_file& styles) {
    xml_reader xml(styles);
    const xml_tag root = xml.root();
    std::map<std::size_t, std::size_t> formats; // by their number in the workbook
    const auto format = [&](std::size_t number, std::string_view code) {
      const auto [entry, is_new] = formats.emplace(number, context_.formats.size());
      if (is_new)
        context_.formats.emplace_back(code.substr(0, io::max_key_bytes));
      return entry->second;
    };
    std::vector<bool> struck; // by font
    while (const auto list = xml.child(root))
      while (const auto tag = xml.child(*list)) {
        const std::size_t font = index_in((*tag)["fontId"]);
        const std::size_t number = index_in((*tag)["numFmtId"]);
        if (list->name == "numFmts")
          format(number, (*tag)["formatCode"]);
        else if (list->name == "fonts")
          struck.push_back(strikes_out(xml, *tag));
        else if (list->name == "cellXfs")
          context_.styles.push_back({format(number, cell_format::built_in(number)),
                                     font < struck.size() && struck[font]});
      }
  }

  [[nodiscard]] static bool strikes_out(xml_reader& xml, const xml_tag& font) {
    while (const auto tag = xml.child(font))
      if (tag->name == "strike")
        return !is_one_of((*tag)["val"], "0|false");
    return false;
  }

  std::string file_;
  const member_reader* member_;
  std::vector<tab> tabs_;
  workbook_context context_;
};

} // namespace netrel::detail::io
