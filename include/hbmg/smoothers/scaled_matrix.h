#pragma once

#include <hbmg/smoothers/sweep_layout.h>
#include <hbmg/sparse/sliced_rows.h>

namespace hbmg
{
/// A square matrix as D (I + M), in slots. Dividing each row by its diagonal gives residuals the
/// units of the solution, which makes single precision safe whatever the units of the problem.
template <typename Number>
struct ScaledMatrix
{
  ScaledMatrix() = default;
  /// Collective. Throws UnsuitableMatrix if a diagonal entry is zero.
  ScaledMatrix(const Matrix &matrix, const SweepLayout &layout,
               Remainders remainders = Remainders::discard);

  /// D, ghosts included.
  Buffer<double> diagonal;
  /// M; the rows of ghosts are empty.
  SlicedRows<Number> off_diagonal;
  /// How many slots at most a stored entry lies left of the diagonal.
  int reach = 0;
};
} // namespace hbmg
