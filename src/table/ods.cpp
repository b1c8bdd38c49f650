#include "table/ods.hpp"

#include <algorithm>
#include <set>

#include "base/error.hpp"
#include "table/filler.hpp"
#include "table/formats.hpp"
#include "text/text.hpp"

namespace rondo::table {
namespace {

constexpr int last_row_number = 1'000'000'000;

/// Whether a number is shown with more than a rounding would give it, as in 007, C8 or 20 kg.
bool adds_to_number(std::string_view shown) {
  const auto is_letter = [](char letter) { return (letter | 0x20) >= 'a' && (letter | 0x20) <= 'z' && letter != 'E'; };
  return (shown.size() > 1 && shown[0] == '0' && is_digit(shown[1])) || std::ranges::any_of(shown, is_letter) ||
         shown.ends_with('%') ||
         (shown.find('-', 1) != std::string_view::npos && shown.find('E') == std::string_view::npos);
}

class OdsListener : public XmlListener {
 public:
  Workbook workbook;

  void open(std::string_view name, const Attributes& attributes) override {
    // A comment or a drawing has paragraphs and even tables of its own.
    const bool is_text = name == "p" || name == "list" || name == "list-item";
    if (skipped_ > 0 || (in_cell_ && !in_paragraph_ && !is_text) || name == "annotation" || name == "frame" ||
        name == "shapes" || name == "tracked-changes") {
      ++skipped_;
    } else if (name == "table-cell" || name == "covered-table-cell") {
      open_cell(attributes);
    } else if (name == "p") {
      in_paragraph_ = true;
      if (!shown_.empty()) shown_ += '\n';
    } else if (name == "s" || name == "tab" || name == "line-break") {
      shown_.append(std::min(attributes.whole("c", 1), 8), name == "line-break" ? '\n' : ' ');
    } else if (name == "table-row") {
      column_ = 0;
      row_copies_ = std::max(1, attributes.whole("number-rows-repeated", 1));
      row_hidden_ = attributes["visibility"] == "collapse" || attributes["visibility"] == "filter";
    } else if (name == "table") {
      workbook.push_back({std::string(attributes["name"])});
      workbook.back().hidden = hidden_styles_.contains(std::string(attributes["style-name"]));
      row_ = 1;
    } else if (name == "style") {
      style_ = attributes["name"];
    } else if (name == "table-properties" && attributes["display"] == "false") {
      hidden_styles_.insert(style_);
    }
  }

  void close(std::string_view name) override {
    if (skipped_ > 0) {
      --skipped_;
    } else if (name == "table-cell" || name == "covered-table-cell") {
      Cell cell = name == "table-cell" && !workbook.empty() && !workbook.back().hidden ? finish_cell() : Cell();
      in_cell_ = false;
      cell.is_formula = !formula_.empty();
      for (int copy = 0; copy < cell_copies_ && !cell.empty(); ++copy) filler_.put(column_ + copy, cell);
      column_ += cell_copies_;
    } else if (name == "p") {
      in_paragraph_ = false;
    } else if (name == "table-row") {
      filler_.end_row(row_, row_hidden_, row_copies_);
      row_ = std::min(row_ + row_copies_, last_row_number);
    } else if (name == "table") {
      workbook.back().rows = filler_.end_sheet();
    }
  }

  void text(std::string_view characters) override {
    if (in_paragraph_ && skipped_ == 0) shown_ += characters;
  }

 private:
  void open_cell(const Attributes& attributes) {
    in_cell_ = true;
    shown_.clear();
    type_ = attributes["value-type"];
    formula_ = attributes["formula"];
    // LibreOffice marks a formula's error by a second attribute with the name value-type.
    if (!formula_.empty() && attributes.has_value("error")) type_ = "error";
    const bool has_own_name = type_ == "date" || type_ == "time" || type_ == "boolean";
    value_ = attributes[has_own_name ? type_ + "-value" : "value"];
    cell_copies_ = std::max(1, attributes.whole("number-columns-repeated", 1));
    const int rows = std::max(1, attributes.whole("number-rows-spanned", 1));
    const int columns = std::max(1, attributes.whole("number-columns-spanned", 1));
    if (rows > 1 || columns > 1) filler_.merge({row_, row_ + rows - 1, column_, column_ + columns - 1});
  }

  Cell finish_cell() const {
    std::string shown(strip(shown_));
    if (type_ == "error") return Cell::broken(shown);
    if (type_.empty() && shown.empty() && !formula_.empty()) return Cell::broken(formula_);
    if (type_ == "boolean") return value_;
    if (type_ == "date" || type_ == "time") {
      static const NumberFormat moment("yyyy-mm-dd hh:mm");
      static const NumberFormat clock("hh:mm");
      static const NumberFormat elapsed("[h]:mm");
      const Date epoch = *make_date(1899, 12, 30);
      const std::optional<double> days = parse_iso_moment(value_, epoch);
      if (!days) return Cell::broken(value_);
      const bool shows_time_alone = shown.find(':') <= 2;
      return (type_ == "time" && *days < 366 ? elapsed : shows_time_alone ? clock : moment).show(*days, epoch);
    }
    const std::optional<double> number = type_ == "string" ? std::nullopt : parse_number(value_);
    if (!number) return shown;
    Cell cell = Cell::number(*number);
    if (type_ != "currency" && adds_to_number(shown)) cell.text = std::move(shown);
    return cell;
  }

  SheetFiller filler_;
  std::string style_;
  std::set<std::string> hidden_styles_;
  /// How deep the parser is in an element that does not count.
  int skipped_ = 0;
  bool in_cell_ = false;
  bool in_paragraph_ = false;

  int row_ = 1;
  int row_copies_ = 1;
  bool row_hidden_ = false;
  std::size_t column_ = 0;
  int cell_copies_ = 1;
  std::string type_;
  std::string value_;
  std::string formula_;
  std::string shown_;
};

}  // namespace

Workbook read_ods(Archive& archive) {
  OdsListener listener;
  archive.stream("content.xml", listener);
  if (listener.workbook.empty()) throw InputError("", "is an OpenDocument file without sheets; give a spreadsheet");
  return std::move(listener.workbook);
}

}  // namespace rondo::table
