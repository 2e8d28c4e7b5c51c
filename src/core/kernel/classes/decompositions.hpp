// The classes that have a closed form, best first.
#pragma once

#include "kernel/classes/eight_poses.hpp"
#include "kernel/classes/first_three_parallel.hpp"
#include "kernel/classes/gantry.hpp"
#include "kernel/classes/middle_three_parallel.hpp"
#include "kernel/classes/scara.hpp"
#include "kernel/classes/spherical_wrist.hpp"

namespace eaik_ros::core::EAIK_ISA {

template <class Class>
constexpr Decomposition entry() {
  return {Class::kName,
          Class::kSteps,
          Class::kSlides,
          Class::kQuartic,
          &Class::require,
          &solve_branches<Class>,
          eight_pose_kernel<Class>()};
}

inline constexpr Decomposition kDecompositions[] = {
    entry<SphericalWrist<SecondAndThirdParallel>>(),
    entry<SphericalWrist<FirstAndSecondMeet>>(),
    entry<SphericalWrist<FirstAndSecondParallel>>(),
    entry<SphericalWrist<SecondAndThirdMeet>>(),
    entry<MiddleThreeParallelLastTwoMeet>(),
    entry<FirstThreeParallelLastTwoMeet>(),
    entry<SphericalWrist<AnyFirstThree>>(),
    entry<MiddleThreeParallel>(),
    entry<Scara>(),
    entry<Gantry>(),
};

}  // namespace eaik_ros::core::EAIK_ISA
