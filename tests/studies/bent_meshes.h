#pragma once

#include "cases.h"

namespace hbmg::test
{
/// Bends a rectangle or box of (radius, angle, z) around the z axis, keeping its group names.
inline MeshDescription bent(MeshParameters parameters, const double radial_power = 1.)
{
  parameters.lower_corner[0] = 1.;
  parameters.upper_corner[0] = 2.;
  parameters.upper_corner[1] = M_PI;
  MeshDescription mesh = load_mesh(parameters);
  for (Coordinates &vertex : mesh.vertices)
  {
    const double radius = 1. + std::pow(vertex[0] - 1., radial_power);
    vertex = {radius * std::cos(vertex[1]), radius * std::sin(vertex[1]), vertex[2]};
  }
  return mesh;
}

/// Half an annulus, with the flux pi / log 2 from its inner to its outer arc.
inline Case half_annulus(const Cells cells, const unsigned int refinements)
{
  Case problem(cells, refinements);
  problem.solver.tolerance = 1e-10;
  problem.mesh.subdivisions = {2, 6};
  if (is_solid(cells))
    problem.mesh.subdivisions.push_back(1);
  problem.boundary("left", "1").geometry = FaceGeometry::circle;
  problem.boundary("right").geometry = FaceGeometry::circle;
  return problem;
}
} // namespace hbmg::test
