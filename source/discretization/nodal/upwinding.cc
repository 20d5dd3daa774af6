#include <hbmg/discretization/nodal/upwinding.h>

namespace hbmg
{
using namespace dealii;

void upwind(NodalTerms &terms, const NodalVector &marks)
{
  NodalTerms::Matrix &a = terms.steady, &r = terms.reaction, &s = terms.load_fluxes;
  terms.for_each_edge(
    [&](const unsigned int i, const unsigned int j, const std::size_t ij, const std::size_t ji)
    {
      const bool holds_i = marks.local_element(i) > 0., holds_j = marks.local_element(j) > 0.;
      if (!holds_i && !holds_j)
        return;
      const std::size_t ii = terms.pattern.starts[i], jj = terms.pattern.starts[j];
      const double d = std::max({0., holds_i ? a[ij] - r[ij] : 0., holds_j ? a[ji] - r[ji] : 0.});
      // The reaction goes onto the diagonal of its column, which keeps the balance.
      a[ij] -= r[ij] + d;
      a[jj] += r[ij] + d;
      a[ji] -= r[ji] + d;
      a[ii] += r[ji] + d;
      r[jj] += std::exchange(r[ij], 0.);
      r[ii] += std::exchange(r[ji], 0.);
      terms.load[i] -= std::exchange(s[ij], 0.);
      terms.load[j] -= std::exchange(s[ji], 0.);
    });
  ++terms.version;
}

ExtremumFinder::ExtremumFinder(const NodalTerms &terms) : terms(terms), transport(terms.steady)
{
  for (std::size_t k = 0; k < transport.size(); ++k)
    transport[k] -= terms.reaction[k];
  NodalTerms::Loads supplies = terms.row_sums(terms.load_fluxes), rates = terms.row_sums(transport);
  for (unsigned int i = 0; i < rates.size(); ++i)
  {
    supplies[i] = terms.load[i] - supplies[i];
    rates[i] += terms.losses[i];
  }
  supply = terms.summed(supplies);
  loss_rate = terms.summed(rates);
}

double ExtremumFinder::mark(const NodalVector &u, NodalVector &marks) const
{
  // Values this close, beside the range around them, tie for an extremum. Without that, marks creep
  // along a layer one node at a time.
  constexpr double tie = 0.003;
  // Of the solution's variation: well above the linear solver's error.
  constexpr double negligible = 1e-6;

  const NodalPattern &pattern = terms.pattern;
  const MPI_Comm communicator = u.get_mpi_communicator();
  NodalTerms::Loads pulls(pattern.n_rows()), couplings(pattern.n_rows());
  NodalVector rise(terms.partitioner), fall(terms.partitioner);
  DataBounds range;
  for (unsigned int i = 0; i < pattern.n_rows(); ++i)
  {
    range.add(u.local_element(i));
    for (unsigned int k = pattern.starts[i] + 1; k < pattern.starts[i + 1]; ++k)
    {
      const double above = u.local_element(i) - u.local_element(pattern.columns[k]);
      pulls[i] += std::max(0., -transport[k]) * above;
      couplings[i] += std::abs(transport[k]);
      rise.local_element(i) = std::max(rise.local_element(i), -above);
      fall.local_element(i) = std::max(fall.local_element(i), above);
    }
  }
  rise.compress(VectorOperation::max);
  fall.compress(VectorOperation::max);
  const NodalVector pull = terms.summed(pulls), coupling = terms.summed(couplings);
  const auto [lower, upper] = range.over_ranks(communicator);
  const double noise = std::max(negligible * (upper - lower), 1e-11 * std::max(upper, -lower));

  double highest = 0.;
  marks.zero_out_ghost_values();
  for (unsigned int i = 0; i < u.locally_owned_size(); ++i)
  {
    const double loss = loss_rate.local_element(i),
                 net = supply.local_element(i) - loss * u.local_element(i);
    const double excess = pull.local_element(i) - net,
                 least = noise * (coupling.local_element(i) + std::abs(loss));
    const double up = rise.local_element(i), down = fall.local_element(i);
    if (terms.roles[i] == NodalTerms::Role::free && marks.local_element(i) == 0. &&
        ((up <= tie * (up + down) && excess > std::max(0., net) + least) ||
         (down <= tie * (up + down) && -excess > std::max(0., -net) + least)))
    {
      marks.local_element(i) = 1.;
      highest = std::max(highest, negligible * std::abs(excess) / least);
    }
  }
  marks.update_ghost_values();
  return Utilities::MPI::max(highest, communicator);
}
} // namespace hbmg
