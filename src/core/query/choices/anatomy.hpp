// Where a chain has its shoulder, elbow and wrist, and which ways are up and forward.
//
// It follows from the joints, so that limits, locks and a tool do not change what a posture is
// called.
#pragma once

#include <optional>

#include "derive/arm.hpp"

namespace eaik_ros::core {

/// The moved frame of each joint of the chain.
class Frames {
 public:
  Frames(const Arm& arm, const double* row);
  const Pose& operator[](int joint) const { return frames_[joint]; }

 private:
  Pose frames_[kMaxJoints];
};

/// A point that moves with a joint of the chain.
struct Point {
  int joint;
  Vector3d local;

  Vector3d at(const Frames& frames) const { return frames[joint] * local; }
};

/// A unit vector that does.
struct Direction {
  int joint;
  Vector3d local;

  Vector3d at(const Frames& frames) const { return frames[joint].linear() * local; }
};

/// Each part has a measure that is positive for front, up or noflip, and of the order of one.
struct Anatomy {
  explicit Anatomy(const Arm& arm);

  /// How far the wrist is in front of the first axis.
  struct Shoulder {
    Point base, wrist;
    Direction front;
    double reach;

    double measure(const Frames& frames) const;
  };

  /// The sine of the elbow's bend.
  struct Elbow {
    Point shoulder, elbow, wrist;
    Direction hinge;
    double area;  ///< The upper arm's length times the forearm's.
    /// The arm's plane turns over with the shoulder, so behind it the other bend is up.
    bool follows_shoulder;

    double measure(const Frames& frames) const;
  };

  /// The volume that the last three axes span.
  struct Wrist {
    Direction axes[3];

    double measure(const Frames& frames) const;
  };

  /// What the arm angle is measured on. The shoulder is on the first axis and the wrist on the
  /// last, so the pose alone fixes the line between them.
  struct Swivel {
    Point shoulder, elbow, wrist;
    Direction up;
    int joints[kSeven];
  };

  std::optional<Shoulder> shoulder;
  std::optional<Elbow> elbow;
  std::optional<Wrist> wrist;
  std::optional<Swivel> swivel;
  /// Radians and arm sizes from the nearest arm whose labels tell all its solutions apart.
  double deviation = 0;
};

}  // namespace eaik_ros::core
