#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <filesystem>
#include <map>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "table/archive.hpp"
#include "table/xlsx.hpp"
#include "text/text.hpp"

namespace rondo::table {
namespace {

constexpr std::string_view zip_magic = "PK\3\4";
/// Of .xls files, and of any workbook with a password.
constexpr std::string_view compound_magic = "\xD0\xCF\x11\xE0";

/// What a cell's number format says about its number.
struct Style {
  bool has_date = false;
  bool has_time = false;
  /// The format "000" shows 7 as 007.
  std::size_t digits = 0;
};

Style built_in_style(int id) {
  return {.has_date = (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || (id >= 50 && id <= 58),
          .has_time = (id >= 18 && id <= 22) || id == 32 || id == 33 || (id >= 45 && id <= 47)};
}

Style custom_style(std::string_view code) {
  if (code.size() < 30 && code.find_first_not_of('0') == std::string_view::npos) return {.digits = code.size()};
  Style style;
  const std::string lower = lowercase(code);
  for (std::size_t at = 0; at < lower.size(); ++at) {
    const char letter = lower[at];
    const std::string_view next = std::string_view(lower).substr(at + 1, 2);
    if (letter == '[' && (next.starts_with('h') || next == "m]" || next == "mm")) style.has_time = true;
    if (letter == '"' || letter == '[') at = std::min(lower.find(letter == '"' ? '"' : ']', at + 1), lower.size());
    if (letter == '\\' || letter == '_' || letter == '*') ++at;
    style.has_date = style.has_date || letter == 'd' || letter == 'y';
    style.has_time = style.has_time || letter == 'h' || letter == 's';
  }
  return style;
}

/// Control characters are stored as _x000D_.
std::string unescape(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned code = 0;
    const std::string_view word = text.substr(at, 7);
    const bool escape = word.size() == 7 && word.starts_with("_x00") && word.ends_with('_') &&
                        std::from_chars(&word[2], &word[6], code, 16).ptr == &word[6] && code > 0 && code < 0x80;
    plain += escape ? static_cast<char>(code) : text[at];
    at += escape ? 6 : 0;
  }
  return plain;
}

/// Plain, or in runs of different fonts.
std::string rich_text(pugi::xml_node node) {
  std::string text = node.child_value("t");
  for (const pugi::xml_node run : node.children("r")) text += run.child_value("t");
  return std::string(strip(unescape(text)));
}

void require_utf8(std::string_view text, std::string_view holder) {
  if (is_utf8(text)) return;
  throw InputError(
      "", fmt::format("the workbook is damaged ({} is not valid text); open it, and save it again as .xlsx", holder));
}

Cell broken(std::string text) {
  Cell cell(std::move(text));
  cell.kind = Cell::Kind::broken;
  return cell;
}

class WorkbookReader {
 public:
  explicit WorkbookReader(std::string_view bytes) : archive_(bytes) {}

  Workbook read() {
    const pugi::xml_document index = archive_.xml("xl/workbook.xml");
    const pugi::xml_node root = index.child("workbook");
    if (!root) throw InputError("", "is not an .xlsx workbook; open it, and save it as .xlsx or CSV");
    epoch_ =
        *(root.child("workbookPr").attribute("date1904").as_bool() ? make_date(1904, 1, 1) : make_date(1899, 12, 30));
    const std::map<std::string, std::string> parts = read_relations();
    Workbook workbook;
    for (const pugi::xml_node entry : root.child("sheets").children("sheet")) {
      if (std::string_view(entry.attribute("state").as_string("visible")) != "visible") continue;
      for (const pugi::xml_attribute attribute : entry.attributes()) {
        const auto part = parts.find(attribute.value());
        if (!std::string_view(attribute.name()).ends_with(":id") || part == parts.end()) continue;
        require_utf8(entry.attribute("name").value(), "a sheet's name");
        workbook.push_back({entry.attribute("name").value(), read_rows(part->second)});
      }
    }
    return workbook;
  }

 private:
  /// Reads the parts that all sheets share, and returns the path of each part by its id.
  std::map<std::string, std::string> read_relations() {
    std::map<std::string, std::string> parts;
    const pugi::xml_document relations = archive_.xml("xl/_rels/workbook.xml.rels");
    for (const pugi::xml_node relation : relations.child("Relationships").children()) {
      const std::filesystem::path target = std::filesystem::path("/xl") / relation.attribute("Target").value();
      const std::string part = parts[relation.attribute("Id").value()] = target.lexically_normal().relative_path();
      const std::string_view type = relation.attribute("Type").value();
      if (type.ends_with("/styles")) read_styles(archive_.xml(part));
      if (!type.ends_with("/sharedStrings")) continue;
      const pugi::xml_document strings = archive_.xml(part);
      for (const pugi::xml_node item : strings.child("sst").children("si")) strings_.push_back(rich_text(item));
    }
    return parts;
  }

  void read_styles(const pugi::xml_document& document) {
    const pugi::xml_node root = document.child("styleSheet");
    std::map<int, Style> custom;
    for (const pugi::xml_node format : root.child("numFmts").children("numFmt")) {
      custom[format.attribute("numFmtId").as_int()] = custom_style(format.attribute("formatCode").value());
    }
    for (const pugi::xml_node format : root.child("cellXfs").children("xf")) {
      const int id = format.attribute("numFmtId").as_int();
      styles_.push_back(custom.contains(id) ? custom[id] : built_in_style(id));
    }
  }

  std::vector<Row> read_rows(const std::string& part) {
    const pugi::xml_document document = archive_.xml(part);
    std::vector<Row> rows;
    int number = 0;
    for (const pugi::xml_node line : document.child("worksheet").child("sheetData").children("row")) {
      number = std::min(line.attribute("r").as_int(number + 1), 1 << 30);
      Row row{.cells = {}, .number = number};
      std::size_t next_column = 0;
      for (const pugi::xml_node node : line.children("c")) {
        const std::size_t column = column_of(node.attribute("r").value()).value_or(next_column);
        next_column = column + 1;
        Cell cell = read_cell(node);
        if (cell.empty()) continue;
        require_utf8(cell.text, "a cell");
        // Long text counts as several cells: a shared string can stand in millions.
        limit_cells(cells_ += next_column - std::min(next_column, row.cells.size()) + cell.text.size() / 64);
        row.cells.resize(std::max(row.cells.size(), next_column));
        row.cells[column] = std::move(cell);
      }
      if (!row.cells.empty()) rows.push_back(std::move(row));
    }
    return rows;
  }

  static std::optional<std::size_t> column_of(std::string_view reference) {
    std::size_t column = 0;
    for (const char letter : reference.substr(0, 3)) {
      if (letter >= 'A' && letter <= 'Z') column = 26 * column + (letter - 'A' + 1);
    }
    return column > 0 ? std::optional(column - 1) : std::nullopt;
  }

  Cell read_cell(pugi::xml_node node) const {
    const std::string_view type = node.attribute("t").value();
    const std::string_view value = node.child_value("v");
    if (type == "inlineStr") return rich_text(node.child("is"));
    if (type == "str") return std::string(strip(unescape(value)));
    if (value.empty()) return node.child("f").empty() ? Cell() : broken(std::string("=") + node.child_value("f"));
    if (type == "b") return value == "1" ? "true" : "false";
    if (type == "d")
      return std::string(value.size() >= 10 && value[4] == '-' ? value.substr(0, 10) : value.substr(0, 8));
    const std::optional<double> number = parse_number(trim(value));
    if (type == "e" || !number) return broken(std::string(value));
    if (type == "s") {
      const bool known = *number >= 0 && *number < static_cast<double>(strings_.size());
      return known ? strings_[static_cast<std::size_t>(*number)] : broken("#REF!");
    }
    const std::size_t style = node.attribute("s").as_uint();
    return styled(*number, style < styles_.size() ? styles_[style] : Style{});
  }

  Cell styled(double number, const Style& style) const {
    if (number >= 0 && number < 2e6) {
      if (style.has_date && (number >= 2 || !style.has_time)) {
        return Cell::date(epoch_ + std::chrono::days(static_cast<int>(number + 1e-9)));
      }
      if (style.has_time) return Cell::time(std::round(number * 24 * 3600) / 60);
    }
    Cell cell = Cell::number(number);
    if (number >= 0 && cell.text.size() < style.digits) cell.text.insert(0, style.digits - cell.text.size(), '0');
    return cell;
  }

  Archive archive_;
  Date epoch_;
  std::vector<std::string> strings_;
  std::vector<Style> styles_;
  std::size_t cells_ = 0;
};

}  // namespace

bool is_workbook(std::string_view bytes) { return bytes.starts_with(zip_magic) || bytes.starts_with(compound_magic); }

Workbook parse_xlsx(std::string_view bytes) {
  if (bytes.starts_with(compound_magic)) {
    throw InputError("", "is an old .xls workbook, or has a password; save it as .xlsx without one");
  }
  return WorkbookReader(bytes).read();
}

}  // namespace rondo::table
