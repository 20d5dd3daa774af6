#include <hbmg/discretization/nodal/flux_cutter.h>
#include <hbmg/discretization/nodal/limiter.h>
#include <hbmg/input/input_error.h>

namespace hbmg
{
using namespace dealii;

namespace
{
constexpr NodalTerms::Role free_node = NodalTerms::Role::free;
} // namespace

void StepLimiter::add_stage(const double weight, const NodalVector &u, const Stage &stage,
                            const bool is_first)
{
  if (is_first)
  {
    mean.assign(terms.pattern.n_rows(), {});
    mean_weight = 0.;
    fluxes.assign(terms_last ? 0 : (terms.pattern.columns.size() - mean.size()) / 2, 0.);
  }
  for (unsigned int i = 0; i < mean.size(); ++i)
  {
    mean[i].value += weight * u.local_element(i);
    mean[i].rate += weight * stage.factor * (u.local_element(i) - stage.origin.local_element(i));
  }
  mean_weight += weight;
  if (terms_last)
    return;
  auto flux = fluxes.begin();
  terms.for_each_edge([&](const auto... edge) { *flux++ += mean_flux(edge...); });
  mean.assign(mean.size(), {});
  mean_weight = 0.;
}

double StepLimiter::mean_flux(const unsigned int i, const unsigned int j, const std::size_t ij,
                              const std::size_t ji) const
{
  return terms.steady[ij] * mean[j].value + terms.mass[ij] * mean[j].rate -
         terms.steady[ji] * mean[i].value - terms.mass[ji] * mean[i].rate -
         mean_weight * terms.load_fluxes[ij];
}

bool StepLimiter::solve_upwinded(const NodalVector &before, const double step, const double scale,
                                 NodalVector &u)
{
  const NodalPattern &pattern = terms.pattern;
  if (version != terms.version || std::abs(step - upwinded_step) > 1e-9 * step)
  {
    version = terms.version;
    upwinded_step = step;
    capacities = terms.column_sums(terms.mass);
    summed_capacities = terms.summed(capacities);
    if (!(terms.range_of(summed_capacities, {free_node}).lower > 0.))
      throw EntryError("Discretization/Bounded",
                       "time steps can be bounded only where the Capacity "
                       "is positive. Give it a small positive value.");
    upwinded = terms.steady;
    for (std::size_t k = 0; k < upwinded.size(); ++k)
      upwinded[k] -= terms.reaction[k];
    for (unsigned int i = 0; i < pattern.n_rows(); ++i)
      upwinded[pattern.starts[i]] += std::max(0., terms.losses[i]) + capacities[i] / step;
    terms.for_each_edge(
      [&](const unsigned int i, const unsigned int j, const std::size_t ij, const std::size_t ji)
      {
        const double d = std::max({0., terms.roles[i] == free_node ? upwinded[ij] : 0.,
                                   terms.roles[j] == free_node ? upwinded[ji] : 0.});
        upwinded[ij] -= d;
        upwinded[ji] -= d;
        upwinded[pattern.starts[i]] += d;
        upwinded[pattern.starts[j]] += d;
      });
    solver.set_matrix(upwinded);
  }

  NodalVector residual(terms.partitioner), change(terms.partitioner);
  for (unsigned int i = 0; i < pattern.n_rows(); ++i)
  {
    // Growth is explicit, since in the matrix it would turn the sign in a long step.
    double sum = -terms.load[i] + (std::min(0., terms.losses[i]) - capacities[i] / upwinded_step) *
                                    before.local_element(i);
    for (unsigned int k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k)
      sum += upwinded[k] * u.local_element(pattern.columns[k]) + terms.load_fluxes[k];
    residual.local_element(i) = terms.roles[i] == free_node ? sum : 0.;
  }
  residual.compress(VectorOperation::add);
  if (!solver.solve(residual, {scale, scale * summed_capacities.l2_norm() / step}, change))
    return false;
  u += change;
  u.update_ghost_values();
  return true;
}

void StepLimiter::find_amounts_beyond(const NodalVector &low, const double step)
{
  amounts.resize(upwinded.size());
  auto flux = fluxes.begin();
  terms.for_each_edge(
    [&](const unsigned int i, const unsigned int j, const std::size_t ij, const std::size_t ji)
    {
      const double of_step = terms_last ? mean_flux(i, j, ij, ji) : *flux++;
      amounts[ji] = step * (of_step - upwinded[ij] * low.local_element(j) +
                            upwinded[ji] * low.local_element(i));
      amounts[ij] = -amounts[ji];
    });
}

auto StepLimiter::limit(const NodalVector &before, const double step, const double scale,
                        DataBounds &bounds, NodalVector &u) -> std::optional<Gain>
{
  const MPI_Comm communicator = u.get_mpi_communicator();
  const DataBounds range = terms.range_of(u, {free_node, NodalTerms::Role::fixed});
  const double slack =
    1e-9 * (range.upper - range.lower) + 1e-14 * std::max(range.upper, -range.lower);
  const auto is_outside = [&](const double value)
  { return value < bounds.lower - slack || value > bounds.upper + slack; };
  const unsigned int n_owned = u.locally_owned_size();
  const auto clip = [&]
  {
    for (unsigned int i = 0; i < n_owned; ++i)
      u.local_element(i) = std::clamp(u.local_element(i), bounds.lower, bounds.upper);
  };
  if (!is_outside(range.lower) && !is_outside(range.upper))
  {
    clip();
    return Gain();
  }

  NodalVector low = u;
  low.update_ghost_values();
  if (!solve_upwinded(before, step, std::min(scale, range.upper - range.lower), low))
    return std::nullopt;
  // A wind with divergence may take u beyond its data; the solver's error may not.
  const DataBounds reached = terms.range_of(low, {free_node, NodalTerms::Role::fixed});
  bounds.add({reached.lower < bounds.lower - 1e3 * slack ? reached.lower : bounds.lower,
              reached.upper > bounds.upper + 1e3 * slack ? reached.upper : bounds.upper});
  find_amounts_beyond(low, step);
  const NodalVector high = u;
  FluxCutter cutter(terms, amounts, summed_capacities, low, high);
  const std::vector<double> uncut = cutter.node_terms();
  cutter.cut(bounds, slack, u);

  // What the fluxes along the edges no longer explain has passed the boundary.
  const NodalVector reacting = terms.summed(terms.losses), supplied = terms.summed(terms.sources);
  Gain gain;
  for (unsigned int i = 0; i < n_owned; ++i)
    if (terms.roles[i] == free_node)
    {
      const double inside = reacting.local_element(i) != 0. || supplied.local_element(i) != 0.
                              ? cutter.node_terms()[i] - uncut[i]
                              : 0.;
      gain.inside += inside;
      gain.through_boundary +=
        summed_capacities.local_element(i) * (u.local_element(i) - high.local_element(i)) - inside;
    }
  clip();
  return Gain{Utilities::MPI::sum(gain.through_boundary, communicator),
              Utilities::MPI::sum(gain.inside, communicator)};
}
} // namespace hbmg
