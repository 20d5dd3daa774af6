#pragma once

#include <hbmg/discretization/space.h>

namespace hbmg
{
/// A function's values at the nodes of another space on the same mesh, under that one's
/// constraints. Both vectors have their ghost values. Collective.
template <int dim>
NodalVector interpolate(const Space<dim> &from, const NodalVector &function, const Space<dim> &to,
                        const dealii::AffineConstraints<double> &constraints)
{
  const dealii::FullMatrix<double> at_nodes = from.element.values_at(to.element.nodes());
  dealii::Vector<double> given(at_nodes.n()), wanted(at_nodes.m());
  NodalVector result = to.make_vector();
  for (const auto &cell : to.triangulation.active_cell_iterators())
    if (cell->is_locally_owned())
    {
      from.read(cell, function, given.begin());
      at_nodes.vmult(wanted, given);
      for (unsigned int i = 0; i < wanted.size(); ++i)
        if (const unsigned int row = to.local_dofs(cell)[i]; row < result.locally_owned_size())
          result.local_element(row) = wanted(i);
    }
  constraints.distribute(result);
  result.update_ghost_values();
  return result;
}
} // namespace hbmg
