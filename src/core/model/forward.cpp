#include "model/forward.hpp"

namespace eaik_ros::core {

void advance(Pose& frame, const Joint& joint, double value) {
  frame = frame * joint.origin;
  if (value == 0) return;
  if (joint.type == JointType::kPrismatic) {
    frame.translate(value * joint.axis);
  } else {
    frame.rotate(Eigen::AngleAxisd(value, joint.axis));
  }
}

}  // namespace eaik_ros::core
