#include <charconv>
#include <filesystem>
#include <map>

#include "base/error.hpp"
#include "table/archive.hpp"
#include "table/filler.hpp"
#include "table/formats.hpp"
#include "table/ods.hpp"
#include "table/xlsx.hpp"
#include "text/text.hpp"

namespace rondo::table {
namespace {

constexpr std::string_view zip_magic = "PK\3\4";
/// Of .xls files, and of any workbook with a password.
constexpr std::string_view compound_magic = "\xD0\xCF\x11\xE0";

/// Control characters are stored as _x000D_.
std::string unescape(std::string_view text) {
  if (text.find("_x00") == std::string_view::npos) return std::string(text);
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

/// The column of a reference such as C7.
std::optional<std::size_t> column_of(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 3)) {
    if (letter >= 'A' && letter <= 'Z') column = 26 * column + (letter - 'A' + 1);
  }
  return column > 0 ? std::optional(column - 1) : std::nullopt;
}

int row_of(std::string_view reference) {
  reference.remove_prefix(std::min(reference.find_first_of("0123456789"), reference.size()));
  int row = 0;
  std::from_chars(reference.data(), reference.data() + reference.size(), row);
  return row;
}

/// What all sheets of a workbook refer to.
struct SharedParts {
  Date epoch;
  std::vector<std::string> strings;
  std::vector<NumberFormat> formats;
};

/// Reads a sheet, or the shared strings. Both hold text that is plain or in runs of different fonts.
class XlsxListener : public XmlListener {
 public:
  XlsxListener(SharedParts& shared, SheetFiller& filler) : shared_(shared), filler_(filler) {}

  void open(std::string_view name, const Attributes& attributes) override {
    if (name == "c") {
      column_ = column_of(attributes["r"]).value_or(column_);
      type_ = attributes["t"];
      style_ = attributes.whole("s", 0);
      value_.clear();
      formula_.clear();
    } else if (name == "v" || (name == "t" && !in_reading_aid_)) {
      target_ = &value_;
    } else if (name == "f") {
      target_ = &(formula_ = "=");
    } else if (name == "row") {
      row_ = attributes.whole("r", row_ + 1);
      row_hidden_ = attributes["hidden"] == "1" || attributes["hidden"] == "true";
      column_ = 0;
    } else if (name == "si") {
      value_.clear();
    } else if (name == "rPh") {
      in_reading_aid_ = true;
    } else if (const auto ends = name == "mergeCell" ? split(attributes["ref"], ":") : std::vector<std::string_view>();
               ends.size() == 2) {
      filler_.merge({row_of(ends[0]), row_of(ends[1]), column_of(ends[0]).value_or(0), column_of(ends[1]).value_or(0)});
    }
  }

  void close(std::string_view name) override {
    target_ = nullptr;
    if (name == "c") {
      Cell cell = finish_cell();
      cell.is_formula = !formula_.empty();
      filler_.put(column_++, std::move(cell));
    } else if (name == "row") {
      filler_.end_row(row_, row_hidden_);
    } else if (name == "si") {
      shared_.strings.emplace_back(strip(unescape(value_)));
      limit_cells(shared_.strings.size());
    } else if (name == "rPh") {
      in_reading_aid_ = false;
    }
  }

  void text(std::string_view characters) override {
    if (target_ != nullptr) *target_ += characters;
  }

 private:
  Cell finish_cell() const {
    if (type_ == "inlineStr" || type_ == "str") return std::string(strip(unescape(value_)));
    if (value_.empty()) return Cell::broken(formula_);
    if (type_ == "b") return value_ == "1" ? "true" : "false";
    const std::optional<double> number =
        type_ == "d" ? parse_iso_moment(value_, shared_.epoch) : parse_number(trim(value_));
    if (type_ == "e" || !number) return Cell::broken(value_);
    if (type_ == "s") {
      const bool known = *number >= 0 && *number < static_cast<double>(shared_.strings.size());
      return known ? shared_.strings[static_cast<std::size_t>(*number)] : Cell::broken("#REF!");
    }
    Cell cell =
        style_ < shared_.formats.size() ? shared_.formats[style_].show(*number, shared_.epoch) : Cell::number(*number);
    if (type_ != "d" || cell.kind != Cell::Kind::number) return cell;
    return NumberFormat(value_.starts_with('P') ? "[h]:mm" : "yyyy-mm-dd hh:mm").show(*number, shared_.epoch);
  }

  SharedParts& shared_;
  SheetFiller& filler_;
  /// Where the characters that come next belong.
  std::string* target_ = nullptr;
  /// Japanese text may carry its pronunciation.
  bool in_reading_aid_ = false;

  int row_ = 0;
  bool row_hidden_ = false;
  std::size_t column_ = 0;
  std::size_t style_ = 0;
  std::string type_;
  std::string value_;
  std::string formula_;
};

class WorkbookReader {
 public:
  explicit WorkbookReader(Archive& archive) : archive_(archive) {}

  Workbook read() {
    const pugi::xml_document index = archive_.xml("xl/workbook.xml");
    const pugi::xml_node root = index.child("workbook");
    if (!root) throw InputError("", "is not an .xlsx or .ods workbook; open it, and save it as .xlsx or CSV");
    shared_.epoch =
        *(root.child("workbookPr").attribute("date1904").as_bool() ? make_date(1904, 1, 1) : make_date(1899, 12, 30));
    const std::map<std::string, std::string> parts = read_relations();
    Workbook workbook;
    for (const pugi::xml_node entry : root.child("sheets").children("sheet")) {
      for (const pugi::xml_attribute attribute : entry.attributes()) {
        const auto part = parts.find(attribute.value());
        if (!std::string_view(attribute.name()).ends_with(":id") || part == parts.end()) continue;
        Sheet& sheet = workbook.emplace_back(Sheet{entry.attribute("name").value()});
        if (!is_utf8(sheet.name))
          throw InputError("", "the workbook is damaged (a sheet's name is not text); open it, and save it again");
        sheet.hidden = std::string_view(entry.attribute("state").as_string("visible")) != "visible";
        if (!sheet.hidden) sheet.rows = read_part(part->second);
      }
    }
    return workbook;
  }

 private:
  std::vector<Row> read_part(const std::string& part) {
    XlsxListener listener(shared_, filler_);
    archive_.stream(part, listener);
    return filler_.end_sheet();
  }

  /// Reads the parts that all sheets share, and returns the path of each part by its id.
  std::map<std::string, std::string> read_relations() {
    std::map<std::string, std::string> parts;
    const pugi::xml_document relations = archive_.xml("xl/_rels/workbook.xml.rels");
    for (const pugi::xml_node relation : relations.child("Relationships").children()) {
      const std::filesystem::path target = std::filesystem::path("/xl") / relation.attribute("Target").value();
      const std::string part = parts[relation.attribute("Id").value()] = target.lexically_normal().relative_path();
      const std::string_view type = relation.attribute("Type").value();
      if (type.ends_with("/styles")) read_styles(archive_.xml(part));
      if (type.ends_with("/sharedStrings")) read_part(part);
    }
    return parts;
  }

  void read_styles(const pugi::xml_document& document) {
    const pugi::xml_node root = document.child("styleSheet");
    std::map<int, NumberFormat> custom;
    for (const pugi::xml_node format : root.child("numFmts").children("numFmt")) {
      custom[format.attribute("numFmtId").as_int()] = NumberFormat(format.attribute("formatCode").value());
    }
    for (const pugi::xml_node format : root.child("cellXfs").children("xf")) {
      const int id = format.attribute("numFmtId").as_int();
      shared_.formats.push_back(custom.contains(id) ? custom[id] : NumberFormat::built_in(id));
    }
  }

  Archive& archive_;
  SharedParts shared_;
  SheetFiller filler_;
};

}  // namespace

bool is_workbook(std::string_view bytes) { return bytes.starts_with(zip_magic) || bytes.starts_with(compound_magic); }

Workbook parse_xlsx(std::string_view bytes) {
  if (bytes.starts_with(compound_magic)) {
    throw InputError("", "is an old .xls workbook, or has a password; save it as .xlsx without one");
  }
  Archive archive(bytes);
  return archive.has("content.xml") ? read_ods(archive) : WorkbookReader(archive).read();
}

}  // namespace rondo::table
