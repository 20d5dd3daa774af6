#pragma once

#include <hbmg/smoothers/triangular_factors.h>

#include <cmath>

namespace hbmg
{
/// Triangular factors from one incomplete elimination that spans all ranks.
///
/// Before it eliminates its interface, a rank receives the rows of U that belong to its earlier
/// ghosts. Their entries in columns that it does not know go to the spare slot layout.size(), from
/// which the elimination must drop them.
template <typename Number>
class IncompleteFactors : public TriangularFactors<Number>
{
protected:
  using TriangularFactors<Number>::TriangularFactors;

  /// eliminate(begin, end) takes the rows [begin, end) through append_lower() and conclude_row().
  /// With ScaledMatrix::reach, it forgets the rows of U that no later row can need.
  template <typename Eliminate>
  void factorize(const Matrix &matrix, const Eliminate &eliminate,
                 const int reach = std::numeric_limits<int>::max())
  {
    rows_needed = reach;
    oldest_row = 0;
    pivot_starts.resize(this->layout.interface_end + 1);
    pivot_starts[0] = 0;
    eliminate(0, this->layout.n_interior);
    receive_ghost_rows(matrix);
    eliminate(this->layout.interface_begin, this->layout.interface_end);
    send_interface_rows(matrix);
  }

  /// Unless this follows factorize(), the next one finds the old rows of U.
  void release_pivot_rows()
  {
    pivot_starts = Buffer<int>();
    pivot_entries = Buffer<ColumnValue<Number>>();
  }

  /// Returns its inverse.
  Number set_pivot(const int row, const Number pivot)
  {
    // A singular matrix leaves nothing but rounding errors in its last pivot.
    const Number noise = 100 * std::numeric_limits<Number>::epsilon();
    return this->inverse_pivots[row] = std::abs(pivot) < noise ? 1 : 1 / pivot;
  }

  /// Takes the pivot of a row and the entries to its right.
  void conclude_row(const int row, const Number pivot, const ColumnValue<Number> *entries,
                    const int count)
  {
    const Number inverse = set_pivot(row, pivot);
    ColumnValue<Number> *const stored = new_pivot_row(row, count);
    for (int k = 0; k < count; ++k)
      stored[k] = {entries[k].column, entries[k].value * inverse};
    this->append_upper(row, stored, count);
  }

  /// Calls visit(column, value) for a concluded or received row of U. It may change the value.
  template <typename Visit>
  void for_each_in_pivot_row(const int row, const Visit &visit)
  {
    ColumnValue<Number> *const end = pivot_entries.data() + pivot_starts[row + 1];
    for (auto *entry = pivot_entries.data() + pivot_starts[row]; entry != end; ++entry)
      visit(entry->column, entry->value);
  }

private:
  ColumnValue<Number> *new_pivot_row(const int row, const int count)
  {
    if (std::size_t(pivot_starts[row]) + count > pivot_entries.size())
      make_room(row, count);
    pivot_starts[row + 1] = pivot_starts[row] + count;
    return pivot_entries.data() + pivot_starts[row];
  }

  void make_room(int row, int count);
  void receive_ghost_rows(const Matrix &matrix);
  void send_interface_rows(const Matrix &matrix);

  /// U in plain rows, during the elimination.
  Buffer<int> pivot_starts;
  Buffer<ColumnValue<Number>> pivot_entries;
  int rows_needed = 0;
  int oldest_row = 0;
};
} // namespace hbmg
