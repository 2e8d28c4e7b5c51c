// Compiled once for each instruction set, with the options of its kernels.
#include "probe.hpp"

#include "kernel/subproblems/quartic.hpp"

namespace eaik_ros::test {
namespace {

namespace isa = core::EAIK_ISA;
using isa::Lanes;

void get(const double* from, double& to) { to = *from; }
void get(const double* from, Lanes& to) { to = isa::load(from); }
void put(double from, double* to) { *to = from; }
void put(const Lanes& from, double* to) { isa::store(from, to); }

/// Returns the cases, from `first` on, whose solution exists.
template <class T>
unsigned run(Kernel kernel, Cases& cases, int first) {
  T in[14];
  for (int i = 0; i < 14; ++i) get(cases.input[i] + first, in[i]);
  core::Step steps[3] = {};
  for (int i = 0; i < 3; ++i) {
    steps[i].cos_twist = cases.link[i].cos_twist;
    steps[i].sin_twist = cases.link[i].sin_twist;
    for (int j = 0; j < 3; ++j) steps[i].shift[j] = cases.link[i].shift[j];
  }
  const isa::Vec<T> a{in[0], in[1], in[2]}, b{in[3], in[4], in[5]};
  const isa::Wave<T> left[2] = {{in[0], in[1], in[2]}, {in[3], in[4], in[5]}};
  const isa::Wave<T> right[2] = {{in[6], in[7], in[8]}, {in[9], in[10], in[11]}};

  isa::Branch<T> branch{1e-12};
  isa::AnglePair<T> out{{1.0, 0.0}, {1.0, 0.0}};
  switch (kernel) {
    case Kernel::kCosSin:
      out.first = isa::cos_sin(in[0]);
      break;
    case Kernel::kRadians:
      put(isa::radians(isa::Angle<T>{in[0], in[1]}), cases.radians + first);
      break;
    case Kernel::kSubproblem1:
      out.first = isa::subproblem1(a, b, branch);
      break;
    case Kernel::kSubproblem2:
      out = isa::subproblem2(steps[0], a, b, in[6], branch);
      break;
    case Kernel::kSubproblem3:
      out.first = isa::subproblem3(a, b, in[6], in[7], branch);
      break;
    case Kernel::kSubproblem4:
      out.first = isa::subproblem4(a, b, in[6], in[7], branch);
      break;
    case Kernel::kSubproblem5:
      out = isa::subproblem5(steps, a, in[3], in[4], branch);
      break;
    case Kernel::kSubproblem6:
      out = isa::subproblem6(left, right, in[12], in[13], branch);
      break;
  }
  put(out.first.cos, cases.cos[0] + first);
  put(out.first.sin, cases.sin[0] + first);
  put(out.second.cos, cases.cos[1] + first);
  put(out.second.sin, cases.sin[1] + first);
  return branch.exists;
}

}  // namespace

#define EAIK_JOIN(a, b) a##b
#define EAIK_PROBE(name) EAIK_JOIN(probe_, name)

void EAIK_PROBE(EAIK_ISA)(Kernel kernel, bool in_lanes, Cases& cases) {
  static_assert(kCases == core::kLanes);
  const unsigned lanes = in_lanes ? run<Lanes>(kernel, cases, 0) : 0;
  for (int i = 0; i < kCases; ++i) {
    cases.exists[i] = (in_lanes ? lanes >> i : run<double>(kernel, cases, i)) & 1;
  }
}

}  // namespace eaik_ros::test
