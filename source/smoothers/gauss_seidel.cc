#include <hbmg/smoothers/gauss_seidel.h>
#include <hbmg/smoothers/triangular_factors.h>

#include <cmath>

namespace hbmg
{
namespace
{
template <typename Number>
class GaussSeidel : public TriangularFactors<Number>
{
public:
  GaussSeidel(const SmootherInput<Number> &input, const bool symmetric, const double least_coupling)
    : TriangularFactors<Number>(input.layout)
  {
    const RowsView rows = input.matrix.rows();
    const int *const slot = input.layout.slot.data();
    const double *const diagonal = input.scaled.diagonal.data();
    Buffer<ColumnValue<Number>> before, after;
    for (int i = 0; i < input.layout.interface_end; ++i)
    {
      if (!input.layout.owns(i))
        continue;
      const int vertex = input.layout.vertex[i];
      grow_to(before, rows.length(vertex));
      grow_to(after, rows.length(vertex));
      const double scale = 1. / diagonal[i];
      int n_before = 0, n_after = 0;
      for (int k = rows.starts[vertex], end = rows.starts[vertex + 1]; k < end; ++k)
      {
        const int j = slot[rows.columns[k]];
        // Against the lesser diagonal, which keeps the smoother symmetric.
        const int counts =
          std::abs(rows.values[k]) >
              least_coupling * std::min(std::abs(diagonal[i]), std::abs(diagonal[j]))
            ? 1
            : 0;
        before[n_before] = after[n_after] = {j, static_cast<Number>(scale * rows.values[k])};
        n_before += j < i ? counts : 0;
        n_after += j > i ? counts : 0;
      }
      this->append_lower(i, before.data(), n_before);
      this->append_upper(i, after.data(), symmetric ? n_after : 0);
    }
  }
};
} // namespace

template <typename Number>
SmootherPointer<Number> make_gauss_seidel(const SmootherInput<Number> &input, const bool symmetric,
                                          const double least_coupling)
{
  return std::make_unique<GaussSeidel<Number>>(input, symmetric, least_coupling);
}

template SmootherPointer<float> make_gauss_seidel(const SmootherInput<float> &, bool, double);
template SmootherPointer<double> make_gauss_seidel(const SmootherInput<double> &, bool, double);
} // namespace hbmg
