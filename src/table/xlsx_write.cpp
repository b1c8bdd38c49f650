#include <fmt/core.h>
#include <unistd.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <limits>
#include <memory>
#include <set>
#include <sstream>
#include <utility>

#include "base/error.hpp"
#include "table/archive.hpp"
#include "table/xlsx.hpp"
#include "text/c_locale.hpp"
#include "text/text.hpp"

namespace rondo::table {
namespace {

/// Excel allows 31 characters, which leaves room for a number.
constexpr std::size_t longest_sheet_name = 24;
constexpr double excel_day_of_1970 = 25569;

/// The library writes only to a named file.
class ScratchFile {
 public:
  ScratchFile() : path_(folder() + "/rondo-XXXXXX") {
    const int descriptor = ::mkstemp(path_.data());
    if (descriptor < 0) throw OutsideError(fmt::format("{}: cannot write a temporary file; set TMPDIR", folder()));
    ::close(descriptor);
  }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { ::unlink(path_.c_str()); }

  static std::string folder() {
    std::error_code ignored;
    return std::filesystem::temp_directory_path(ignored);
  }
  const char* path() const { return path_.c_str(); }

 private:
  std::string path_;
};

std::string allowed_name(const std::string& wanted, std::set<std::string>& taken) {
  std::string stem(utf8_prefix(without_noncharacters(wanted), longest_sheet_name));
  const auto forbidden = [](unsigned char letter) {
    return letter < ' ' || std::string_view("[]:*?/\\'").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  std::ranges::replace_if(stem, forbidden, '_');
  std::string name = stem;
  // Excel ignores case in any script, so letters beyond ASCII all count as one.
  const auto key = [&] {
    std::string folded = lowercase(name);
    std::ranges::replace_if(
        folded, [](unsigned char letter) { return letter >= 0x80; }, '?');
    return folded;
  };
  for (int number = 2; !taken.insert(key()).second; ++number) name = fmt::format("{} {}", stem, number);
  return name;
}

/// The library quotes a name only if it has a blank or a sign. But one such as V1, R2C3, 7 or TRUE would be read as a
/// cell or a value, and quotes are never wrong. An allowed name has no apostrophe of its own.
void quote_name(lxw_worksheet& page) {
  char* const quoted = ::strdup(fmt::format("'{}'", page.name).c_str());
  if (quoted == nullptr) throw std::bad_alloc();
  // Later versions of the library declare the name const.
  std::free(const_cast<char*>(std::exchange(page.quoted_name, quoted)));
}

/// Excel reads _xHHHH_ as that character.
std::string cell_text(std::string_view plain) {
  std::string text;
  for (std::size_t at = 0; at < plain.size(); ++at) {
    const std::string_view word = plain.substr(at, 7);
    const bool is_escape = word.size() == 7 && word.starts_with("_x") &&
                           word.find_first_not_of("0123456789ABCDEFabcdef", 2) == 6 && word.ends_with('_');
    text += is_escape ? std::string_view("_x005F_") : word.substr(0, 1);
  }
  // The library takes text of this form for ready-made XML.
  if (text.starts_with("<r>")) text.replace(0, 1, "_x003C_");
  return without_noncharacters(text);
}

class WorkbookWriter {
 public:
  explicit WorkbookWriter(lxw_workbook* book)
      : book_(book),
        header_(workbook_add_format(book)),
        date_(workbook_add_format(book)),
        time_(workbook_add_format(book)) {
    format_set_bold(header_);
    format_set_font_color(header_, 0xFFFFFF);
    format_set_bg_color(header_, 0x1F3A5F);
    format_set_num_format(date_, "yyyy-mm-dd");
    format_set_num_format(time_, "[hh]:mm");
  }

  void add(const Sheet& sheet) {
    lxw_worksheet* page = workbook_add_worksheet(book_, allowed_name(sheet.name, names_).c_str());
    if (page == nullptr) throw InputError("", fmt::format("{} cannot name a sheet; rename it", in_quotes(sheet.name)));
    quote_name(*page);
    std::vector<std::size_t> widths;
    for (lxw_row_t row = 0; row < sheet.rows.size(); ++row) {
      const std::vector<Cell>& cells = sheet.rows[row].cells;
      widths.resize(std::max(widths.size(), cells.size()));
      for (std::size_t column = 0; column < cells.size(); ++column) {
        widths[column] = std::max(widths[column], cells[column].text.size());
        const lxw_error error = write(page, row, static_cast<lxw_col_t>(column), cells[column]);
        if (error == LXW_NO_ERROR) continue;
        throw InputError(
            fmt::format("sheet {}, row {}, column {}", in_quotes(sheet.name), row + 1, column_name(column)),
            fmt::format("does not fit a workbook ({}); use JSON or CSV", lxw_strerror(error)));
      }
    }
    for (std::size_t column = 0; column < widths.size(); ++column) {
      const auto width = static_cast<double>(std::clamp<std::size_t>(widths[column] + 2, 6, 70));
      worksheet_set_column(page, column, column, width, nullptr);
      if (column >= sheet.notes.size() || sheet.notes[column].empty()) continue;
      lxw_comment_options size{};
      size.x_scale = 2.4;
      worksheet_write_comment_opt(page, 0, column, sheet.notes[column].c_str(), &size);
    }
    worksheet_freeze_panes(page, 1, 0);
    worksheet_repeat_rows(page, 0, 0);
    worksheet_set_landscape(page);
    if (widths.size() < 20) worksheet_fit_to_pages(page, 1, 0);
  }

 private:
  lxw_error write(lxw_worksheet* page, lxw_row_t row, lxw_col_t column, const Cell& cell) const {
    lxw_format* const plain = row == 0 ? header_ : nullptr;
    switch (cell.kind) {
      case Cell::Kind::number:
        return worksheet_write_number(page, row, column, cell.value, plain);
      case Cell::Kind::date:
        return worksheet_write_number(page, row, column, cell.value + excel_day_of_1970, date_);
      case Cell::Kind::time:
        return worksheet_write_number(page, row, column, cell.value / (24 * 60), time_);
      default:
        break;
    }
    return worksheet_write_string(page, row, column, cell_text(cell.text).c_str(), plain);
  }

  lxw_workbook* book_;
  lxw_format* header_;
  lxw_format* date_;
  lxw_format* time_;
  std::set<std::string> names_{"history"};
};

}  // namespace

std::string format_xlsx(const Workbook& workbook) {
  // The library prints numbers with sprintf.
  const CLocale decimal_points;
  const ScratchFile file;
  std::string folder = ScratchFile::folder();
  lxw_workbook_options options{};
  options.tmpdir = folder.data();
  std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> book(workbook_new_opt(file.path(), &options),
                                                              lxw_workbook_free);
  if (!book) throw std::bad_alloc();
  WorkbookWriter writer(book.get());
  for (const Sheet& sheet : workbook) writer.add(sheet);
  const lxw_error error = workbook_close(book.release());
  std::ostringstream stream;
  stream << std::ifstream(file.path(), std::ios::binary).rdbuf();
  std::string bytes = std::move(stream).str();
  // The library does not notice when the disk fills up under one of its own temporary files, and packs half a sheet.
  if (error != LXW_NO_ERROR || !Archive(bytes, std::numeric_limits<std::size_t>::max()).is_whole())
    throw OutsideError(fmt::format("{}: cannot write the workbook's parts; make room there, or set TMPDIR", folder));
  return bytes;
}

}  // namespace rondo::table
