#pragma once

#include <mpi.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace hbmg
{
/// The values that the maximum principle confines a solution to, given the data added so far.
/// Empty, with `lower` above `upper`, if nothing fixes its level.
struct DataBounds
{
  double lower = HUGE_VAL;
  double upper = -HUGE_VAL;

  void add(const double value) { add({value, value}); }

  void add(const DataBounds &other)
  {
    lower = std::min(lower, other.lower);
    upper = std::max(upper, other.upper);
  }

  /// Those of all ranks together. Collective.
  DataBounds over_ranks(const MPI_Comm communicator) const
  {
    std::array<double, 2> largest = {-lower, upper};
    MPI_Allreduce(MPI_IN_PLACE, largest.data(), 2, MPI_DOUBLE, MPI_MAX, communicator);
    return {-largest[0], largest[1]};
  }

  /// A source with its reaction, or a Neumann or Robin value with its coefficient.
  void add_balance(const double supply, const double loss_rate)
  {
    if (loss_rate > 0.)
      add(supply / loss_rate);
    if (loss_rate < 0. || (loss_rate == 0. && supply < 0.))
      lower = -HUGE_VAL;
    if (loss_rate < 0. || (loss_rate == 0. && supply > 0.))
      upper = HUGE_VAL;
  }

  /// For growth, or a wind that concentrates or dilutes u, which preserve nothing but its sign.
  void keep_sign_only()
  {
    lower = lower >= 0. ? 0. : -HUGE_VAL;
    upper = upper <= 0. ? 0. : HUGE_VAL;
  }
};
} // namespace hbmg
