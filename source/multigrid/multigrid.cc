#include <hbmg/base/flush_denormals.h>
#include <hbmg/hierarchy/survivors.h>
#include <hbmg/multigrid/defaults.h>
#include <hbmg/multigrid/descent.h>
#include <hbmg/multigrid/make_smoother.h>
#include <hbmg/multigrid/multigrid.h>
#include <hbmg/multigrid/repeated_descent.h>
#include <hbmg/multigrid/slot_system.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace hbmg
{
namespace
{
template <typename Number>
class Engine final : public Multigrid
{
public:
  Engine(const Matrix &matrix, const MeshInformation &mesh, MultigridParameters settings,
         const Use use)
    : parameters(std::move(settings)), use(use), rows(matrix.row_partition()), cycle(parameters)
  {
    const FlushDenormals flush;
    InspectedMatrix finest = inspect(matrix);
    rows.communicator().refuse_if(
      finest.row_without_diagonal < 0
        ? ""
        : "Row " + std::to_string(finest.row_without_diagonal) +
            " (counted from 0) has a zero on the diagonal, which HBMG divides by.");
    finest_size = finest.total_size;
    if (use == Use::preconditioner)
      repetition.emplace(matrix);
    const double for_circulation = drop_factor_for_circulation(parameters, finest);
    parameters.drop_tolerance *= for_circulation;
    circulates = for_circulation < 1.;
    finest_drop_tolerance =
      parameters.drop_tolerance * drop_factor_for_elements(parameters, finest, mesh);
    has_stretched_cells = mesh.has_stretched_cells;
    levels_are_symmetric = finest.is_symmetric;
    build_levels(finest, mesh);
    symmetric = finest.is_symmetric && keeps_symmetry(parameters) &&
                (!finest.is_scaled || hbmg::is_symmetric(matrix));
    row_factors = std::move(finest.row_factors);
    rows_are_scaled = finest.is_scaled;
    isolated = std::move(finest.is_isolated);
    place_rows();
    cycle.is_visited_twice =
      levels_to_visit_twice(parameters, summary.levels, levels_are_symmetric, circulates);
    complete_statistics(finest.n_coupled);
  }

  void reinit(const Matrix &matrix) override
  {
    if (parameters.coarse_matrices == CoarseMatrices::rediscretized)
      throw InvalidSettings("reinit() cannot rediscretize. Call initialize() instead.");
    RepeatedDescent &descent = repetition.value();
    descent.require_same_pattern(matrix);

    const FlushDenormals flush;
    Matrix current = rows_are_scaled ? scale_rows(matrix, row_factors) : matrix;
    finest_size = total_size(current);
    levels_are_symmetric = levels_are_symmetric && hbmg::is_symmetric(current);
    cycle.is_visited_twice =
      levels_to_visit_twice(parameters, summary.levels, levels_are_symmetric, circulates);
    if (renumbers)
      current = descent.renumber(current, numbering);
    for (std::size_t l = 0; l < cycle.levels.size(); ++l)
    {
      if (l > 0)
        current = descent.matrix_below(l - 1, current);
      current = with_room_for_smoother(current, positions[l], parameters);
      load_level(l, current, descent.step_below(l));
      if (l > 0)
        cycle.transfers[l - 1].reload(descent.test_transposed(l - 1));
    }
    place_rows();
  }

  void apply(double *x, const double *b, const bool transposed) const override
  {
    Level<Number> &finest = cycle.levels.front();
    const int *const slot = placement.slots.data();
    const double *const scales = placement.scales.data();
    const int n = rows.n_owned();

    const auto input = [&](const int i) { return transposed ? b[i] : scales[i] * b[i]; };
    double largest = 0.;
    for (int i = 0; i < n; ++i)
      largest = std::isnan(input(i)) ? HUGE_VAL : std::max(largest, std::abs(input(i)));
    largest = rows.communicator().max(largest);
    // Such input would stay in the padding of the work vectors, which the kernels multiply by zero.
    if (!std::isfinite(largest))
    {
      std::fill_n(x, n, std::numeric_limits<double>::quiet_NaN());
      return;
    }
    const double unit = unit_of_input(largest);
    const double inverse = 1. / unit;

    for (int i = 0; i < n; ++i)
      finest.b[slot[i]] = static_cast<Number>(inverse * input(i));
    cycle.run(transposed);
    bool has_overflowed = false;
    for (int i = 0; i < n; ++i)
    {
      x[i] = unit * finest.x[slot[i]] * (transposed ? scales[i] : 1.);
      has_overflowed = has_overflowed || !std::isfinite(x[i]);
    }
    if (has_overflowed)
      cycle.clear_vectors();
  }

  std::unique_ptr<PreconditionedSystem> with_matrix(const Matrix &matrix) const override
  {
    if constexpr (std::is_same_v<Number, float>)
      if (use == Use::smoother || (use == Use::solver && cycle.levels.size() > 1))
        return make_slot_system(cycle, placement);
    return make_plain_system(matrix, [this](double *z, const double *r) { apply(z, r, false); });
  }

  const Partition &partition() const override { return rows; }
  const HierarchyStatistics &statistics() const override { return summary; }
  bool is_symmetric() const override { return symmetric; }
  const std::vector<char> &isolated_rows() const override { return isolated; }

  std::vector<unsigned char> vertex_levels() const override
  {
    return survivors.count_levels(numbering);
  }

private:
  void build_levels(const InspectedMatrix &finest, const MeshInformation &mesh)
  {
    Descent descent(finest, mesh, parameters);
    numbering = descent.release_numbering();
    renumbers = descent.renumbers();

    auto &levels = cycle.levels;
    std::optional<Coarsening> step;
    std::optional<TripleProduct> product;
    do
    {
      Descent::LevelPlan plan = descent.plan_level(/*is_last=*/use == Use::smoother);
      const Coarsening *const next = plan.step ? &*plan.step : nullptr;
      positions.push_back(std::move(plan.positions));
      const bool is_precise =
        levels.empty() && use != Use::preconditioner && std::is_same_v<Number, float>;
      Level<Number> &level =
        levels.emplace_back(descent.matrix(), std::move(plan.order),
                            is_precise ? Remainders::keep : Remainders::discard);
      load_level(levels.size() - 1, descent.matrix(), next);
      record_level(descent.matrix(), next != nullptr ? name_of(next->parents) : "");

      if (step)
      {
        cycle.transfers.emplace_back(*step, product->test_transposed(), levels[levels.size() - 2],
                                     level);
        if (repetition)
          repetition->add(std::move(*step));
      }
      step = std::move(plan.step);
      if (step)
      {
        survivors.add(*step);
        descent.take(*step, product.emplace(step->test, step->trial));
      }
    } while (step);
    // Last, when the set-up has freed its own memory.
    levels.front().reserve_spare_slots(0);
  }

  /// `step` leads down from the level, unless it is the coarsest.
  void load_level(const std::size_t l, const Matrix &matrix, const Coarsening *step)
  {
    Level<Number> &level = cycle.levels[l];
    if (step == nullptr && use != Use::smoother)
      return level.load_coarsest(matrix, finest_size);
    if (l > 0 && skips_level(parameters, *step, last_smoothed_size))
      return level.load_unsmoothed(matrix);
    MultigridParameters of_level = parameters;
    if (l == 0)
      of_level.drop_tolerance =
        finest_drop_tolerance *
        (has_stretched_cells ? drop_factor_for_band(parameters, matrix) : 1.);
    const bool relaxes = step != nullptr && levels_are_symmetric &&
                         !(l == 0 && has_stretched_cells) &&
                         relaxes_pointwise(parameters, *step, matrix);
    level.load(matrix, step, positions[l], of_level, relaxes);
    last_smoothed_size = matrix.row_partition().size();
  }

  void place_rows()
  {
    const Level<Number> &finest = cycle.levels.front();
    placement.slots.resize(rows.n_owned());
    placement.scales.resize(rows.n_owned());
    for (int i = 0; i < rows.n_owned(); ++i)
    {
      const int slot = placement.slots[i] = finest.layout.slot[numbering.new_of[i]];
      placement.scales[i] = (rows_are_scaled ? row_factors[i] : 1.) / finest.row_scales()[slot];
    }
  }

  void record_level(const Matrix &matrix, const std::string &parents)
  {
    const Communicator &ranks = rows.communicator();
    const Smoother<Number> *const smoother = cycle.levels.back().get_smoother();
    summary.levels.push_back({std::size_t(matrix.row_partition().size()),
                              std::size_t(ranks.count(matrix.rows().n_entries())),
                              std::size_t(ranks.count(smoother ? smoother->n_entries() : 0)),
                              matrix.row_partition().n_owners(), parents});
  }

  void complete_statistics(const GlobalIndex n_coupled)
  {
    if (n_coupled > 0)
      summary.levels.front().unknowns = n_coupled;
    const LevelStatistics &finest = summary.levels.front();
    for (const LevelStatistics &level : summary.levels)
    {
      summary.grid_complexity += double(level.unknowns) / std::max<double>(1., finest.unknowns);
      summary.operator_complexity +=
        double(level.matrix_entries) / std::max<double>(1., finest.matrix_entries);
    }

    std::size_t bytes =
      cycle.memory_bytes() + bytes_in(numbering.old_of, numbering.new_of, placement.slots,
                                      placement.scales, row_factors, isolated);
    for (const std::vector<Position> &of_level : positions)
      bytes += bytes_in(of_level);
    bytes += survivors.memory_bytes() + (repetition ? repetition->memory_bytes() : 0);

    const Communicator &ranks = rows.communicator();
    const Traffic traffic = cycle.traffic();
    summary.memory_bytes = ranks.count(bytes);
    summary.messages_per_cycle = ranks.count(traffic.messages);
    summary.bytes_per_cycle = ranks.count(traffic.numbers * sizeof(Number));
  }

  MultigridParameters parameters;
  double finest_drop_tolerance = 0.;
  bool has_stretched_cells = false;
  bool circulates = false;
  const Use use;
  const Partition rows;
  std::vector<double> row_factors;
  bool rows_are_scaled = false;
  std::vector<char> isolated;
  bool symmetric = false;
  /// Whether every matrix so far was, with its rows scaled.
  bool levels_are_symmetric = false;
  double finest_size = 0.;
  GlobalIndex last_smoothed_size = 0;
  bool renumbers = false;
  Renumbering numbering;

  /// Its levels hold the work vectors.
  mutable Cycle<Number> cycle;
  RowPlacement placement;
  /// For Use::preconditioner.
  std::optional<RepeatedDescent> repetition;
  Survivors survivors;
  std::vector<std::vector<Position>> positions;
  HierarchyStatistics summary;
};
} // namespace

std::unique_ptr<Multigrid> Multigrid::create(const Matrix &matrix, const MeshInformation &mesh,
                                             const MultigridParameters &parameters, const Use use)
{
  parameters.validate();
  if (stores_single_precision(parameters, /*must_be_linear=*/use == Use::preconditioner))
    return std::make_unique<Engine<float>>(matrix, mesh, parameters, use);
  return std::make_unique<Engine<double>>(matrix, mesh, parameters, use);
}
} // namespace hbmg
