#pragma once

#include "cases.h"

namespace hbmg::test
{
/// u = x^k + x y + 2 y^2 + z^2, with a diffusion tensor, wind, reaction and all kinds of condition.
inline Case polynomial_case(const Cells cells, const unsigned int degree)
{
  Case problem(cells, 1);
  problem.discretization.degree = degree;
  const std::string k = std::to_string(degree), u = "(x^" + k + " + x*y + 2*y^2 + z^2)";
  const std::string u_x = "(" + k + "*x^(" + k + " - 1) + y)", u_y = "(x + 4*y)";
  const std::string u_xx = degree == 2 ? "2" : "6*x";
  const bool solid = is_solid(cells);
  EquationParameters &equation = problem.equation();
  equation.diffusion =
    solid ? "0.02; 0.01; 0; 0.01; 0.03; 0; 0; 0; 0.01" : "0.02; 0.01; 0.01; 0.03";
  equation.wind = solid ? "1; 2; 0" : "1; 2";
  equation.reaction = "3";
  equation.source = "-0.02*" + u_xx + " - 0.14" + (solid ? " - 0.02 + " : " + ") + u_x + " + 2*" +
                    u_y + " + 3*" + u;
  problem.solved_by(u);
  problem.boundary("right", "0.02*" + u_x + " + 0.01*" + u_y, BoundaryType::neumann);
  problem.boundary("top", "0.01*" + u_x + " + 0.03*" + u_y + " + " + u, BoundaryType::robin)
    .coefficient = "1";
  return problem;
}

/// The integral of u - 0.02 u_x - 0.01 u_y over x = 1.
inline double outflow_on_the_right(const double degree, const unsigned int dimension)
{
  return 13. / 6. + (dimension == 3 ? 1. / 3. : 0.) - 0.02 * (degree + 0.5) - 0.03;
}
} // namespace hbmg::test
