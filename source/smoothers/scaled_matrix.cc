#include <hbmg/smoothers/scaled_matrix.h>

#include <algorithm>
#include <cmath>

namespace hbmg
{
template <typename Number>
ScaledMatrix<Number>::ScaledMatrix(const Matrix &matrix, const SweepLayout &layout,
                                   const Remainders remainders)
  : diagonal(layout.size()), off_diagonal(layout.size(), remainders)
{
  const RowsView rows = matrix.rows();
  const int *const slot = layout.slot.data();
  bool is_divisible = true;
  for (int s = 0; s < layout.size(); ++s)
  {
    const int i = layout.vertex[s];
    const int begin = i < rows.n_rows ? rows.starts[i] : 0;
    const int end = i < rows.n_rows ? rows.starts[i + 1] : 0;
    const int at =
      static_cast<int>(std::find(rows.columns + begin, rows.columns + end, i) - rows.columns);
    diagonal[s] = at < end ? rows.values[at] : 0.;
    const double scale = 1. / diagonal[s];
    is_divisible = is_divisible && (i >= rows.n_rows || std::isfinite(scale));
    int first = s;
    off_diagonal.append_row(end - begin,
                            [&](const auto &add)
                            {
                              for (int k = begin; k < end; ++k)
                              {
                                const int column = slot[rows.columns[k]];
                                first = std::min(first, column);
                                add(column, k != at ? scale * rows.values[k] : 0.);
                              }
                            });
    reach = std::max(reach, s - first);
  }
  off_diagonal.finish();

  matrix.communicator().refuse_if(
    is_divisible ? ""
                 : "The level with " + std::to_string(matrix.row_partition().size()) +
                     " rows has a zero on its diagonal, which HBMG divides by.");
  layout.halo.update_ghosts(diagonal.data());
}

template struct ScaledMatrix<float>;
template struct ScaledMatrix<double>;
} // namespace hbmg
