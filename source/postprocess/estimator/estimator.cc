// Each cell represents its flux K grad u by nodal values, and faces are visited from their finer
// side.
#include <hbmg/discretization/coefficients.h>
#include <hbmg/discretization/face_values.h>
#include <hbmg/discretization/flow/flow.h>
#include <hbmg/discretization/local_constraints.h>
#include <hbmg/discretization/periodic_nodes.h>
#include <hbmg/input/collective.h>
#include <hbmg/postprocess/estimator/data_oscillation.h>
#include <hbmg/postprocess/estimator/estimator.h>

#include <algorithm>
#include <numeric>

namespace hbmg
{
using namespace dealii;

namespace
{
/// K grad u . grad u
struct EnergyDensity
{
  double own = 0.;
  /// The largest of the cell and its neighbours.
  double around = 0.;
};

struct MisplacedEnergy
{
  unsigned int slot;
  double measure;
  double energy;
};

/// The normal of a flat face, as long as the face is large.
template <int dim>
Tensor<1, dim> area_vector(const std::array<Point<dim>, 4> &corners, const unsigned int n)
{
  if constexpr (dim == 2)
    return cross_product_2d(corners[1] - corners[0]);
  else
    return cross_product_3d(corners[n - 1] - corners[0], corners[2] - corners[1]) / 2.;
}

template <int dim>
class Estimator
{
public:
  Estimator(const DiscreteProblem<dim> &discrete, const NodalVector &solution,
            const NodalVector *const rate = nullptr)
    : discrete(discrete), space(discrete.space), solution(solution), rate(rate),
      oscillation(discrete.problem, discrete.regions, dim), values(space), face_values(space),
      to_corners(Element<dim>(element.is_simplex, 1).fit_to(element.quadrature)),
      hanging_nodes(space.hanging_nodes, space.layout()),
      slots(space.triangulation.n_active_cells(), unused)
  {
  }

  /// Collective.
  ErrorEstimate estimate()
  {
    collectively(space.communicator, [this] { add_local_terms(); });
    if (space.mesh.periodic() != nullptr)
      add_periodic_jumps();
    squares.resize(space.triangulation.n_locally_owned_active_cells());
    hides_data.resize(squares.size());
    for (unsigned int slot = 0; slot < squares.size() && !discrete.problem.point_sources.empty();
         ++slot)
      squares[slot] *= weight_near_point_sources(slot);

    ErrorEstimate result = {
      0.,
      {},
      std::move(hides_data),
      judge_coverage(oscillation.coverage(), discrete.problem, dim, space.communicator),
      std::move(missed)};
    if (discrete.flow)
      add_error_of_flow(result.warnings);
    result.total = std::sqrt(
      Utilities::MPI::sum(std::accumulate(squares.begin(), squares.end(), 0.), space.communicator));
    result.squared_indicators = std::move(squares);
    return result;
  }

private:
  using Cell = typename Space<dim>::Cell;
  using Flux = Tensor<1, dim>;
  static constexpr unsigned int unused = numbers::invalid_unsigned_int;

  template <typename T>
  using PerNode = std::array<T, dim == 2 ? 9 : 27>;

  void add_local_terms()
  {
    assign_slots();
    for (const Cell &cell : space.dof_handler.active_cell_iterators())
      if (slot_of(cell) != unused)
        add_cell_residual(cell);
    for (const Cell &cell : space.dof_handler.active_cell_iterators())
      if (slot_of(cell) != unused)
        for (unsigned int f = 0; f < element.n_faces(); ++f)
          add_jump(cell, f);
    for (const auto *const faces : {&discrete.boundary_faces, &discrete.interface_faces})
      for (const auto &face : *faces)
        if (!discrete.is_periodic(face.boundary))
          add_boundary_residual(face);
    for (const auto &[slot, measure, energy] : misplaced)
    {
      const double bounded = std::min(energy, measure * densities[slot].around);
      squares[slot] += bounded;
      // Across a barrier, the adjoint's gradient is as much steeper as the solution's.
      const double steepening =
        std::max(1., bounded * Scales::inverse(measure * densities[slot].own));
      missed.push_back(
        {slot, 0., std::sqrt(bounded * steepening * scales[slot].diffusion * measure)});
    }
  }

  void add_periodic_jumps()
  {
    std::vector<double> jumps;
    for (const auto &[cell, f] : space.periodic_faces)
    {
      face_values.reinit(cell, f);
      for (const unsigned int i : element.face_nodes[f])
        jumps.push_back(fluxes_of(slot_of(cell))[i] * face_values.normal_vector(0));
    }
    add_partners_values(space, jumps);
    auto jump = jumps.begin();
    for (const auto &[cell, f] : space.periodic_faces)
    {
      face_values.reinit(cell, f);
      std::array<Flux, dim == 2 ? 3 : 9> along_normal;
      for (unsigned int c = 0; c < element.face_nodes[f].size(); ++c)
        along_normal[c] = *jump++ * face_values.normal_vector(0);
      squares[slot_of(cell)] +=
        scales[slot_of(cell)].jump_weight() * integrated_square(cell, f, along_normal.data());
    }
  }

  /// An error of the flow leaves a residual in proportion to grad u. It also spreads through the
  /// domain, so each cell answers for the mean of that sensitivity besides its own.
  void add_error_of_flow(CoverageWarnings &warnings)
  {
    Estimator of_flow(discrete.flow->discrete, discrete.flow->head);
    const ErrorEstimate found = of_flow.estimate();
    double weighted = 0., measure = 0.;
    for (unsigned int slot = 0; slot < squares.size(); ++slot)
    {
      weighted += measures[slot] * wind_sensitivities[slot];
      measure += measures[slot];
    }
    const double mean = Utilities::MPI::sum(weighted, space.communicator) /
                        Utilities::MPI::sum(measure, space.communicator);
    for (unsigned int slot = 0; slot < squares.size(); ++slot)
      squares[slot] += (wind_sensitivities[slot] + mean) * of_flow.scales[slot].diffusion *
                       found.squared_indicators[slot];

    for (const auto member : {&CoverageWarnings::unused, &CoverageWarnings::unresolved})
      for (const std::string &sentence : found.warnings.*member)
        if (std::count((warnings.*member).begin(), (warnings.*member).end(), sentence) == 0)
          (warnings.*member).push_back(sentence);
  }

  template <typename Iterator>
  unsigned int slot_of(const Iterator &cell) const
  {
    return slots[cell->active_cell_index()];
  }

  /// Numbers the owned cells, then the others that touch them.
  void assign_slots()
  {
    std::vector<bool> touched(space.triangulation.n_vertices());
    vertices.reserve(std::size_t(n) * space.triangulation.n_locally_owned_active_cells());
    const auto assign = [&](const Cell &cell)
    {
      slots[cell->active_cell_index()] = vertices.size() / n;
      for (unsigned int v = 0; v < n; ++v)
        vertices.push_back(cell->vertex_index(v));
    };
    for (const Cell &cell : space.dof_handler.active_cell_iterators())
      if (cell->is_locally_owned())
        assign(cell);
    for (const unsigned int vertex : vertices)
      touched[vertex] = true;

    for (const Cell &cell : space.dof_handler.active_cell_iterators())
      for (unsigned int v = 0; v < n && slot_of(cell) == unused && cell->is_ghost(); ++v)
        if (touched[cell->vertex_index(v)])
          assign(cell);
    fluxes.resize(vertices.size() / n * element.n_nodes);
    scales.resize(vertices.size() / n);
    squares.resize(scales.size());
    measures.resize(scales.size());
    densities.resize(scales.size());
    hides_data.resize(scales.size());
  }

  Flux *fluxes_of(const unsigned int slot) { return &fluxes[std::size_t(slot) * element.n_nodes]; }

  /// The weight of a quadrature point in a mean.
  double share_of(const unsigned int q) const
  {
    return element.quadrature.weight(q) * (element.is_simplex ? dim * (dim - 1) : 1);
  }

  /// The length over which the shape functions of the present cell vary. Where cells are stretched
  /// to fit the solution, that is the smallest height, as in Kunert, "An a posteriori residual
  /// error estimator for the finite element method on anisotropic tetrahedral meshes".
  double resolution(const unsigned int slot) const
  {
    const double size = space.mesh.follows_metric()
                          ? std::sqrt(2. / values.steepness(0, unit_symmetric_tensor<dim>()))
                          : diameter(slot);
    return size / (element.degree * element.degree);
  }

  void add_cell_residual(const Cell &cell)
  {
    const unsigned int slot = slot_of(cell);
    const Material &material = discrete.enter(cell);
    const unsigned int material_number = &material - discrete.problem.materials.data();
    const bool has_divergence = is_conservative && !material.wind_is_flow;
    values.reinit(cell);
    coefficients.reinit(material, values.get_quadrature_points());
    space.read(cell, solution, local_solution.data());

    Flux *const flux = fluxes_of(slot);
    Scales &scale = scales[slot];
    PerNode<double> u, residuals, local_rate;
    if (rate != nullptr)
      space.read(cell, *rate, local_rate.data());
    double mean_u = 0.;
    Tensor<1, dim> mean_gradient;
    for (const unsigned int q : values.quadrature_point_indices())
    {
      const double share = share_of(q);
      const Tensor<1, dim> gradient = values.gradient(q, local_solution.data());
      u[q] = values.value(q, local_solution.data());
      mean_u += share * u[q];
      mean_gradient += share * gradient;
      const Coefficients<dim> &here = coefficients[q];
      Flux flux_here = here.diffusion * gradient;
      densities[slot].around = densities[slot].own += share * (flux_here * gradient);
      if (!discrete.problem.base_flow.empty())
        flux_here -= vector_at(discrete.problem.base_flow, values.quadrature_point(q));
      for (const unsigned int i : values.dof_indices())
        flux[i] += element.to_nodes(i, q) * flux_here;
      residuals[q] = here.source - here.wind * gradient - here.reaction * u[q] -
                     (rate != nullptr ? here.capacity * values.value(q, local_rate.data()) : 0.);
      if (space.mesh.radial_axis())
        residuals[q] += space.spreading_at(values.quadrature_point(q)) *
                        (flux_here - (has_divergence ? u[q] : 0.) * here.wind);
      scale.speed += share * here.wind.norm_square();
      scale.reaction += share * std::abs(here.reaction);
    }
    scale.speed = std::sqrt(scale.speed);
    scale.diffusion = coefficients.mean().scalar_diffusion();
    scale.diameter = resolution(slot);

    const bool wind_diverges = has_divergence && !material.is_constant;
    for (const unsigned int i : values.dof_indices())
    {
      const Tensor<1, dim> wind =
        wind_diverges ? coefficients.extrapolated(element.to_nodes, i).wind : Tensor<1, dim>();
      for (const unsigned int q : values.quadrature_point_indices())
        residuals[q] += (flux[i] - wind * u[q]) * values.shape_grad(i, q);
    }
    const double weight = scale.cell_weight();
    for (const unsigned int q : values.quadrature_point_indices())
      squares[slot] += weight * residuals[q] * residuals[q] * values.JxW(q);
    if (cell->is_locally_owned())
    {
      const SeenCell seen = as_seen(cell, material_number, mean_u, mean_gradient);
      measures[slot] = seen.measure;
      if (discrete.flow)
        wind_sensitivities.push_back(weight * mean_gradient.norm_square());
      add(slot, seen.measure, oscillation.add(seen));
      for (const auto &load : discrete.inner_terms_of(cell).point_loads)
        squares[slot] +=
          weight * Utilities::fixed_power<2>(load.source->present_strength()) / seen.measure;
    }
  }

  /// The energy of a point source is infinite, and would draw all refinement. So the norm is
  /// weighted by a power of the distance from the nearest.
  double weight_near_point_sources(const unsigned int slot) const
  {
    double nearest = space.mesh.diameter();
    for (const PointSource &source : discrete.problem.point_sources)
    {
      double farthest = 0.;
      for (std::size_t i = std::size_t(slot) * n; i < std::size_t(slot + 1) * n; ++i)
        farthest = std::max(farthest, position(i).distance(to_point<dim>(source.position)));
      if (!source.strength.is_zero())
        nearest = std::min(nearest, farthest);
    }
    return std::pow(nearest / space.mesh.diameter(), space.mesh.radial_axis() ? 2 : dim - 1);
  }

  void add(const unsigned int slot, const double measure, const DataOscillation::Terms &terms,
           const bool is_dirichlet = false)
  {
    // The squares come with the weights of cells, and on faces with ones that amount to the same.
    const Scales &scale = scales[slot];
    const double weighted =
      std::sqrt(terms.square * measures[slot] * Scales::inverse(scale.cell_weight()));
    if (weighted > 0.)
      missed.push_back(
        {slot, is_dirichlet ? 0. : weighted, is_dirichlet ? weighted * scale.diameter : 0.});
    squares[slot] += terms.square;
    if (terms.hides_data)
      hides_data[slot] = true;
    if (terms.misplaced_energy > 0.)
      misplaced.push_back({slot, measure, terms.misplaced_energy});
  }

  void add_jump(const Cell &cell, const unsigned int f)
  {
    const int level = cell->neighbor_level(f), index = cell->neighbor_index(f);
    if (index < 0 || (level == cell->level() && index > cell->index()))
      return;
    const typename Triangulation<dim>::cell_iterator neighbor(&space.triangulation, level, index);
    if (neighbor->has_children() || !(cell->is_locally_owned() || neighbor->is_locally_owned()))
      return;

    const unsigned int here = slot_of(cell), there = slot_of(neighbor);
    const std::vector<unsigned int> &nodes = element.face_nodes[f];
    const unsigned int *const dofs = space.local_dofs(cell);
    std::array<Flux, dim == 2 ? 3 : 9> jumps;
    for (unsigned int c = 0; c < nodes.size(); ++c)
      jumps[c] = fluxes_of(here)[nodes[c]] - flux_at(neighbor, dofs[nodes[c]]);

    const std::optional<unsigned int> condition =
      has_interfaces ? space.mesh.mark_of(cell, f) : std::nullopt;
    if (condition && discrete.is_dirichlet(*condition))
      return;
    if (condition)
      discrete.enter(cell);
    const double square =
      condition
        ? integrated_square(cell, f, jumps.data(), &discrete.problem.boundaries[*condition].value)
      : element.degree == 1 ? linear_square(here, f, jumps.data())
                            : integrated_square(cell, f, jumps.data());
    const double term = scales[here].beside(scales[there]).jump_weight() * square;
    squares[here] += term;
    squares[there] += term;
    densities[here].around = std::max(densities[here].around, densities[there].own);
    densities[there].around = std::max(densities[there].around, densities[here].own);
  }

  /// The integral of the squared normal component over a face, as if that were a simplex.
  double linear_square(const unsigned int slot, const unsigned int f, const Flux *const jumps) const
  {
    const unsigned int n_corners = element.n_face_corners;
    std::array<Point<dim>, 4> corners;
    for (unsigned int c = 0; c < n_corners; ++c)
      corners[c] = position(std::size_t(slot) * n + element.face_nodes[f][c]);
    const Tensor<1, dim> area = area_vector(corners, n_corners);
    double sum = 0., sum_of_squares = 0.;
    for (unsigned int c = 0; c < n_corners; ++c)
    {
      sum += jumps[c] * area;
      sum_of_squares += (jumps[c] * area) * (jumps[c] * area);
    }
    return space.sweep_of((corners[0] + corners[1]) / 2.) * (sum * sum + sum_of_squares) /
           (n_corners * (n_corners + 1) * area.norm());
  }

  /// The face may have a source, which the jump should match.
  double integrated_square(const Cell &cell, const unsigned int f, const Flux *const jumps,
                           const Field *const source = nullptr)
  {
    const std::vector<unsigned int> &nodes = element.face_nodes[f];
    face_values.reinit(cell, f);
    double square = 0.;
    for (const unsigned int q : face_values.quadrature_point_indices())
    {
      double jump = source != nullptr ? -source->value(face_values.quadrature_point(q)) : 0.;
      for (unsigned int c = 0; c < nodes.size(); ++c)
        jump += face_values.shape_value(nodes[c], q) * (jumps[c] * face_values.normal_vector(q));
      square += jump * jump * face_values.JxW(q);
    }
    return square;
  }

  /// A cell's flux at one of its nodes, or at one that hangs on it.
  Flux flux_at(const typename Triangulation<dim>::cell_iterator &cell, const unsigned int dof)
  {
    const unsigned int *const first = space.local_dofs(cell), *const end = first + element.n_nodes;
    const Flux *const nodal = fluxes_of(slot_of(cell));
    if (const unsigned int *const found = std::find(first, end, dof); found != end)
      return nodal[found - first];

    Flux flux;
    hanging_nodes.for_each_master(dof,
                                  [&](const unsigned int master, const double weight)
                                  {
                                    const unsigned int *const found = std::find(first, end, master);
                                    Assert(found != end, ExcInternalError());
                                    flux += weight * nodal[found - first];
                                  });
    return flux;
  }

  SeenCell as_seen(const Cell &cell, const unsigned int material, const double u,
                   const Tensor<1, dim> &gradient) const
  {
    const unsigned int slot = slot_of(cell);
    const Coefficients<dim> &mean = coefficients.mean();
    SeenCell seen{{dim, n, {}},
                  cell->material_id(),
                  material,
                  0.,
                  scales[slot],
                  u,
                  to_coordinates(gradient),
                  to_coordinates(mean.wind),
                  {},
                  0.,
                  {},
                  {}};
    for (unsigned int d = 0; d < dim; ++d)
      seen.diffusion[d] = mean.diffusion[d][d];
    for (unsigned int i = 0; i < n; ++i)
    {
      seen.patch.vertices[i] = to_coordinates(position(std::size_t(slot) * n + i));
      for (unsigned int q = 0;
           q < values.n_quadrature_points && !discrete.problem.materials[material].is_constant; ++q)
      {
        seen.source[i] += to_corners(i, q) * coefficients[q].source;
        seen.reaction[i] += to_corners(i, q) * coefficients[q].reaction;
      }
    }
    for (const unsigned int q : values.quadrature_point_indices())
    {
      seen.measure += values.JxW(q);
      seen.source_size += share_of(q) * std::abs(coefficients[q].source);
    }
    return seen;
  }

  void add_boundary_residual(const typename DiscreteProblem<dim>::BoundaryFace &face)
  {
    const unsigned int slot = slot_of(face.cell);
    face_values.reinit(face.cell, face.number);
    space.read(face.cell, solution, local_solution.data());
    SeenFace seen = shape_of(face);
    const bool is_dirichlet = discrete.is_dirichlet(face.boundary);
    const Material &material = discrete.enter(face.cell);

    double square = 0.;
    Tensor<1, dim> mean_normal;
    for (const unsigned int q : face_values.quadrature_point_indices())
    {
      double u = 0., inflow = 0.;
      for (const unsigned int i : element.face_nodes[face.number])
      {
        u += local_solution[i] * face_values.shape_value(i, q);
        inflow += fluxes_of(slot)[i] * face_values.normal_vector(q) * face_values.shape_value(i, q);
      }
      const FaceCondition condition(discrete.problem, face.boundary, material,
                                    face_values.quadrature_point(q), face_values.normal_vector(q));
      // A source inside the domain has been held against the jump.
      const double residual = is_dirichlet                          ? condition.value - u
                              : face.cell->at_boundary(face.number) ? condition.inflow(u) - inflow
                                                                    : 0.;
      square += residual * residual * face_values.JxW(q);

      const double share = face_values.JxW(q) / seen.measure;
      seen.inflow += share * inflow;
      seen.value += share * condition.value;
      seen.value_size += share * std::abs(condition.value);
      seen.coefficient += share * condition.coefficient;
      mean_normal += share * face_values.normal_vector(q);
    }
    seen.normal = to_coordinates(mean_normal / mean_normal.norm());
    seen.squared_mismatch = square;
    squares[slot] +=
      (is_dirichlet ? seen.scales.dirichlet_weight() : seen.scales.natural_weight()) * square;
    add(slot, seen.measure, oscillation.add(seen), is_dirichlet);
  }

  /// Without the means.
  SeenFace shape_of(const typename DiscreteProblem<dim>::BoundaryFace &face) const
  {
    const unsigned int slot = slot_of(face.cell);
    const std::vector<unsigned int> &corners = element.face_nodes[face.number];
    SeenFace seen = {};
    seen.patch.dimension = dim - 1;
    seen.patch.n_vertices = element.n_face_corners;
    seen.boundary_id = face.cell->face(face.number)->boundary_id();
    seen.boundary = face.boundary;
    seen.scales = scales[slot];
    for (unsigned int c = 0; c < element.n_face_corners; ++c)
    {
      seen.patch.vertices[c] = to_coordinates(position(std::size_t(slot) * n + corners[c]));
      seen.u[c] = local_solution[corners[c]];
    }
    seen.measure = face_values.measure();
    return seen;
  }

  const Point<dim> &position(const std::size_t entry) const { return points[vertices[entry]]; }

  double diameter(const unsigned int slot) const
  {
    const std::size_t first = std::size_t(slot) * n;
    double square = 0.;
    for (std::size_t i = first; i < first + n; ++i)
      for (std::size_t j = first; j < i; ++j)
        square = std::max(square, position(i).distance_square(position(j)));
    return std::sqrt(square);
  }

  const DiscreteProblem<dim> &discrete;
  const Space<dim> &space;
  const NodalVector &solution;
  const NodalVector *const rate;
  DataOscillation oscillation;
  const std::vector<Point<dim>> &points = space.triangulation.get_vertices();
  const Element<dim> &element = space.element;
  const unsigned int n = element.n_corners;
  const bool has_interfaces = discrete.problem.has_interior_conditions();
  const bool is_conservative = discrete.problem.form == Form::conservative;
  CellValues<dim> values;
  FaceValues<dim> face_values;
  CellCoefficients<dim> coefficients;

  PerNode<double> local_solution = {};
  /// As Element::to_nodes, for a linear function.
  const FullMatrix<double> to_corners;
  const LocalConstraints hanging_nodes;

  /// By active cell index.
  std::vector<unsigned int> slots;
  /// Per slot.
  std::vector<Scales> scales;
  std::vector<double> squares;
  std::vector<double> measures;
  std::vector<EnergyDensity> densities;
  std::vector<bool> hides_data;
  /// Per vertex of each slot.
  std::vector<unsigned int> vertices;
  /// Per node of each slot.
  std::vector<Flux> fluxes;
  /// Per own cell, if there is a flow.
  std::vector<double> wind_sensitivities;
  std::vector<MisplacedEnergy> misplaced;
  std::vector<MissedData> missed;
};
} // namespace

template <int dim>
ErrorEstimate estimate_error(const DiscreteProblem<dim> &discrete, const NodalVector &solution,
                             const NodalVector *const rate)
{
  return Estimator<dim>(discrete, solution, rate).estimate();
}

template ErrorEstimate estimate_error(const DiscreteProblem<2> &, const NodalVector &,
                                      const NodalVector *);
template ErrorEstimate estimate_error(const DiscreteProblem<3> &, const NodalVector &,
                                      const NodalVector *);
} // namespace hbmg
