// Errors, limits, and the writing of files.
#pragma once

#include <cstdint>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

#pragma GCC visibility push(default)
namespace rondo::v1 {

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The message gives the file, the place, the cause and a remedy.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A write, the road server or the geocoder failed.
class OutsideError : public Error {
 public:
  using Error::Error;
};

/// The largest values that Rondo accepts. A later version may raise them.
struct Limits {
  static constexpr int days = 366;
  static constexpr int days_moved = 31;
  static constexpr int customers = 200'000;
  static constexpr int vehicles = 200'000;
  /// This holds for facilities, supply points and waiting stations, each.
  static constexpr int waypoints = 2'000;
  static constexpr int threads = 256;
  static constexpr std::int64_t iterations = 1'000'000'000'000'000;
  static constexpr double seconds = 1e8;
  /// This holds for any time, distance, load or price.
  static constexpr double number = 1e12;
};

/// Says whether an output may replace a file that holds a problem, or a workbook that is no report.
enum class Replacing : std::uint8_t { results, problems };

/// Throws the error that `write_file` would, so that it is known before long work.
void check_output(const std::filesystem::path& path, Replacing replacing = Replacing::results);
/// Writes a temporary file and renames it, so that a failure leaves an old file whole.
void write_file(const std::filesystem::path& path, std::string_view bytes, Replacing replacing = Replacing::results);

std::string version();

}  // namespace rondo::v1
#pragma GCC visibility pop
