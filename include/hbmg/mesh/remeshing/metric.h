#pragma once

#include <deal.II/base/array_view.h>
#include <deal.II/base/symmetric_tensor.h>

#include <array>
#include <cmath>

namespace hbmg::remeshing
{
/// A positive definite M asks for edges e with e . M e = 1.
template <int dim>
using Metric = dealii::SymmetricTensor<2, dim>;

template <int dim>
dealii::Tensor<1, dim> to_vector(const std::array<double, 3> &coordinates)
{
  return dealii::Tensor<1, dim>(dealii::ArrayView<const double>(coordinates.data(), dim));
}

/// A symmetric tensor by its eigenvalues and orthonormal eigenvectors.
template <int dim>
struct Spectrum
{
  Spectrum() = default;
  explicit Spectrum(const Metric<dim> &tensor);

  /// The tensor with each eigenvalue replaced by a function of it.
  template <typename Function>
  Metric<dim> mapped(const Function &function) const
  {
    Metric<dim> tensor;
    for (unsigned int k = 0; k < dim; ++k)
    {
      const double value = function(values[k]);
      for (unsigned int i = 0; i < dim; ++i)
        for (unsigned int j = i; j < dim; ++j)
          tensor[i][j] += value * axes[k][i] * axes[k][j];
    }
    return tensor;
  }

  std::array<double, dim> values = {};
  std::array<dealii::Tensor<1, dim>, dim> axes;
};

template <int dim>
Metric<dim> logarithm(const Metric<dim> &metric)
{
  // Rounding may have made the least eigenvalue negative.
  const double least = 1e-15 * dealii::trace(metric);
  return Spectrum<dim>(metric).mapped([least](const double value)
                                      { return std::log(std::max(value, least)); });
}

/// Makes `metric` ask for edges that are no longer than `other` does, in any direction, and changes
/// it as little as that allows. Returns false, and leaves it, if it was within a tenth of that.
template <int dim>
bool intersect(Metric<dim> &metric, const Metric<dim> &other);
} // namespace hbmg::remeshing
