// Reads what people type into a cell, word by word, without regard to case, accents, blanks or the kind of dash.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

namespace rondo::io {

/// Throws the InputError "found TEXT; write WHAT". The caller adds the place.
[[noreturn]] void not_understood(std::string_view text, std::string_view what);

/// In lower case and without accents, with plain blanks, dashes and apostrophes.
std::string simplify(std::string_view text);
/// The same without any blanks or ASCII signs, so that "Customer #" and "customer_no" are alike.
std::string squeeze(std::string_view text);

/// Whether this byte of simplified text is a Latin letter.
inline bool is_letter(char letter) { return letter >= 'a' && letter <= 'z'; }

class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(simplify(text)) {}

  bool done();
  /// Whether nothing but a full stop is left.
  bool ends();
  /// What is left to read.
  std::string_view rest();
  /// Whether one of these comes next. It stays there.
  bool sees(std::initializer_list<std::string_view> choices);
  /// Takes the first of these that comes next. A word must end there.
  bool take(std::initializer_list<std::string_view> choices);
  /// Takes as many of these as come next.
  void skip(std::initializer_list<std::string_view> choices);
  /// Takes one of these characters, if no blank comes first and a digit follows.
  std::optional<char> take_joint(std::string_view characters);
  /// These are empty if something else comes next.
  std::string_view digits();
  std::string_view word();
  /// With a decimal point or comma.
  std::optional<double> decimal();

  /// Whether the text is one of these and no more.
  static bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices);

  /// Runs `parse`, and steps back if it returns nothing.
  template <class Parse>
  auto attempt(Parse parse) {
    const std::size_t before = at_;
    auto result = parse();
    if (!result) at_ = before;
    return result;
  }

 private:
  std::string_view run_of(std::string_view characters);

  std::string text_;
  std::size_t at_ = 0;
};

/// Of a run of digits; saturates at a billion.
int to_whole(std::string_view digits);

}  // namespace rondo::io
