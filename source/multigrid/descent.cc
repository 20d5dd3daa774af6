#include <hbmg/multigrid/defaults.h>
#include <hbmg/multigrid/descent.h>
#include <hbmg/multigrid/make_smoother.h>
#include <hbmg/sparse/ordering.h>

#include <deal.II/base/exceptions.h>

#include <numeric>

namespace hbmg
{
namespace
{
Buffer<int> natural_order(const Matrix &matrix)
{
  Buffer<int> order(matrix.n_rows());
  std::iota(order.begin(), order.end(), 0);
  return order;
}

bool has_useful_positions(const Matrix &matrix, const MeshInformation &mesh,
                          const MultigridParameters &parameters)
{
  const bool has_them =
    uses_positions(parameters) &&
    !matrix.communicator().any(mesh.positions.size() != std::size_t(matrix.n_rows()));
  if (needs_positions(parameters) && !has_them)
    throw InvalidSettings("Solver/HBMG: this Ordering or ILU pattern needs the positions of the "
                          "vertices, and only a matrix was given.");
  return has_them;
}
} // namespace

// Renumbering once lets the coarse levels inherit the order, and makes all later passes sequential
// and their branches regular.
Descent::Descent(const InspectedMatrix &finest, const MeshInformation &mesh,
                 const MultigridParameters &parameters)
  : parameters(parameters), has_positions(has_useful_positions(finest.matrix, mesh, parameters)),
    ordering(parse_ordering(parameters.ordering)),
    orders_once(!has_positions && parameters.smoothed_vertices != SmoothedVertices::new_only &&
                (ordering.kind == OrderingRule::Kind::automatic ||
                 ordering.kind == OrderingRule::Kind::cuthill_mckee)),
    numbering(orders_once ? order_vertices(finest.matrix, {}, ordering)
                          : natural_order(finest.matrix)),
    n_finest_owners(finest.matrix.row_partition().n_owners()),
    coarsener(finest, numbering.old_of, mesh, parameters),
    current(orders_once ? numbering.apply(finest.matrix) : finest.matrix),
    owned_positions(mesh.positions)
{
}

Descent::LevelPlan Descent::plan_level(const bool is_last)
{
  current = with_room_for_smoother(current, owned_positions, parameters);
  LevelPlan plan;
  if (has_positions)
    plan.positions = current.with_ghosts(owned_positions);
  const bool inherits_order = orders_once && current.row_partition().n_owners() == n_finest_owners;
  plan.order =
    inherits_order ? natural_order(current) : order_vertices(current, plan.positions, ordering);
  if (!is_last)
    plan.step = coarsener.coarsen(current, plan.order);
  return plan;
}

void Descent::take(const Coarsening &step, TripleProduct &product)
{
  Assert(step.trial.row_partition() == current.row_partition() &&
           step.test.row_partition() == current.row_partition() &&
           step.test.column_partition() == step.coarse_partition(),
         dealii::ExcMessage("P and Q lead from this level to one coarse level."));
  const std::optional<Matrix> rediscretized = coarsener.rediscretized();
  current = rediscretized ? *rediscretized : product.compute(current, /*will_repeat=*/false);
  if (has_positions)
    owned_positions = step.inject(owned_positions);
}
} // namespace hbmg
