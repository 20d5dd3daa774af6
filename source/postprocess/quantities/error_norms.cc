#include <hbmg/discretization/cell_values.h>
#include <hbmg/input/collective.h>
#include <hbmg/postprocess/quantity.h>

#include <deal.II/base/quadrature_lib.h>

#include <algorithm>
#include <limits>

namespace hbmg
{
using namespace dealii;

namespace
{
/// The squared L2 norm and H1 seminorm.
using Squares = Tensor<1, 2>;

/// A rule whose points crowd towards all vertices and edges, for integrands that are singular
/// there.
template <int dim>
Quadrature<dim> graded_rule(const bool simplex)
{
  const QGauss<dim> gauss(dim == 2 ? 16 : 10);
  std::vector<Point<dim>> points = gauss.get_points();
  std::vector<double> weights = gauss.get_weights();
  for (unsigned int q = 0; q < gauss.size(); ++q)
  {
    // On a simplex, each coordinate ranges over what those before it leave.
    double range = 1.;
    for (unsigned int d = 0; d < dim; ++d)
    {
      const double t = points[q][d];
      points[q][d] = range * t * t * t * (10. - 15. * t + 6. * t * t);
      weights[q] *= range * 30. * t * t * (1. - t) * (1. - t);
      if (simplex)
        range -= points[q][d];
    }
  }
  return {points, weights};
}

/// The distance of a point from the boundary of the reference cell, roughly.
template <int dim>
double clearance(const Point<dim> &point, const bool simplex)
{
  double least = 1., remainder = 1.;
  for (unsigned int d = 0; d < dim; ++d)
  {
    remainder = (simplex ? remainder : 1.) - point[d];
    least = std::min({least, point[d], remainder});
  }
  return least;
}

template <int dim>
Tensor<1, dim> central_differences(const Field &function, const Point<dim> &point,
                                   const double step)
{
  Tensor<1, dim> gradient;
  for (unsigned int d = 0; d < dim; ++d)
  {
    const double representable = 16. * std::numeric_limits<double>::epsilon() * std::abs(point[d]);
    Point<dim> above = point, below = point;
    above[d] += std::max(step, representable);
    below[d] -= std::max(step, representable);
    gradient[d] = (function.value(above) - function.value(below)) / (above[d] - below[d]);
  }
  return gradient;
}

template <int dim>
class ErrorIntegrator
{
public:
  ErrorIntegrator(const Space<dim> &space, const Field &exact, const NodalVector &solution,
                  const Quadrature<dim> &rule)
    : space(space), exact(exact), solution(solution), values(space, rule),
      nodal(values.dofs_per_cell)
  {
  }

  Squares operator()(const typename Space<dim>::Cell &cell)
  {
    values.reinit(cell);
    space.read(cell, solution, nodal.data());

    Squares squares;
    for (const unsigned int q : values.quadrature_point_indices())
    {
      // The differences stay inside the cell, away from any kink, cut or pole on its boundary.
      double steepest = 0.;
      for (const unsigned int i : values.dof_indices())
        steepest = std::max(steepest, values.shape_grad(i, q).norm_square());
      const double step =
        0.005 * clearance(values.rule.point(q), space.element.is_simplex) / std::sqrt(steepest);

      const Point<dim> &point = values.quadrature_point(q);
      const double error = exact.value(point) - values.value(q, nodal.data());
      squares[0] += error * error * values.JxW(q);
      squares[1] +=
        (central_differences(exact, point, step) - values.gradient(q, nodal.data())).norm_square() *
        values.JxW(q);
    }
    return squares;
  }

private:
  const Space<dim> &space;
  const Field &exact;
  const NodalVector &solution;
  CellValues<dim> values;
  std::vector<double> nodal;
};

template <int dim>
Squares squared_errors(const Space<dim> &space, const Field &exact, const NodalVector &solution)
{
  std::vector<Squares> of_cell(space.triangulation.n_active_cells());
  const auto integrate_where = [&](const Quadrature<dim> &rule, const auto &condition)
  {
    Squares sum;
    collectively(space.communicator,
                 [&]
                 {
                   ErrorIntegrator<dim> integrator(space, exact, solution, rule);
                   for (const auto &cell : space.dof_handler.active_cell_iterators())
                     if (cell->is_locally_owned())
                     {
                       Squares &squares = of_cell[cell->active_cell_index()];
                       if (condition(squares))
                         squares = integrator(cell);
                       sum += squares;
                     }
                 });
    return Utilities::MPI::sum(sum, space.communicator);
  };

  // Gauss points miss much of a singularity, so the cells that matter most are done again.
  constexpr double large_share = 0.003;
  const Squares rough = integrate_where(space.element.gauss_rule(space.element.degree + 2),
                                        [](const Squares &) { return true; });
  return integrate_where(graded_rule<dim>(space.element.is_simplex), [&](const Squares &squares)
                         { return squares[1] > large_share * rough[1]; });
}
} // namespace

/// Against the problem's exact solution, if it has one.
Quantity error_norm_quantity()
{
  return Quantity(
    [](const auto &state, Record &record)
    {
      const Field &exact = state.discrete.problem.exact_solution;
      if (exact.empty())
        return;
      const unsigned int degree = state.discrete.space.element.degree;
      const Squares squares = squared_errors(state.discrete.space, exact, state.solution);
      record.add_error({"l2_error", "L2", "L2 error", std::sqrt(squares[0])},
                       {"l2_order", degree + 1});
      record.add_error({"h1_error", "H1", "H1 error", std::sqrt(squares[1])}, {"h1_order", degree});
      if (const double ratio = state.estimate.total / std::sqrt(squares[1]); std::isfinite(ratio))
        record.add_ratio({"effectivity", "effectivity", "effectivity", ratio});
    });
}
} // namespace hbmg
