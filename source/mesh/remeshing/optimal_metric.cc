#include <hbmg/mesh/remeshing/feasible_metric.h>
#include <hbmg/mesh/remeshing/optimal_metric.h>

#include <numeric>

namespace hbmg::remeshing
{
using dealii::Tensor;

namespace
{
/// Of the vertices, what goes to the goal. The rest keeps the whole solution in sight, without
/// which a region that seems not to matter would never get the cells to show that it does.
constexpr double share_of_goal = 0.8;

template <int dim>
class MetricBuilder
{
public:
  using Field = std::vector<Metric<dim>>;

  MetricBuilder(const WholeMesh &mesh, const Budget &budget)
    : mesh(mesh), budget(budget), vertex_measures(mesh.vertices.size())
  {
    for (const WholeMesh::Cell &cell : mesh.cells)
    {
      cell_measures.push_back(mesh.measure(cell));
      for (unsigned int i = 0; i <= dim; ++i)
        vertex_measures[cell.corners[i]] += cell_measures.back() / (dim + 1);
    }
    const geometry::Box box = geometry::bounding_box(mesh.vertices);
    diameter = geometry::norm(box.extent());
    const double reach = std::max(geometry::norm(box.lower), geometry::norm(box.upper));
    log_coarsest = -2. * std::log(diameter / 8.);
    log_finest = std::max(
      log_coarsest, -2. * std::log(std::max({budget.least_size, 1e-9 * diameter, 1e-11 * reach})));
  }

  MetricField<dim> build(const std::vector<CellDemand<dim>> &demands)
  {
    const Field of_solution = recover(demands, &CellDemand<dim>::hessian);
    const bool has_goal = std::any_of(demands.begin(), demands.end(),
                                      [](const auto &demand) { return demand.goal_error > 0.; });
    MetricField<dim> result = fit(optimal_shapes(of_solution, 2.), budget.n_vertices);
    if (has_goal)
    {
      const Field weighted =
        weigh(demands, of_solution, recover(demands, &CellDemand<dim>::adjoint_hessian));
      const Field of_goal =
        fit(optimal_shapes(weighted, budget.degree), budget.n_vertices).at_vertices;
      std::vector<Spectrum<dim>> blend;
      for (std::size_t v = 0; v < of_goal.size(); ++v)
        blend.emplace_back(logarithm<dim>(share_of_goal * of_goal[v] +
                                          (1. - share_of_goal) * result.at_vertices[v]));
      result = fit(blend, budget.n_vertices);
    }
    shrink_cells(demands, result.at_vertices);
    limit_bulges(mesh, budget, result.at_vertices);
    grade(mesh, result.at_vertices);
    return result;
  }

private:
  /// The mean over the cells at each vertex of `of_cell(number)`.
  template <typename OfCell>
  Field at_vertices(const OfCell &of_cell) const
  {
    Field means(mesh.vertices.size());
    for (std::size_t c = 0; c < mesh.cells.size(); ++c)
    {
      const Metric<dim> value = of_cell(c);
      for (unsigned int i = 0; i <= dim; ++i)
      {
        const unsigned int v = mesh.cells[c].corners[i];
        means[v] += cell_measures[c] / ((dim + 1) * vertex_measures[v]) * value;
      }
    }
    return means;
  }

  Metric<dim> mean_in(const std::size_t cell, const Field &field) const
  {
    Metric<dim> sum;
    for (unsigned int i = 0; i <= dim; ++i)
      sum += field[mesh.cells[cell].corners[i]];
    return sum / (dim + 1.);
  }

  /// The sum of e e^T over a cell's edges, which is (dim + 1) / 2 times the inverse of its metric.
  Metric<dim> spread_of(const std::size_t cell) const
  {
    Metric<dim> sum;
    const std::array<unsigned int, 4> &corners = mesh.cells[cell].corners;
    for (unsigned int i = 0; i <= dim; ++i)
      for (unsigned int j = 0; j < i; ++j)
      {
        const Tensor<1, dim> edge = to_vector<dim>(
          geometry::difference(mesh.vertices[corners[i]], mesh.vertices[corners[j]]));
        sum += dealii::symmetrize(dealii::outer_product(edge, edge));
      }
    return sum;
  }

  /// The logarithms of the tensors with their eigenvalues made positive, smoothed once.
  Field smoothed_logarithms(Field tensors, const double floor) const
  {
    for (Metric<dim> &tensor : tensors)
    {
      const double least = std::max(floor, 1e-10 * tensor.norm());
      tensor = Spectrum<dim>(tensor).mapped([least](const double value)
                                            { return std::log(std::max(std::abs(value), least)); });
    }
    return at_vertices([&](const std::size_t cell) { return mean_in(cell, tensors); });
  }

  /// The logarithm of a Hessian's size. What changes a function by less than the solver's noise
  /// does not count.
  Field recover(const std::vector<CellDemand<dim>> &demands,
                Metric<dim> CellDemand<dim>::*const hessian) const
  {
    constexpr double noise = 1e-10;
    return smoothed_logarithms(at_vertices(
                                 [&](const std::size_t cell)
                                 {
                                   const Metric<dim> &given = demands[cell].*hessian;
                                   const double change =
                                     given.norm() * dealii::trace(spread_of(cell));
                                   return change > noise ? given : Metric<dim>();
                                 }),
                               noise / (diameter * diameter));
  }

  /// The error of a goal is a product of those of the solution and the adjoint, so both shape the
  /// cells. The result's size follows from the error that each cell has now.
  Field weigh(const std::vector<CellDemand<dim>> &demands, Field of_solution,
              Field of_adjoint) const
  {
    for (Field *const field : {&of_solution, &of_adjoint})
      for (Metric<dim> &tensor : *field)
        tensor = Spectrum<dim>(tensor).mapped([](const double value) { return std::exp(value); });
    double total = 0.;
    for (const CellDemand<dim> &demand : demands)
      total += demand.goal_error;
    const double measure = std::accumulate(cell_measures.begin(), cell_measures.end(), 0.);

    const auto weighted = [&](const std::size_t cell)
    {
      const Metric<dim> spread = spread_of(cell), first = mean_in(cell, of_solution),
                        second = mean_in(cell, of_adjoint);
      const double density = demands[cell].goal_error / total * measure / cell_measures[cell];
      return Metric<dim>(std::pow(density, 1. / budget.degree) *
                         (first / (first * spread) + second / (second * spread)));
    };
    return smoothed_logarithms(at_vertices(weighted), 1e-10 / (diameter * diameter));
  }

  /// Up to a constant, the logarithm of the metric that minimizes the L^p norm of an error e . H e:
  /// Loseille and Alauzet, "Continuous mesh framework".
  static std::vector<Spectrum<dim>> optimal_shapes(const Field &logarithms, const double p)
  {
    std::vector<Spectrum<dim>> shapes;
    shapes.reserve(logarithms.size());
    for (const Metric<dim> &logarithm : logarithms)
      for (double &value : shapes.emplace_back(logarithm).values)
        value -= dealii::trace(logarithm) / (2. * p + dim);
    return shapes;
  }

  /// Scales the metric with these logarithms to a number of vertices, within the limits on sizes.
  MetricField<dim> fit(const std::vector<Spectrum<dim>> &shapes, const double wanted) const
  {
    // Per unit of measure in the metric: for equilateral triangles, and as Mmg's tetrahedra have
    // it.
    const double density = dim == 2 ? 2. / std::sqrt(3.) : 3.;
    double shift = 0., count = 0.;
    const auto limited = [&](const double value)
    { return std::clamp(value + shift, log_coarsest, log_finest); };
    const auto recount = [&]
    {
      count = 0.;
      for (std::size_t v = 0; v < shapes.size(); ++v)
      {
        double sum = 0.;
        for (const double value : shapes[v].values)
          sum += limited(value);
        count += density * vertex_measures[v] * std::exp(sum / 2.);
      }
    };

    // The count rises with the shift, and never faster than without the limits.
    double steepest = -HUGE_VAL;
    for (const Spectrum<dim> &shape : shapes)
      steepest = std::max(steepest, *std::max_element(shape.values.begin(), shape.values.end()));
    shift = log_coarsest - steepest;
    recount();
    for (unsigned int step = 0; step < 100 && count < 0.99 * wanted; ++step)
    {
      shift += std::log(wanted / count) * 2. / dim;
      recount();
    }

    MetricField<dim> result = {{}, count};
    result.at_vertices.reserve(shapes.size());
    for (const Spectrum<dim> &shape : shapes)
      result.at_vertices.push_back(
        shape.mapped([&](const double value) { return std::exp(limited(value)); }));
    return result;
  }

  void shrink_cells(const std::vector<CellDemand<dim>> &demands, Field &metric) const
  {
    for (std::size_t c = 0; c < demands.size(); ++c)
      if (demands[c].must_shrink)
      {
        const double halved = 2. * (dim + 1) / Spectrum<dim>(spread_of(c)).values[0];
        for (unsigned int i = 0; i <= dim; ++i)
          intersect<dim>(metric[mesh.cells[c].corners[i]], std::min(halved, std::exp(log_finest)) *
                                                             dealii::unit_symmetric_tensor<dim>());
      }
  }

  const WholeMesh &mesh;
  const Budget budget;
  std::vector<double> cell_measures;
  std::vector<double> vertex_measures;
  double diameter;
  /// Bounds on the logarithms of the eigenvalues.
  double log_coarsest;
  double log_finest;
};
} // namespace

template <int dim>
MetricField<dim> optimal_metric(const WholeMesh &mesh, const std::vector<CellDemand<dim>> &demands,
                                const Budget &budget)
{
  return MetricBuilder<dim>(mesh, budget).build(demands);
}

template MetricField<2> optimal_metric(const WholeMesh &, const std::vector<CellDemand<2>> &,
                                       const Budget &);
template MetricField<3> optimal_metric(const WholeMesh &, const std::vector<CellDemand<3>> &,
                                       const Budget &);
} // namespace hbmg::remeshing
