#include "server/http/form.hpp"

#include <algorithm>
#include <map>

#include "server/data/config.hpp"
#include "server/data/message.hpp"

namespace rondo::server {
namespace {

constexpr std::string_view line_end = "\r\n";
/// A header may be folded over several lines, so their ends are blanks too.
constexpr std::string_view blanks = " \t\r\n";

[[noreturn]] void refuse_form(const std::string& fault) { throw Refusal(400, "the form is malformed: " + fault); }

void skip_any(std::string_view& text, std::string_view letters) {
  text.remove_prefix(std::min(text.find_first_not_of(letters), text.size()));
}

/// Takes what stands before the first of these letters, and gives it without the blanks round it.
std::string take_word(std::string_view& text, std::string_view ends) {
  skip_any(text, blanks);
  const std::string_view word = text.substr(0, text.find_first_of(ends));
  text.remove_prefix(word.size());
  return std::string(word.substr(0, word.find_last_not_of(blanks) + 1));
}

/// Browsers do not escape a backslash, so one is dropped only before a quote or another backslash.
std::string take_value(std::string_view& text) {
  skip_any(text, blanks);
  if (!text.starts_with('"')) return take_word(text, ";");
  std::string value;
  for (text.remove_prefix(1); !text.empty() && !text.starts_with('"'); text.remove_prefix(1)) {
    if (text.starts_with(R"(\")") || text.starts_with(R"(\\)")) text.remove_prefix(1);
    value += text.front();
  }
  take_word(text, ";");
  return value;
}

/// Gives the parameters that follow a header's first word, by their names in lower case.
std::map<std::string, std::string> parameters_of(std::string_view header) {
  std::map<std::string, std::string> parameters;
  for (take_word(header, ";"); !header.empty();) {
    header.remove_prefix(1);
    const std::string name = in_lower_case(take_word(header, "=;"));
    if (!header.starts_with('=')) continue;
    header.remove_prefix(1);
    parameters.emplace(name, take_value(header));
  }
  return parameters;
}

/// Each of the headers follows the end of a line.
std::string_view disposition_in(std::string_view headers) {
  const std::size_t start = in_lower_case(std::string(headers)).find("\r\ncontent-disposition:");
  if (start == std::string::npos) return {};
  std::size_t end = start;
  do {
    end = headers.find(line_end, end + 1);
  } while (end != std::string_view::npos && headers.substr(end + line_end.size()).find_first_of(" \t") == 0);
  return headers.substr(start, end - start);
}

/// The text starts with the end of its boundary's line. A part without content may lack the empty line.
FormPart read_part(std::string_view text) {
  constexpr std::string_view gap = "\r\n\r\n";
  const std::string_view headers = text.substr(0, text.find(gap));
  if (headers.size() > limits::header_bytes) refuse_form("the headers of a part do not end; add an empty line");
  std::map<std::string, std::string> parameters = parameters_of(disposition_in(headers));
  if (!parameters.contains("name")) refuse_form("a part has no name; give it one in its Content-Disposition");
  FormPart part{parameters["name"], parameters["filename"],
                text.substr(std::min(headers.size() + gap.size(), text.size()))};
  // RFC 8187 writes a name as its character set, its language and its escaped bytes.
  if (const std::string& name = parameters["filename*"]; in_lower_case(name).starts_with("utf-8'"))
    part.file_name = percent_decoded(name.substr(name.find('\'', name.find('\'') + 1) + 1));
  return part;
}

/// Takes the text before the next boundary, and that boundary. A line that only starts like one is content.
std::string_view take_through_boundary(std::string_view& body, std::string_view delimiter) {
  for (std::size_t at = body.find(delimiter); at != std::string_view::npos; at = body.find(delimiter, at + 1)) {
    std::string_view rest = body.substr(at + delimiter.size());
    skip_any(rest, " \t");
    if (rest.starts_with("--") || rest.starts_with(line_end)) return std::exchange(body, rest).substr(0, at);
  }
  refuse_form("it is cut off before its last boundary; send it again");
}

}  // namespace

bool is_form(const std::string& content_type) { return in_lower_case(content_type).starts_with("multipart/form-data"); }

void read_form(std::string_view body, const std::string& content_type,
               const std::function<void(const FormPart&)>& take) {
  const std::string boundary = parameters_of(content_type)["boundary"];
  if (boundary.empty()) refuse_form("its Content-Type names no boundary; let your HTTP library write that header");
  const std::string delimiter = "\r\n--" + boundary;
  // Only the first boundary need not follow the end of a line.
  const std::string_view opening = std::string_view(delimiter).substr(line_end.size());
  take_through_boundary(body, body.starts_with(opening) ? opening : delimiter);
  while (!body.starts_with("--")) take(read_part(take_through_boundary(body, delimiter)));
}

}  // namespace rondo::server
