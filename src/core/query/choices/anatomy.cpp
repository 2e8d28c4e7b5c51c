#include "query/choices/anatomy.hpp"

#include <algorithm>
#include <cmath>

#include "model/forward.hpp"

namespace eaik_ros::core {
namespace {

constexpr double kFar = std::numeric_limits<double>::infinity();
/// Arm lengths. A shorter offset may come from calibration, so it tells no side from the other.
constexpr double kClearOffset = 0.01;
/// Arm lengths. An arm that reaches out less at zero may be folded, with its wrist behind it.
constexpr double kClearReach = 0.2;
/// A cosine that tells which way two directions agree, whatever rounding did to them.
constexpr double kClearCosine = 0.5;

/// The sign of `value` if it passes `least`; otherwise `otherwise`.
double sign_past(double least, double value, double otherwise) {
  return std::abs(value) > least ? std::copysign(1.0, value) : otherwise;
}

/// The turning axes with every joint at zero. Each axis' `variable` is its joint's index.
class Lines {
 public:
  explicit Lines(const Arm& arm) : zero_(arm, std::vector<double>(arm.dof).data()) {
    const auto& joints = arm.chain.joints;
    for (int i = 0; i < int(joints.size()); ++i) {
      if (joints[i].type == JointType::kPrismatic) continue;
      axes_.list.push_back(
          {zero_[i].linear() * joints[i].axis, zero_[i].translation(), 1, i, false});
    }
    tip_ = {int(joints.size()) - 1, arm.chain.tool.translation()};
    axes_.size = std::max(gather_points(axes_), kClearOffset);
    drop_repeated();
  }

  int count() const { return axes_.count(); }
  int joint(int i) const { return axes_.list[i].variable; }
  double length() const { return axes_.size; }
  const Frames& zero() const { return zero_; }
  const Point& tip() const { return tip_; }
  const Vector3d& axis(int i) const { return axes_.list[i].direction; }
  Vector3d origin(int i) const { return zero_[joint(i)].translation(); }
  AxisPair pair(int i, int j) const { return relate(axes_.list[i], axes_.list[j], length()); }
  bool parallel(int i, int j) const { return j < count() && pair(i, j).sine < kLargestDeviation; }

  Point point(int i, const Vector3d& at) const {
    return {joint(i), zero_[joint(i)].inverse() * at};
  }
  Direction direction(int i, const Vector3d& along) const {
    return {joint(i), zero_[joint(i)].linear().transpose() * along};
  }

  Vector3d nearest_to(int i, const Vector3d& other) const {
    const Vector3d& on = axes_.list[i].point;
    return on + axis(i) * axis(i).dot(other - on);
  }
  /// The point of axis `i` that is nearest to axis `j`.
  Vector3d nearest_to(int i, int j) const {
    const double along = pair(i, j).sine < kLargestDeviation ? 0 : pair(i, j).along_first;
    return axes_.list[i].point + axis(i) * (along * length());
  }

  /// Axis `i`, signed so that `offset` is along it. With no clear offset, the way that its joint's
  /// frame points, since descriptions keep the frames upright and turn the axis round.
  Vector3d outward(int i, const Vector3d& offset) const {
    const double by_frame = direction(i, axis(i)).local.sum() < 0 ? -1 : 1;
    return axis(i) * sign_past(kClearOffset * length(), offset.dot(axis(i)), by_frame);
  }

  /// The last axis, pointing out of the arm.
  Vector3d flange() const {
    const int last = count() - 1;
    return outward(last, origin(last) - nearest_to(last, last - 1));
  }

  /// How far the six axes from `first` on are from what `require` asks of them.
  template <class Require>
  double deviation(int first, const Require& require) const {
    AxisPair pairs[5];
    for (int i = 0; i < 5; ++i) pairs[i] = pair(first + i, first + i + 1);
    Fit fit(pairs);
    require(fit);
    return fit.deviation;
  }

 private:
  /// A parallelogram is described with two joints on one axis, which bend the arm as one.
  void drop_repeated() {
    for (int i = count() - 1; i > 0; --i) {
      const double apart = (axes_.list[i].point - nearest_to(i - 1, axes_.list[i].point)).norm();
      if (parallel(i - 1, i) && apart < kClearOffset * length()) {
        axes_.list.erase(axes_.list.begin() + (i - 1));
      }
    }
  }

  Frames zero_;
  Axes axes_;
  Point tip_;
};

/// The end of the forearm that begins at axis `elbow`.
Point forearm_end(const Lines& lines, int elbow) {
  const int next = elbow + 1;
  if (next >= lines.count()) return lines.tip();
  if (lines.parallel(elbow, next)) return lines.point(next, lines.nearest_to(next, elbow));
  const Vector3d end =
      next + 1 < lines.count() ? lines.nearest_to(next, next + 1) : lines.origin(next);
  const bool clear = (end - lines.nearest_to(elbow, end)).norm() > kClearOffset * lines.length();
  return clear ? lines.point(next, end) : lines.tip();
}

/// The directions of an arm that turns on axis `base` and leans about the next, at zero.
struct Stance {
  Vector3d up, front, pitch;
};

/// Where the first joint's frame is upside down, only a pedestal under it can show which way is up.
Vector3d up_of(const Lines& lines, int base, const Vector3d& foot) {
  const Vector3d origin = lines.origin(base), rise = foot - origin;
  const double clear = kClearOffset * lines.length();
  const bool on_pedestal =
      origin.head<2>().norm() < clear && origin.z() > 0 && origin.z() < lines.length();
  return lines.outward(base, rise.norm() <= clear && on_pedestal ? origin : rise);
}

/// Front is the side that the shoulder is set off to. Failing that it is, at zero, where the wrist
/// is if by `clear_reach`; where the flange points; where the first joint's frame has x; or where
/// the second joint leans the arm to.
Stance stance_of(const Lines& lines, int base, const Vector3d& wrist, double clear_reach) {
  const Vector3d foot = lines.nearest_to(base, base + 1), hip = lines.nearest_to(base + 1, base);
  const Vector3d up = up_of(lines, base, foot), lean = lines.axis(base + 1).cross(up).normalized();
  double side = sign_past(kClearCosine, lines.direction(base, lean).local.x(), 1);
  side = sign_past(kClearCosine, lean.dot(lines.flange()), side);
  side = sign_past(clear_reach * lines.length(), lean.dot(wrist - foot), side);
  side = sign_past(kClearOffset * lines.length(), lean.dot(hip - foot), side);
  return {up, side * lean, side * up.cross(lean)};
}

Anatomy::Shoulder shoulder_of(const Lines& lines, int base, const Stance& stance,
                              const Point& wrist) {
  return {lines.point(base, lines.nearest_to(base, base + 1)), wrist,
          lines.direction(base, stance.front), lines.length()};
}

/// The elbow on axis `elbow`, which is up when bent about `pitch`. The axis before carries
/// `shoulder`.
std::optional<Anatomy::Elbow> elbow_of(const Lines& lines, int elbow, const Vector3d& shoulder,
                                       const Vector3d& pitch, bool follows_shoulder) {
  const Point wrist = forearm_end(lines, elbow);
  const Vector3d end = wrist.at(lines.zero()), centre = lines.nearest_to(elbow, shoulder);
  const double upper = (centre - shoulder).norm(),
               fore = (end - lines.nearest_to(elbow, end)).norm();
  if (std::min(upper, fore) < kClearOffset * lines.length()) return std::nullopt;
  const Vector3d hinge =
      lines.axis(elbow) * sign_past(kClearCosine, lines.axis(elbow).dot(pitch), 1);
  return Anatomy::Elbow{lines.point(elbow - 1, shoulder),
                        lines.point(elbow, centre),
                        wrist,
                        lines.direction(elbow, hinge),
                        upper * fore,
                        follows_shoulder};
}

/// The last three axes, which are not flipped when bent about `pitch`. They start from `elbow`.
std::optional<Anatomy::Wrist> wrist_of(const Lines& lines, const Vector3d& elbow,
                                       const Vector3d& pitch) {
  const int last = lines.count() - 1, middle = last - 1, first = last - 2;
  if (lines.parallel(first, middle) || lines.parallel(middle, last)) return std::nullopt;
  const Vector3d inner = lines.nearest_to(middle, first), outer = lines.nearest_to(last, middle);
  const Vector3d flange = lines.flange();
  Vector3d from, about;
  if (first > 0 && lines.parallel(first - 1, first)) {
    // Three parallel axes: the flange points down while the wrist's offset points forward.
    from = lines.axis(first) * std::copysign(1.0, -lines.axis(first).dot(pitch));
    about = lines.outward(middle, outer - inner);
  } else {
    from = lines.outward(first, inner - elbow);
    about = lines.axis(middle) * sign_past(kClearCosine, lines.axis(middle).dot(pitch), 1);
  }
  // A wrist that is clearly bent at zero is not flipped there.
  about *= sign_past(kClearCosine, from.cross(flange).dot(about), 1);
  return Anatomy::Wrist{{lines.direction(first, from), lines.direction(middle, about),
                         lines.direction(last, flange)}};
}

/// A base that turns, then a shoulder and an elbow on parallel axes.
bool is_articulated(const Lines& lines, int base) {
  return base >= 0 && base + 2 < lines.count() && !lines.parallel(base, base + 1) &&
         lines.parallel(base + 1, base + 2);
}

void describe_articulated(const Lines& lines, int base, Anatomy& anatomy) {
  const int count = lines.count() - base;
  const bool three_parallel = lines.parallel(base + 2, base + 3);
  const int last = lines.count() - 1;
  const Point wrist = three_parallel && count >= 5
                          ? lines.point(last, lines.nearest_to(last, last - 1))
                          : forearm_end(lines, base + 2);
  const Stance stance = stance_of(lines, base, wrist.at(lines.zero()), kClearReach);
  const Vector3d shoulder = lines.nearest_to(base + 1, base);
  anatomy.shoulder = shoulder_of(lines, base, stance, wrist);
  anatomy.elbow = elbow_of(lines, base + 2, shoulder, stance.pitch, true);
  if (count < 6) return;
  anatomy.wrist = wrist_of(lines, lines.nearest_to(base + 2, shoulder), stance.pitch);
  anatomy.deviation = lines.deviation(base, [&](Fit& fit) {
    fit.parallel(1, three_parallel ? 3 : 2);
    fit.meet(three_parallel ? 4 : 3, 5);
  });
}

/// Three joints at the shoulder, one at the elbow and three at the wrist.
bool is_humanlike(const Lines& lines, int base) {
  return base >= 0 && !lines.parallel(base, base + 1) && !lines.parallel(base + 5, base + 6);
}

void describe_humanlike(const Lines& lines, int base, Anatomy& anatomy) {
  const Vector3d shoulder = lines.nearest_to(base, base + 1),
                 wrist = lines.nearest_to(base + 6, base + 5);
  const Vector3d elbow = lines.nearest_to(base + 3, 0.5 * (shoulder + wrist));
  const Stance stance = stance_of(lines, base, wrist, kClearOffset);
  anatomy.swivel = {lines.point(base, shoulder),
                    lines.point(base + 3, elbow),
                    lines.point(base + 6, wrist),
                    lines.direction(base, stance.up),
                    {}};
  for (int i = 0; i < kSeven; ++i) anatomy.swivel->joints[i] = lines.joint(base + i);
  anatomy.shoulder = shoulder_of(lines, base, stance, anatomy.swivel->wrist);
  anatomy.elbow =
      elbow_of(lines, base + 3, lines.nearest_to(base + 2, base + 1), stance.pitch, false);
  anatomy.wrist = wrist_of(lines, elbow, stance.pitch);
  anatomy.deviation = kFar;
}

/// A SCARA's elbow, or the wrist of a gantry or of any other arm.
void describe_parts(const Lines& lines, Anatomy& anatomy) {
  const int count = lines.count();
  if (lines.parallel(0, 1)) {
    const Vector3d up = lines.outward(0, Vector3d::Zero());
    anatomy.elbow = elbow_of(lines, 1, lines.nearest_to(0, 1), up, false);
  }
  if (count == 3 || count >= 5) {
    anatomy.wrist = wrist_of(lines, lines.origin(0), lines.axis(count - 2));
  }
  anatomy.deviation = count <= 4 ? 0 : kFar;
}

}  // namespace

Frames::Frames(const Arm& arm, const double* row) {
  Pose frame = Pose::Identity();
  for (std::size_t i = 0; i < arm.chain.joints.size(); ++i) {
    advance(frame, arm.chain.joints[i], arm.drive[i].value(row));
    frames_[i] = frame;
  }
}

Anatomy::Anatomy(const Arm& arm) {
  const Lines lines(arm);
  const int count = lines.count();
  // Joints before the arm, such as a torso's or a mobile base's, only carry it.
  if (const int base = std::max(count - 6, 0); is_articulated(lines, base)) {
    describe_articulated(lines, base, *this);
  } else if (is_humanlike(lines, count - kSeven)) {
    describe_humanlike(lines, count - kSeven, *this);
  } else if (is_articulated(lines, count - 5)) {
    describe_articulated(lines, count - 5, *this);
    deviation = kFar;
  } else {
    describe_parts(lines, *this);
  }
}

double Anatomy::Shoulder::measure(const Frames& frames) const {
  return (wrist.at(frames) - base.at(frames)).dot(front.at(frames)) / reach;
}

double Anatomy::Elbow::measure(const Frames& frames) const {
  const Vector3d centre = elbow.at(frames);
  return (centre - shoulder.at(frames)).cross(wrist.at(frames) - centre).dot(hinge.at(frames)) /
         area;
}

double Anatomy::Wrist::measure(const Frames& frames) const {
  return axes[0].at(frames).cross(axes[2].at(frames)).dot(axes[1].at(frames));
}

}  // namespace eaik_ros::core
