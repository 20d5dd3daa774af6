#pragma once

#include <hbmg/discretization/space.h>

namespace hbmg
{
/// As AdaptiveMesh::parents(), for all nodes of a space: those that are no vertices have the
/// corners around them for parents, so the next level is that of the linear elements. Collective.
template <int dim>
MeshInformation
describe_space(const Space<dim> &space, const dealii::AffineConstraints<double> &constraints,
               const MultigridParameters &parameters, const EquationInformation<dim> &equation);
} // namespace hbmg
