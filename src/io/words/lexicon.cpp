#include "io/words/lexicon.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "io/words/scanner.hpp"
#include "text/text.hpp"

namespace rondo::io {
namespace {

constexpr std::size_t longest_phrase = 28;
constexpr std::size_t longest_compound = 40;

/// From simplified words and phrases to their English.
using Glossary = std::map<std::string, std::string_view, std::less<>>;

struct Lexicon {
  Glossary cells;
  Glossary headers;
};

void add_entries(std::string_view table, Glossary& glossary) {
  for (const Translation& entry : entries_of(table)) {
    const std::string_view meaning = entry.english == "-" ? "" : entry.english;
    for (const std::string_view word : entry.words) {
      glossary.emplace(simplify(word), meaning);
      // Where a keyboard has no umlauts, they are spelt out.
      std::string spelt(word);
      for (const auto& [from, to] : {std::pair("ä", "ae"), {"ö", "oe"}, {"ü", "ue"}, {"Ö", "oe"}})
        spelt = replace_all(spelt, from, to);
      glossary.emplace(simplify(spelt), meaning);
    }
  }
}

const Lexicon& lexicon_of(int language) {
  static const std::vector<Lexicon> lexicons = [] {
    std::vector<Lexicon> all;
    for (const Language& one : languages()) {
      Lexicon& lexicon = all.emplace_back();
      add_entries(one.cells, lexicon.cells);
      add_entries(one.headers, lexicon.headers);
      // A letter alone may be a weekday in a cell, but as a header it is more likely a coordinate.
      for (const auto& [word, meaning] : lexicon.cells) {
        if (word.size() > 1 || meaning == "to") lexicon.headers.emplace(word, meaning);
      }
    }
    return all;
  }();
  return lexicons[language];
}

bool is_word_byte(char letter) { return is_letter(letter) || (letter & 0x80) != 0; }

/// Whether the byte before `at` and the one there belong to one word, or to one number.
bool runs_on(std::string_view text, std::size_t at) {
  if (at == 0 || at >= text.size()) return false;
  return (is_word_byte(text[at - 1]) && is_word_byte(text[at])) || (is_digit(text[at - 1]) && is_digit(text[at]));
}

/// The longest phrase of the glossary with which the text starts.
Glossary::const_iterator find_phrase(std::string_view text, const Glossary& glossary) {
  for (std::size_t size = std::min(text.size(), longest_phrase); size > 0; --size) {
    const auto phrase = runs_on(text, size) ? glossary.end() : glossary.find(text.substr(0, size));
    if (phrase != glossary.end()) return phrase;
  }
  return glossary.end();
}

/// Calls `take` with each piece of the text in turn: a phrase's English and true, or other text and false.
template <class Take>
void for_each_piece(std::string_view text, const Glossary& glossary, Take take) {
  while (!text.empty()) {
    const auto phrase = find_phrase(text, glossary);
    std::size_t size = phrase == glossary.end() ? 1 : phrase->first.size();
    while (runs_on(text, size)) ++size;
    phrase == glossary.end() ? take(text.substr(0, size), false) : take(phrase->second, true);
    text.remove_prefix(size);
  }
}

/// With blanks for the underscores, and between the words of "VisitDay".
std::string spaced(std::string_view header) {
  std::string text;
  for (const char letter : header) {
    if (letter >= 'A' && letter <= 'Z' && !text.empty() && is_letter(text.back())) text += ' ';
    text += letter == '_' || letter == '\n' ? ' ' : letter;
  }
  return replace_all(simplify(text), "#", " no ");
}

class HeaderSplitter {
 public:
  HeaderSplitter(int language, const WordSet& known) : own_(lexicon_of(language).headers), known_(known) {}

  std::vector<std::string> words_of(std::string_view header) {
    for_each_piece(spaced(header), own_, [&](std::string_view piece, bool is_known) {
      if (is_known) return add(piece);
      if (is_digit(piece.front()) && !words_.empty() && known_.contains(words_.back() + std::string(piece))) {
        words_.back() += piece;
      } else if (is_digit(piece.front()) || is_word_byte(piece.front())) {
        add_compound(piece);
      }
    });
    return std::move(words_);
  }

 private:
  std::optional<std::string_view> meaning_of(std::string_view word) const {
    if (const auto entry = own_.find(word); entry != own_.end()) return entry->second;
    return synonyms_.contains(word) || known_.contains(word) ? std::optional(word) : std::nullopt;
  }

  void add(std::string_view meaning) {
    for (const std::string_view word : split(meaning, " ")) {
      const auto synonym = synonyms_.find(word);
      for (const std::string_view part : split(synonym == synonyms_.end() ? word : synonym->second, " "))
        words_.emplace_back(part);
    }
  }

  /// The meanings of the parts, the last one first. An s or an n may join two parts, as in "Besuchstag".
  std::optional<std::vector<std::string_view>> parts_of(std::string_view word) {
    if (const auto whole = word.size() > 1 ? meaning_of(word) : std::nullopt) return std::vector{*whole};
    if (!dead_ends_.emplace(word).second) return std::nullopt;
    for (std::size_t size = word.size(); size-- > 3;) {
      const std::optional<std::string_view> head = meaning_of(word.substr(0, size));
      auto parts = head ? parts_of(word.substr(size)) : std::nullopt;
      if (head && !parts && (word[size] == 's' || word[size] == 'n')) parts = parts_of(word.substr(size + 1));
      if (!parts) continue;
      parts->push_back(*head);
      return parts;
    }
    return std::nullopt;
  }

  void add_compound(std::string_view word) {
    dead_ends_.clear();
    if (const auto parts = word.size() <= longest_compound ? parts_of(word) : std::nullopt) {
      std::for_each(parts->rbegin(), parts->rend(), [&](std::string_view part) { add(part); });
      return;
    }
    // The last part of a compound says what it is, so "Wartungsintervall" is an interval of something unknown.
    for (std::size_t at = 3; at + 6 <= word.size() && word.size() <= longest_compound; ++at) {
      const std::optional<std::string_view> tail = meaning_of(word.substr(at));
      if (!tail) continue;
      words_.emplace_back(word.substr(0, at));
      return add(*tail);
    }
    words_.emplace_back(word);
  }

  const Glossary& own_;
  const Glossary& synonyms_ = lexicon_of(english).headers;
  const WordSet& known_;
  WordSet dead_ends_;
  std::vector<std::string> words_;
};

}  // namespace

std::vector<Translation> entries_of(std::string_view table) {
  std::vector<Translation> entries;
  for (const std::string_view entry : split(table, ";")) {
    const std::size_t colon = entry.find(':');
    entries.push_back({entry.substr(0, colon), split(entry.substr(colon + 1), ",")});
  }
  return entries;
}

std::string translate(std::string_view text, int language) {
  std::string translated;
  for_each_piece(simplify(text), lexicon_of(language).cells, [&](std::string_view piece, bool is_known) {
    translated.append(is_known ? " " : "").append(piece).append(is_known ? " " : "");
  });
  // Phrases such as "of the month" are matched with single blanks.
  const auto surplus = std::ranges::unique(translated, [](char a, char b) { return a == ' ' && b == ' '; });
  translated.erase(surplus.begin(), surplus.end());
  return std::string(trim(translated));
}

std::string english_for(std::string_view text) {
  std::string plain = simplify(trim(text));
  if (plain.size() > 1 && plain.ends_with('.')) plain.pop_back();
  for (int language = english + 1; language < std::ssize(languages()); ++language) {
    const Glossary& glossary = lexicon_of(language).cells;
    if (const auto entry = glossary.find(plain); entry != glossary.end()) return std::string(entry->second);
  }
  return plain;
}

std::vector<std::string> header_words(std::string_view header, int language, const WordSet& known) {
  return HeaderSplitter(language, known).words_of(header);
}

int likeliest_language(std::span<const std::string_view> texts) {
  std::vector<int> votes(languages().size());
  for (const std::string_view text : texts) {
    const std::string plain = simplify(text.substr(0, 2 * longest_phrase));
    // Shorter texts are as likely to be codes.
    if (std::ranges::count_if(plain, is_letter) < 4) continue;
    for (int language = english + 1; language < std::ssize(votes); ++language) {
      bool explained = true;
      for_each_piece(plain, lexicon_of(language).headers, [&](std::string_view piece, bool is_known) {
        explained = explained && (is_known || piece.size() == 1 || !is_letter(piece.front()));
      });
      votes[language] += explained ? 1 : 0;
    }
  }
  const auto most = std::ranges::max_element(votes);
  return *most >= 2 && std::ranges::count(votes, *most) == 1 ? static_cast<int>(most - votes.begin()) : english;
}

void differs_by_language(std::string_view text, int one, int other) {
  not_understood(text, fmt::format("it in full, since it means {} in {} and {} in {}", in_quotes(translate(text, one)),
                                   languages()[one].name, in_quotes(translate(text, other)), languages()[other].name));
}

}  // namespace rondo::io
