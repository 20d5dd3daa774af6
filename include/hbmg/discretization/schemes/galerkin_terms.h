#pragma once

#include <hbmg/discretization/cell_system.h>
#include <hbmg/discretization/scheme.h>

namespace hbmg
{
/// The weak form at one quadrature point: for each trial function, what multiplies the test
/// function's gradient and what its value.
template <int dim>
class GalerkinTerms
{
public:
  /// With some diffusion added in all directions. Refers to the cell's values.
  GalerkinTerms(const CellInput<dim> &cell, const unsigned int q, const double added_diffusion)
    : values(cell.values), q(q)
  {
    const Coefficients<dim> &here = cell.coefficients[q];
    for (const unsigned int j : values.dof_indices())
    {
      const dealii::Tensor<1, dim> &gradient = values.shape_grad(j, q);
      dealii::Tensor<1, dim> flux = here.diffusion * gradient + added_diffusion * gradient;
      rates[j] = here.reaction * values.shape_value(j, q);
      if (cell.form == Form::conservative)
        flux -= here.wind * values.shape_value(j, q);
      else
        rates[j] += here.wind * gradient;
      for (unsigned int d = 0; d < dim; ++d)
        fluxes[d][j] = flux[d];
    }
  }

  void add_flux(const unsigned int j, const dealii::Tensor<1, dim> &flux)
  {
    for (unsigned int d = 0; d < dim; ++d)
      fluxes[d][j] += flux[d];
  }

  void add_to(CellSystem &system) const
  {
    const std::size_t n = values.dofs_per_cell;
    for (unsigned int i = 0; i < n; ++i)
    {
      const dealii::Tensor<1, dim> gradient = values.shape_grad(i, q) * values.JxW(q);
      const double x = gradient[0], y = gradient[1], z = gradient[dim - 1];
      const double value = values.shape_value(i, q) * values.JxW(q);
      double *const row = &system.matrix(i, 0);
#pragma omp simd
      for (std::size_t j = 0; j < n; ++j)
      {
        const double plane = x * fluxes[0][j] + y * fluxes[1][j];
        row[j] += (dim == 2 ? plane : plane + z * fluxes[dim - 1][j]) + value * rates[j];
      }
    }
  }

private:
  using PerNode = std::array<double, Element<dim>::most_nodes>;

  const CellValues<dim> &values;
  const unsigned int q;
  std::array<PerNode, dim> fluxes;
  PerNode rates;
};
} // namespace hbmg
