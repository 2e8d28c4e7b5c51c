// The least total motion through a list of poses, by dynamic programming over branches and turns.
#pragma once

#include <cstdint>
#include <vector>

#include "solve/task.hpp"

namespace eaik_ros::core {

class Planner {
 public:
  /// A joint's step between two poses costs its size, plus `stiffness` times its square.
  Planner(const Task& task, double max_step, double stiffness);

  /// Takes the postures of the next pose, and returns whether any can be reached.
  bool add(const std::vector<double>& rows);
  /// The best path. `stages` starts with all that was added.
  std::vector<double> trace(const std::vector<std::vector<double>>& stages) const;

 private:
  /// Every posture of one pose on each of its turns, grouped by posture.
  struct States {
    std::vector<double> q, cost;
    std::vector<std::size_t> group_start{0};

    std::size_t size() const { return group_start.back(); }
    std::size_t groups() const { return group_start.size() - 1; }
  };

  States list_states(const std::vector<double>& rows) const;
  double motion(const double* a, const double* b, bool between_poses) const;
  void connect(std::size_t group, States& next, std::vector<std::uint32_t>& parents) const;
  void unwind(int variable, std::vector<double>& path) const;

  const Task& task_;
  int n_;
  double max_step_, stiffness_;
  bool endless_[kMaxVariables];  ///< Taken to turn freely.
  States last_;
  std::vector<double> least_in_group_;
  std::vector<std::vector<std::uint32_t>> parents_;
};

}  // namespace eaik_ros::core
