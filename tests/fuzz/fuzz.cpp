// libFuzzer's way in to the reader that $RONDO_READER names. scripts/fuzz.sh runs it.
#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <random>
#include <vector>

#include "base/error.hpp"
#include "support/readers.hpp"

namespace {

constexpr std::array<std::string_view, 24> edges{"",     "0",     "1",     "2",          "-1",         "0.5",
                                                 "7",    "366",   "367",   "1440",       "1e-9",       "1e-320",
                                                 "1e6",  "1e12",  "-1e12", "2147483647", "2147483648", "-2147483648",
                                                 "1e19", "1e308", "null",  "true",       "[]",         "{}"};

/// Runs of letters and digits.
std::vector<std::string_view> words_of(std::string_view text) {
  const auto is_inside = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '.' || letter == '_';
  };
  std::vector<std::string_view> words;
  for (const auto* at = text.begin(); (at = std::find_if(at, text.end(), is_inside)) != text.end();
       at = words.back().end())
    words.emplace_back(at, std::find_if_not(at, text.end(), is_inside));
  return words;
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming)
extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t room);

/// Changing bytes mostly breaks the syntax. So half of the time a word becomes an edge value, or another word.
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t room, unsigned seed) {
  std::minstd_rand random(seed);
  std::string text(data, data + size);
  const std::vector<std::string_view> words = words_of(text);
  if (words.empty() || random() % 2 == 0) return LLVMFuzzerMutate(data, size, room);
  const auto draw = [&](const auto& choices) { return choices[random() % choices.size()]; };
  std::string_view old = draw(words);
  for (int tries = 0; tries < 3 && std::isdigit(old.front()) == 0; ++tries) old = draw(words);
  text.replace(old.data() - text.data(), old.size(), std::string(random() % 4 == 0 ? draw(words) : draw(edges)));
  return text.copy(reinterpret_cast<char*>(data), room);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("RONDO_READER");
  static const rondo::testing::Reader read = rondo::testing::readers().at(name == nullptr ? "json" : name);
  try {
    read({reinterpret_cast<const char*>(data), size});
  } catch (const rondo::InputError&) {
    // Refusing is as sound as reading.
  }
  return 0;
}
// NOLINTEND(readability-identifier-naming)
