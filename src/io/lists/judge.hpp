// Decides what one column means, by its header and its cells together.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "io/lists/looks.hpp"
#include "io/lists/row.hpp"

namespace rondo::io {

/// For each name by which a list may call some vehicles, such as a driver's or a depot's, the ids of those vehicles.
using FleetNames = std::map<std::string, std::vector<std::string>, std::less<>>;

struct Verdict {
  /// Nothing if the column is only carried along.
  std::optional<Meaning> meaning;
  /// What the user should know, to follow the column's place in a warning; mostly nothing.
  std::string doubt = {};
};

/// `meanings` are those that the header allows, the likeliest first. `header` is how a flag would name the column.
Verdict judge_column(std::vector<Meaning> meanings, const Sample& sample, const std::string& header,
                     const Locale& locale, const FleetNames& fleet);

/// Judges a column of customers whose header says nothing, since only its cells can say that it does not matter.
Verdict judge_by_cells(const Sample& sample, const std::string& header, const Locale& locale);

/// Takes from the header what it says beside the field, such as the order of two axes. Gives a doubt about the rest.
std::string settle_wording(const std::string& header, Meaning& meaning);

/// A flag that makes the column hold this field, ready to be typed.
std::string column_flag(std::string_view field, std::string_view header);

}  // namespace rondo::io
