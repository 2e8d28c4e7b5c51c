// The classes that have a closed form, best first.
#pragma once

#include "kernel/classes/branches.hpp"
#include "kernel/classes/first_three_parallel.hpp"
#include "kernel/classes/gantry.hpp"
#include "kernel/classes/middle_three_parallel.hpp"
#include "kernel/classes/scara.hpp"
#include "kernel/classes/spherical_wrist.hpp"

namespace eaik_ros::core::EAIK_ISA {

// In batch_kernels.cpp.
SolveEight solve_eight_spherical_wrists, solve_eight_three_parallel;

template <class Class>
constexpr Decomposition entry(SolveEight* solve_eight = nullptr) {
  return {Class::kName,    Class::kSteps,          Class::kSlides,         Class::kQuartic,
          &Class::require, &solve_branches<Class>, &solve_singular<Class>, solve_eight};
}

inline constexpr Decomposition kDecompositions[] = {
    entry<SphericalWrist<SecondAndThirdParallel>>(solve_eight_spherical_wrists),
    entry<SphericalWrist<FirstAndSecondMeet>>(),
    entry<SphericalWrist<FirstAndSecondParallel>>(),
    entry<SphericalWrist<SecondAndThirdMeet>>(),
    entry<MiddleThreeParallelLastTwoMeet>(solve_eight_three_parallel),
    entry<FirstThreeParallelLastTwoMeet>(),
    entry<MiddleThreeParallelLastTwoParallel>(),
    entry<SphericalWrist<AnyFirstThree>>(),
    entry<MiddleThreeParallel>(),
    entry<Scara>(),
    entry<Gantry>(),
};

}  // namespace eaik_ros::core::EAIK_ISA
