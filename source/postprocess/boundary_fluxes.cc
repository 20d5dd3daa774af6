#include <hbmg/discretization/cell_assembler.h>
#include <hbmg/discretization/local_constraints.h>
#include <hbmg/input/collective.h>
#include <hbmg/postprocess/boundary_fluxes.h>

#include <algorithm>

namespace hbmg
{
using namespace dealii;

namespace
{
/// On a Dirichlet face, the diffusive flux is first taken from the gradient. What the residual at a
/// node holds beyond that is then shared among its faces by their size. Sharing the whole
/// residual would cost an order of accuracy where two boundaries meet.
template <int dim>
class FluxIntegrator
{
public:
  FluxIntegrator(const DiscreteProblem<dim> &discrete, const NodalVector &solution)
    : discrete(discrete), space(discrete.space), solution(solution), values(space),
      cell_values(space), dofs(space.element.n_nodes), local_solution(dofs.size()),
      residuals(space.make_vector()), remainders(space.make_vector()), sizes(space.make_vector()),
      fluxes(discrete.problem.boundaries.size() + 1)
  {
  }

  std::vector<double> integrate()
  {
    collectively(space.communicator,
                 [this]
                 {
                   add_residuals();
                   for (const auto &face : discrete.boundary_faces)
                     integrate_over(face);
                 });
    share_remainders();
    Utilities::MPI::sum(fluxes, space.communicator, fluxes);
    return fluxes;
  }

private:
  void read_solution(const typename Space<dim>::Cell &cell)
  {
    for (unsigned int i = 0; i < dofs.size(); ++i)
      dofs[i] = space.layout().local_to_global(space.local_dofs(cell)[i]);
    space.read(cell, solution, local_solution.begin());
  }

  /// What a point of the present face adds to a node's share of it. On simplices of higher degree,
  /// shape functions may have no integral.
  double size_at(const unsigned int i, const unsigned int q) const
  {
    const double value = values.shape_value(i, q);
    return (space.element.is_simplex && space.element.degree > 1 ? value * value : value) *
           values.JxW(q);
  }

  void add(const Vector<double> &local, NodalVector &global) const
  {
    space.hanging_nodes.distribute_local_to_global(local.begin(), local.end(), dofs.begin(),
                                                   global);
  }

  /// Complete only at the Dirichlet nodes, which is where they are needed.
  void add_residuals()
  {
    CellAssembler<dim> assembler(discrete);
    Vector<double> residual(dofs.size());
    const LocalConstraints constraints(discrete.constraints, space.layout());
    const auto is_free = [&](const unsigned int dof) { return constraints.is_free(dof); };
    for (const auto &cell : space.dof_handler.active_cell_iterators())
    {
      const unsigned int *const nodes = space.local_dofs(cell);
      if (!cell->is_locally_owned() || std::all_of(nodes, nodes + dofs.size(), is_free))
        continue;
      read_solution(cell);
      const CellSystem &local = assembler(cell);
      local.matrix.vmult(residual, local_solution);
      residual -= local.right_hand_side;
      add(residual, residuals);
    }
  }

  void integrate_over(const typename DiscreteProblem<dim>::BoundaryFace &face)
  {
    const Material &material = discrete.material_of(face.cell);
    const bool is_dirichlet = discrete.is_dirichlet(face.boundary);
    values.reinit(face.cell, face.number);
    read_solution(face.cell);
    const Tensor<2, dim> diffusion = diffusion_inside(material, face.cell);

    Vector<double> local_remainders(dofs.size()), local_sizes(dofs.size());
    for (const unsigned int q : values.quadrature_point_indices())
    {
      const double u = values.value(q, local_solution.begin());
      const Tensor<1, dim> gradient = values.gradient(q, local_solution.begin());
      const Point<dim> &point = values.quadrature_point(q);
      const double inflow = is_dirichlet ? (diffusion * gradient) * values.normal_vector(q)
                                         : FaceCondition(discrete.problem, face.boundary, material,
                                                         point, values.normal_vector(q))
                                             .inflow(u);
      flux_of(face) +=
        (wind_at(material, point) * values.normal_vector(q) * u - inflow) * values.JxW(q);

      for (const unsigned int i : space.element.face_nodes[face.number])
      {
        local_sizes(i) += size_at(i, q);
        local_remainders(i) -= inflow * values.shape_value(i, q) * values.JxW(q);
      }
    }
    if (is_dirichlet)
    {
      add(local_remainders, remainders);
      add(local_sizes, sizes);
    }
  }

  /// The mean over the points where the assembly has evaluated it; on the face it may be singular.
  Tensor<2, dim> diffusion_inside(const Material &material, const typename Space<dim>::Cell &cell)
  {
    cell_values.reinit(cell);
    Tensor<2, dim> sum;
    for (const Point<dim> &point : cell_values.get_quadrature_points())
      sum += diffusion_at(material, point);
    return sum / space.element.quadrature.size();
  }

  void share_remainders()
  {
    for (NodalVector *const vector : {&residuals, &remainders, &sizes})
      vector->compress(VectorOperation::add);
    for (const types::global_dof_index dof : space.dof_handler.locally_owned_dofs())
      if (sizes(dof) > 0.)
        remainders(dof) =
          (remainders(dof) + (discrete.is_fixed(dof) ? residuals(dof) : 0.)) / sizes(dof);
    space.hanging_nodes.distribute(remainders);
    remainders.update_ghost_values();

    for (const auto &face : discrete.boundary_faces)
      if (discrete.is_dirichlet(face.boundary))
      {
        values.reinit(face.cell, face.number);
        const unsigned int *const nodes = space.local_dofs(face.cell);
        for (const unsigned int q : values.quadrature_point_indices())
          for (const unsigned int i : space.element.face_nodes[face.number])
            flux_of(face) -= remainders.local_element(nodes[i]) * size_at(i, q);
      }
  }

  double &flux_of(const typename DiscreteProblem<dim>::BoundaryFace &face)
  {
    return face.boundary == Regions::unmatched ? fluxes.back() : fluxes[face.boundary];
  }

  const DiscreteProblem<dim> &discrete;
  const Space<dim> &space;
  const NodalVector &solution;
  FaceValues<dim> values;
  CellValues<dim> cell_values;
  DofIndices dofs;
  Vector<double> local_solution;
  NodalVector residuals;
  /// Per node: the residual less the flux from the gradient, and its share of the Dirichlet
  /// faces.
  NodalVector remainders;
  NodalVector sizes;
  std::vector<double> fluxes;
};
} // namespace

template <int dim>
std::vector<double> boundary_fluxes(const DiscreteProblem<dim> &discrete,
                                    const NodalVector &solution)
{
  return FluxIntegrator<dim>(discrete, solution).integrate();
}

template std::vector<double> boundary_fluxes(const DiscreteProblem<2> &, const NodalVector &);
template std::vector<double> boundary_fluxes(const DiscreteProblem<3> &, const NodalVector &);
} // namespace hbmg
