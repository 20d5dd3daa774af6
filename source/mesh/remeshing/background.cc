#include <hbmg/mesh/remeshing/background.h>

namespace hbmg::remeshing
{
Background::Background(const WholeMesh &mesh, const std::vector<unsigned int> &twins,
                       const std::vector<Metric<2>> &metric)
  : mesh(mesh), twins(twins)
{
  logarithms.reserve(metric.size());
  for (const Metric<2> &given : metric)
  {
    const Metric<2> value = logarithm(given);
    logarithms.push_back({value[0][0], value[0][1], value[1][1]});
  }
}

Form2 Background::at(const Vec2 &point, unsigned int &cell) const
{
  constexpr unsigned int most_steps = 10000;
  std::array<double, 3> weights = {};
  for (unsigned int step = 0;; ++step)
  {
    std::array<Vec2, 3> to_corners;
    for (unsigned int i = 0; i < 3; ++i)
      to_corners[i] = Vec2::of(mesh.vertices[mesh.cells[cell].corners[i]]) - point;
    for (unsigned int i = 0; i < 3; ++i)
      weights[i] = to_corners[(i + 1) % 3].cross(to_corners[(i + 2) % 3]);

    // A walk that always tried the sides in one order could go round in circles.
    const unsigned int first = (step * 2654435761U >> 16U) % 3;
    unsigned int exit = none;
    for (unsigned int i = first; i < first + 3 && exit == none; ++i)
      if (weights[i % 3] < 0.)
        exit = twins[4 * cell + i % 3];
    if (exit == none || step == most_steps)
      break;
    cell = exit / 4;
  }

  Form2 sum;
  double total = 0.;
  for (unsigned int i = 0; i < 3; ++i)
  {
    total += std::max(weights[i], 0.);
    sum = sum + logarithms[mesh.cells[cell].corners[i]] * std::max(weights[i], 0.);
  }
  return (sum * (1. / total)).exponential();
}
} // namespace hbmg::remeshing
