#include <hbmg/discretization/cell_values.h>

namespace hbmg
{
using namespace dealii;

template <int dim>
CellValues<dim>::CellValues(const Space<dim> &space, const Quadrature<dim> &rule)
  : space(space), element(space.element), rule(rule), dofs_per_cell(element.n_nodes),
    n_quadrature_points(rule.size()), values(element.values_at(rule.get_points())),
    gradient_stride(dofs_per_cell == dim + 1 ? 0 : dofs_per_cell), node_offsets(dofs_per_cell),
    point_offsets(rule.size()), points(rule.size()), plane_weights(rule.size()),
    weights(rule.size()), inverses(rule.size())
{
  for (unsigned int q = 0; q < (gradient_stride == 0 ? 1 : rule.size()); ++q)
    for (unsigned int i = 0; i < dofs_per_cell; ++i)
    {
      reference_gradients.push_back(element.fe->shape_grad(i, rule.point(q)));
      if (element.degree > 1)
        reference_hessians.push_back(element.fe->shape_grad_grad(i, rule.point(q)));
    }
  gradients.resize(reference_gradients.size());
}

template <int dim>
void CellValues<dim>::reinit(const Cell &cell)
{
  const std::vector<Point<dim>> &positions = cell->get_triangulation().get_vertices();
  for (unsigned int i = 0; i < element.n_corners; ++i)
    vertices[i] = positions[cell->vertex_index(i)];
  const Tensor<1, dim> *const bulges = space.bulges_of(cell);
  has_same_shape = keeps_shape(bulges != nullptr);
  if (!has_same_shape)
  {
    for (unsigned int i = 0; i < element.n_corners; ++i)
      node_offsets[i] = vertices[i] - vertices[0];
    is_affine = element.is_simplex && bulges == nullptr;
    if (is_affine)
      map_straight_simplex();
    else
      map_by_nodes(bulges);
  }
  for (unsigned int q = 0; q < n_quadrature_points; ++q)
  {
    points[q] = vertices[0] + point_offsets[q];
    weights[q] = plane_weights[q] * space.sweep_of(points[q]);
  }
}

template <int dim>
bool CellValues<dim>::keeps_shape(const bool is_curved)
{
  if (std::exchange(was_curved, is_curved) || is_curved)
    return false;
  for (unsigned int i = 1; i < element.n_corners; ++i)
    for (unsigned int d = 0; d < dim; ++d)
      if (const double offset = vertices[i][d] - vertices[0][d];
          std::abs(offset - node_offsets[i][d]) > 1e-12 * std::abs(offset))
        return false;
  return true;
}

template <int dim>
void CellValues<dim>::map_straight_simplex()
{
  Tensor<2, dim> edges;
  for (unsigned int d = 0; d < dim; ++d)
    edges[d] = node_offsets[d + 1];
  inverses[0] = transpose(invert(edges));
  const double jacobian = determinant(edges);
  for (unsigned int q = 0; q < n_quadrature_points; ++q)
  {
    point_offsets[q] = rule.point(q) * edges;
    plane_weights[q] = jacobian * rule.weight(q);
  }
  for (std::size_t k = 0; k < gradients.size(); ++k)
    gradients[k] = reference_gradients[k] * inverses[0];
}

template <int dim>
void CellValues<dim>::map_by_nodes(const Tensor<1, dim> *const bulges)
{
  for (unsigned int i = element.n_corners; i < dofs_per_cell; ++i)
  {
    node_offsets[i] = {};
    for (const auto &[corner, weight] : element.shares[i])
      node_offsets[i] += weight * node_offsets[corner];
  }
  for (unsigned int i = 0; i < dofs_per_cell && bulges != nullptr; ++i)
    node_offsets[i] += bulges[i];

  for (unsigned int q = 0; q < n_quadrature_points; ++q)
  {
    const Tensor<1, dim> *const slopes = &reference_gradients[std::size_t(q) * dofs_per_cell];
    Tensor<2, dim> jacobian;
    Tensor<1, dim> offset;
    for (unsigned int i = 0; i < dofs_per_cell; ++i)
    {
      offset += values(q, i) * node_offsets[i];
      for (unsigned int d = 0; d < dim; ++d)
        jacobian[d] += node_offsets[i][d] * slopes[i];
    }
    point_offsets[q] = offset;
    plane_weights[q] = determinant(jacobian) * rule.weight(q);
    inverses[q] = invert(jacobian);
    for (unsigned int i = 0; i < dofs_per_cell; ++i)
      gradients[q * dofs_per_cell + i] = slopes[i] * inverses[q];
  }
}

template <int dim>
double CellValues<dim>::steepness(const unsigned int q, const Tensor<2, dim> &tensor) const
{
  const Tensor<2, dim> &inverse = inverse_jacobian(q);
  double steepest = 0.;
  Tensor<1, dim> sum;
  for (unsigned int d = 0; d < dim; ++d)
  {
    steepest = std::max(steepest, inverse[d] * (tensor * inverse[d]));
    sum += inverse[d];
  }
  return element.is_simplex ? std::max(steepest, sum * (tensor * sum)) : steepest;
}

// Where the mapping is not affine, its own second derivatives come in.
template <int dim>
Tensor<2, dim> CellValues<dim>::hessian(const unsigned int q, const double *const nodal) const
{
  const Tensor<1, dim> slope = is_affine ? Tensor<1, dim>() : gradient(q, nodal);
  Tensor<2, dim> sum;
  for (unsigned int i = 0; i < dofs_per_cell; ++i)
    sum +=
      (nodal[i] - nodal[0] - slope * node_offsets[i]) * reference_hessians[q * dofs_per_cell + i];
  return transpose(inverse_jacobian(q)) * sum * inverse_jacobian(q);
}

template <int dim>
void CellValues<dim>::contract_hessians(const unsigned int q, const Tensor<2, dim> &tensor,
                                        double *const sums) const
{
  const Tensor<2, dim> pulled_back = inverse_jacobian(q) * tensor * transpose(inverse_jacobian(q));
  for (unsigned int i = 0; i < dofs_per_cell; ++i)
    sums[i] = scalar_product(pulled_back, reference_hessians[q * dofs_per_cell + i]);
  if (is_affine)
    return;
  Tensor<1, dim> of_mapping;
  for (unsigned int i = 0; i < dofs_per_cell; ++i)
    of_mapping += sums[i] * node_offsets[i];
  for (unsigned int i = 0; i < dofs_per_cell; ++i)
    sums[i] -= shape_grad(i, q) * of_mapping;
}

template class CellValues<2>;
template class CellValues<3>;
} // namespace hbmg
