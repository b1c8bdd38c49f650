#include "io/bytes/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>
#include <uchardet.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "base/error.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> convert(std::string& bytes, const std::string& encoding) {
  iconv_t raw = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(raw) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> converter(raw, iconv_close);
  std::string text;
  std::array<char, 1 << 16> buffer{};
  char* in = bytes.data();
  for (std::size_t left = bytes.size(); left > 0;) {
    char* out = buffer.data();
    std::size_t room = buffer.size();
    if (iconv(raw, &in, &left, &out, &room) == static_cast<std::size_t>(-1) && errno != E2BIG) return std::nullopt;
    text.append(buffer.data(), out);
  }
  return text;
}

std::optional<std::string> wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  if (bytes.size() < 4) return std::nullopt;
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return std::nullopt;
}

bool is_high(char byte) { return (byte & 0x80) != 0; }

/// A script whose characters take two bytes, and the ranges of those in everyday use.
struct DoubleByteCode {
  const char* name;
  int first_lead;
  int last_lead;
  int first_trail;
};

/// Korean comes before Chinese, whose range holds Korean's.
constexpr std::array<DoubleByteCode, 4> double_byte_codes{{{"CP949", 0xB0, 0xC8, 0xA1},
                                                           {"GB18030", 0xB0, 0xD7, 0xA1},
                                                           {"CP932", 0x81, 0x98, 0x40},
                                                           {"BIG5", 0xA4, 0xC6, 0x40}}};

/// Whether nearly all that is not ASCII is everyday characters of this code, and they stand apart from Latin letters.
bool is_written_in(std::string_view bytes, const DoubleByteCode& code) {
  int common = 0;
  int others = 0;
  int runs = 0;
  for (std::size_t at = 0; at + 1 < bytes.size(); ++at) {
    if (!is_high(bytes[at])) continue;
    const int lead = static_cast<unsigned char>(bytes[at]);
    const int trail = static_cast<unsigned char>(bytes[++at]);
    // The rows before the characters hold punctuation and full-width forms.
    if (code.first_trail == 0xA1 && lead >= 0xA1 && lead <= 0xA3 && trail >= 0xA1) continue;
    ++(lead >= code.first_lead && lead <= code.last_lead && trail >= code.first_trail ? common : others);
    runs += at + 1 < bytes.size() && is_high(bytes[at + 1]) ? 1 : 0;
  }
  const bool is_korean = std::string_view(code.name) == "CP949";
  return 3 * runs >= common && (is_korean ? others == 0 && common >= 5 : common >= 2 && common >= 6 * others);
}

/// Of the Latin code pages of Windows, DOS and the Mac, the first that leaves the fewest odd signs.
std::string latin_code_page(std::string_view bytes) {
  constexpr std::string_view usual =
      "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœÀÁÂÃÄÅÆÇÈÉÊÍÑÓÔÕÖØÚÜłŁąśŚźżŻćęńšžŠŽčČřěťůőű°‘’“”–—…•€£©®²³«»¿¡ºª½´§\u00A0";
  std::array<int, 128> counts{};
  for (const char byte : bytes) counts[byte & 0x7F] += is_high(byte) ? 1 : 0;
  const auto oddness = [&](const char* name) {
    std::size_t odd = 0;
    for (int low = 0; low < 128; ++low) {
      std::string byte(1, static_cast<char>(0x80 + low));
      const std::optional<std::string> letter = counts[low] > 0 ? convert(byte, name) : "";
      odd += !letter ? bytes.size() + 1 : usual.find(*letter) == std::string_view::npos ? counts[low] : 0;
    }
    return odd;
  };
  return std::ranges::min({"WINDOWS-1252", "CP850", "MACINTOSH", "WINDOWS-1250"}, {}, oddness);
}

/// A few accents in a sea of ASCII tell the Latin code pages apart little better than chance. Other scripts show as
/// runs of high bytes, and those can be recognised.
std::string guess_code_page(std::string& bytes) {
  const std::string_view head = std::string_view(bytes).substr(0, 1 << 20);
  for (const DoubleByteCode& code : double_byte_codes) {
    if (is_written_in(head, code) && convert(bytes, code.name)) return code.name;
  }
  if (std::search_n(head.begin(), head.end(), 5, true, [](char byte, bool) { return is_high(byte); }) == head.end())
    return latin_code_page(bytes);
  // The detector does better on the words that matter than on the whole table.
  std::string words;
  for (const std::string_view cell : split(head, ",;\t\n\"")) {
    if (std::ranges::any_of(cell, is_high)) words.append(cell) += ' ';
  }
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  uchardet_handle_data(detector.get(), words.data(), words.size());
  uchardet_data_end(detector.get());
  const std::string name = uchardet_get_charset(detector.get());
  return !name.empty() && convert(bytes, name) ? name : latin_code_page(bytes);
}

/// Text that was pasted together from two sources: UTF-8, but for fewer bytes than it has whole characters beyond
/// ASCII.
std::optional<std::string> mend_strays(std::string_view bytes) {
  std::string text;
  int surplus = 0;
  for (std::size_t at = 0; at < bytes.size() && surplus > -100;) {
    const auto lead = static_cast<unsigned char>(bytes[at]);
    if (lead < 0x80) {
      text += bytes[at++];
      continue;
    }
    std::string character(bytes.substr(at, std::countl_one(lead)));
    const bool whole = is_utf8(character);
    if (!whole) character.resize(1);
    text += whole ? character : convert(character, "WINDOWS-1252").value_or("\uFFFD");
    surplus += whole ? 1 : -1;
    at += character.size();
  }
  return surplus > 0 ? std::optional(std::move(text)) : std::nullopt;
}

std::optional<std::string> convert_legacy(std::string& bytes, std::vector<std::string>& warnings) {
  const auto is_double = [&](const DoubleByteCode& code) { return is_written_in(bytes, code); };
  if (std::optional<std::string> mended =
          std::ranges::any_of(double_byte_codes, is_double) ? std::nullopt : mend_strays(bytes)) {
    warnings.emplace_back("a few bytes are not UTF-8 and were read as WINDOWS-1252; check the names");
    return mended;
  }
  const std::string code_page = guess_code_page(bytes);
  warnings.push_back(fmt::format(
      "the file is not UTF-8 and was read as {}; if names look wrong, add --encoding NAME or save it as UTF-8",
      code_page));
  return convert(bytes, code_page);
}

/// Exports from fixed-width fields leave NULs behind the text. A binary file has other control characters too.
void drop_padding(std::string& text) {
  const auto is_control = [](unsigned char letter) { return letter > 0 && letter < '\t'; };
  if (text.find('\0') != std::string::npos && text.front() != '\0' && std::ranges::none_of(text, is_control))
    std::erase(text, '\0');
}

void unify_line_ends(std::string& text) {
  if (text.find('\r') == std::string::npos) return;
  std::size_t kept = 0;
  for (std::size_t index = 0; index < text.size(); ++index) {
    if (text[index] == '\r' && index + 1 < text.size() && text[index + 1] == '\n') continue;
    text[kept++] = text[index] == '\r' ? '\n' : text[index];
  }
  text.resize(kept);
}

}  // namespace

std::string decode(std::string bytes, std::vector<std::string>& warnings, const std::string& encoding) {
  std::optional<std::string> text;
  if (const auto wide = wide_encoding(bytes)) {
    text = convert(bytes, *wide);
  } else if (is_utf8(bytes)) {
    text = std::move(bytes);
  } else if (encoding.empty()) {
    text = convert_legacy(bytes, warnings);
  } else if (text = convert(bytes, encoding); !text) {
    throw InputError("--encoding", fmt::format("the file cannot be read as {}; give another, such as GBK or CP1250",
                                               in_quotes(encoding)));
  }
  if (text) drop_padding(*text);
  if (!text || !is_utf8(*text) || text->find('\0') != std::string::npos) {
    throw InputError("", "is not a text file in a known encoding; save it as UTF-8");
  }
  if (text->starts_with("\xEF\xBB\xBF")) text->erase(0, 3);
  // Old DOS programs end a file with Ctrl-Z.
  if (text->ends_with('\x1A')) text->pop_back();
  unify_line_ends(*text);
  return std::move(*text);
}

}  // namespace rondo::io
