#include "kernel/newton/factors.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>

namespace eaik_ros::core {
namespace {

/// Laplace's expansion in the linear and angular rows, which has no pivots to wait for.
double determinant(const Linearised& model) {
  using baseline::angular_part, baseline::linear_part;
  double linear[20], angular[20], sum = 0;
  int count = 0;
  EAIK_UNROLL for (int i = 0; i < 4; ++i) {
    EAIK_UNROLL for (int j = i + 1; j < 5; ++j) {
      EAIK_UNROLL for (int k = j + 1; k < 6; ++k, ++count) {
        const auto &a = model.column[i], &b = model.column[j], &c = model.column[k];
        linear[count] =
            ((i + j + k) % 2 ? 1 : -1) * dot(cross(linear_part(a), linear_part(b)), linear_part(c));
        // The other three come in reverse order.
        angular[19 - count] = dot(cross(angular_part(a), angular_part(b)), angular_part(c));
      }
    }
  }
  for (int n = 0; n < count; ++n) sum += linear[n] * angular[n];
  return sum;
}

using Pair = double __attribute__((vector_size(16)));
constexpr int kMostPairs = kMaxVariables / 2;
static_assert(kMaxVariables % 2 == 0);

EAIK_INLINE Pair sum_of_products(const Pair (&a)[6], const Pair (&b)[6]) {
  return (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3]) + (a[4] * b[4] + a[5] * b[5]);
}

EAIK_INLINE double dot_of_pairs(const Pair* a, const Pair* b, int pairs) {
  Pair sum = a[0] * b[0];
  for (int p = 1; p < pairs; ++p) sum += a[p] * b[p];
  return sum[0] + sum[1];
}

}  // namespace

bool surely_regular(const Linearised& model, double least) {
  // The five other singular values have the largest product when they are equal.
  double mean_square = 0;
  for (int j = 0; j < 6; ++j) mean_square += 0.2 * dot(model.column[j], model.column[j], 6);
  const double root = std::sqrt(mean_square), rounding = 1000 * kRounding * root;
  return std::abs(determinant(model)) > (least + rounding) * mean_square * mean_square * root;
}

template <class Count>
void Factors::factorise(const Linearised& model, const Count count, unsigned frozen) {
  // Two columns go side by side, so that their products need no sum across a register.
  const int pairs = (count + 1) / 2;
  Pair columns[kMostPairs][6], rows[6][kMostPairs], length2[kMostPairs], unused[kMostPairs];
  double rest[6];
  for (int p = 0; p < pairs; ++p) {
    const int first = 2 * p, second = std::min<int>(first + 1, count - 1);
    const int moves[2] = {!(frozen >> first & 1), second > first && !(frozen >> second & 1)};
    moving += moves[0] + moves[1];
    unused[p] = Pair{double(moves[0]), double(moves[1])};
    for (int r = 0; r < 6; ++r)
      columns[p][r] = Pair{model.column[first][r], model.column[second][r]};
    length2[p] = sum_of_products(columns[p], columns[p]);
  }
  std::copy_n(model.residual, 6, rest);

  for (; rank < std::min(moving, 6); ++rank) {
    Pair best{}, best_pair{};
    for (int p = 0; p < pairs; ++p) {
      const Pair own = length2[p] * unused[p];
      best_pair = own > best ? Pair{} + double(p) : best_pair;
      best = own > best ? own : best;
    }
    const int side = best[1] > best[0], pair = int(best_pair[side]);
    if (!(best[side] > 100 * kRounding * kRounding)) break;
    const double scale = 1 / std::sqrt(best[side]);
    Pair unit[6];
    for (int r = 0; r < 6; ++r) {
      normal[rank][r] = columns[pair][r][side] * scale;
      unit[r] = Pair{normal[rank][r], normal[rank][r]};
    }
    residual[rank] = deflate(rest, normal[rank], 6);

    Pair* row = rows[rank];
    for (int p = 0; p < pairs; ++p) {
      row[p] = sum_of_products(columns[p], unit) * unused[p];
      for (int r = 0; r < 6; ++r) columns[p][r] -= row[p] * unit[r];
      length2[p] = sum_of_products(columns[p], columns[p]);
    }
    unused[pair] *= Pair{double(side), double(1 - side)};
  }

  // Each finished row leaves all later ones at once, so that none waits for another.
  for (int k = 0; k < rank; ++k) {
    const double squared = dot_of_pairs(rows[k], rows[k], pairs), inverse = 1 / squared;
    lower[k][k] = std::sqrt(squared);
    const double scale = lower[k][k] * inverse;
    for (int later = k + 1; later < rank; ++later) {
      const double along = dot_of_pairs(rows[later], rows[k], pairs);
      for (int p = 0; p < pairs; ++p) rows[later][p] -= along * inverse * rows[k][p];
      lower[later][k] = along * scale;
    }
    for (int p = 0; p < pairs; ++p) {
      const Pair unit = rows[k][p] * scale;
      direction[k][2 * p] = unit[0], direction[k][2 * p + 1] = unit[1];
    }
  }
}

Factors::Factors(const Linearised& model, int variable_count, unsigned frozen)
    : variables(variable_count) {
  // The usual count is a constant, so that its loops are unrolled.
  variables == 6 ? factorise(model, std::integral_constant<int, 6>(), frozen)
                 : factorise(model, variables, frozen);
}

int Factors::rank_above(double least) const {
  int count = 0;
  for (int k = 0; k < rank; ++k) count += pivot(k) > least;
  return count;
}

double Factors::volume() const {
  double product = rank == 6;
  for (int k = 0; k < rank; ++k) product *= pivot(k);
  return product;
}

void Factors::solve(const double* motion, int count, double* rates) const {
  double along[6];
  std::fill_n(rates, variables, 0.0);
  for (int k = 0; k < count; ++k) {
    along[k] = (dot(normal[k], motion, 6) - dot(lower[k], along, k)) / pivot(k);
    for (int j = 0; j < variables; ++j) rates[j] += along[k] * direction[k][j];
  }
}

void Factors::keep_null_part(double least, double* motion) const {
  for (int k = 0; k < rank; ++k) {
    if (pivot(k) > least) deflate(motion, direction[k], variables);
  }
}

}  // namespace eaik_ros::core
