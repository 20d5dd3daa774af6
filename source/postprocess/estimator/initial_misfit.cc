#include <hbmg/discretization/cell_values.h>
#include <hbmg/postprocess/estimator/initial_misfit.h>
#include <hbmg/postprocess/estimator/patch_search.h>
#include <hbmg/postprocess/landmark.h>

#include <numeric>

namespace hbmg
{
using namespace dealii;

template <int dim>
ErrorEstimate estimate_initial_misfit(const DiscreteProblem<dim> &discrete,
                                      const NodalVector &start)
{
  const Space<dim> &space = discrete.space;
  const Problem &problem = discrete.problem;
  const Field &initial = problem.initial_value;
  const Datum datum = {[&](const Field::Box &box) { return initial.range(box); },
                       [&](const Coordinates &point) { return initial.unchecked_value(point); }};
  const double level = start.mean_value();
  ErrorEstimate result;
  Landmark worst;
  double missed = 0., seen = 0.;
  for (const auto &cell : space.triangulation.active_cell_iterators())
  {
    if (!cell->is_locally_owned())
      continue;
    double &square = result.squared_indicators.emplace_back(0.);
    if (initial.is_constant())
      continue;
    Patch patch = {dim, space.element.n_corners, {}};
    Patch::VertexValues assumed = {};
    for (unsigned int v = 0; v < patch.n_vertices; ++v)
    {
      patch.vertices[v] = to_coordinates(cell->vertex(v));
      assumed[v] = initial.unchecked_value(patch.vertices[v]);
      seen += std::abs(assumed[v] - level) * cell->measure() / patch.n_vertices;
    }
    if (initial.range(patch.box()).is_smooth)
      continue;
    // In the units of the other indicators, the misfit is stored over the whole interval.
    const double capacity =
      discrete.enter(cell).capacity.unchecked_value(to_coordinates(space.point_inside(cell)));
    for (const Sample &sample : search_patch(patch, datum, assumed))
      if (std::isfinite(sample.misfit() * capacity))
      {
        square += capacity / (problem.time.end - problem.time.start) * sample.weight *
                  space.sweep_of(cell->center()) * sample.misfit() * sample.misfit();
        missed += sample.weight * std::abs(sample.misfit());
        worst.consider(sample.weight * std::abs(sample.misfit()), sample.point);
      }
  }
  const std::vector<double> &squares = result.squared_indicators;
  result.total = std::sqrt(
    Utilities::MPI::sum(std::accumulate(squares.begin(), squares.end(), 0.), space.communicator));
  missed = Utilities::MPI::sum(missed, space.communicator);
  if (missed > 0.25 * Utilities::MPI::sum(seen, space.communicator) && missed > 0.)
    result.warnings.unresolved.push_back(
      "The mesh is too coarse for " + initial.entry() + ", as near " +
      worst.place(dim, space.communicator) +
      ". Refine adaptively with Refinement/Cycles, or start from a finer mesh.");
  return result;
}

template ErrorEstimate estimate_initial_misfit(const DiscreteProblem<2> &, const NodalVector &);
template ErrorEstimate estimate_initial_misfit(const DiscreteProblem<3> &, const NodalVector &);
} // namespace hbmg
