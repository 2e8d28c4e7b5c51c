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
  double column[kMaxVariables][6], rest[6];
  for (int j = 0; j < count; ++j) {
    const bool moves = !(frozen >> j & 1);
    moving += moves;
    for (int r = 0; r < 6; ++r) column[j][r] = moves ? model.column[j][r] : 0;
  }
  std::copy_n(model.residual, 6, rest);

  for (; rank < std::min(moving, 6); ++rank) {
    int longest = -1;
    double length2 = 100 * kRounding * kRounding;
    for (int j = 0; j < count; ++j) {
      const double own = dot(column[j], column[j], 6);
      if (own > length2) length2 = own, longest = j;
    }
    if (longest < 0) break;
    double* unit = normal[rank];
    const double scale = 1 / std::sqrt(length2);
    for (int r = 0; r < 6; ++r) unit[r] = column[longest][r] * scale;
    residual[rank] = deflate(rest, unit, 6);

    double* row = direction[rank];
    for (int j = 0; j < count; ++j) row[j] = deflate(column[j], unit, 6);
    std::fill_n(column[longest], 6, 0.0);
    for (int k = 0; k < rank; ++k) lower[rank][k] = deflate(row, direction[k], count);
    lower[rank][rank] = std::sqrt(dot(row, row, count));
    const double inverse = 1 / lower[rank][rank];
    for (int j = 0; j < count; ++j) row[j] *= inverse;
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
