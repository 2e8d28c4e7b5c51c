#include "model/fit.hpp"

#include <cmath>

namespace eaik_ros::core {

Fit::Fit(const AxisPair* five_pairs) : deviation(0), along{}, pairs_(five_pairs) {}

void Fit::meet(int first, int last) {
  for (int i = first; i < last; ++i) {
    deviation += pairs_[i].gap;
    if (i > first) deviation += std::abs(along[i] - pairs_[i].along_first);
    along[i] = i > first ? 0.5 * (along[i] + pairs_[i].along_first) : pairs_[i].along_first;
    along[i + 1] = pairs_[i].along_second;
  }
}

void Fit::parallel(int first, int last) {
  for (int i = first; i < last; ++i) deviation += pairs_[i].sine;
}

}  // namespace eaik_ros::core
