#include <hbmg/multigrid/level.h>
#include <hbmg/multigrid/make_smoother.h>
#include <hbmg/smoothers/exact.h>
#include <hbmg/smoothers/gauss_seidel.h>
#include <hbmg/sparse/inspection.h>
#include <hbmg/sparse/operations.h>

#include <deal.II/base/exceptions.h>

namespace hbmg
{
template <typename Number>
Level<Number>::Level(const Matrix &matrix, Buffer<int> order, const Remainders remainders)
  : layout(matrix, std::move(order)), remainders(remainders)
{
}

template <typename Number>
void Level<Number>::reserve_spare_slots(const int count)
{
  const std::size_t size =
    first_spare_slot() + SlicedRows<Number>::padded(count) + SlicedRows<Number>::window;
  for (Buffer<Number> *vector : {&x, &b, &r})
    vector->resize(std::max(size, vector->size()), 0);
}

template <typename Number>
void Level<Number>::load(const Matrix &matrix, const Coarsening *const step,
                         const std::vector<Position> &positions,
                         const MultigridParameters &parameters, const bool relaxes)
{
  AssertDimension(matrix.n_local_columns(), layout.size());
  const auto load_smoother = [&](const Matrix &block, const ScaledMatrix<Number> &scaled_block)
  {
    const SmootherInput<Number> input{block, layout, scaled_block, positions};
    if (!smoother || !smoother->refresh(input))
      smoother =
        relaxes ? make_gauss_seidel(input, /*symmetric=*/true, thresholds::least_relaxed_coupling)
                : make_smoother(input, parameters);
  };

  scaled = {};
  scaled = ScaledMatrix<Number>(matrix, layout, remainders);
  if (parameters.smoothed_vertices != SmoothedVertices::new_only)
    return load_smoother(matrix, scaled);

  AssertDimension(step->coarse_index.size(), layout.n_owned());
  std::vector<char> is_new(matrix.n_rows());
  unsmoothed_slots.clear();
  for (int i = 0; i < matrix.n_rows(); ++i)
  {
    is_new[i] = static_cast<char>(step->coarse_index[i] == Coarsening::new_vertex);
    if (is_new[i] == 0)
      unsmoothed_slots.push_back(layout.slot[i]);
  }
  const Matrix block = diagonal_block(matrix, is_new);
  load_smoother(block, ScaledMatrix<Number>(block, layout));
}

template <typename Number>
void Level<Number>::load_coarsest(const Matrix &matrix, const double finest_size)
{
  load_unsmoothed(matrix);
  smoother = make_exact_smoother<Number>(matrix, layout, scaled.diagonal, finest_size);
}

template <typename Number>
void Level<Number>::load_unsmoothed(const Matrix &matrix)
{
  // Nothing divides by the diagonal here, which may be zero, so scale by what is there.
  const Buffer<double> sizes = matrix.with_ghosts(largest_entries(matrix));
  scaled.diagonal.resize(layout.size());
  for (int i = 0; i < layout.size(); ++i)
    scaled.diagonal[layout.slot[i]] = sizes[i] > 0. ? sizes[i] : 1.;
}

template <typename Number>
void Level<Number>::apply_smoother(Number *result, const Number *input, const bool transposed) const
{
  Assert(smoother != nullptr, dealii::ExcMessage("The cycle only passes through this level."));
  if (transposed)
    smoother->apply_transpose(result, input);
  else
    smoother->apply(result, input);
  for (const int slot : unsmoothed_slots)
    result[slot] = 0;
}

template <typename Number>
void Level<Number>::smooth_from_zero(const bool transposed)
{
  apply_smoother(x.data(), b.data(), transposed);
}

template <typename Number>
void Level<Number>::smooth(const bool transposed)
{
  compute_residual(transposed);
  apply_smoother(r.data(), r.data(), transposed);
  for (int i = 0, n = layout.size(); i < n; ++i)
    x[i] += r[i];
}

template <typename Number>
void Level<Number>::compute_residual(const bool transposed)
{
  if (!transposed)
  {
    layout.halo.update_ghosts(x.data());
    scaled.off_diagonal.residual(r.data(), b.data(), x.data());
    return;
  }
  for (int i = 0; i < layout.size(); ++i)
    r[i] = layout.owns(i) ? b[i] - x[i] : 0;
  scaled.off_diagonal.transpose_multiply_add(r.data(), x.data(), -1);
  layout.halo.add_to_owners(r.data());
}

template <typename Number>
std::size_t Level<Number>::memory_bytes() const
{
  return bytes_in(layout.slot, layout.vertex, x, b, r, scaled.diagonal, unsmoothed_slots) +
         scaled.off_diagonal.memory_bytes() + (smoother ? smoother->memory_bytes() : 0);
}

template class Level<float>;
template class Level<double>;
} // namespace hbmg
