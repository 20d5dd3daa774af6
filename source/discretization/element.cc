#include <hbmg/discretization/element.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>

#include <algorithm>

namespace hbmg
{
using namespace dealii;

namespace
{
template <int dim>
auto shares_at(const ReferenceCell reference, const Point<dim> &node)
{
  std::vector<typename Element<dim>::Share> shares;
  for (const unsigned int corner : reference.vertex_indices())
    if (const double weight = reference.d_linear_shape_function(node, corner); weight > 1e-10)
      shares.push_back({corner, weight});
  return shares;
}

/// The nodes on the edges are Gauss-Lobatto points, as those of FE_Q are. Interpolation in them
/// keeps the mean of a curve, or of boundary values, to a higher order than quadratic elements do.
template <int dim>
struct CubicBasis
{
  CubicBasis()
  {
    const FE_SimplexP<dim> quadratic(2);
    const ReferenceCell reference = quadratic.reference_cell();
    const std::vector<Point<dim>> &at = quadratic.get_unit_support_points();
    const double near_end = 0.5 - 0.5 / std::sqrt(5.);
    std::vector<BarycentricPolynomial<dim>> monomials;
    const auto add = [&](const Tensor<1, dim> &node, const std::array<unsigned int, 3> &factors)
    {
      nodes.emplace_back(node);
      TableIndices<dim + 1> powers;
      for (const unsigned int corner : factors)
        ++powers[corner];
      monomials.emplace_back(powers, 1.);
    };

    for (unsigned int a = 0; a <= dim; ++a)
      add(at[a], {a, a, a});
    for (unsigned int middle = dim + 1; middle < at.size(); ++middle)
      for (unsigned int end = 0; end < 2; ++end)
      {
        const auto ends = shares_at(reference, at[middle]);
        const unsigned int a = ends[end].corner, b = ends[1 - end].corner;
        add(at[a] + near_end * (at[b] - at[a]), {a, a, b});
      }
    for (unsigned int face = 0; face < (dim == 2 ? 1 : 4); ++face)
    {
      const auto corner = [&](const unsigned int v)
      { return dim == 2 ? v : reference.face_to_cell_vertices(face, v, /*orientation=*/1); };
      const unsigned int a = corner(0), b = corner(1), c = corner(2);
      add((at[a] + at[b] + at[c]) / 3., {a, b, c});
    }

    FullMatrix<double> coefficients(nodes.size());
    for (unsigned int m = 0; m < nodes.size(); ++m)
      for (unsigned int i = 0; i < nodes.size(); ++i)
        coefficients(m, i) = monomials[m].value(nodes[i]);
    coefficients.gauss_jordan();
    functions.resize(nodes.size());
    for (unsigned int i = 0; i < nodes.size(); ++i)
      for (unsigned int m = 0; m < nodes.size(); ++m)
        functions[i] = functions[i] + monomials[m] * coefficients(i, m);
  }

  std::vector<Point<dim>> nodes;
  std::vector<BarycentricPolynomial<dim>> functions;
};

/// deal.II 9.4 ends at P2. It does not order the two nodes of an edge; Space does.
template <int dim>
class CubicSimplex final : public FE_SimplexPoly<dim>
{
public:
  explicit CubicSimplex(const CubicBasis<dim> &basis)
    : FE_SimplexPoly<dim>(BarycentricPolynomials<dim>(basis.functions),
                          FiniteElementData<dim>(
                            dim == 2 ? std::vector{1U, 2U, 1U} : std::vector{1U, 2U, 1U, 0U},
                            ReferenceCells::get_simplex<dim>(), 1, 3, FiniteElementData<dim>::H1),
                          basis.nodes, std::vector<std::vector<Point<dim - 1>>>(1),
                          FullMatrix<double>())
  {
  }

  std::unique_ptr<FiniteElement<dim>> clone() const override
  {
    return std::make_unique<CubicSimplex>(*this);
  }

  std::string get_name() const override { return "CubicSimplex<" + std::to_string(dim) + ">"; }
};

template <int dim>
std::unique_ptr<const FiniteElement<dim>> make_element(const bool simplex,
                                                       const unsigned int degree)
{
  if (!simplex)
    return std::make_unique<FE_Q<dim>>(degree);
  if (degree == 3)
  {
    static const CubicBasis<dim> basis;
    return std::make_unique<CubicSimplex<dim>>(basis);
  }
  return std::make_unique<FE_SimplexP<dim>>(degree);
}

/// On simplices the rule is symmetric, so that the numbering of a cell's vertices does not matter.
template <int dim>
Quadrature<dim> make_rule(const bool simplex, const unsigned int n, const bool odd_degree = true)
{
  if constexpr (dim > 1)
    if (simplex)
      return QWitherdenVincentSimplex<dim>(n, odd_degree);
  return QGauss<dim>(n);
}
} // namespace

template <int dim>
Element<dim>::Element(const bool is_simplex, const unsigned int degree)
  : is_simplex(is_simplex), degree(degree), fe(make_element<dim>(is_simplex, degree)),
    n_corners(fe->reference_cell().n_vertices()), n_face_corners(is_simplex ? dim : n_corners / 2),
    n_nodes(fe->n_dofs_per_cell()),
    quadrature(make_rule<dim>(is_simplex, is_simplex ? degree : degree + 1, /*odd_degree=*/false)),
    face_quadrature(face_gauss_rule(degree + 1)), to_nodes(fit_to(quadrature))
{
  const ReferenceCell reference = fe->reference_cell();
  for (const Point<dim> &node : nodes())
    shares.push_back(shares_at(reference, node));

  for (const unsigned int face : reference.face_indices())
  {
    std::vector<unsigned int> &on_face = face_nodes.emplace_back();
    for (unsigned int v = 0; v < n_face_corners; ++v)
      on_face.push_back(reference.face_to_cell_vertices(face, v, /*orientation=*/1));
    const auto is_on_face = [&](const Share &share)
    { return std::count(on_face.begin(), on_face.end(), share.corner) > 0; };
    for (unsigned int i = n_corners; i < n_nodes; ++i)
      if (std::all_of(shares[i].begin(), shares[i].end(), is_on_face))
        on_face.push_back(i);
  }
}

template <int dim>
Quadrature<dim> Element<dim>::gauss_rule(const unsigned int n) const
{
  return make_rule<dim>(is_simplex, n);
}

template <int dim>
Quadrature<dim - 1> Element<dim>::face_gauss_rule(const unsigned int n) const
{
  return make_rule<dim - 1>(is_simplex, n);
}

template <int dim>
FullMatrix<double> Element<dim>::values_at(const std::vector<Point<dim>> &points) const
{
  FullMatrix<double> values(points.size(), n_nodes);
  for (unsigned int q = 0; q < points.size(); ++q)
    for (unsigned int i = 0; i < n_nodes; ++i)
      values(q, i) = fe->shape_value(i, points[q]);
  return values;
}

template <int dim>
FullMatrix<double> Element<dim>::fit_to(const Quadrature<dim> &rule) const
{
  const FullMatrix<double> values = values_at(rule.get_points());
  FullMatrix<double> tested(n_nodes, rule.size()), mass(n_nodes), fit(n_nodes, rule.size());
  for (unsigned int q = 0; q < rule.size(); ++q)
    for (unsigned int i = 0; i < n_nodes; ++i)
      tested(i, q) = rule.weight(q) * values(q, i);
  tested.mmult(mass, values);
  mass.gauss_jordan();
  mass.mmult(fit, tested);
  return fit;
}

template class Element<2>;
template class Element<3>;
} // namespace hbmg
