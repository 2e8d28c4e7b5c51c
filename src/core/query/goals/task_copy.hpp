// A task's pose and seed, for asking something else of them.
#pragma once

#include "solve/task.hpp"

namespace eaik_ros::core {

struct TaskCopy : Task {
  /// With `bounded`, it points to the bounds of `task`. Otherwise it has none.
  TaskCopy(const Task& task, bool bounded) : Task(task.arm, without_limits()) {
    pose = task.pose;
    if (bounded) bounds.lower = task.bounds.lower, bounds.upper = task.bounds.upper;
    reseed(task.seed);
  }

 private:
  static Query without_limits() {
    Query query;
    query.limits = false;
    return query;
  }
};

}  // namespace eaik_ros::core
