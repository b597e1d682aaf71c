#include "io/exercise.hpp"
#include "io/format_checks.hpp"
#include "io/workbook_sample.hpp"

#include <netrel/io/workbook.hpp>

namespace netrel::test::files {
namespace {

io::sheet only_sheet(const std::string& xml, const std::string& code = "General") {
  return io::read_sheet(opened(workbook_of({{"Links", xml}}, code)));
}

TEST_CASE("a sheet is a table, with the digits that were typed") {
  const io::sheet read = only_sheet(sheet_sample);
  const io::network net = io::parse_link_table(read.table);
  CHECK(links_of(net) == "a b-7 9999/10000, a b-c 1/2");
  CHECK(read.table.name == "f[Links]");
  CHECK(net.link_data.line(1) == 5);
  CHECK(read.warnings.empty());
  CHECK(only_sheet(edited(sheet_sample, "r=\"5\"", "r='5' hidden='1'")).warnings.begin()->kind ==
        "hidden-row");
  CHECK(only_sheet(edited(sheet_sample, "<v>0.5</v>", "<v/>")).warnings.begin()->line == 5);
  CHECK(
      only_sheet("<sheetData><row><c><v>1.234</v></c><c t='str'><v>1,5</v></c><c t='b'><v>0</v></c>"
                 "</row></sheetData>")
          .table.text == "1.2340,\"1,5\",FALSE\n");
  check_fault([] { return only_sheet(edited(sheet_sample, "<v>3</v>", "<v>4</v>")); },
              "f[Links]:4: a cell has the string");
  check_fault([] { return only_sheet(edited(sheet_sample, "C4", "XFE4")); }, "limit of 16384");
  check_fault([] { return only_sheet(edited(sheet_sample, "r=\"5\"", "r='99999999'")); }, "limit");
}

TEST_CASE("what a sheet shows in other ways than by values") {
  const auto kind = [](std::string_view from, std::string_view to) {
    const io::warning_list found = only_sheet(edited(sheet_sample, from, to)).warnings;
    return found.empty() ? "" : found.begin()->kind;
  };
  CHECK(kind("<v>0.5</v>", "<v>0</v>") == "formula");
  CHECK(kind("s=\"2\"", "s='4'") == "struck-out");
  CHECK(kind("s=\"2\"", "s='3'").empty());
  const std::string two_lines =
      sheet_of({{"From", "To", "MTBF", "MTTR"}, {"", "", "(d)", "(h)"}, {"a", "b", "1", "8"}}) +
      "<mergeCells><mergeCell ref='A1:A2'/><mergeCell ref='B1:B2'/></mergeCells>";
  CHECK(links_of(io::parse_link_table(only_sheet(two_lines).table)) == "a-b 3/4");
  CHECK(only_sheet(sheet_of({{"from;to"}, {"a;b"}})).table.text == "from;to\na;b\n");
}

TEST_CASE("a number keeps what its format means, and not its rounding") {
  const auto shown = [](const std::string& stored, const std::string& code, char style = '1') {
    std::string text = only_sheet(std::string("<sheetData><row><c s='") + style + "'><v>" + stored +
                                      "</v></c></row></sheetData>",
                                  code)
                           .table.text;
    std::erase_if(text, [](char c) { return c == '"' || c == '\n'; });
    return text;
  };
  CHECK(shown("0.99949", "0.00") == "0.99949");
  CHECK(shown("9.9999999999999995E-7", "0.00E+00") == "0.000001");
  CHECK(shown("100000", "#,##0;[Red]-#,##0") == "100000");
  CHECK(shown("0.99949", "0.0%") == "99.949%");
  CHECK(shown("0.99949", "", '2') == "99.949%");
  CHECK(shown("99.949", "0.0\"%\"") == "99.949%");
  CHECK(shown("5", "General\\ \"years\"") == "5 years");
  CHECK(shown("1500", "#,##0.0,\" km\"") == "1.5 km");
  CHECK(shown("12.5", "_(\"$\"* #,##0.00_)") == "12.5");
  CHECK(shown("7", "000") == "007");
  CHECK(shown("1.1875", "", '3') == "28:30:00");
  CHECK(shown("0.16666666666666666", "[h]:mm") == "4:00:00");
  CHECK(shown("45292", "[$-409]d\\-mmm") == "2024-01-01");
}

TEST_CASE("a sheet is found by its name, its number or its headings") {
  const std::string links = sheet_of({{"From Bus", "To Bus", "p"}, {"a", "b", "0.9"}});
  const std::string nodes = sheet_of({{"Node", "p"}, {"a", "0.5"}});
  const std::string groups =
      sheet_of({{"Group", "p", "Source", "Target"}, {"duct", "0.5", "a", "b"}});
  const std::string notes = sheet_of({{"About this file"}, {"Drawn up", "in May"}});
  const auto chosen = [](const io::workbook& book, const io::sheet_settings& settings = {}) {
    const io::sheet read = io::read_sheet(book, settings);
    return read.table.name + (read.warnings.empty() ? "" : ' ' + read.warnings.begin()->kind);
  };
  CHECK(chosen(opened(workbook_of(
            {{"Notes", notes}, {"Hidden", links}, {"Empty", ""}, {"L", links}}))) == "f[L]");
  const io::workbook twice = opened(workbook_of({{"2025", links}, {"2026", links}}));
  CHECK(chosen(twice) == "f[2025] sheet");
  CHECK(chosen(twice, {.name = "2026"}) == "f[2026]");
  CHECK(chosen(twice, {.name = "2"}) == "f[2026]");
  check_fault([&] { return chosen(twice, {.name = "0"}); },
              "no sheet '0'; the workbook has '2025', '2026'");
  const io::workbook whole = opened(workbook_of({{"G", groups}, {"N", nodes}, {"L", links}}));
  CHECK(chosen(whole) == "f[L] unread-sheet");
  CHECK(chosen(whole, {.also_read = {io::sheet_content::nodes, io::sheet_content::groups}}) ==
        "f[L]");
  CHECK(chosen(whole, {.content = io::sheet_content::nodes}) == "f[N]");
  CHECK(chosen(whole, {.content = io::sheet_content::groups}) == "f[G]");
  check_fault([&] { return chosen(opened({{"links.csv", "a,b"}})); }, "no .xlsx workbook");
  check_fault([&] { return chosen(opened(workbook_of({{"Empty", ""}}))); }, "no visible sheet");
}

} // namespace
} // namespace netrel::test::files
