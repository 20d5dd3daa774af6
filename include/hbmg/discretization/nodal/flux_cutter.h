#pragma once

#include <hbmg/discretization/nodal/nodal_terms.h>

namespace hbmg
{
/// Cuts back what free nodes gain and lose until their values lie within bounds. What one node
/// loses along an edge the other keeps. After its first, a sweep visits only the nodes that the one
/// before has touched. Calls are collective.
class FluxCutter
{
public:
  /// `amounts` has, for each entry ij, what passes from j to i; it is antisymmetric, and gets cut.
  /// They take `low` towards `high`, and the rest of that way is a term at each node. Refers to
  /// all but `high`.
  FluxCutter(const NodalTerms &terms, NodalTerms::Matrix &amounts, const NodalVector &capacities,
             const NodalVector &low, const NodalVector &high);

  /// Sets the free values of `u`, to within `slack` of the bounds, or of `low` where that is
  /// beyond.
  void cut(const DataBounds &bounds, double slack, NodalVector &u);

  /// Per owned node.
  const std::vector<double> &node_terms() const { return own; }

private:
  bool find_shares(const DataBounds &bounds, double slack, NodalVector &u);
  void cut_edges_of(unsigned int node);
  void visit_next(unsigned int node);
  bool is_cut(unsigned int node) const;

  const NodalTerms &terms;
  NodalTerms::Matrix &amounts;
  const NodalVector &capacities;
  const NodalVector &low;
  const unsigned int n_owned;

  /// Along the edges.
  NodalVector gains;
  NodalVector losses;
  std::vector<double> own;
  /// The shares that may stay: 1, but for `cut_nodes` and ghosts.
  NodalVector kept_gains;
  NodalVector kept_losses;
  std::vector<unsigned int> cut_nodes;

  /// The owned free nodes that the next sweep visits.
  std::vector<unsigned int> waiting;
  std::vector<char> is_waiting;
};
} // namespace hbmg
