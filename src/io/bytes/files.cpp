#include "io/bytes/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <filesystem>
#include <random>
#include <system_error>
#include <utility>

#include "base/error.hpp"
#include "base/limits.hpp"

namespace rondo::io {
namespace {

namespace fs = std::filesystem;

class Descriptor {
 public:
  Descriptor(const std::string& path, int flags) : number_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (is_open()) ::close(number_);
  }

  bool is_open() const { return number_ >= 0; }
  int number() const { return number_; }

  bool write(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t written = ::write(number_, bytes.data(), bytes.size());
      if (written < 0 && errno != EINTR) return false;
      if (written > 0) bytes.remove_prefix(written);
    }
    return true;
  }

 private:
  int number_;
};

std::string error_text(int error) { return std::generic_category().message(error); }

[[noreturn]] void fail_to_write(const std::string& path, int error) {
  throw OutsideError(
      fmt::format("{}: cannot write: {}; check the folder, its rights and its space", path, error_text(error)));
}

/// A device or a pipe cannot be replaced, only written to.
bool is_stream(const std::string& path) {
  std::error_code ignored;
  return fs::is_other(fs::status(path, ignored));
}

/// Through any links, so that a link keeps pointing at the new contents.
fs::path destination(const std::string& path) {
  std::error_code error;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? fs::path(path) : resolved;
}

}  // namespace

std::string read_file(const std::string& path) {
  const auto unreadable = [&] {
    return InputError(path, fmt::format("cannot read: {}; check the path", error_text(errno)));
  };
  const auto check_size = [&](std::size_t bytes) {
    if (bytes <= limits::file_bytes) return;
    throw InputError(path,
                     fmt::format("is larger than the limit of {} MiB; split the problem", limits::file_bytes >> 20));
  };
  const Descriptor file(path, O_RDONLY);
  struct stat facts {};
  if (!file.is_open() || ::fstat(file.number(), &facts) != 0) throw unreadable();
  check_size(facts.st_size);

  std::string bytes;
  bytes.reserve(facts.st_size);
  std::array<char, 1 << 16> buffer{};
  while (const ssize_t count = ::read(file.number(), buffer.data(), buffer.size())) {
    if (count < 0 && errno != EINTR) throw unreadable();
    if (count > 0) bytes.append(buffer.data(), count);
    check_size(bytes.size());
  }
  return bytes;
}

void write_file(const std::string& path, std::string_view bytes) {
  if (is_stream(path)) {
    const Descriptor stream(path, O_WRONLY);
    if (!stream.is_open() || !stream.write(bytes)) fail_to_write(path, errno);
    return;
  }
  const fs::path target = destination(path);
  const std::string temporary = target.parent_path() / fmt::format(".rondo-{:08x}.tmp", std::random_device()());
  const Descriptor file(temporary, O_WRONLY | O_CREAT | O_EXCL);
  if (!file.is_open()) fail_to_write(path, errno);
  if (struct stat old{}; ::stat(target.c_str(), &old) == 0) ::fchmod(file.number(), old.st_mode & 0777);
  if (!file.write(bytes) || ::fsync(file.number()) != 0 || ::rename(temporary.c_str(), target.c_str()) != 0) {
    const int error = errno;
    ::unlink(temporary.c_str());
    fail_to_write(path, error);
  }
}

void require_writable(const std::string& path) {
  if (is_stream(path)) return;
  const fs::path target = destination(path);
  if (std::error_code ignored; fs::is_directory(target, ignored)) fail_to_write(path, EISDIR);
  if (::access((target.parent_path() / ".").c_str(), W_OK) != 0) fail_to_write(path, errno);
}

}  // namespace rondo::io
