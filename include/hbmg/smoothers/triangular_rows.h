#pragma once

#include <hbmg/sparse/sliced_rows.h>

#include <algorithm>

namespace hbmg
{
/// An entry of a row that is known.
template <typename Number>
struct ColumnValue
{
  int column;
  Number value;
};

/// The rows [begin, end) of a strictly triangular matrix T, stored for substitution. They lie below
/// the diagonal if `direction` is 1, and above it if it is -1.
///
/// Most entries refer to unknowns of earlier slices, and are applied eight rows at a time. The
/// three diagonals next to the main one are applied from registers. What remains is rare.
template <typename Number, int direction>
class TriangularRows
{
public:
  TriangularRows(int begin, int end);

  /// Rows are appended in ascending order. Their columns had better ascend too.
  void append_row(const ColumnValue<Number> *entries, const int count)
  {
    const int row = begin + n_rows;
    const int lane = n_rows % slice;
    const int n_unknown_before = direction > 0 ? lane : std::min(slice - 1 - lane, end - 1 - row);
    const int least_far = std::max(n_near, n_unknown_before) + 1;
    // The last place takes all entries that are not near, which saves an unpredictable branch.
    std::array<Number, n_near + 1> beside = {};
    far.append_row(count,
                   [&](const auto &add)
                   {
                     for (int k = 0; k < count; ++k)
                     {
                       const int distance = direction * (row - entries[k].column);
                       beside[std::min(distance - 1, n_near)] = entries[k].value;
                       add(entries[k].column,
                           entries[k].value * static_cast<Number>(distance >= least_far));
                       if (unsigned(distance - n_near - 1) < unsigned(least_far - n_near - 1))
                         rest.push_back({row, entries[k]});
                     }
                   });
    std::copy_n(beside.begin(), n_near, near[n_rows++].begin());
    n_stored += count;
    if (row + 1 == end)
      finish();
  }

  /// Where an entry is stored once all rows are there. Null for one that was left out as zero.
  Number *find(int row, int column);

  /// x = scales b - T x on these rows, where `scales` may be null and b may be x.
  void substitute(Number *x, const Number *b, const Number *scales) const;
  /// x -= T^T x, from these rows.
  void substitute_transpose(Number *x) const;

  std::size_t n_entries() const { return n_stored; }
  std::size_t memory_bytes() const { return far.memory_bytes() + bytes_in(near, rest); }

private:
  static constexpr int slice = SlicedRows<Number>::slice;
  static constexpr int n_near = 3;

  struct StrayEntry
  {
    int row;
    ColumnValue<Number> entry;
  };

  void finish();

  int begin;
  int end;
  int n_rows = 0;
  std::size_t n_stored = 0;

  SlicedRows<Number> far;
  Buffer<std::array<Number, n_near>> near;
  /// In the order of the substitution, and ended by a row of -1.
  std::vector<StrayEntry> rest;
};
} // namespace hbmg
