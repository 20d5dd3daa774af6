#include <hbmg/mesh/remeshing/feasible_metric.h>

#include <numeric>
#include <queue>

namespace hbmg::remeshing
{
using dealii::Tensor;

namespace
{
/// The vertices that share an edge with each, in compressed rows.
struct Neighbours
{
  explicit Neighbours(const WholeMesh &mesh) : starts(mesh.vertices.size() + 1)
  {
    const unsigned int n = mesh.n_corners();
    for (const WholeMesh::Cell &cell : mesh.cells)
      for (unsigned int i = 0; i < n; ++i)
        starts[cell.corners[i] + 1] += n - 1;
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    ends = starts;
    vertices.resize(starts.back());
    for (const WholeMesh::Cell &cell : mesh.cells)
      for (unsigned int i = 0; i < n; ++i)
        for (unsigned int j = 0; j < n; ++j)
        {
          const unsigned int from = cell.corners[i], to = cell.corners[j];
          if (i != j &&
              std::count(vertices.data() + starts[from], vertices.data() + ends[from], to) == 0)
            vertices[ends[from]++] = to;
        }
  }

  std::vector<std::size_t> starts;
  std::vector<std::size_t> ends;
  std::vector<unsigned int> vertices;
};
} // namespace

template <int dim>
void limit_bulges(const WholeMesh &mesh, const Budget &budget, std::vector<Metric<dim>> &metric)
{
  // Of the size across the curve.
  constexpr double largest_bulge = 0.02;
  const double largest_turn =
    std::min(0.4, 6. * budget.degree / std::pow(budget.n_vertices, 1. / dim));
  for (const auto &[ends, offset, surface] : mesh.bulges)
  {
    const Tensor<1, dim> chord =
      to_vector<dim>(geometry::difference(mesh.vertices[ends[1]], mesh.vertices[ends[0]]));
    const Tensor<1, dim> bulge = to_vector<dim>(offset);
    const Tensor<1, dim> across = bulge - (bulge * chord) / chord.norm_square() * chord;
    if (!(across.norm() > 1e-12 * chord.norm()))
      continue;
    const double radius = chord.norm_square() / (8. * across.norm());
    for (unsigned int end = 0; end < 2; ++end)
    {
      Tensor<1, dim> tangent = chord + (end == 0 ? 4. : -4.) * across;
      tangent /= tangent.norm();
      Tensor<1, dim> normal = across - (across * tangent) * tangent;
      normal /= normal.norm();

      Metric<dim> &here = metric[ends[end]];
      const double thickness = 1. / std::sqrt(normal * (here * normal));
      const double longest =
        std::min(largest_turn * radius, std::sqrt(8. * largest_bulge * radius * thickness));
      const double lack = 1. / (longest * longest) - tangent * (here * tangent);
      here += std::max(lack, 0.) * dealii::symmetrize(dealii::outer_product(tangent, tangent));
    }
  }
}

template <int dim>
void grade(const WholeMesh &mesh, std::vector<Metric<dim>> &metric)
{
  const Neighbours neighbours(mesh);
  std::queue<unsigned int> changed;
  std::vector<bool> is_queued(metric.size(), true);
  for (unsigned int v = 0; v < metric.size(); ++v)
    changed.push(v);
  for (; !changed.empty(); changed.pop())
  {
    const unsigned int from = changed.front();
    is_queued[from] = false;
    for (std::size_t k = neighbours.starts[from]; k < neighbours.ends[from]; ++k)
    {
      const unsigned int to = neighbours.vertices[k];
      const Tensor<1, dim> edge =
        to_vector<dim>(geometry::difference(mesh.vertices[to], mesh.vertices[from]));
      const double growth = 1. + std::sqrt(std::max(0., edge * (metric[from] * edge)));
      if (intersect<dim>(metric[to], metric[from] / (growth * growth)) && !is_queued[to])
      {
        is_queued[to] = true;
        changed.push(to);
      }
    }
  }
}

template void limit_bulges(const WholeMesh &, const Budget &, std::vector<Metric<2>> &);
template void limit_bulges(const WholeMesh &, const Budget &, std::vector<Metric<3>> &);
template void grade(const WholeMesh &, std::vector<Metric<2>> &);
template void grade(const WholeMesh &, std::vector<Metric<3>> &);
} // namespace hbmg::remeshing
