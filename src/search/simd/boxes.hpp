// Rectangles laid out so that those which meet another are found eight at a time.
#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace rondo::search {

struct Box {
  float left = 0;
  float right = 0;
  float bottom = 0;
  float top = 0;
};

struct alignas(32) BoxBlock {
  static constexpr unsigned lanes = 8;

  void set(unsigned lane, const Box& box) {
    left[lane] = box.left;
    right[lane] = box.right;
    bottom[lane] = box.bottom;
    top[lane] = box.top;
  }

  std::array<float, lanes> left{};
  std::array<float, lanes> right{};
  std::array<float, lanes> bottom{};
  std::array<float, lanes> top{};
};

/// Writes the numbers of the boxes that meet this one, ascending, and returns how many.
std::size_t find_meeting(std::span<const BoxBlock> blocks, const Box& box, std::int32_t* found);

}  // namespace rondo::search
