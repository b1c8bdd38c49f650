// Writing files, and the version.
#include <fmt/format.h>

#include <algorithm>

#include "api/inside.hpp"
#include "api/support/overwrite.hpp"
#include "io/bytes/files.hpp"
#include "text/text.hpp"

namespace rondo::v1 {

static_assert(Limits::days == limits::days && Limits::days_moved == limits::days_moved &&
              Limits::customers == limits::customers && Limits::vehicles == limits::vehicles &&
              Limits::waypoints == limits::waypoints && Limits::threads == limits::threads &&
              Limits::iterations == limits::iterations && Limits::seconds == limits::seconds &&
              Limits::number == limits::number);

std::string format_among(const std::string& extension, std::string_view what,
                         std::initializer_list<std::string_view> known) {
  std::string kind = lowercase(extension);
  if (std::ranges::count(known, kind) > 0) return kind;
  throw InputError(fmt::format("{} is no format of {}; use {} or {}", in_quotes(extension), what,
                               fmt::join(known.begin(), known.end() - 1, ", "), *(known.end() - 1)));
}

void check_output(const std::filesystem::path& path, Replacing replacing) {
  with_public_errors([&] {
    io::require_writable(path);
    if (replacing == Replacing::results) api::refuse_to_replace_a_problem(path);
  });
}

void write_file(const std::filesystem::path& path, std::string_view bytes, Replacing replacing) {
  with_public_errors([&] {
    if (replacing == Replacing::results) api::refuse_to_replace_a_problem(path);
    io::write_file(path, bytes);
  });
}

std::string version() { return RONDO_VERSION; }

}  // namespace rondo::v1
