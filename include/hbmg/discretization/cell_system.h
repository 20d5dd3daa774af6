#pragma once

#include <hbmg/discretization/added_diffusion.h>
#include <hbmg/discretization/cell_values.h>
#include <hbmg/discretization/coefficients.h>
#include <hbmg/model/data_bounds.h>

#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/vector.h>

namespace hbmg
{
/// The firmest of the things that fix the level of the solution.
enum class Anchor
{
  none,
  /// A reaction or a Robin coefficient.
  loss,
  dirichlet_face
};

/// One cell's share of the discrete problem. Rows belong to test functions.
struct CellSystem
{
  explicit CellSystem(const unsigned int n) : matrix(n, n), right_hand_side(n), mass(n), losses(n)
  {
  }

  dealii::FullMatrix<double> matrix;
  dealii::Vector<double> right_hand_side;
  /// The integrals of the shape functions.
  dealii::Vector<double> mass;
  /// The same, weighted by the reaction and the Robin coefficients.
  dealii::Vector<double> losses;
  /// Per quadrature point, w if the scheme tests the residual with w . grad v, and otherwise zero.
  std::vector<Coordinates> streamline_weights;
  double peclet_number = 0.;
  /// Without the Dirichlet values.
  DataBounds bounds;
  /// A negative reaction in a transient problem. It keeps the sign of u, and is not in `bounds`.
  bool has_growth = false;
  Anchor anchor = Anchor::none;
};

/// What a Scheme knows of a cell. Refers to its members.
template <int dim>
struct CellInput
{
  const CellValues<dim> &values;
  Form form;
  const Material &material;
  const CellCoefficients<dim> &coefficients;
  /// Per quadrature point.
  const std::vector<FlowScales> &scales;
  const AddedDiffusion &added_diffusion;

  double added_diffusion_at(const unsigned int q) const
  {
    return added_diffusion.value(scales[q], to_coordinates(values.quadrature_point(q)));
  }
};
} // namespace hbmg
