#include <hbmg/mesh/remeshing/metric.h>

namespace hbmg::remeshing
{
using dealii::Tensor;

namespace
{
/// The lower triangular L with L L^T = metric. Unlike an inverse by determinants, it stays accurate
/// for the most stretched.
template <int dim>
Tensor<2, dim> cholesky_factor(const Metric<dim> &metric)
{
  Tensor<2, dim> factor;
  for (unsigned int i = 0; i < dim; ++i)
    for (unsigned int j = 0; j <= i; ++j)
    {
      double rest = metric[i][j];
      for (unsigned int k = 0; k < j; ++k)
        rest -= factor[i][k] * factor[j][k];
      factor[i][j] = i == j ? std::sqrt(std::max(rest, 1e-15 * metric[i][i])) : rest / factor[j][j];
    }
  return factor;
}

template <int dim>
Tensor<2, dim> divided_from_left(const Tensor<2, dim> &lower, Tensor<2, dim> matrix)
{
  for (unsigned int i = 0; i < dim; ++i)
  {
    for (unsigned int k = 0; k < i; ++k)
      matrix[i] -= lower[i][k] * matrix[k];
    matrix[i] /= lower[i][i];
  }
  return matrix;
}
} // namespace

template <int dim>
Spectrum<dim>::Spectrum(const Metric<dim> &tensor)
{
  if constexpr (dim == 2)
  {
    const double mean = (tensor[0][0] + tensor[1][1]) / 2.,
                 half = (tensor[0][0] - tensor[1][1]) / 2.;
    const double mixed = tensor[0][1], radius = std::sqrt(half * half + mixed * mixed);
    values = {{mean + radius, mean - radius}};
    axes[0] = Tensor<1, 2>(half > 0. ? Tensor<1, 2>({half + radius, mixed})
                                     : Tensor<1, 2>({mixed, radius - half}));
    axes[0] = radius > 0. ? axes[0] / axes[0].norm() : Tensor<1, 2>({1., 0.});
    axes[1] = Tensor<1, 2>({-axes[0][1], axes[0][0]});
  }
  else
  {
    const double scale = tensor.norm() > 0. ? tensor.norm() : 1.;
    const auto pairs = dealii::eigenvectors(Metric<dim>(tensor / scale));
    for (unsigned int k = 0; k < dim; ++k)
    {
      values[k] = scale * pairs[k].first;
      axes[k] = pairs[k].second;
    }
  }
}

// In coordinates in which `metric` is the identity, both are diagonal along the axes of `other`.
template <int dim>
bool intersect(Metric<dim> &metric, const Metric<dim> &other)
{
  constexpr double close_enough = 1.2;
  const Tensor<2, dim> factor = cholesky_factor(metric);
  const Metric<dim> relative = dealii::symmetrize(
    divided_from_left(factor, dealii::transpose(divided_from_left(factor, Tensor<2, dim>(other)))));
  if (dealii::trace(relative) < close_enough)
    return false;
  const Spectrum<dim> spectrum(relative);
  if (*std::max_element(spectrum.values.begin(), spectrum.values.end()) < close_enough)
    return false;
  const Tensor<2, dim> raised(
    spectrum.mapped([](const double value) { return std::max(value, 1.); }));
  metric = dealii::symmetrize(factor * raised * dealii::transpose(factor));
  return true;
}

template struct Spectrum<2>;
template struct Spectrum<3>;
template bool intersect(Metric<2> &, const Metric<2> &);
template bool intersect(Metric<3> &, const Metric<3> &);
} // namespace hbmg::remeshing
