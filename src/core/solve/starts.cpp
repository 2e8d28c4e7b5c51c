#include "solve/starts.hpp"

#include <algorithm>
#include <cmath>

namespace eaik_ros::core {
namespace {

/// Scores that differ by less are those of one point, seen from two chords.
constexpr double kLevel = 1e-6;
/// Radians. The curve strays further from the finest chord only beside a singularity.
constexpr double kSteep = 0.15;

}  // namespace

void Starts::offer(const Start& start) {
  if (count_ == kCapacity && !(start.score < (*this)[count_ - 1].score)) return;
  const int slot = count_ < kCapacity ? count_++ : order_[count_ - 1];
  int rank = count_ - 1;
  for (; rank > 0 && start.score < (*this)[rank - 1].score; --rank) order_[rank] = order_[rank - 1];
  order_[rank] = slot;
  starts_[slot].score = start.score, starts_[slot].bound = start.bound;
  std::copy_n(start.q, task_.variables, starts_[slot].q);
}

void Starts::extend_trail(const Chords& chords, int lane) {
  const unsigned bit = 1u << lane;
  Start& last = last_[lane];
  const double rise = trails_ & bit ? chords.score[lane] - last.score : -1;
  if ((waiting_ & bit) && rise > kLevel) offer(last);
  const bool leads_back = (chords.at_start & bit) && rise > (waiting_ & bit ? kLevel : -kLevel);
  last.score = chords.score[lane], last.bound = chords.bound[lane];
  trails_ |= bit, waiting_ &= ~bit;
  if (leads_back) return;
  for (int j = 0; j < kSeven; ++j) last.q[j] = chords.q[j][lane];
  waiting_ |= chords.at_end & bit;
  if (!(waiting_ & bit)) offer(last);
}

void Starts::end_trails(unsigned lanes) {
  for_each_lane(waiting_ & lanes, [&](int lane) { offer(last_[lane]); });
  trails_ &= ~lanes, waiting_ &= ~lanes;
}

void Starts::add_chords(const Sweep& sweep, bool only_nearest, double to_beat) {
  only_nearest_ = only_nearest, to_beat_ = only_nearest ? to_beat : baseline::kHuge;
  Postures slices[kCells + 1];
  Chords chords[kCells];
  const auto cell = [&](int i) {
    return Cell{i * kStride, (i + 1) * kStride, slices[i], slices[i + 1]};
  };
  for (int i = 0; i <= kCells; ++i) sweep.solve(i * kStride, slices[i]);
  for (int i = 0; i < kCells; ++i) rate(cell(i), chords[i]);
  for (int i = 0; i < kCells; ++i) visit(sweep, cell(i), chords[i], kAllLanes);
  end_trails(kAllLanes);
}

void Starts::rate(const Cell& cell, Chords& chords) {
  task_.kernel.chords(task_.bounds, cell.from, cell.to, chords);
  if (only_nearest_) to_beat_ = std::min(to_beat_, chords.least_sure);
}

void Starts::visit(const Sweep& sweep, const Cell& cell, const Chords& chords, unsigned lanes) {
  unsigned wanted = 0;
  for_each_lane(lanes & (chords.may_be_inside | chords.rough),
                [&](int lane) { wanted |= unsigned(chords.bound[lane] < to_beat_) << lane; });
  const unsigned deeper = cell.last - cell.first > 1 ? wanted & chords.rough : 0;
  for_each_lane(wanted & chords.rough & ~deeper, [&](int lane) {
    if (chords.score[lane] - chords.bound[lane] > kSteep)
      unseen_ = std::min(unseen_, chords.bound[lane]);
  });
  const unsigned done = wanted & chords.may_be_inside & ~deeper;
  // A trail that runs down into a chord too far from the seed has nothing to offer.
  for_each_lane(waiting_ & lanes & chords.may_be_inside & ~wanted, [&](int lane) {
    if (chords.score[lane] < last_[lane].score + kLevel) waiting_ &= ~(1u << lane);
  });
  end_trails(lanes & ~deeper & ~done);
  for_each_lane(done, [&](int lane) { extend_trail(chords, lane); });
  if (deeper == 0) return;

  const int middle = (cell.first + cell.last) / 2;
  Postures slice;
  sweep.solve(middle, slice);
  const Cell halves[2] = {{cell.first, middle, cell.from, slice},
                          {middle, cell.last, slice, cell.to}};
  Chords finer[2];
  for (int i = 0; i < 2; ++i) rate(halves[i], finer[i]);
  for (int i = 0; i < 2; ++i) visit(sweep, halves[i], finer[i], deeper);
}

void Starts::add_points(const Sweep& sweep, double most_excess, bool by_distance) {
  // How much nearer the self-motion may come between two slices.
  constexpr double kOptimism = 1.2;
  for (int index = 0; index < sweep.count(); ++index) {
    Candidates found;
    sweep.solve(index, found);
    for (int b = 0; b < found.blocks; ++b) {
      Postures& block = found.block[b];
      unsigned near_limit;
      task_.kernel.place(task_.bounds, block, near_limit);
      for (int lane = 0; lane < kLanes; ++lane) {
        const double shortfall = block.shortfall[lane];
        const double flaw = std::max(block.excess[lane], 0.0) + std::sqrt(shortfall);
        if ((block.exists >> lane & 1) && block.excess[lane] < least_excess_) {
          least_excess_ = block.excess[lane];
          read_lane(block, lane, task_.variables, least_outside_);
        }
        if (!(flaw < most_excess) || !((block.exists >> lane & 1) || shortfall > 0)) continue;
        const double distance = std::sqrt(block.squared_distance[lane]);
        Start start;
        start.score = (by_distance ? distance : 0) + 2 * flaw, start.bound = distance - kOptimism;
        read_lane(block, lane, task_.variables, start.q);
        offer(start);
      }
    }
  }
}

}  // namespace eaik_ros::core
