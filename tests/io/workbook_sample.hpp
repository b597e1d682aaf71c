#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

// The members of a small workbook, for the library's tests, the command's and the fuzzer.
namespace netrel::test::files {

using archive_members = std::map<std::string, std::string>;

/// What is within a `<worksheet>`, for rows of plain strings.
[[nodiscard]] inline std::string sheet_of(const std::vector<std::vector<std::string>>& rows) {
  std::string xml = "<sheetData>";
  for (const std::vector<std::string>& row : rows) {
    xml += "<row>";
    for (const std::string& cell : row)
      xml += "<c t='inlineStr'><is><t>" + cell + "</t></is></c>";
    xml += "</row>";
  }
  return xml + "</sheetData>";
}

/// Style 1 has the number format `code`, style 2 a built-in percentage, style 3 a built-in time,
/// and style 4 is struck out. The shared strings are `From`, `To`, `p` and `a b`. A sheet named
/// `Hidden` is.
[[nodiscard]] inline archive_members
workbook_of(const std::vector<std::pair<std::string, std::string>>& sheets,
            const std::string& code = "General") {
  const auto relation = [](const std::string& id, const std::string& type,
                           const std::string& target) {
    return "<Relationship Id='" + id + "' Type='urn:relationships/" + type + "' Target='" + target +
           "'/>";
  };
  archive_members members{
      {"_rels/.rels",
       "<Relationships>" + relation("b", "officeDocument", "xl/book.xml") + "</Relationships>"},
      {"xl/strings.xml",
       "<sst><si><t>From</t></si><si><r><t>T</t></r><r><rPr/><t>o</t></r><rPh><t>tu</t></rPh></si>"
       "<si><t>p</t></si><si><t>a_x000A_b</t></si></sst>"},
      {"xl/styles.xml",
       "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='" + code +
           "'/></numFmts><fonts><font><strike val='0'/></font><font><strike/></font></fonts>"
           "<cellStyleXfs><xf numFmtId='9'/></cellStyleXfs><cellXfs><xf numFmtId='0'/>"
           "<xf numFmtId='164'/><xf numFmtId='10'/><xf numFmtId='46' fontId='0'/>"
           "<xf numFmtId='0' fontId='1'/></cellXfs></styleSheet>"}};
  std::string tabs;
  std::string relations =
      relation("s", "sharedStrings", "strings.xml") + relation("f", "styles", "/xl/styles.xml");
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    // Files need not be in the tabs' order.
    const std::string id = std::to_string(sheets.size() - i);
    const auto& [name, xml] = sheets[i];
    tabs += "<sheet name='" + name + (name == "Hidden" ? "' state='hidden'" : "'");
    tabs += " r:id='" + id + "'/>";
    relations += relation(id, "worksheet", "sheet" + id + ".xml");
    members["xl/sheet" + id + ".xml"] = "<worksheet>" + xml + "</worksheet>";
  }
  members["xl/book.xml"] =
      "<workbook><sheets>" + tabs + "</sheets><calcPr fullCalcOnLoad='1'/></workbook>";
  members["xl/_rels/book.xml.rels"] = "<Relationships>" + relations + "</Relationships>";
  return members;
}

/// A title, a header from column B, and two links from one merged cell.
inline const std::string sheet_sample = R"(<sheetData>
<row r="1"><c r="B1" t="inlineStr"><is><t>Links</t></is></c></row>
<row r="3"><c r="B3" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c></row>
<row r="4"><c r="B4" t="s"><v>3</v></c><c r="C4"><v>7.0</v></c><c s="1"><v>0.99990000000000001</v></c></row>
<row r="5"><c r="B5" s="1"/><c r="C5" t="str"><f>"c"</f><v>c</v></c><c s="2"><f>1/2</f><v>0.5</v></c></row>
</sheetData><mergeCells><mergeCell ref="B1:D1"/><mergeCell ref="B4:B5"/></mergeCells>)";

} // namespace netrel::test::files
