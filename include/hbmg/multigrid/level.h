#pragma once

#include <hbmg/hierarchy/coarsening.h>
#include <hbmg/multigrid/parameters.h>
#include <hbmg/smoothers/smoother.h>

namespace hbmg
{
/// One level as the cycle sees it: the scaled matrix, its smoother and its vectors, all in slots.
/// Calls are collective.
template <typename Number>
class Level
{
public:
  Level(const Matrix &matrix, Buffer<int> order, Remainders remainders);
  Level(const Level &) = delete;
  Level &operator=(const Level &) = delete;

  /// Takes the values of a level that is smoothed; `step` leads to the next coarser one, which
  /// there must be if only new vertices are smoothed. `relaxes` is from relaxes_pointwise().
  void load(const Matrix &matrix, const Coarsening *step, const std::vector<Position> &positions,
            const MultigridParameters &parameters, bool relaxes);
  /// Takes the values of the level that is solved exactly. `finest_size` is the total_size() of the
  /// matrix that it is a product of.
  void load_coarsest(const Matrix &matrix, double finest_size);
  /// Takes the values of a level that the cycle only passes through.
  void load_unsmoothed(const Matrix &matrix);

  /// Where the vectors have room for the ghosts of a transfer.
  int first_spare_slot() const { return SlicedRows<Number>::padded(layout.size() + 1); }
  /// The first call makes the vectors.
  void reserve_spare_slots(int count);

  /// x = S b
  void smooth_from_zero(bool transposed);
  /// x += S (b - A x)
  void smooth(bool transposed);
  /// r = b - A x
  void compute_residual(bool transposed);

  /// What the matrix's rows have been divided by.
  const Buffer<double> &row_scales() const { return scaled.diagonal; }
  const SlicedRows<Number> &off_diagonal() const { return scaled.off_diagonal; }
  /// Null on an unsmoothed level.
  const Smoother<Number> *get_smoother() const { return smoother.get(); }
  std::size_t memory_bytes() const;

  const SweepLayout layout;
  Buffer<Number> x;
  Buffer<Number> b;
  Buffer<Number> r;

private:
  void apply_smoother(Number *result, const Number *input, bool transposed) const;

  const Remainders remainders;
  ScaledMatrix<Number> scaled;
  SmootherPointer<Number> smoother;
  std::vector<int> unsmoothed_slots;
};
} // namespace hbmg
