#include "table/archive.hpp"

#include <expat.h>
#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstring>
#include <exception>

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

std::string_view local_name(const char* name) {
  const char* const colon = std::strchr(name, ':');
  return colon == nullptr ? name : colon + 1;
}

/// Passes what Expat finds on to a listener. An exception must not fly through Expat, so it waits here.
class XmlRelay {
 public:
  XmlRelay(const std::string& part, XmlListener& listener)
      : part_(part), listener_(listener), parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** pairs) {
          tell(self, [&](XmlListener& to) { to.open(local_name(name), Attributes(pairs)); });
        },
        [](void* self, const char* name) { tell(self, [&](XmlListener& to) { to.close(local_name(name)); }); });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* characters, int length) {
      tell(self, [&](XmlListener& to) { to.text({characters, static_cast<std::size_t>(length)}); });
    });
    // No spreadsheet program writes one, and its entities could grow past the limit on size.
    XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* self, const char*, const char*, const char*, int) {
      tell(self, [](XmlListener&) { damaged("a part declares a document type"); });
    });
  }

  /// An empty piece ends the part.
  void feed(std::string_view piece) {
    const XML_Status status = XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), piece.empty());
    if (failure_) std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK)
      damaged(fmt::format("{}: {}", part_, XML_ErrorString(XML_GetErrorCode(parser_.get()))));
  }

 private:
  template <class Tell>
  static void tell(void* self, Tell what) {
    auto& relay = *static_cast<XmlRelay*>(self);
    try {
      if (!relay.failure_) what(relay.listener_);
    } catch (...) {
      relay.failure_ = std::current_exception();
      XML_StopParser(relay.parser_.get(), XML_FALSE);
    }
  }

  const std::string& part_;
  XmlListener& listener_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::exception_ptr failure_;
};

}  // namespace

std::string_view Attributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == name) return pair[1];
  }
  return {};
}

int Attributes::whole(std::string_view name, int otherwise) const {
  const std::string_view text = (*this)[name];
  std::from_chars(text.data(), text.data() + text.size(), otherwise);
  return std::clamp(otherwise, 0, 1'000'000'000);
}

bool Attributes::has_value(std::string_view value) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (pair[1] == value) return true;
  }
  return false;
}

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

void Archive::unpack(const std::string& part, const std::function<void(std::string_view)>& take) {
  zip_stat_t facts;
  if (zip_stat(zip_.get(), part.c_str(), ZIP_FL_NOCASE, &facts) != 0) damaged(zip_strerror(zip_.get()));
  if (facts.size > bytes_left_) too_large();
  bytes_left_ -= facts.size;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(zip_.get(), facts.index, 0), zip_fclose);
  if (!file) damaged(zip_strerror(zip_.get()));

  std::size_t unpacked = 0;
  std::array<char, 1 << 16> buffer{};
  while (const zip_int64_t count = zip_fread(file.get(), buffer.data(), buffer.size())) {
    if (count < 0) damaged(zip_file_strerror(file.get()));
    unpacked += count;
    if (unpacked > facts.size) damaged("a part is larger than it says");
    take({buffer.data(), static_cast<std::size_t>(count)});
  }
}

std::string Archive::unpack(const std::string& part) {
  std::string text;
  unpack(part, [&](std::string_view piece) { text += piece; });
  return text;
}

void Archive::stream(const std::string& part, XmlListener& listener) {
  if (!has(part)) return;
  XmlRelay relay(part, listener);
  unpack(part, [&](std::string_view piece) { relay.feed(piece); });
  relay.feed({});
}

pugi::xml_document Archive::xml(const std::string& part) {
  pugi::xml_document document;
  if (!has(part)) return document;
  const std::string text = unpack(part);
  // A parsed tag or attribute takes far more memory than its text.
  const auto is_markup = [](char letter) { return letter == '<' || letter == '='; };
  if (std::cmp_greater(std::ranges::count_if(text, is_markup), limits::cells)) too_large();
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
