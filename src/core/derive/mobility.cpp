#include "derive/mobility.hpp"

#include <algorithm>

#include "kernel/newton/factors.hpp"
#include "model/scatter.hpp"

namespace eaik_ros::core {

int mobility(const Linkage& linkage, double least_motion) {
  const int full = std::min(linkage.variables, 6);
  int rank = 0;
  for (int sample = 0; sample < 4 && rank < full; ++sample) {
    double q[kMaxVariables];
    for (int j = 0; j < linkage.variables; ++j) q[j] = 3 * scatter(sample, j);
    Linearised model;
    baseline::linearise(linkage, Goal{}, q, model);
    if (full == 6 && surely_regular(model, least_motion)) return 6;
    rank = std::max(rank, Factors(model, linkage.variables).rank_above(least_motion));
  }
  return rank;
}

int mobility(const Axes& six, double least_motion) {
  SixJoints joints = six_joints_of(six);
  for (int i = 0; i < 6; ++i) joints.steps[i].variable = i;
  return mobility(Linkage{joints.steps, 6, 6, joints.mount, 0}, least_motion);
}

}  // namespace eaik_ros::core
