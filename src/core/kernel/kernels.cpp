// The table of one instruction set's kernels. Compiled once for each, with EAIK_ISA set.
#include "kernel/classes/decompositions.hpp"
#include "kernel/elimination/real_roots.hpp"
#include "kernel/newton/chords.hpp"
#include "kernel/newton/descend.hpp"
#include "kernel/simd/placement.hpp"

#define EAIK_QUOTE(word) #word
#define EAIK_NAME(macro) EAIK_QUOTE(macro)

namespace eaik_ros::core::EAIK_ISA {
namespace {

Rigid past_mount(const Mount& mount, const Rigid& pose) {
  const auto [origin, x, z] = frame_past<double>(mount, pose);
  const Vec<double> y = cross(z, x);
  return {{{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}}, {origin.x, origin.y, origin.z}};
}

}  // namespace

extern const Kernels kKernels;
const Kernels kKernels = {EAIK_NAME(EAIK_ISA),
                          kDecompositions,
                          sizeof(kDecompositions) / sizeof(kDecompositions[0]),
                          past_mount,
                          polish,
                          approach,
                          descend,
                          place,
                          chords,
                          overlap,
                          write_rows,
                          eliminate,
                          real_roots,
                          back_substitute};

}  // namespace eaik_ros::core::EAIK_ISA
