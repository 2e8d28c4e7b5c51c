// The best few of many postures, each once.
#pragma once

#include <algorithm>

#include "solve/task.hpp"

namespace eaik_ros::core {

/// Moves each joint of a posture inside the bounds to its turn nearest the seed.
inline void turn_to_seed(const Task& task, double* q) {
  task.place(q, 0);
  task.clamp(q);  // a whole turn may round a joint past the limit that it rests on
}

class Shortlist {
 public:
  static constexpr int kCapacity = 32;

  /// Postures that differ by less than `same` in every joint count as one.
  Shortlist(const Task& task, double same) : task_(task), same_(same) {}

  int count() const { return count_; }
  bool empty() const { return count_ == 0; }
  /// Lowest score first.
  const double* operator[](int rank) const { return q_[order_[rank]]; }
  double score(int rank) const { return score_[order_[rank]]; }

  void add(const double* q, double score) {
    int rank = 0;
    while (rank < count_ && !(task_.gap((*this)[rank], q) < same_)) ++rank;
    rank = std::min(rank, kCapacity - 1);
    if (rank == count_) {
      order_[count_++] = rank;
    } else if (!(score < this->score(rank))) {
      return;
    }
    const int slot = order_[rank];
    for (; rank > 0 && score < this->score(rank - 1); --rank) order_[rank] = order_[rank - 1];
    order_[rank] = slot, score_[slot] = score;
    std::copy_n(q, task_.variables, q_[slot]);
  }

  /// Makes the first `most` the rows of `found`.
  void write(int most, bool singular, Solutions& found) const {
    found.values.clear();
    found.singular.assign(std::min(most, count_), singular);
    for (int rank = 0; rank < int(found.size()); ++rank) {
      task_.append_row((*this)[rank], found.values);
    }
  }

 private:
  const Task& task_;
  const double same_;
  int count_ = 0, order_[kCapacity];
  double q_[kCapacity][kMaxVariables], score_[kCapacity];
};

}  // namespace eaik_ros::core
