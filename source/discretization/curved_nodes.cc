#include <hbmg/discretization/curved_nodes.h>
#include <hbmg/discretization/local_constraints.h>

#include <limits>

namespace hbmg
{
using namespace dealii;

template <int dim>
CurvedNodes<dim>::CurvedNodes(const Space<dim> &space)
  : space(space), quadratic(space.element.is_simplex, 2),
    from_quadratic(quadratic.values_at(space.element.nodes()))
{
  // The points keep clear of the corners: a cell with two sides on one circle is of use, though its
  // Jacobian vanishes between them.
  constexpr double spread = 0.95;
  const Element<dim> &element = space.element;
  const Point<dim> centre = element.fe->reference_cell().template barycenter<dim>();
  for (const Point<dim> &node : element.nodes())
  {
    std::vector<Tensor<1, dim>> &here = gradients.emplace_back();
    for (unsigned int i = 0; i < element.n_nodes; ++i)
      here.push_back(element.fe->shape_grad(i, centre + spread * (node - centre)));
  }
  place(space.make_vector());
}

template <int dim>
void CurvedNodes<dim>::place(const NodalVector &is_straight)
{
  const Element<dim> &element = space.element;
  std::vector<Tensor<1, dim>> middles(from_quadratic.n() - element.n_corners);
  for (NodalVector &coordinate : positions)
    coordinate = space.make_vector();

  for (const Cell &cell : space.dof_handler.active_cell_iterators())
  {
    if (!cell->is_locally_owned())
      continue;
    const bool is_curved = space.mesh.find_bulges(cell, middles.data());
    const unsigned int *const dofs = space.local_dofs(cell);
    for (unsigned int i = 0; i < element.n_nodes; ++i)
    {
      if (dofs[i] >= is_straight.locally_owned_size())
        continue;
      Point<dim> position = space.node_position(cell, i);
      if (is_curved && is_straight.local_element(dofs[i]) == 0.)
      {
        for (unsigned int m = 0; m < middles.size(); ++m)
          position += from_quadratic(i, element.n_corners + m) * middles[m];
        position += beyond_quadratic(cell, i);
      }
      for (unsigned int d = 0; d < dim; ++d)
        positions[d].local_element(dofs[i]) = position[d];
    }
  }
  for (NodalVector &coordinate : positions)
  {
    space.hanging_nodes.distribute(coordinate);
    coordinate.update_ghost_values();
  }
}

template <int dim>
Tensor<1, dim> CurvedNodes<dim>::beyond_quadratic(const Cell &cell, const unsigned int node) const
{
  const auto &own_shares = space.element.shares[node];
  if (space.element.degree == 2 || own_shares.size() == 1 ||
      own_shares.size() > space.element.n_face_corners)
    return {};
  unsigned int corners = 0;
  for (const auto &share : own_shares)
    corners |= 1U << share.corner;
  const Surface *const surface = space.mesh.surface_of(cell, corners);
  if (surface == nullptr)
    return {};

  const auto offset_at = [&](const auto &shares)
  {
    std::array<Coordinates, 4> points = {};
    std::array<double, 4> weights = {};
    for (unsigned int s = 0; s < shares.size(); ++s)
    {
      points[s] = to_coordinates(cell->vertex(shares[s].corner));
      weights[s] = shares[s].weight;
    }
    return to_point<dim>(surface->between(points.data(), weights.data(), shares.size())) -
           cell->vertex(0);
  };
  Tensor<1, dim> rest = offset_at(own_shares);
  for (unsigned int m = 0; m < quadratic.n_nodes; ++m)
    if (std::abs(from_quadratic(node, m)) > 1e-10)
      rest -= from_quadratic(node, m) * offset_at(quadratic.shares[m]);
  return rest;
}

template <int dim>
bool CurvedNodes<dim>::find_bulges(const Cell &cell, std::vector<Tensor<1, dim>> &bulges) const
{
  double reach = 0.;
  for (unsigned int v = 0; v < space.element.n_corners; ++v)
    reach = std::max(reach, cell->vertex(v).norm_square());
  const double rounding = 32. * std::numeric_limits<double>::epsilon() * std::sqrt(reach);

  bool is_curved = false;
  const unsigned int *const dofs = space.local_dofs(cell);
  for (unsigned int i = 0; i < bulges.size(); ++i)
  {
    const Point<dim> straight = space.node_position(cell, i);
    for (unsigned int d = 0; d < dim; ++d)
    {
      const double offset = positions[d].local_element(dofs[i]) - straight[d];
      bulges[i][d] = std::abs(offset) > rounding ? offset : 0.;
      is_curved = is_curved || bulges[i][d] != 0.;
    }
  }
  return is_curved;
}

template <int dim>
bool CurvedNodes<dim>::is_folded(const Cell &cell, const std::vector<Tensor<1, dim>> &bulges) const
{
  std::vector<Tensor<1, dim>> offsets = bulges;
  for (unsigned int i = 0; i < offsets.size(); ++i)
    offsets[i] += space.node_position(cell, i) - cell->vertex(0);
  return std::any_of(gradients.begin(), gradients.end(),
                     [&](const std::vector<Tensor<1, dim>> &here)
                     {
                       Tensor<2, dim> jacobian;
                       for (unsigned int i = 0; i < offsets.size(); ++i)
                         jacobian += outer_product(offsets[i], here[i]);
                       return !(determinant(jacobian) > 0.);
                     });
}

template <int dim>
std::vector<Coordinates> CurvedNodes<dim>::unfold()
{
  const LocalConstraints hanging_nodes(space.hanging_nodes, space.layout());
  NodalVector is_straight = space.make_vector();
  std::vector<bool> is_done(space.triangulation.n_active_cells());
  std::vector<Tensor<1, dim>> bulges(space.element.n_nodes);
  std::vector<Coordinates> centres;
  // Straightening one cell may fold its neighbour.
  for (std::size_t before = 0;; before = centres.size())
  {
    for (const Cell &cell : space.dof_handler.active_cell_iterators())
      if (cell->is_locally_owned() && !is_done[cell->active_cell_index()] &&
          find_bulges(cell, bulges) && is_folded(cell, bulges))
      {
        is_done[cell->active_cell_index()] = true;
        centres.push_back(to_coordinates(cell->center()));
        for (unsigned int i = 0; i < bulges.size(); ++i)
          hanging_nodes.for_each_master(space.local_dofs(cell)[i],
                                        [&](const unsigned int master, double)
                                        { is_straight.local_element(master) = 1.; });
      }
    if (!Utilities::MPI::logical_or(centres.size() > before, space.communicator))
      return centres;
    is_straight.compress(VectorOperation::add);
    place(is_straight);
  }
}

template class CurvedNodes<2>;
template class CurvedNodes<3>;
} // namespace hbmg
