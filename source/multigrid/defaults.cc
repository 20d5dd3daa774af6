#include <hbmg/base/thresholds.h>
#include <hbmg/multigrid/defaults.h>
#include <hbmg/sparse/operations.h>
#include <hbmg/sparse/ordering_rule.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace hbmg
{
namespace
{
/// Means over the rows that are coupled to others.
struct Character
{
  /// The skew-symmetric part of a row over its diagonal: about half the mesh Peclet number while
  /// that is small, and 1 for pure upwinding.
  double wind;
  /// The share of rows whose sum is a notable part of their diagonal.
  double reactive_rows;
};

Character character_of(const Matrix &matrix)
{
  const RowsView &rows = matrix.rows();
  const Buffer<double> mirrored = mirrored_values(matrix);
  const Buffer<double> diagonal = diagonal_of(matrix);
  double coupled = 0., wind = 0., reactive = 0.;
  for (int i = 0; i < rows.n_rows; ++i)
  {
    double skew = 0., sum = 0.;
    for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
    {
      skew += std::abs(rows.values[k] - mirrored[k]) / 2.;
      sum += rows.values[k];
    }
    if (diagonal[i] == 0. || (sum == diagonal[i] && skew == 0.))
      continue;
    coupled += 1.;
    wind += std::min(1., skew / std::abs(diagonal[i]));
    reactive += sum / diagonal[i] > thresholds::reactive_row_sum ? 1. : 0.;
  }
  const Communicator &ranks = matrix.communicator();
  coupled = std::max(1., ranks.sum(coupled));
  return {ranks.sum(wind) / coupled, ranks.sum(reactive) / coupled};
}
} // namespace

bool needs_positions(const MultigridParameters &parameters)
{
  return parse_ordering(parameters.ordering).needs_positions() ||
         parameters.ilu_pattern != IluPattern::matrix;
}

bool uses_positions(const MultigridParameters &parameters)
{
  return needs_positions(parameters) || parameters.smoother == SmootherType::line_gauss_seidel;
}

bool uses_drift(const MultigridParameters &parameters)
{
  return parameters.weights == Weights::exponential || parameters.weights == Weights::hybrid ||
         (parameters.weights == Weights::automatic &&
          parameters.smoothed_vertices == SmoothedVertices::new_only);
}

bool uses_geometric_parents(const MultigridParameters &parameters, const int dimension)
{
  const bool is_geometric =
    parameters.parents == Parents::geometry || parameters.parents == Parents::geometry_three;
  if (is_geometric && dimension != 2)
    throw InvalidSettings("Solver/HBMG: Parents = geometry and geometry three are defined in 2D "
                          "only. Choose auto or matrix.");
  return is_geometric;
}

void require_uniform_for_rediscretization(const bool is_uniform)
{
  if (!is_uniform)
    throw InvalidSettings("Solver/HBMG: Coarse matrices = rediscretized is undefined on a locally "
                          "refined mesh. Choose galerkin, or refine uniformly.");
}

bool stores_single_precision(const MultigridParameters &parameters, const bool must_be_linear)
{
  if (parameters.precision != Precision::automatic)
    return parameters.precision == Precision::single_precision;
  return !must_be_linear && parameters.smoothed_vertices != SmoothedVertices::new_only &&
         (parameters.smoother == SmootherType::automatic ||
          parameters.smoother == SmootherType::threshold_ilu);
}

bool keeps_symmetry(const MultigridParameters &parameters)
{
  return parameters.smoother != SmootherType::gauss_seidel &&
         parameters.smoother != SmootherType::line_gauss_seidel &&
         (parameters.pre_smoothing == parameters.post_smoothing ||
          parameters.cycle == CycleType::additive);
}

bool checks_itself(const MultigridParameters &parameters)
{
  return parameters.parents == Parents::automatic &&
         parameters.smoother == SmootherType::automatic && may_follow_jumps(parameters);
}

bool needs_no_coarse_levels(const MultigridParameters &parameters, const Matrix &matrix)
{
  if (!checks_itself(parameters) || parameters.levels > 0 || parameters.cycle != CycleType::v ||
      parameters.pre_smoothing != 1 || parameters.post_smoothing != 1 ||
      needs_positions(parameters) || matrix.row_partition().size() <= parameters.coarsest_size)
    return false;
  const RowsView &rows = matrix.rows();
  const auto is_damped = [&](const int i)
  {
    double sum = 0., size = 0.;
    for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
    {
      sum += rows.values[k];
      size += std::abs(rows.values[k]);
    }
    return std::abs(sum) > thresholds::damping_row_sum * size && sum * rows.value_at(i, i) > 0.;
  };
  int n_damped = 0;
  while (n_damped < rows.n_rows && is_damped(n_damped))
    ++n_damped;
  return !matrix.communicator().any(n_damped < rows.n_rows);
}

bool relaxes_pointwise(const MultigridParameters &parameters, const Coarsening &step,
                       const Matrix &matrix)
{
  if (step.parents != ParentSource::matrix || !checks_itself(parameters) ||
      parameters.drop_tolerance < MultigridParameters().drop_tolerance)
    return false;
  return sample_rows(matrix).wrong_sign_share < thresholds::wrong_sign_share_for_relaxation;
}

double drop_factor_for_circulation(const MultigridParameters &parameters,
                                   const InspectedMatrix &finest)
{
  if (finest.is_symmetric || !checks_itself(parameters))
    return 1.;
  // Upwind differences do without, and in 3D fill costs more than the iterations that it saves.
  const RowSample sample = sample_rows(finest.matrix);
  if (sample.wrong_sign_share < thresholds::wrong_sign_share ||
      sample.mean_length > thresholds::planar_row_length)
    return 1.;
  return std::clamp(thresholds::residence_of_circulation / residence_time(finest.matrix),
                    thresholds::least_drop_factor_for_circulation, 1.);
}

double drop_factor_for_elements(const MultigridParameters &parameters,
                                const InspectedMatrix &finest, const MeshInformation &mesh)
{
  if (!(mesh.has_stretched_cells || mesh.has_higher_degree) || !checks_itself(parameters))
    return 1.;
  // Rows that are long by their degree gain from fill, unlike those of linear hexahedra.
  if (sample_rows(finest.matrix).mean_length > thresholds::hexahedral_row_length)
    return mesh.has_higher_degree && !finest.is_symmetric
             ? 1. / thresholds::drop_factor_for_hexahedra
             : 1.;
  if (!mesh.has_stretched_cells)
    return 1.;
  return mesh.has_higher_degree ? thresholds::drop_factor_for_stretched_higher_degree
                                : thresholds::drop_factor_for_stretched_cells;
}

double drop_factor_for_band(const MultigridParameters &parameters, const Matrix &ordered)
{
  if (!checks_itself(parameters))
    return 1.;
  const RowsView &rows = ordered.rows();
  double envelope = 0.;
  for (int i = 0; i < rows.n_rows; ++i)
    envelope +=
      i - std::accumulate(rows.columns + rows.starts[i], rows.columns + rows.starts[i + 1], i,
                          [](const int a, const int b) { return std::min(a, b); });
  return ordered.communicator().sum(envelope) <
             thresholds::narrow_band * ordered.row_partition().size()
           ? thresholds::drop_factor_for_narrow_band
           : 1.;
}

std::vector<char> levels_to_visit_twice(const MultigridParameters &parameters,
                                        const std::vector<LevelStatistics> &levels,
                                        const bool is_symmetric, const bool circulates)
{
  std::vector<char> twice(levels.size(), 0);
  if (!checks_itself(parameters) || parameters.cycle != CycleType::v)
    return twice;
  double most_entries = thresholds::first_share_visited_twice * levels.front().matrix_entries;
  for (std::size_t l = 1, count = 0;
       circulates && l < levels.size() && count < thresholds::most_levels_visited_twice; ++l)
    if (levels[l].smoother_entries > 0 && levels[l].matrix_entries < most_entries)
    {
      twice[l] = 1;
      most_entries = thresholds::next_share_visited_twice * levels[l].matrix_entries;
      ++count;
    }
  for (std::size_t l = 1;
       is_symmetric && l < levels.size() && l <= thresholds::most_levels_visited_twice; ++l)
    twice[l] = static_cast<char>(
      levels[l - 1].parents == name_of(ParentSource::matrix) && levels[l].smoother_entries > 0 &&
      levels[l].matrix_entries <
        thresholds::largest_share_visited_twice * levels[l - 1].matrix_entries);
  return twice;
}

bool may_follow_jumps(const MultigridParameters &parameters)
{
  return parameters.weights == Weights::automatic &&
         parameters.smoothed_vertices != SmoothedVertices::new_only &&
         parameters.coarse_matrices == CoarseMatrices::galerkin;
}

bool skips_level(const MultigridParameters &parameters, const Coarsening &step,
                 const GlobalIndex last_smoothed)
{
  return step.parents == ParentSource::matrix && parameters.smoother == SmootherType::automatic &&
         parameters.smoothed_vertices != SmoothedVertices::new_only &&
         parameters.cycle == CycleType::v && parameters.levels == 0 &&
         step.trial.row_partition().size() > thresholds::largest_smoothed_share * last_smoothed;
}

Weights choose_weights(const MultigridParameters &parameters, const Matrix &matrix,
                       const Genealogy &genealogy)
{
  if (parameters.weights != Weights::automatic)
    return parameters.weights;
  if (parameters.smoothed_vertices != SmoothedVertices::new_only ||
      parameters.coarse_matrices == CoarseMatrices::rediscretized)
    return Weights::linear;

  const Character character = character_of(matrix);
  const bool knows_drift =
    matrix.communicator().any(!genealogy.starts.empty()) &&
    !matrix.communicator().any(genealogy.drifts.size() != genealogy.parents.size());
  // The mesh Peclet number doubles with each coarsening.
  const double widening =
    parameters.levels > 0
      ? std::pow(2., parameters.levels - 1.)
      : std::sqrt(1. * matrix.row_partition().size() / parameters.coarsest_size);

  if (character.reactive_rows > thresholds::reactive_rows)
    return Weights::ilu;
  if (character.wind * widening > thresholds::strong_coarse_wind)
    return knows_drift ? Weights::hybrid : Weights::ilu;
  return knows_drift && character.wind > thresholds::faint_wind ? Weights::exponential
                                                                : Weights::linear;
}

bool eliminates_on_matrix_level(const Weights weights, const Matrix &matrix)
{
  return weights == Weights::ilu || (weights == Weights::hybrid &&
                                     character_of(matrix).wind > thresholds::wind_for_elimination);
}
} // namespace hbmg
