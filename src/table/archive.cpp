#include "table/archive.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "base/error.hpp"
#include "base/limits.hpp"

namespace rondo::table {
namespace {

[[noreturn]] void damaged(std::string_view cause) {
  throw InputError("", fmt::format("the workbook is damaged ({}); open it, and save it again as .xlsx", cause));
}

[[noreturn]] void too_large() {
  throw InputError("", fmt::format("the workbook unpacks to more than the limit of {} MiB; save the sheets as CSV",
                                   limits::workbook_bytes >> 20));
}

struct PrefixRemover : pugi::xml_tree_walker {
  bool for_each(pugi::xml_node& node) override {
    if (const char* colon = std::strchr(node.name(), ':')) node.set_name(std::string(colon + 1).c_str());
    return true;
  }
};

}  // namespace

Archive::Archive(std::string_view bytes, std::size_t most_bytes) : zip_(nullptr, zip_discard), bytes_left_(most_bytes) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  zip_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (zip_) return;
  zip_source_free(source);
  damaged("it is not a whole zip file");
}

bool Archive::has(const std::string& part) const {
  return zip_name_locate(zip_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

std::string Archive::unpack(const std::string& part) {
  zip_stat_t facts;
  if (zip_stat(zip_.get(), part.c_str(), ZIP_FL_NOCASE, &facts) != 0) damaged(zip_strerror(zip_.get()));
  if (facts.size > bytes_left_) too_large();
  bytes_left_ -= facts.size;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(zip_.get(), facts.index, 0), zip_fclose);
  if (!file) damaged(zip_strerror(zip_.get()));

  std::string text;
  std::array<char, 1 << 16> buffer{};
  while (const zip_int64_t count = zip_fread(file.get(), buffer.data(), buffer.size())) {
    if (count < 0) damaged(zip_file_strerror(file.get()));
    text.append(buffer.data(), count);
    if (text.size() > facts.size) damaged("a part is larger than it says");
  }
  return text;
}

pugi::xml_document Archive::xml(const std::string& part) {
  pugi::xml_document document;
  if (!has(part)) return document;
  const std::string text = unpack(part);
  // A parsed tag or attribute takes far more memory than its text. A cell has up to four tags and three attributes.
  const auto is_markup = [](char letter) { return letter == '<' || letter == '='; };
  if (std::cmp_greater(std::ranges::count_if(text, is_markup), 4 * limits::cells)) too_large();
  const pugi::xml_parse_result result =
      document.load_buffer(text.data(), text.size(), pugi::parse_default | pugi::parse_ws_pcdata_single);
  if (!result) damaged(fmt::format("{}: {}", part, result.description()));
  PrefixRemover remover;
  document.traverse(remover);
  return document;
}

bool Archive::is_whole() {
  for (zip_int64_t index = 0; index < zip_get_num_entries(zip_.get(), 0); ++index) {
    std::string text = unpack(zip_get_name(zip_.get(), index, 0));
    if (!pugi::xml_document().load_buffer_inplace(text.data(), text.size(), pugi::parse_minimal)) return false;
  }
  return true;
}

}  // namespace rondo::table
