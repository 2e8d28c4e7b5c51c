// The kernels that put one pose in each lane. Compiled once for each instruction set.
//
// Their Lanes are one register wide, so their inline code needs a namespace of its own again.
#undef EAIK_ISA
#define EAIK_ISA one_register::EAIK_SET
#define EAIK_ONE_REGISTER

#include "kernel/classes/eight_poses.hpp"
#include "kernel/classes/middle_three_parallel.hpp"
#include "kernel/classes/spherical_wrist.hpp"

namespace eaik_ros::core::EAIK_SET {

// Only the two commonest classes have one, since each takes long to compile.

unsigned solve_eight_spherical_wrists(const SixJoints& joints, const JointBounds& bounds,
                                      const double* poses, double* q, int* counts) {
  using namespace EAIK_ISA;
  return solve_eight_poses<SphericalWrist<SecondAndThirdParallel>>(joints, bounds, poses, q,
                                                                   counts);
}

unsigned solve_eight_three_parallel(const SixJoints& joints, const JointBounds& bounds,
                                    const double* poses, double* q, int* counts) {
  using namespace EAIK_ISA;
  return solve_eight_poses<MiddleThreeParallelLastTwoMeet>(joints, bounds, poses, q, counts);
}

}  // namespace eaik_ros::core::EAIK_SET
