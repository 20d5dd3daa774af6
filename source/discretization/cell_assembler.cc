#include <hbmg/discretization/cell_assembler.h>

#include <algorithm>
#include <cmath>

namespace hbmg
{
using namespace dealii;

namespace
{
template <typename Cell>
FlowScales sizes_of(const Cell &cell)
{
  FlowScales sizes;
  sizes.diameter = sizes.shortest_edge = cell->diameter();
  for (const unsigned int line : cell->line_indices())
    sizes.shortest_edge = std::min(sizes.shortest_edge, cell->line(line)->diameter());
  return sizes;
}

/// The longest chord in a direction, of the cell as the mapping stretches it at point q.
template <int dim>
double length_along(const Tensor<1, dim> &direction, const CellValues<dim> &values,
                    const unsigned int q)
{
  const Tensor<1, dim> slopes = values.inverse_jacobian(q) * direction;
  double steepest = 0., sum = 0., sum_of_sizes = 0.;
  for (unsigned int d = 0; d < dim; ++d)
  {
    steepest = std::max(steepest, std::abs(slopes[d]));
    sum += slopes[d];
    sum_of_sizes += std::abs(slopes[d]);
  }
  return values.element.is_simplex ? 2. / (std::abs(sum) + sum_of_sizes) : 1. / steepest;
}
} // namespace

template <int dim>
CellAssembler<dim>::CellAssembler(const DiscreteProblem<dim> &discrete)
  : discrete(discrete), space(discrete.space), problem(discrete.problem), n(space.element.n_nodes),
    values(space), face_values(space), scales(space.element.quadrature.size()), interior(n),
    complete(n)
{
}

template <int dim>
const CellSystem &CellAssembler<dim>::operator()(const Cell &cell)
{
  const Material &material = discrete.enter(cell);
  values.reinit(cell);
  const bool same_as_before = &material == interior_material && material.is_constant &&
                              problem.base_flow.empty() && values.is_translation() &&
                              !discrete.added_diffusion.is_formula();
  if (!same_as_before)
  {
    interior_material = nullptr;
    integrate_over_cell(cell, material);
    interior_material = &material;
  }
  bool is_inside = true;
  for (unsigned int face = 0; face < space.element.n_faces(); ++face)
    is_inside = is_inside && cell->neighbor_index(face) >= 0;
  const auto &[point_loads, interface_faces] = discrete.inner_terms_of(cell);
  if (is_inside && point_loads.empty() && interface_faces.empty())
    return interior;

  complete = interior;
  for (const unsigned int face : cell->face_indices())
    if (cell->at_boundary(face) && !space.is_on_axis(cell, face))
      add_face_terms(cell, face, discrete.regions.boundary_of(cell->face(face)), material);
  for (const auto &face : interface_faces)
    add_face_terms(cell, face.number, face.boundary, material);
  for (const auto &[source, shape_values] : point_loads)
  {
    const double strength = source->present_strength();
    complete.right_hand_side.add(strength, shape_values);
    complete.bounds.add_balance(strength, 0.);
  }
  return complete;
}

template <int dim>
void CellAssembler<dim>::integrate_over_cell(const Cell &cell, const Material &material)
{
  coefficients.reinit(material, values.get_quadrature_points());
  interior.matrix = 0.;
  interior.right_hand_side = 0.;
  interior.mass = 0.;
  interior.peclet_number = 0.;
  interior.losses = 0.;
  interior.bounds = {};
  interior.has_growth = false;
  interior.streamline_weights.assign(values.n_quadrature_points, {});
  interior.anchor = Anchor::none;

  const FlowScales sizes = discrete.added_diffusion.is_formula() ? sizes_of(cell) : FlowScales();
  for (const unsigned int q : values.quadrature_point_indices())
  {
    const Coefficients<dim> &here = coefficients[q];
    scales[q] = flow_scales(q, sizes);
    interior.peclet_number = std::max(interior.peclet_number, scales[q].peclet_number());
    const bool grows = here.reaction < 0. && discrete.problem.is_transient();
    interior.has_growth = interior.has_growth || grows;
    interior.bounds.add_balance(here.source, grows ? 0. : here.reaction);
    if (here.reaction != 0.)
      interior.anchor = Anchor::loss;

    for (unsigned int i = 0; i < n; ++i)
    {
      const double weight = values.shape_value(i, q) * values.JxW(q);
      interior.mass(i) += weight;
      interior.losses(i) += weight * here.reaction;
      interior.right_hand_side(i) += weight * here.source;
    }
    if (problem.base_flow.empty())
      continue;
    const Tensor<1, dim> base_flow = vector_at(problem.base_flow, values.quadrature_point(q));
    for (unsigned int i = 0; i < n; ++i)
      interior.right_hand_side(i) += base_flow * values.shape_grad(i, q) * values.JxW(q);
    interior.bounds = {-HUGE_VAL, HUGE_VAL};
  }
  discrete.scheme.add_terms(
    CellInput<dim>{values, problem.form, material, coefficients, scales, discrete.added_diffusion},
    interior);
}

template <int dim>
FlowScales CellAssembler<dim>::flow_scales(const unsigned int q, FlowScales cell_sizes) const
{
  const Coefficients<dim> &here = coefficients[q];
  FlowScales scales = cell_sizes;
  scales.speed = here.wind.norm();
  scales.diffusion = here.scalar_diffusion();
  scales.h = scales.diameter;
  if (scales.speed > 0.)
  {
    const Tensor<1, dim> direction = here.wind / scales.speed;
    scales.diffusion = std::max(0., direction * (here.diffusion * direction));
    scales.h = length_along(direction, values, q);
    scales.degree = space.element.degree;
    if (scales.degree > 1 || space.mesh.follows_metric())
      scales.diffusion_rate = values.steepness(q, here.diffusion);
  }
  return scales;
}

template <int dim>
auto CellAssembler<dim>::face_terms(const Cell &cell, const unsigned int face, const int boundary,
                                    const Material &material, const unsigned int q) const
  -> FaceTerms
{
  const bool is_natural = boundary != Regions::unmatched && !discrete.is_dirichlet(boundary);
  const Point<dim> &point = face_values.quadrature_point(q);
  const Tensor<1, dim> &normal = face_values.normal_vector(q);
  const FaceCondition condition(problem, is_natural ? boundary : Regions::unmatched, material,
                                point, normal);
  const bool has_wind_term = problem.form == Form::conservative && cell->at_boundary(face);
  return {condition.value * (is_natural ? problem.boundaries[boundary].share_per_side() : 1.),
          condition.factor_of_u() +
            (has_wind_term ? wind_at(material, point, normal) * normal : 0.),
          condition.coefficient, condition.factor_of_u()};
}

template <int dim>
void CellAssembler<dim>::add_face_terms(const Cell &cell, const unsigned int face,
                                        const int boundary, const Material &material)
{
  if (discrete.is_periodic(boundary))
    return;
  const bool is_natural = boundary != Regions::unmatched && !discrete.is_dirichlet(boundary);
  if (discrete.is_dirichlet(boundary))
    complete.anchor = Anchor::dirichlet_face;
  if (!is_natural && problem.form == Form::advective)
    return;

  // The box method keeps its sign pattern only with these terms on the diagonal.
  const bool lumped = discrete.scheme.is_box_method;
  face_values.reinit(cell, face);
  for (const unsigned int q : face_values.quadrature_point_indices())
  {
    const auto [value, outflow, loss, factor_of_u] = face_terms(cell, face, boundary, material, q);
    complete.bounds.add_balance(value, factor_of_u);
    if (loss != 0.)
      complete.anchor = std::max(complete.anchor, Anchor::loss);
    for (unsigned int i = 0; i < n; ++i)
    {
      const double weight = face_values.shape_value(i, q) * face_values.JxW(q);
      complete.right_hand_side(i) += weight * value;
      complete.losses(i) += weight * loss;
      for (unsigned int j = 0; j < n; ++j)
        complete.matrix(i, lumped ? i : j) += weight * outflow * face_values.shape_value(j, q);
    }
  }
}

template class CellAssembler<2>;
template class CellAssembler<3>;
} // namespace hbmg
