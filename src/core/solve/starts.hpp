// The most promising points of a sweep, from which to descend towards the seed.
#pragma once

#include "solve/refine.hpp"
#include "solve/sweep.hpp"

namespace eaik_ros::core {

/// Best first.
class Starts {
 public:
  struct Start {
    double score;
    double bound;  ///< The self-motion about this point comes no nearer the seed.
    double q[kMaxVariables];
  };

  explicit Starts(const Task& task) : task_(task) {}

  int count() const { return count_; }
  const Start& operator[](int rank) const { return starts_[order_[rank]]; }

  /// From the chords between the slices, halved where they are rough and matter. With
  /// `only_nearest`, those matter that may come nearer than `to_beat` and than the others.
  void add_chords(const Sweep& sweep, bool only_nearest, double to_beat);
  /// How near the self-motion may come where it is so steep that the finest chords are no guide.
  double unseen() const { return unseen_; }
  /// From the slices themselves, as far as `most_excess` outside the bounds. Unless `by_distance`,
  /// they are ranked by that excess alone.
  void add_points(const Sweep& sweep, double most_excess, bool by_distance = true);
  /// Of those, the posture that exists and passes the bounds least. Null if there is none.
  const double* least_outside() const {
    return least_excess_ < kUnbounded ? least_outside_ : nullptr;
  }

 private:
  static constexpr int kCapacity = 6 * kLanes;

  struct Cell {
    int first, last;
    const Postures &from, &to;
  };

  void offer(const Start& start);
  /// A trail is a run of may_be_inside chords in one lane. A chord that is best at an end is no
  /// start if the trail goes on there, and no higher. At a fold or a change of turn it does not.
  void extend_trail(const Chords& chords, int lane);
  void end_trails(unsigned lanes);
  void rate(const Cell& cell, Chords& chords);
  void visit(const Sweep& sweep, const Cell& cell, const Chords& chords, unsigned lanes);

  const Task& task_;
  bool only_nearest_ = false;
  double to_beat_ = 0, unseen_ = kUnbounded;
  unsigned trails_ = 0;   ///< The lanes that have one.
  unsigned waiting_ = 0;  ///< Those whose last chord is a start unless the next one takes over.
  double least_excess_ = kUnbounded, least_outside_[kMaxVariables];
  Start last_[kLanes];
  int count_ = 0, order_[kCapacity];
  Start starts_[kCapacity];
};

}  // namespace eaik_ros::core
