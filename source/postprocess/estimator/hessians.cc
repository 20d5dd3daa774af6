#include <hbmg/discretization/cell_values.h>
#include <hbmg/postprocess/estimator/hessians.h>
#include <hbmg/postprocess/point_values.h>

namespace hbmg
{
using namespace dealii;

namespace
{
/// Calls visit(cell) with `values` on it.
template <int dim, typename Visit>
void for_own_cells(const Space<dim> &space, CellValues<dim> &values, const Visit &visit)
{
  for (const auto &cell : space.triangulation.active_cell_iterators())
    if (cell->is_locally_owned())
    {
      values.reinit(cell);
      visit(cell);
    }
}

/// A vector for each component, with ghosts.
template <int dim>
std::vector<NodalVector> mean_gradient(const Space<dim> &space, CellValues<dim> &values,
                                       const NodalVector &function)
{
  std::vector<NodalVector> components(dim, space.make_vector());
  NodalVector measures = space.make_vector();
  for_own_cells(space, values,
                [&](const auto &cell)
                {
                  std::array<double, dim + 1> nodal = {};
                  space.read(cell, function, nodal.data());
                  const Tensor<1, dim> gradient = values.gradient(0, nodal.data());
                  for (unsigned int i = 0; i <= dim; ++i)
                  {
                    const unsigned int dof = space.local_dofs(cell)[i];
                    measures.local_element(dof) += values.JxW(0);
                    for (unsigned int d = 0; d < dim; ++d)
                      components[d].local_element(dof) += values.JxW(0) * gradient[d];
                  }
                });
  measures.compress(VectorOperation::add);
  for (NodalVector &component : components)
  {
    component.compress(VectorOperation::add);
    for (unsigned int row = 0; row < measures.locally_owned_size(); ++row)
      component.local_element(row) /= measures.local_element(row);
    component.update_ghost_values();
  }
  return components;
}
} // namespace

template <int dim>
std::vector<SymmetricTensor<2, dim>> relative_hessians(const Space<dim> &space,
                                                       const NodalVector &function)
{
  // Of a constant function, the range is noise.
  const auto [lower, upper] = range_of(function);
  const double range = std::max({upper - lower, 1e-3 * std::abs(upper), 1e-3 * std::abs(lower)});
  CellValues<dim> values(space, space.element.gauss_rule(1));
  const std::vector<NodalVector> gradient =
    space.element.degree == 1 ? mean_gradient(space, values, function) : std::vector<NodalVector>();

  std::vector<SymmetricTensor<2, dim>> hessians;
  std::vector<double> nodal(space.element.n_nodes);
  for_own_cells(space, values,
                [&](const auto &cell)
                {
                  Tensor<2, dim> hessian;
                  for (unsigned int d = 0; d < gradient.size(); ++d)
                  {
                    space.read(cell, gradient[d], nodal.data());
                    hessian[d] = values.gradient(0, nodal.data());
                  }
                  if (gradient.empty())
                  {
                    space.read(cell, function, nodal.data());
                    hessian = values.hessian(0, nodal.data());
                  }
                  hessians.push_back(symmetrize(hessian / (range > 0. ? range : 1.)));
                });
  return hessians;
}

template std::vector<SymmetricTensor<2, 2>> relative_hessians(const Space<2> &,
                                                              const NodalVector &);
template std::vector<SymmetricTensor<2, 3>> relative_hessians(const Space<3> &,
                                                              const NodalVector &);
} // namespace hbmg
