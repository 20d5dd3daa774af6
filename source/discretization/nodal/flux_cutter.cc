#include <hbmg/discretization/nodal/flux_cutter.h>

namespace hbmg
{
using namespace dealii;

FluxCutter::FluxCutter(const NodalTerms &terms, NodalTerms::Matrix &amounts,
                       const NodalVector &capacities, const NodalVector &low,
                       const NodalVector &high)
  : terms(terms), amounts(amounts), capacities(capacities), low(low),
    n_owned(low.locally_owned_size()), gains(terms.partitioner), losses(terms.partitioner),
    own(n_owned), kept_gains(terms.partitioner), kept_losses(terms.partitioner), is_waiting(n_owned)
{
  const NodalPattern &pattern = terms.pattern;
  for (unsigned int i = 0; i < pattern.n_rows(); ++i)
  {
    double sum = 0., size = 0.;
    for (unsigned int k = pattern.starts[i] + 1; k < pattern.starts[i + 1]; ++k)
    {
      sum += amounts[k];
      size += std::abs(amounts[k]);
    }
    gains.local_element(i) = (size + sum) / 2.;
    losses.local_element(i) = (size - sum) / 2.;
  }
  gains.compress(VectorOperation::add);
  losses.compress(VectorOperation::add);
  kept_gains = 1.;
  kept_losses = 1.;
  waiting.reserve(n_owned);
  for (unsigned int i = 0; i < n_owned; ++i)
  {
    own[i] = capacities.local_element(i) * (high.local_element(i) - low.local_element(i)) -
             gains.local_element(i) + losses.local_element(i);
    visit_next(i);
  }
}

void FluxCutter::cut(const DataBounds &bounds, const double slack, NodalVector &u)
{
  constexpr unsigned int most_sweeps = 1000;
  for (unsigned int sweep = 0; find_shares(bounds, slack, u); ++sweep)
  {
    if (sweep == most_sweeps)
    {
      std::fill(own.begin(), own.end(), 0.);
      u.copy_locally_owned_data_from(low);
      return;
    }
    kept_gains.update_ghost_values();
    kept_losses.update_ghost_values();
    for (const unsigned int i : cut_nodes)
      cut_edges_of(i);
    for (unsigned int i = n_owned; i < terms.pattern.n_rows(); ++i)
      if (is_cut(i))
        cut_edges_of(i);
    gains.compress(VectorOperation::add);
    losses.compress(VectorOperation::add);

    for (const unsigned int i : cut_nodes)
    {
      own[i] *= (own[i] > 0. ? kept_gains : kept_losses).local_element(i);
      kept_gains.local_element(i) = kept_losses.local_element(i) = 1.;
      visit_next(i);
    }
    for (const auto &[begin, end] : terms.partitioner->import_indices())
      for (unsigned int i = begin; i < end; ++i)
        visit_next(i);
  }
}

/// Returns whether any value is too far out.
bool FluxCutter::find_shares(const DataBounds &bounds, const double slack, NodalVector &u)
{
  // What is left uncut will be clipped, and is lost to the balance.
  const double negligible = 1e-2 * slack;
  bool is_outside = false;
  cut_nodes.clear();
  for (const unsigned int i : waiting)
  {
    is_waiting[i] = 0;
    const double m = capacities.local_element(i), base = low.local_element(i);
    const double gain = gains.local_element(i) + std::max(0., own[i]),
                 loss = losses.local_element(i) + std::max(0., -own[i]);
    const double value = u.local_element(i) = base + (gain - loss) / m;
    const double excess = value - std::max(base, bounds.upper),
                 lack = std::min(base, bounds.lower) - value;
    if (std::max(excess, lack) <= negligible)
      continue;
    is_outside = is_outside || std::max(excess, lack) > slack;
    cut_nodes.push_back(i);
    if (excess > lack)
      kept_gains.local_element(i) = 1. - m * excess / std::max(gain, m * excess);
    else
      kept_losses.local_element(i) = 1. - m * lack / std::max(loss, m * lack);
  }
  waiting.clear();
  return Utilities::MPI::logical_or(is_outside, u.get_mpi_communicator());
}

/// Of two ends that are cut, the one with the lower number sees to their edge.
void FluxCutter::cut_edges_of(const unsigned int node)
{
  const NodalPattern &pattern = terms.pattern;
  for (unsigned int k = pattern.starts[node] + 1; k < pattern.starts[node + 1]; ++k)
  {
    const unsigned int other = pattern.columns[k];
    const auto [from, to] = amounts[k] > 0. ? std::pair(other, node) : std::pair(node, other);
    const double kept = std::min(kept_gains.local_element(to), kept_losses.local_element(from));
    if (kept == 1. || (other < node && is_cut(other)))
      continue;
    const double removed = (1. - kept) * std::abs(amounts[k]);
    gains.local_element(to) -= removed;
    losses.local_element(from) -= removed;
    amounts[terms.transposed[k]] = -(amounts[k] *= kept);
    if (other < n_owned)
      visit_next(other);
  }
}

void FluxCutter::visit_next(const unsigned int node)
{
  if (terms.roles[node] == NodalTerms::Role::free && std::exchange(is_waiting[node], 1) == 0)
    waiting.push_back(node);
}

bool FluxCutter::is_cut(const unsigned int node) const
{
  return std::min(kept_gains.local_element(node), kept_losses.local_element(node)) < 1.;
}
} // namespace hbmg
