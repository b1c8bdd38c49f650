// An open file or socket, which is closed with its owner.
#pragma once

#include <unistd.h>

#include <utility>

namespace rondo::server {

class Descriptor {
 public:
  /// A negative number stands for one that could not be opened.
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (is_open()) close(number_);
  }

  bool is_open() const { return number_ >= 0; }
  int number() const { return number_; }

 private:
  int number_;
};

}  // namespace rondo::server
