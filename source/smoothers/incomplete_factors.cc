#include <hbmg/smoothers/incomplete_factors.h>

#include <deal.II/base/exceptions.h>

namespace hbmg
{
template <typename Number>
void IncompleteFactors<Number>::make_room(const int row, const int count)
{
  // A window of several times the rows needed is moved rarely, and still stays in the cache.
  const int n_rows = this->layout.interface_end;
  const int window = static_cast<int>(std::min(4. * rows_needed + 1000., 1. * n_rows));
  if (row < this->layout.n_interior && row - oldest_row >= window)
  {
    oldest_row = row - rows_needed;
    const int forgotten = pivot_starts[oldest_row];
    std::copy(pivot_entries.begin() + forgotten, pivot_entries.begin() + pivot_starts[row],
              pivot_entries.begin());
    for (int i = oldest_row; i <= row; ++i)
      pivot_starts[i] -= forgotten;
  }
  const int n_stored = row + 1 - oldest_row;
  grow_towards_end(
    pivot_entries, pivot_starts[row], std::size_t(pivot_starts[row]) + count, n_stored,
    row < this->layout.n_interior ? std::max(window, n_stored) : n_rows - oldest_row);
}

template <typename Number>
void IncompleteFactors<Number>::receive_ghost_rows(const Matrix &matrix)
{
  const SweepLayout &layout = this->layout;
  ColumnNumbering numbering(matrix.column_partition(), matrix.ghosts());
  const auto slot_of = [&](const GlobalIndex column)
  {
    const int local = numbering.local(column);
    return local < layout.size() ? layout.slot[local] : layout.size();
  };

  std::vector<std::vector<ColumnValue<Number>>> rows(layout.interface_begin - layout.n_interior);
  for (const Halo::Link &link : layout.from_earlier.imports())
    for (const MatrixEntry &entry : matrix.communicator().receive<MatrixEntry>(link.rank))
    {
      const int row = slot_of(entry.row);
      Assert(row >= layout.n_interior && row < layout.interface_begin,
             dealii::ExcMessage("Only the rows of earlier ghosts are sent."));
      const auto value = static_cast<Number>(entry.value);
      if (entry.column == entry.row)
        this->inverse_pivots[row] = value;
      else
        rows[row - layout.n_interior].push_back({slot_of(entry.column), value});
    }

  for (int i = layout.n_interior; i < layout.interface_begin; ++i)
  {
    const auto &row = rows[i - layout.n_interior];
    std::copy(row.begin(), row.end(), new_pivot_row(i, row.size()));
  }
}

template <typename Number>
void IncompleteFactors<Number>::send_interface_rows(const Matrix &matrix)
{
  const auto global = [&](const int s) { return matrix.global_column(this->layout.vertex[s]); };
  Mail<MatrixEntry> outgoing;
  for (const Halo::Link &link : this->layout.to_later.exports())
  {
    std::vector<MatrixEntry> &letter = outgoing[link.rank];
    for (const int i : link.indices)
    {
      letter.push_back({global(i), global(i), this->inverse_pivots[i]});
      for_each_in_pivot_row(i,
                            [&](const int j, const Number value) {
                              letter.push_back({global(i), global(j), value});
                            });
    }
  }
  matrix.communicator().send(outgoing);
}

template class IncompleteFactors<float>;
template class IncompleteFactors<double>;
} // namespace hbmg
