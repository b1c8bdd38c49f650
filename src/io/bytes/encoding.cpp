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

/// A few accents in a sea of ASCII tell the Latin code pages apart no better than chance, so the commonest stands for
/// them. Other scripts show as runs of high bytes, and those can be recognised.
std::string guess_code_page(std::string_view bytes) {
  const auto high = [](char byte) { return byte < 0 || byte > 0x7E; };
  if (std::search_n(bytes.begin(), bytes.end(), 4, true, [&](char byte, bool) { return high(byte); }) == bytes.end()) {
    return "WINDOWS-1252";
  }
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  uchardet_handle_data(detector.get(), bytes.data(), std::min<std::size_t>(bytes.size(), 1 << 20));
  uchardet_data_end(detector.get());
  const std::string name = uchardet_get_charset(detector.get());
  return name.empty() ? "WINDOWS-1252" : name;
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
  if (std::optional<std::string> mended = mend_strays(bytes)) {
    warnings.emplace_back("a few bytes are not UTF-8 and were read as WINDOWS-1252; check the names");
    return mended;
  }
  const std::string code_page = guess_code_page(bytes);
  warnings.push_back(
      fmt::format("the file is not UTF-8 and was read as {}; if names look wrong, save it as UTF-8", code_page));
  return convert(bytes, code_page);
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

std::string decode(std::string bytes, std::vector<std::string>& warnings) {
  std::optional<std::string> text;
  if (const auto wide = wide_encoding(bytes)) {
    text = convert(bytes, *wide);
  } else if (is_utf8(bytes)) {
    text = std::move(bytes);
  } else {
    text = convert_legacy(bytes, warnings);
  }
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
