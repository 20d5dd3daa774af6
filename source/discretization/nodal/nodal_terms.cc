#include <hbmg/discretization/nodal/nodal_terms.h>

#include <numeric>

namespace hbmg
{
NodalVector NodalTerms::summed(const Loads &loads) const
{
  NodalVector sums(partitioner);
  std::copy(loads.begin(), loads.end(), sums.begin());
  sums.compress(dealii::VectorOperation::add);
  sums.update_ghost_values();
  return sums;
}

NodalTerms::Loads NodalTerms::row_sums(const Matrix &matrix) const
{
  Loads sums(pattern.n_rows());
  for (unsigned int i = 0; i < sums.size(); ++i)
    sums[i] = std::accumulate(matrix.begin() + pattern.starts[i],
                              matrix.begin() + pattern.starts[i + 1], 0.);
  return sums;
}

NodalTerms::Loads NodalTerms::column_sums(const Matrix &matrix) const
{
  Loads sums(pattern.n_rows());
  for (std::size_t k = 0; k < matrix.size(); ++k)
    sums[pattern.columns[k]] += matrix[k];
  return sums;
}

DataBounds NodalTerms::range_of(const NodalVector &u, const std::initializer_list<Role> among) const
{
  unsigned int mask = 0;
  for (const Role role : among)
    mask |= 1U << static_cast<unsigned int>(role);
  DataBounds range;
  for (unsigned int i = 0, n = u.locally_owned_size(); i < n; ++i)
    if ((mask >> static_cast<unsigned int>(roles[i]) & 1U) != 0)
      range.add(u.local_element(i));
  return range.over_ranks(u.get_mpi_communicator());
}

void NodalTerms::residual(const NodalVector &u, const Stage *const stage, const Role role,
                          NodalVector &result) const
{
  result.zero_out_ghost_values();
  const double *const values = u.begin(), *const origin =
                                            stage != nullptr ? stage->origin.begin() : nullptr;
  for (unsigned int i = 0; i < pattern.n_rows(); ++i)
  {
    double sum = 0., stored = 0.;
    const unsigned int end = roles[i] == role ? pattern.starts[i + 1] : 0;
    for (unsigned int k = pattern.starts[i]; k < end; ++k)
    {
      const int j = pattern.columns[k];
      sum += steady[k] * values[j];
      if (origin != nullptr)
        stored += mass[k] * (values[j] - origin[j]);
    }
    result.local_element(i) =
      end == 0 ? 0. : sum - load[i] + (stage != nullptr ? stage->factor * stored : 0.);
  }
  result.compress(dealii::VectorOperation::add);
}
} // namespace hbmg
