#pragma once

#include <hbmg/multigrid/coarsener.h>
#include <hbmg/sparse/ordering_rule.h>
#include <hbmg/sparse/renumbering.h>
#include <hbmg/sparse/triple_product.h>

namespace hbmg
{
/// Forms the matrices of the levels, finest first, and holds one at a time. Its arguments must
/// outlive it. All calls are collective.
class Descent
{
public:
  struct LevelPlan
  {
    /// Per local column, if the parameters have a use for them.
    std::vector<Position> positions;
    /// Of the sweep.
    Buffer<int> order;
    /// None on the coarsest level.
    std::optional<Coarsening> step;
  };

  Descent(const InspectedMatrix &finest, const MeshInformation &mesh,
          const MultigridParameters &parameters);

  /// To be called once on each level.
  LevelPlan plan_level(bool is_last = false);
  /// Goes to the level below. `product` belongs to `step`.
  void take(const Coarsening &step, TripleProduct &product);

  const Matrix &matrix() const { return current; }

  /// From the caller's rows to the finest level's. The descent itself has no further use for it.
  Renumbering release_numbering() { return std::move(numbering); }
  /// Whether that may differ from the identity.
  bool renumbers() const { return orders_once; }

private:
  const MultigridParameters &parameters;
  const bool has_positions;
  const OrderingRule ordering;
  const bool orders_once;
  Renumbering numbering;
  const unsigned int n_finest_owners;
  Coarsener coarsener;
  Matrix current;
  std::vector<Position> owned_positions;
};
} // namespace hbmg
