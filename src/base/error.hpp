// The two ways in which Rondo fails: the input is wrong, or something outside broke.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace rondo {

/// Input that cannot be used. The message reads "place: cause; remedy".
class InputError : public std::runtime_error {
 public:
  InputError(std::string place, std::string complaint)
      : std::runtime_error(place.empty() ? complaint : place + ": " + complaint),
        place_(std::move(place)),
        complaint_(std::move(complaint)) {}

  const std::string& place() const { return place_; }
  const std::string& complaint() const { return complaint_; }

 private:
  std::string place_;
  std::string complaint_;
};

/// A failure that is not the input's fault, such as a write to a full disk.
class OutsideError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace rondo
