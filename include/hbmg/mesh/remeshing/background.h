#pragma once

#include <hbmg/mesh/remeshing/metric.h>
#include <hbmg/mesh/remeshing/plane.h>
#include <hbmg/mesh/remeshing/whole_mesh.h>

namespace hbmg::remeshing
{
/// A metric anywhere in the plane, from its values at the vertices of triangles. It interpolates
/// the logarithm, which keeps thin layers thin.
class Background
{
public:
  /// Refers to the mesh and its find_twins().
  Background(const WholeMesh &mesh, const std::vector<unsigned int> &twins,
             const std::vector<Metric<2>> &metric);

  /// The search walks from `cell`, where it leaves the one that it found. It does not cross the
  /// boundary, and takes a point beyond it to that.
  Form2 at(const Vec2 &point, unsigned int &cell) const;

private:
  const WholeMesh &mesh;
  const std::vector<unsigned int> &twins;
  std::vector<Form2> logarithms;
};
} // namespace hbmg::remeshing
