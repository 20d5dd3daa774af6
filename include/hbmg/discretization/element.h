#pragma once

#include <deal.II/base/quadrature.h>
#include <deal.II/fe/fe.h>
#include <deal.II/lac/full_matrix.h>

#include <memory>
#include <vector>

namespace hbmg
{
/// A Lagrange element of degree 1, 2 or 3 on the reference cell. Its first nodes are the corners.
template <int dim>
class Element
{
public:
  /// The value of a corner's linear shape function at a node.
  struct Share
  {
    unsigned int corner;
    double weight;
  };

  /// No rule of the discretization has more points either.
  static constexpr unsigned int most_nodes = dim == 2 ? 16 : 64;

  Element(bool is_simplex, unsigned int degree);

  /// Gauss-like rules that are exact for polynomials of degree 2 n - 1.
  dealii::Quadrature<dim> gauss_rule(unsigned int n) const;
  dealii::Quadrature<dim - 1> face_gauss_rule(unsigned int n) const;

  /// A row for each point, and a column for each shape function.
  dealii::FullMatrix<double> values_at(const std::vector<dealii::Point<dim>> &points) const;

  /// Turns values at the points of a rule into the nodal values of their best approximation.
  dealii::FullMatrix<double> fit_to(const dealii::Quadrature<dim> &rule) const;

  const std::vector<dealii::Point<dim>> &nodes() const { return fe->get_unit_support_points(); }
  unsigned int n_faces() const { return face_nodes.size(); }

  const bool is_simplex;
  const unsigned int degree;
  const std::unique_ptr<const dealii::FiniteElement<dim>> fe;
  const unsigned int n_corners;
  const unsigned int n_face_corners;
  const unsigned int n_nodes;

  /// The rules of the discretization. They integrate the product of two shape functions.
  const dealii::Quadrature<dim> quadrature;
  const dealii::Quadrature<dim - 1> face_quadrature;
  /// fit_to(quadrature). It gives derivatives and face values of a coefficient without ever leaving
  /// the cell, so a jump across a face does no harm.
  const dealii::FullMatrix<double> to_nodes;

  /// Per node, those that are not zero.
  std::vector<std::vector<Share>> shares;
  /// Per face: its corners in deal.II's order, then its other nodes.
  std::vector<std::vector<unsigned int>> face_nodes;
};
} // namespace hbmg
