#pragma once

#include <hbmg/discretization/cell_values.h>

namespace hbmg
{
/// A cell's shape functions at the points of a rule on one face after another, as in FEFaceValues.
template <int dim>
class FaceValues
{
public:
  /// Refers to the space.
  FaceValues(const Space<dim> &space, const dealii::Quadrature<dim - 1> &rule);
  explicit FaceValues(const Space<dim> &space) : FaceValues(space, space.element.face_quadrature) {}

  void reinit(const typename CellValues<dim>::Cell &cell, unsigned int face);

  auto dof_indices() const { return present().dof_indices(); }
  auto quadrature_point_indices() const { return present().quadrature_point_indices(); }

  double shape_value(const unsigned int i, const unsigned int q) const
  {
    return present().shape_value(i, q);
  }
  double value(const unsigned int q, const double *const nodal) const
  {
    return present().value(q, nodal);
  }
  dealii::Tensor<1, dim> gradient(const unsigned int q, const double *const nodal) const
  {
    return present().gradient(q, nodal);
  }
  const dealii::Point<dim> &quadrature_point(const unsigned int q) const
  {
    return present().quadrature_point(q);
  }
  double JxW(const unsigned int q) const { return weights[q]; }
  /// Outward.
  const dealii::Tensor<1, dim> &normal_vector(const unsigned int q) const { return normals[q]; }
  double measure() const;

private:
  const CellValues<dim> &present() const { return on_face[present_face]; }

  std::vector<CellValues<dim>> on_face;
  /// Of the reference cell's faces: outward, and as long as the face is large beside the rule's.
  std::vector<dealii::Tensor<1, dim>> area_vectors;
  unsigned int present_face = 0;
  std::vector<double> weights;
  std::vector<dealii::Tensor<1, dim>> normals;
};
} // namespace hbmg
