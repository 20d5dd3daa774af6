#pragma once

#include <hbmg/discretization/space.h>

#include <deal.II/base/symmetric_tensor.h>

namespace hbmg
{
/// The second derivatives of a function on each own simplex, over the function's range. Those of a
/// linear one are the derivatives of its gradient's means at the vertices. The ghost values must be
/// up to date. Collective.
template <int dim>
std::vector<dealii::SymmetricTensor<2, dim>> relative_hessians(const Space<dim> &space,
                                                               const NodalVector &function);
} // namespace hbmg
