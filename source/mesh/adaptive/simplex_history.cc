#include <hbmg/base/dealii_versions.h>
#include <hbmg/hierarchy/geometric_parents.h>
#include <hbmg/mesh/adaptive/simplex_history.h>
#include <hbmg/mesh/adaptive/triangulation.h>
#include <hbmg/multigrid/defaults.h>

#include <deal.II/dofs/dof_accessor.h>

namespace hbmg
{
using namespace dealii;

template <int dim>
SimplexHistory<dim>::SimplexHistory(const Subdomain<dim> &subdomain, const CurvedParts &curved,
                                    const DoFHandler<dim> &dof_handler)
  : subdomain(subdomain), curved(curved), trees(subdomain.trees), ranks(subdomain.directory.ranks),
    dofs(trees.vertices.size(), -1), unknowns(dof_handler.n_locally_owned_dofs())
{
  const GlobalIndex first = unknowns.empty() ? 0 : *dof_handler.locally_owned_dofs().begin();
  for (const auto &cell : dof_handler.active_cell_iterators())
    for (unsigned int v = 0; v <= dim && std::size_t(cell->index()) < subdomain.leaf_numbers.size();
         ++v)
      if (const unsigned int vertex = subdomain.table_entries[cell->vertex_index(v)];
          dofs[vertex] < 0)
      {
        dofs[vertex] = cell->vertex_dof_index(v, 0);
        if (const std::size_t row = dofs[vertex] - first; row < unknowns.size())
          unknowns[row] = {vertex, cell->index()};
      }
  look_up_remote_dofs();
}

/// A corner that no own cell touches belongs to an ancestor that several ranks share. On each of
/// them that is an ancestor of the first or the last leaf.
template <int dim>
void SimplexHistory<dim>::look_up_remote_dofs()
{
  std::vector<simplices::Directory::Note> notes;
  if (!trees.leaves.empty())
    for (const simplices::Leaf &leaf : {trees.leaves.front(), trees.leaves.back()})
      for (const simplices::Corners &corners : trees.ancestors_of(leaf))
        for (unsigned int i = 0; i <= dim; ++i)
          notes.push_back({corners[i], dofs[corners[i]]});
  for (const auto &[vertex, dof] : subdomain.directory.compare(notes, trees.vertices))
    dofs[vertex] = std::max<GlobalIndex>(dofs[vertex], dof);
}

template <int dim>
auto SimplexHistory<dim>::eliminate_unrefined_mesh(const bool three_parents) const -> CoarseParents
{
  const std::size_t n_vertices = subdomain.directory.n_unrefined_vertices;
  double n_roots = 0.;
  for (const simplices::Root &root : trees.roots)
    n_roots = std::max(n_roots, root.number + 1.);
  std::vector<std::array<int, 3>> triangles(std::size_t(ranks.max(n_roots)));
  CoarseParents coarse = {
    {}, {n_vertices, {-HUGE_VAL, -HUGE_VAL}}, std::vector<GlobalIndex>(n_vertices)};
  for (const simplices::Root &root : trees.roots)
    for (unsigned int i = 0; i < 3; ++i)
    {
      const unsigned int vertex = trees.corners_of(root)[i];
      triangles[root.number][i] = root.vertices[i];
      coarse.positions[root.vertices[i]] = {trees.vertices[vertex].position[0],
                                            trees.vertices[vertex].position[1]};
      coarse.dofs[root.vertices[i]] = dofs[vertex];
    }
  if (ranks.size() > 1)
  {
    MPI_Allreduce(MPI_IN_PLACE, triangles.data(), 3 * triangles.size(), MPI_INT, MPI_MAX,
                  ranks.get());
    MPI_Allreduce(MPI_IN_PLACE, coarse.positions.data(), 2 * n_vertices, MPI_DOUBLE, MPI_MAX,
                  ranks.get());
    MPI_Allreduce(MPI_IN_PLACE, coarse.dofs.data(), n_vertices, MPI_INT64_T, MPI_MAX, ranks.get());
  }
  coarse.genealogy = geometric_parents(coarse.positions, triangles, three_parents);
  return coarse;
}

template <int dim>
Genealogy
SimplexHistory<dim>::genealogy(const CoarseParents &coarse,
                               const decltype(EquationInformation<dim>::drift) &drift) const
{
  Genealogy result;
  result.starts.reserve(unknowns.size() + 1);
  result.parents.reserve(2 * unknowns.size());
  result.weights.reserve(2 * unknowns.size());
  result.starts.push_back(0);
  for (const Unknown &unknown : unknowns)
  {
    if (unknown.vertex == no_vertex)
    {
      result.starts.push_back(result.starts.back());
      continue;
    }
    const simplices::VertexTable::Vertex &vertex = trees.vertices[unknown.vertex];
    const bool is_midpoint = vertex.parents[0] != no_vertex;
    // The weights are those of the straight edge, wherever a curve has taken its middle.
    const Point<dim> place = to_point<dim>(
      drift && is_midpoint ? geometry::midpoint(trees.vertices[vertex.parents[0]].position,
                                                trees.vertices[vertex.parents[1]].position)
                           : vertex.position);
    const Tensor<1, dim> beta =
      drift ? drift({&subdomain, 0, unknown.cell}, place) : Tensor<1, dim>();
    const auto add = [&](const GlobalIndex parent, const double weight, const Coordinates &position)
    {
      Assert(parent >= 0, ExcInternalError());
      result.parents.push_back(parent);
      result.weights.push_back(weight);
      if (!drift)
        return;
      const Tensor<1, dim> offset = to_point<dim>(position) - place;
      result.drifts.push_back(beta * offset);
      result.peclet_numbers.push_back(beta.norm() * offset.norm());
    };

    const Genealogy &unrefined = coarse.genealogy;
    if (is_midpoint)
      for (const unsigned int parent : vertex.parents)
        add(dofs[parent], 0.5, trees.vertices[parent].position);
    else if (const unsigned int v = vertex.name.corners[0]; !unrefined.starts.empty())
      for (int k = unrefined.starts[v]; k < unrefined.starts[v + 1]; ++k)
      {
        const auto [x, y] = coarse.positions[unrefined.parents[k]];
        add(coarse.dofs[unrefined.parents[k]], unrefined.weights[k], {x, y, 0.});
      }
    result.starts.push_back(static_cast<int>(result.parents.size()));
  }
  return result;
}

template <int dim>
void SimplexHistory<dim>::require_uniform() const
{
  double finest = 0.;
  for (const simplices::Leaf &leaf : trees.leaves)
    finest = std::max<double>(finest, leaf.path.level());
  finest = ranks.max(finest);
  require_uniform_for_rediscretization(!ranks.any(
    std::any_of(trees.leaves.begin(), trees.leaves.end(),
                [finest](const simplices::Leaf &leaf) { return leaf.path.level() < finest; })));
}

/// Each ancestor goes to the rank that has its first descendant.
template <int dim>
std::vector<MatrixEntry>
SimplexHistory<dim>::assemble_level(const unsigned int coarsenings,
                                    const EquationInformation<dim> &equation) const
{
  simplices::Parcel parcel;
  for (simplices::Leaf leaf : trees.leaves)
  {
    unsigned int count = 0;
    for (;
         count < coarsenings && leaf.path.level() > 0 && leaf.path.step(leaf.path.level() - 1) == 0;
         ++count)
      leaf.path = leaf.path.parent();
    if (count == coarsenings)
      trees.pack(leaf, parcel);
  }
  simplices::Trees ancestors(dim, curved);
  ancestors.unpack(parcel);
  const Subdomain<dim> level(std::move(ancestors), subdomain.directory,
                             mpi_communicator_of(subdomain));

  std::vector<MatrixEntry> entries;
  FullMatrix<double> local(dim + 1, dim + 1);
  for (const auto &cell : level.active_cell_iterators())
  {
    if (!cell->is_locally_owned())
      continue;
    std::array<GlobalIndex, dim + 1> corners = {};
    for (unsigned int i = 0; i <= dim; ++i)
      corners[i] = dofs[trees.vertices.find(
        level.trees.vertices[level.table_entries[cell->vertex_index(i)]].name)];
    equation.cell_matrix(cell, local);
    for (unsigned int i = 0; i <= dim; ++i)
      for (unsigned int j = 0; j <= dim; ++j)
        entries.push_back({corners[i], corners[j], local(i, j)});
  }
  return entries;
}

template <int dim>
MeshInformation SimplexHistory<dim>::describe(const MultigridParameters &parameters,
                                              const EquationInformation<dim> &equation) const
{
  MeshInformation result;
  if (uses_positions(parameters))
    for (const Unknown &unknown : unknowns)
      result.positions.push_back(
        unknown.vertex == no_vertex ? Coordinates() : trees.vertices[unknown.vertex].position);
  if (parameters.parents == Parents::matrix)
  {
    result.genealogy.starts.assign(unknowns.size() + 1, 0);
    return result;
  }

  const CoarseParents coarse =
    uses_geometric_parents(parameters, dim)
      ? eliminate_unrefined_mesh(parameters.parents == Parents::geometry_three)
      : CoarseParents();
  result.genealogy = genealogy(coarse, uses_drift(parameters) ? equation.drift : nullptr);
  if (parameters.coarse_matrices == CoarseMatrices::rediscretized && equation.cell_matrix)
  {
    require_uniform();
    result.rediscretize = [history = *this, equation](const unsigned int coarsenings)
    { return history.assemble_level(coarsenings, equation); };
  }
  return result;
}

template <int dim>
HierarchicalBasis SimplexHistory<dim>::basis() const
{
  std::vector<unsigned int> levels;
  levels.reserve(unknowns.size());
  for (const Unknown &unknown : unknowns)
    levels.push_back(trees.vertices[unknown.vertex].name.level());
  return {genealogy({}, nullptr), std::move(levels), mpi_communicator_of(subdomain)};
}

template class SimplexHistory<2>;
template class SimplexHistory<3>;
} // namespace hbmg
