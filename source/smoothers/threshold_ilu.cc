#include <hbmg/base/dispatch.h>
#include <hbmg/base/thresholds.h>
#include <hbmg/smoothers/recorded_factors.h>
#include <hbmg/smoothers/threshold_ilu.h>
#include <hbmg/sparse/inspection.h>
#include <hbmg/sparse/sorting.h>

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>

namespace hbmg
{
namespace
{
/// sqrt(|a_jj|) up to a common factor, and infinity for the spare slot.
template <typename Number>
Buffer<Number> roots_of(const Buffer<double> &diagonal)
{
  Buffer<Number> roots(diagonal.size() + 1);
  const double unit = diagonal.empty() ? 1. : 1. / std::abs(diagonal[diagonal.size() / 2]);
  for (std::size_t i = 0; i < diagonal.size(); ++i)
    roots[i] = static_cast<Number>(std::sqrt(unit * std::abs(diagonal[i])));
  roots.back() = std::numeric_limits<Number>::infinity();
  return roots;
}

/// The row under elimination, as a dense array with lists of its columns.
template <typename Number>
struct WorkingRow
{
  struct Place
  {
    Number value;
    /// The last row that had an entry here.
    int row;
  };

  explicit WorkingRow(const SmootherInput<Number> &input)
    : roots(roots_of<Number>(input.scaled.diagonal)), places(roots.size(), Place{0, -1}),
      before(roots.size()), after(roots.size()), kept(roots.size())
  {
  }

  /// Per column, what its entries are measured against.
  const Buffer<Number> roots;
  Buffer<Place> places;
  /// The columns left of the diagonal, descending, and those right of it.
  Buffer<int> before;
  Buffer<int> after;
  Buffer<ColumnValue<Number>> kept;
};

template <typename Number>
class ThresholdIlu : public RecordedFactors<Number>
{
public:
  ThresholdIlu(const SmootherInput<Number> &input, const double tolerance)
    : RecordedFactors<Number>(input.layout), tolerance(static_cast<Number>(tolerance)),
      most_entries(static_cast<int>(std::min(2. / tolerance, 1e9)))
  {
    WorkingRow<Number> work(input);
    this->factorize(
      input.matrix,
      [&](const int begin, const int end) { eliminate<false>(input, begin, end, work); },
      input.scaled.reach);
    this->release_pivot_rows();
  }

  /// The first call chooses the pattern of the interior anew and records it, so that only those who
  /// refresh pay for its memory. The few rows of the interface always choose theirs.
  bool refresh(const SmootherInput<Number> &input) override
  {
    const bool is_recorded = !this->pattern.counts.empty();
    std::optional<WorkingRow<Number>> work;
    if (!is_recorded)
      this->clear_interior();
    this->clear_interface();
    this->factorize(input.matrix,
                    [&](const int begin, const int end)
                    {
                      const bool is_interior = begin < input.layout.n_interior;
                      if (begin == end)
                        return;
                      if (is_interior && is_recorded)
                        return this->repeat_elimination(input);
                      if (!work)
                        work.emplace(input);
                      if (is_interior)
                        eliminate<true>(input, begin, end, *work);
                      else
                        eliminate<false>(input, begin, end, *work);
                    });
    if (!is_recorded)
      this->find_destinations();
    return true;
  }

private:
  // The tests below are branches on purpose. On a mesh they repeat from row to row, while the
  // branch-free form makes each load wait for the store before it, and takes twice as long.
  template <bool records>
  HBMG_DISPATCHED void eliminate(const SmootherInput<Number> &input, const int begin, const int end,
                                 WorkingRow<Number> &work)
  {
    const RowsView rows = input.matrix.rows();
    const int *const slot = input.layout.slot.data();
    auto &pattern = this->pattern;
    const Number *const roots = work.roots.data();
    auto *const places = work.places.data();
    int *const before = work.before.data();
    int *const after = work.after.data();
    ColumnValue<Number> *const kept = work.kept.data();

    for (int i = begin; i < end; ++i)
    {
      int n_before = 0;
      int n_after = 0;
      const auto add = [&](const int j, const Number value)
      {
        if (places[j].row == i)
        {
          places[j].value += value;
          return;
        }
        places[j] = {value, i};
        if (j > i)
          after[n_after++] = j;
        else
          insert_sorted(before, n_before++, j, std::greater<>());
      };
      places[i] = {0, i};
      const int vertex = input.layout.vertex[i];
      const double scale = 1. / input.scaled.diagonal[i];
      for (int k = rows.starts[vertex + 1] - 1, first = rows.starts[vertex]; k >= first; --k)
        add(slot[rows.columns[k]], static_cast<Number>(scale * rows.values[k]));

      const Number threshold = tolerance / roots[i];
      Number dropped = 0;
      int n_kept = 0;
      const std::size_t dropped_before = pattern.dropped.size();
      const auto keeps = [&](const int j, const Number value)
      {
        if (std::abs(value) > threshold * roots[j] && n_kept < most_entries)
          return true;
        dropped += std::abs(value);
        if (records)
          pattern.dropped.push_back(j);
        return false;
      };

      while (n_before > 0)
      {
        const int k = before[--n_before];
        const Number value = places[k].value;
        if (!keeps(k, value))
          continue;
        kept[n_kept++] = {k, value * this->inverse_pivots[k]};
        this->for_each_in_pivot_row(k, [&](const int j, const Number u) { add(j, -value * u); });
      }
      this->append_lower(i, kept, n_kept);
      const int n_lower = n_kept;
      for (int n = 0; records && n < n_lower; ++n)
        pattern.lower.push_back(kept[n].column);

      n_kept = 0;
      while (n_after > 0)
        if (const int j = after[--n_after]; keeps(j, places[j].value))
          insert_sorted(kept, n_kept++, {j, places[j].value},
                        [](const auto &a, const auto &b) { return a.column < b.column; });
      const Number pivot = places[i].value;
      this->conclude_row(i, pivot + std::copysign(dropped, pivot), kept, n_kept);
      if (records)
        pattern.counts.push_back(
          {n_lower, static_cast<int>(pattern.dropped.size() - dropped_before)});
    }
  }

  const Number tolerance;
  /// Per row and factor. Only an elimination whose entries grow comes near it.
  const int most_entries;
};

double tolerance_factor(const Matrix &matrix)
{
  const RowSample sample = sample_rows(matrix);
  const bool is_planar = sample.mean_length < thresholds::planar_row_length;
  if (!sample.is_symmetric)
    return sample.mean_length > thresholds::hexahedral_row_length
             ? thresholds::drop_factor_for_hexahedra
             : 1.;
  if (sample.wrong_sign_share < thresholds::wrong_sign_share)
    return thresholds::drop_factor_for_m_matrix;
  return is_planar && matrix.row_partition().n_owners() > 1
           ? thresholds::drop_factor_for_cut_anisotropy
           : 1.;
}
} // namespace

template <typename Number>
SmootherPointer<Number> make_threshold_ilu(const SmootherInput<Number> &input,
                                           const double tolerance)
{
  return std::make_unique<ThresholdIlu<Number>>(input, tolerance * tolerance_factor(input.matrix));
}

template SmootherPointer<float> make_threshold_ilu(const SmootherInput<float> &, double);
template SmootherPointer<double> make_threshold_ilu(const SmootherInput<double> &, double);
} // namespace hbmg
