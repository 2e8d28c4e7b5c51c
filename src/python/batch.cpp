#include "batch.hpp"

#ifdef __linux__
#include <sched.h>
#endif

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>
#include <system_error>
#include <thread>

namespace eaik_ros::python {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::size_t kMostThreads = 1024;
constexpr auto kSignalInterval = std::chrono::milliseconds(50);

std::size_t processors() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1u, std::thread::hardware_concurrency());
}

std::size_t read_threads(py::handle threads) {
  if (threads.is_none()) return processors();
  const py::ssize_t count =
      PyIndex_Check(threads.ptr()) ? PyNumber_AsSsize_t(threads.ptr(), nullptr) : 0;
  if (count < 1) {
    PyErr_Clear();
    throw py::value_error("threads must be None or a whole number above zero, not " +
                          std::string(py::repr(threads)));
  }
  return std::min<std::size_t>(count, kMostThreads);
}

/// How many poses to solve between two looks at the clock: many only where each is quick.
std::size_t step_size(const Solver& solver) {
  constexpr std::size_t kQuickPoses = 512, kSlowPoses = 16;
  if (solver.method() == Method::kRedundant || solver.method() == Method::kNumerical) return 1;
  const auto& relaxation = solver.options().relaxation;
  const auto& tolerance = solver.options().tolerance;
  const bool exact = !relaxation.spin_axis && relaxation.position_box.isZero(0) &&
                     tolerance.position == 0 && tolerance.orientation == 0;
  return exact && solver.method() == Method::kClosedForm ? kQuickPoses : kSlowPoses;
}

using SolveRange = std::function<void(std::size_t first, std::size_t count)>;

/// Hands out the poses in chunks, which are solved in short steps so that a job can stop soon.
class Job {
 public:
  Job(const SolveRange& solve_range, std::size_t count, std::size_t step, std::size_t threads)
      : solve_range_(solve_range),
        count_(count),
        step_(step),
        // Two threads on one huge page would wait for each other while it is cleared.
        chunk_(step * std::clamp<std::size_t>(count / (8 * threads * step), 1, 32)) {}

  std::size_t chunks() const { return (count_ + chunk_ - 1) / chunk_; }
  void interrupt() { interrupted_ = true; }
  bool interrupted() const { return interrupted_; }

  /// Takes chunks until none is left.
  template <class AfterStep>
  void work(const AfterStep& after_step) {
    for (std::size_t first; !interrupted_ && (first = next_.fetch_add(chunk_)) < count_;) {
      const std::size_t end = std::min(first + chunk_, count_);
      for (; first < end && !interrupted_; first += step_) {
        if (!solve(first, std::min(step_, end - first))) return;
        after_step();
      }
    }
  }

  /// Throws the error of the first pose at fault.
  void check() const {
    if (error_) std::rethrow_exception(error_);
  }

 private:
  /// After an error the chunks under way go on, since one may hold an earlier error.
  bool solve(std::size_t first, std::size_t count) {
    try {
      solve_range_(first, count);
      return true;
    } catch (...) {
      next_ = count_;
      const std::lock_guard lock(mutex_);
      if (!error_ || first < error_at_) error_ = std::current_exception(), error_at_ = first;
      return false;
    }
  }

  const SolveRange& solve_range_;
  std::size_t count_, step_, chunk_, error_at_ = 0;
  std::atomic<std::size_t> next_{0};
  std::atomic<bool> interrupted_{false};
  std::mutex mutex_;
  std::exception_ptr error_;
};

void share_out(Job& job, std::size_t threads) {
  const py::gil_scoped_release released;
  std::vector<std::future<void>> helpers;
  helpers.reserve(threads);
  try {
    while (helpers.size() + 1 < std::min(threads, job.chunks())) {
      helpers.push_back(std::async(std::launch::async, [&job] { job.work([] {}); }));
    }
  } catch (const std::system_error&) {
    // The threads that did start share the work.
  }
  auto checked = Clock::now();
  const auto check_signals = [&] {
    if (job.interrupted() || Clock::now() - checked < kSignalInterval) return;
    const py::gil_scoped_acquire acquired;
    if (PyErr_CheckSignals() != 0) job.interrupt();
    checked = Clock::now();
  };
  job.work(check_signals);
  for (const std::future<void>& helper : helpers) {
    while (helper.wait_for(kSignalInterval) != std::future_status::ready) check_signals();
  }
}

void run(const Solver& solver, std::size_t count, std::size_t threads,
         const SolveRange& solve_range) {
  Job job(solve_range, count, step_size(solver), threads);
  share_out(job, threads);
  if (job.interrupted()) throw py::error_already_set();
  job.check();
}

}  // namespace

py::tuple solve_batch(const Solver& solver, py::handle poses, bool limits, py::handle threads) {
  const Numbers given = read_poses(poses);
  const std::size_t thread_count = read_threads(threads), count = given.size() / 16;
  const std::size_t most = solver.most_solutions(), stride = most * solver.dof();
  py::array q = new_array({extent(count), extent(most), extent(solver.dof())});
  auto counts = new_vector<int>(extent(count));
  double* const rows = static_cast<double*>(q.mutable_data());
  int* const found = counts.mutable_data();
  run(solver, count, thread_count, [&](std::size_t first, std::size_t size) {
    solver.solve_batch(given.data() + 16 * first, size, limits, rows + stride * first,
                       found + first, first, given.precision());
  });
  return py::make_tuple(q, counts);
}

py::array nearest_batch(const Solver& solver, py::handle poses, py::handle seeds, bool limits,
                        py::handle threads) {
  const Numbers given = read_poses(poses), starts(seeds, "seeds");
  const std::size_t thread_count = read_threads(threads), count = given.size() / 16;
  const std::size_t dof = solver.dof(), stride = starts.has_shape({extent(dof)}) ? 0 : dof;
  if (stride != 0) {
    const std::string width = std::to_string(dof);
    const std::string wanted = "(" + width + ",) or (" + std::to_string(count) + ", " + width + ")";
    starts.require_shape({extent(count), extent(dof)}, wanted.c_str());
  }
  py::array q = new_array({extent(count), extent(dof)});
  double* const rows = static_cast<double*>(q.mutable_data());
  run(solver, count, thread_count, [&](std::size_t first, std::size_t size) {
    solver.nearest_batch(given.data() + 16 * first, size, starts.data() + stride * first, stride,
                         limits, rows + dof * first, first, given.precision());
  });
  return q;
}

}  // namespace eaik_ros::python
