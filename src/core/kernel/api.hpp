// What the vector kernels exchange with the rest of the core.
//
// The kernels are compiled once for each instruction set. An inline function that they shared with
// other code could be linked in its AVX-512 form, so this header holds plain data only.
#pragma once

#include "model/linkage.hpp"
#include "model/tolerances.hpp"

namespace eaik_ros::core {

inline constexpr int kLanes = 8;
inline constexpr unsigned kAllLanes = 0xff;

/// A chain arranged for a method that takes exactly six joints.
struct SixJoints {
  Step steps[6];
  Mount mount;
  double model_error;    ///< Bounds the error from taking it for the ideal arm of its class.
  double noise;          ///< The same without room for the pose tolerance.
  double largest_error;  ///< A branch whose angles may be further off is near a singularity.
  double verified;       ///< As in Linkage; zero if the steps are not the chain as given.
};

struct Goal {
  Rigid target;  ///< Past the mount.
  bool position_only;
};

/// Where a query's variables may lie, and where it wants them.
struct JointBounds {
  const double *lower, *upper, *seed, *weight;
  /// A periodic variable's best turn is that nearest `centre`, and is inside if within `radius`.
  const double *centre, *radius;
  const bool* periodic;
  int variables;
};

/// Eight joint vectors, one in each lane. The masks have a bit for each lane.
struct alignas(64) Postures {
  double q[kMaxVariables][kLanes];
  double error_bound[kLanes];    ///< Bounds the error of the angles.
  double virtual_angle[kLanes];  ///< The furthest that a virtual joint is from zero.
  double shortfall[kLanes];  ///< Zero if the branch exists, else about its imaginary part squared.
  double squared_error[kLanes];
  double excess[kLanes];  ///< The most that a joint passes a limit by; negative inside.
  double distance[kLanes], squared_distance[kLanes];
  unsigned exists, reached;
  unsigned unconverged;    ///< Ran out of steps in a descent.
  unsigned near_singular;  ///< So near a singularity that branches may be missing or merged.
};

inline constexpr int kSeven = 7;

/// The best point of a chord across a self-motion, in each lane.
struct alignas(64) Chords {
  double q[kSeven][kLanes];
  double score[kLanes];  ///< Lower is better.
  double bound[kLanes];  ///< The curve itself comes no nearer the seed.
  double least_sure;     ///< Some point of the curve is this near the seed, and inside the bounds.
  unsigned may_be_inside;  ///< The curve may be inside the bounds.
  unsigned rough;          ///< The chord is a poor guide to it.
  unsigned at_start, at_end;
};

/// Where variables go in the caller's joint vector, and what its other entries are.
struct RowLayout {
  const int* column;
  const double* held;
  int variables, dof;
};

/// Six turning joints a to f, each followed by its link, that multiply to the identity.
struct Loop {
  Rigid link[6];
  const Step* step[6];
};

/// Six equations in the half-angle tangents of joints d and e, with coefficients linear in
/// (1, cos c, sin c). Indexed [term in c][power of d][power of e][equation].
struct alignas(64) Pencil {
  double coefficient[3][3][3][kLanes];
};

inline constexpr int kMaxRoots = 16;

struct Roots {
  double angle[kMaxRoots];
  int count;
  int effort;      ///< About how many tenths of the least work it took to tell the roots apart.
  bool certain;    ///< These are all the real roots, and each is simple.
  bool clustered;  ///< Some roots, real or not, lie within about 0.005 of each other.
};

/// Which way each lane goes at the three forks of a decomposition, to cover every branch.
inline constexpr double kSigns[3][kLanes] = {
    {1, 1, 1, 1, -1, -1, -1, -1}, {1, 1, -1, -1, 1, 1, -1, -1}, {1, -1, 1, -1, 1, -1, 1, -1}};

/// What each lane of a singular pose is to do. See Singular in subproblems/quadratic.hpp.
struct Forks {
  double sign[3][kLanes], share[kLanes];
  bool split_folds;
};

/// What they met, with a bit for each lane. Likewise.
struct Degeneracies {
  unsigned folded, free, coaxial, unresolved;
};

class Fit;

/// Solves eight row-major poses for joints that verify, with a zero seed, into eight rows of six
/// each. Returns the poses whose rows must be found again, one by one.
using SolveEight = unsigned(const SixJoints&, const JointBounds&, const double* poses, double* q,
                            int* counts);

struct Decomposition {
  const char* name;
  const char* steps;
  int slides;    ///< How many joints slide; they come first.
  bool quartic;  ///< Slower, and ill-conditioned where the arm is near a simpler class.
  void (*require)(Fit&);
  void (*solve)(const SixJoints&, const Rigid& pose, Postures&);
  Degeneracies (*solve_singular)(const SixJoints&, const Rigid& pose, const Forks&, Postures&);
  SolveEight* solve_eight;  ///< May be null.
};

struct Kernels {
  const char* name;
  const Decomposition* decompositions;  ///< Best first.
  int decomposition_count;

  Rigid (*past_mount)(const Mount&, const Rigid& pose);
  /// Damped Newton steps on the lanes that exist. Sets `reached` and `squared_error`.
  void (*polish)(const Linkage&, const Goal&, int iterations, Postures&);
  /// The same inside the bounds, until one lane has all but `reached` the goal or none gains.
  void (*approach)(const Linkage&, const Goal&, const JointBounds&, Postures&);
  /// Moves each lane of a seven-joint arm along its self-motion to where it is nearest the seed.
  /// `reached` marks those that arrive; `unconverged` those that ran out of steps.
  void (*descend)(const Linkage&, const Goal&, const JointBounds&, double prune_above, Postures&);
  /// Picks the turns nearest the seed. Returns the lanes that are inside the bounds, but for those
  /// within their `error_bound` of a limit, which it sets in `near_limit`.
  unsigned (*place)(const JointBounds&, Postures&, unsigned& near_limit);
  /// Rates the chords between two slices of a seven-joint arm.
  void (*chords)(const JointBounds&, const Postures& first, const Postures& second, Chords&);
  /// Whether two lanes that exist, one of each block, hold the same posture.
  bool (*overlap)(const JointBounds&, const Postures&, const Postures&);
  /// Writes the `reached` lanes as rows, nearest first, and returns how many it wrote.
  int (*write_rows)(const Postures*, int blocks, const RowLayout&, int most, double* rows);

  void (*eliminate)(const Loop&, Pencil&);
  /// Unless it is to `persist`, it gives up on roots that lie very near together.
  void (*real_roots)(const Pencil&, bool persist, Roots&);
  /// Completes up to eight angles of joint c to joint vectors.
  void (*back_substitute)(const Loop&, const Pencil&, const double* angles, int count, Postures&);
};

/// Those of the best instruction set that the processor has, or of the one that EAIK_SIMD names.
const Kernels& kernels();

}  // namespace eaik_ros::core
