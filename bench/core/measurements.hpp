// What bench_core can measure. Each prints lines for bench/sections/core.py, with times in seconds.
#pragma once

#include <chrono>
#include <random>
#include <vector>

#include "eaik_ros/solver.hpp"

namespace eaik_ros::bench {

/// Reads the upper three rows of each pose. For `nearest` and `solve`: the median, the 99.9th
/// percentile, the shares solved and sent to the last resort, and the worst error.
void print_latency(const Solver& solver, std::size_t queries);
/// How often `solve_batch` executes the instruction at each address.
void print_trace(const Solver& solver, std::size_t poses);
/// The least time of a pose in the same batch, and of each kind of vector instruction.
void print_rates(const Solver& solver, std::size_t poses);

template <class Job>
double seconds_of(const Job& job) {
  const auto start = std::chrono::steady_clock::now();
  job();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

inline std::vector<double> random_posture(const Solver& solver, std::mt19937_64& random) {
  std::vector<double> q;
  for (const Joint& joint : solver.chain().joints) {
    q.push_back(std::uniform_real_distribution(joint.lower, joint.upper)(random));
  }
  return q;
}

}  // namespace eaik_ros::bench
