#include <hbmg/discretization/face_values.h>

#include <numeric>

namespace hbmg
{
using namespace dealii;

template <int dim>
FaceValues<dim>::FaceValues(const Space<dim> &space, const Quadrature<dim - 1> &rule)
  : weights(rule.size()), normals(rule.size())
{
  const Element<dim> &element = space.element;
  const Point<dim> centre = element.fe->reference_cell().template barycenter<dim>();
  on_face.reserve(element.n_faces());
  for (const std::vector<unsigned int> &nodes : element.face_nodes)
  {
    const Point<dim> &origin = element.nodes()[nodes[0]];
    std::array<Tensor<1, dim>, dim - 1> axes;
    for (unsigned int d = 0; d < dim - 1; ++d)
      axes[d] = element.nodes()[nodes[d + 1]] - origin;

    std::vector<Point<dim>> points(rule.size(), origin);
    for (unsigned int q = 0; q < rule.size(); ++q)
      for (unsigned int d = 0; d < dim - 1; ++d)
        points[q] += rule.point(q)[d] * axes[d];
    on_face.emplace_back(space, Quadrature<dim>(points, rule.get_weights()));

    Tensor<1, dim> area;
    if constexpr (dim == 2)
      area = cross_product_2d(axes[0]);
    else
      area = cross_product_3d(axes[0], axes[1]);
    area_vectors.push_back(area * (origin - centre) > 0. ? area : -area);
  }
}

template <int dim>
void FaceValues<dim>::reinit(const typename CellValues<dim>::Cell &cell, const unsigned int face)
{
  present_face = face;
  CellValues<dim> &values = on_face[face];
  values.reinit(cell);
  for (const unsigned int q : values.quadrature_point_indices())
  {
    // Nanson's formula.
    const Tensor<1, dim> direction = area_vectors[face] * values.inverse_jacobian(q);
    const double length = direction.norm();
    weights[q] = values.JxW(q) * length;
    normals[q] = direction / length;
  }
}

template <int dim>
double FaceValues<dim>::measure() const
{
  return std::accumulate(weights.begin(), weights.end(), 0.);
}

template class FaceValues<2>;
template class FaceValues<3>;
} // namespace hbmg
