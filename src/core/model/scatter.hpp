// Numbers that favour no geometry, yet are the same in every run.
#pragma once

#include <cstdint>

namespace eaik_ros::core {

/// In [-1, 1).
constexpr double scatter(int sample, int dimension) {
  std::uint64_t bits =
      (std::uint64_t(sample) * 64 + std::uint64_t(dimension) + 1) * 0x9e3779b97f4a7c15;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
  return double((bits ^ bits >> 31) >> 11) * 0x1p-52 - 1;
}

}  // namespace eaik_ros::core
