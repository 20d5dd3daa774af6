#pragma once

#include <hbmg/mesh/remeshing/first_mesh.h>
#include <hbmg/mesh/remeshing/metric.h>

namespace hbmg::remeshing
{
/// Fits a mesh to one metric after another. It keeps the labelled faces, the corners and creases
/// between them, and their true shapes. Nothing here communicates.
template <int dim>
class Remesher
{
public:
  /// Our own for triangles, and Mmg's program for tetrahedra. Refers to the surfaces.
  static std::unique_ptr<Remesher> create(FirstMesh first);
  virtual ~Remesher() = default;

  /// Ordered along a curve.
  const WholeMesh &mesh() const { return present; }

  /// The metric is given at the vertices of mesh(). Throws std::runtime_error if Mmg fails.
  virtual void adapt(const std::vector<Metric<dim>> &metric) = 0;

protected:
  WholeMesh present;
};

template <>
std::unique_ptr<Remesher<2>> Remesher<2>::create(FirstMesh first);
template <>
std::unique_ptr<Remesher<3>> Remesher<3>::create(FirstMesh first);
} // namespace hbmg::remeshing
