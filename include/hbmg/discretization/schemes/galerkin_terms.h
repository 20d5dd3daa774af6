#pragma once

#include <hbmg/discretization/cell_system.h>
#include <hbmg/discretization/scheme.h>

namespace hbmg
{
/// The weak form at one quadrature point, with some diffusion added in all directions.
template <int dim>
void add_galerkin_terms(const CellInput<dim> &cell, const unsigned int q,
                        const double added_diffusion, CellSystem &system)
{
  const CellValues<dim> &values = cell.values;
  const unsigned int n = values.dofs_per_cell;
  const Coefficients<dim> &here = cell.coefficients[q];
  // What multiplies the test function's gradient, component by component, and what its value.
  std::array<std::array<double, Element<dim>::most_nodes>, dim + 1> factors;
  for (unsigned int j = 0; j < n; ++j)
  {
    const dealii::Tensor<1, dim> &gradient = values.shape_grad(j, q);
    dealii::Tensor<1, dim> flux = here.diffusion * gradient + added_diffusion * gradient;
    double rate = here.reaction * values.shape_value(j, q);
    if (cell.form == Form::conservative)
      flux -= here.wind * values.shape_value(j, q);
    else
      rate += here.wind * gradient;
    for (unsigned int d = 0; d < dim; ++d)
      factors[d][j] = flux[d];
    factors[dim][j] = rate;
  }

  const double weight = values.JxW(q);
  for (unsigned int i = 0; i < n; ++i)
  {
    const dealii::Tensor<1, dim> gradient = values.shape_grad(i, q);
    const double value = values.shape_value(i, q);
    double *const row = &system.matrix(i, 0);
    for (unsigned int j = 0; j < n; ++j)
    {
      double sum = gradient[0] * factors[0][j];
      for (unsigned int d = 1; d < dim; ++d)
        sum += gradient[d] * factors[d][j];
      row[j] += (sum + value * factors[dim][j]) * weight;
    }
  }
}
} // namespace hbmg
