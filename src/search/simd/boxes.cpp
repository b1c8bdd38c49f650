// Highway compiles this file once for each instruction set, and picks the best at run time.
#include "search/simd/boxes.hpp"

#include <algorithm>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/simd/boxes.cpp"
#include <hwy/foreach_target.h>
// Only after foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rondo::search::HWY_NAMESPACE {

std::size_t meeting_for_target(std::span<const BoxBlock> blocks, const Box& box, std::int32_t* found) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::CappedTag<float, BoxBlock::lanes> tag;
  const auto left = hn::Set(tag, box.left);
  const auto right = hn::Set(tag, box.right);
  const auto bottom = hn::Set(tag, box.bottom);
  const auto top = hn::Set(tag, box.top);
  std::size_t count = 0;
  // Few boxes meet, so their bits are gathered in a word before any is looked at.
  for (std::size_t first = 0; first < blocks.size(); first += 64 / BoxBlock::lanes) {
    std::uint64_t word = 0;
    std::size_t bit = 0;
    for (const BoxBlock& block :
         blocks.subspan(first, std::min<std::size_t>(64 / BoxBlock::lanes, blocks.size() - first))) {
      for (std::size_t lane = 0; lane < BoxBlock::lanes; lane += hn::Lanes(tag), bit += hn::Lanes(tag)) {
        const auto across =
            hn::And(hn::Le(hn::Load(tag, &block.left[lane]), right), hn::Ge(hn::Load(tag, &block.right[lane]), left));
        const auto along =
            hn::And(hn::Le(hn::Load(tag, &block.bottom[lane]), top), hn::Ge(hn::Load(tag, &block.top[lane]), bottom));
        std::array<std::uint8_t, 8> bits{};
        hn::StoreMaskBits(tag, hn::And(across, along), bits.data());
        word |= std::uint64_t{bits[0]} << bit;
      }
    }
    for (; word != 0; word &= word - 1)
      found[count++] = static_cast<std::int32_t>(first * BoxBlock::lanes + std::countr_zero(word));
  }
  return count;
}

}  // namespace rondo::search::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rondo::search {

HWY_EXPORT(meeting_for_target);

std::size_t find_meeting(std::span<const BoxBlock> blocks, const Box& box, std::int32_t* found) {
  return HWY_DYNAMIC_DISPATCH(meeting_for_target)(blocks, box, found);
}

}  // namespace rondo::search
#endif
