// Our triangles beside Mmg's. Each remesher adapts its own mesh of the unit square to the Hessian
// of a function, cycle after cycle, and the last step is measured. Needs mmg2d_O3 on the PATH.
//   compare-remeshers [VERTICES]
#include <hbmg/input/strings.h>
#include <hbmg/mesh/load_mesh.h>
#include <hbmg/mesh/readers/formats.h>
#include <hbmg/mesh/remeshing/background.h>
#include <hbmg/mesh/remeshing/mmg_program.h>
#include <hbmg/mesh/remeshing/optimal_metric.h>
#include <hbmg/mesh/remeshing/remesher.h>

#include <chrono>
#include <cstdio>
#include <fstream>

namespace
{
using namespace hbmg;
using namespace hbmg::remeshing;
using Function = double (*)(const Vec2 &);

FirstMesh unit_square()
{
  MeshParameters parameters;
  parameters.cells = MeshParameters::Cells::triangles;
  const MeshDescription mesh = load_mesh(parameters);
  const auto same = [](unsigned int, const Coordinates &) { return 0; };
  return {mesh, GroupTags(mesh), CurvedParts(mesh.vertices.size()), 5, {same, same}};
}

class MmgTriangles final : public Remesher<2>
{
public:
  MmgTriangles() { present = unit_square().mesh; }

  void adapt(const std::vector<Metric<2>> &metric) override
  {
    const MmgRun run;
    std::ofstream mesh(run.file("old.mesh")), sol(run.file("old.sol"));
    const char *const head = "MeshVersionFormatted 2\nDimension 2\n";
    mesh << head << "Vertices\n" << metric.size() << '\n';
    sol << head << "SolAtVertices\n" << metric.size() << "\n1 3\n";
    for (std::size_t v = 0; v < metric.size(); ++v)
    {
      mesh << to_text(present.vertices[v][0]) << ' ' << to_text(present.vertices[v][1]) << " 0\n";
      sol << to_text(metric[v][0][0]) << ' ' << to_text(metric[v][0][1]) << ' '
          << to_text(metric[v][1][1]) << '\n';
    }
    mesh << "Triangles\n" << present.cells.size() << '\n';
    for (const WholeMesh::Cell &cell : present.cells)
      mesh << cell.corners[0] + 1 << ' ' << cell.corners[1] + 1 << ' ' << cell.corners[2] + 1
           << " 1\n";
    mesh << "End" << std::endl;
    sol << "End" << std::endl;
    run.execute(2, {"-in", run.file("old.mesh"), "-sol", run.file("old.sol"), "-out",
                    run.file("new.mesh"), "-hgrad", "-1", "-hmin", "1e-10", "-hmax", "2"});

    const RawMesh raw = read_mesh_file(run.file("new.mesh"));
    present = {};
    for (const RawMesh::Node &node : raw.nodes)
      present.vertices.push_back(node.position);
    for (const RawMesh::Element &element : raw.elements)
      if (element.kind == CellKind::triangle)
      {
        WholeMesh::Cell &cell = present.cells.emplace_back();
        for (unsigned int i = 0; i < 3; ++i)
          cell.corners[i] = raw.corners[element.first_corner + i] - 1;
      }
    present.order_along_curve();
  }
};

std::array<Vec2, 3> corners_of(const WholeMesh &mesh, const WholeMesh::Cell &cell)
{
  const auto at = [&](const unsigned int i) { return Vec2::of(mesh.vertices[cell.corners[i]]); };
  return {at(0), at(1), at(2)};
}

/// The Hessian of the quadratic interpolant on each cell.
std::vector<CellDemand<2>> demands_of(const WholeMesh &mesh, const Function u)
{
  std::vector<CellDemand<2>> demands;
  for (const WholeMesh::Cell &cell : mesh.cells)
  {
    const std::array<Vec2, 3> x = corners_of(mesh, cell);
    const auto slope = [&](const unsigned int i)
    {
      const Vec2 edge = (x[(i + 2) % 3] - x[(i + 1) % 3]) * (0.5 / mesh.measure(cell));
      return dealii::Tensor<1, 2>({-edge.y, edge.x});
    };
    Metric<2> &hessian = demands.emplace_back().hessian;
    for (unsigned int i = 0, j = 2; i < 3; j = i++)
      hessian += (8. * u((x[i] + x[j]) * 0.5) - 4. * (u(x[i]) + u(x[j]))) *
                 dealii::symmetrize(dealii::outer_product(slope(i), slope(j)));
  }
  return demands;
}

/// Of the linear interpolant in the L2 norm, at the centres of 36 pieces of each cell.
double interpolation_error(const WholeMesh &mesh, const Function u)
{
  constexpr unsigned int n = 6;
  double square = 0.;
  for (const WholeMesh::Cell &cell : mesh.cells)
  {
    const std::array<Vec2, 3> x = corners_of(mesh, cell);
    for (unsigned int i = 0; i < n; ++i)
      for (unsigned int j = 0; i + j < n; ++j)
        for (unsigned int third = 1; third <= (i + j + 1 < n ? 2 : 1); ++third)
        {
          const double s = (i + third / 3.) / n, t = (j + third / 3.) / n;
          const double error = u(x[0] * (1. - s - t) + x[1] * s + x[2] * t) -
                               (u(x[0]) * (1. - s - t) + u(x[1]) * s + u(x[2]) * t);
          square += error * error * mesh.measure(cell) / (n * n);
        }
  }
  return std::sqrt(square);
}

struct Quality
{
  Quality(const WholeMesh &mesh, const Background &metric)
  {
    unsigned int near = 0;
    for (const WholeMesh::Cell &cell : mesh.cells)
    {
      const std::array<Vec2, 3> x = corners_of(mesh, cell);
      double squares = 0.;
      const Form2 at_centre = metric.at((x[0] + x[1] + x[2]) * (1. / 3.), near);
      for (unsigned int i = 0, j = 2; i < 3; j = i++)
      {
        const double square = metric.at((x[i] + x[j]) * 0.5, near).square_of(x[i] - x[j]);
        unit_edges += square >= 0.5 && square <= 2. ? 1. / (3. * mesh.cells.size()) : 0.;
        squares += at_centre.square_of(x[i] - x[j]);
      }
      const double quality =
        mesh.measure(cell) * std::sqrt(48. * at_centre.determinant()) / squares;
      mean += quality / mesh.cells.size();
      worst = std::min(worst, quality);
    }
  }

  double unit_edges = 0.;
  /// 1 for an equilateral triangle in the metric.
  double mean = 0.;
  double worst = 1.;
};

void measure(const char *function_name, const Function u, const char *name, Remesher<2> &remesher,
             const double n_vertices)
{
  for (int left = 8; left >= 0; --left)
  {
    const WholeMesh before = remesher.mesh();
    const std::vector<Metric<2>> metric =
      optimal_metric(before, demands_of(before, u), {n_vertices / std::pow(1.5, left), 1, 0.})
        .at_vertices;
    const auto start = std::chrono::steady_clock::now();
    remesher.adapt(metric);
    const std::chrono::duration<double, std::micro> time = std::chrono::steady_clock::now() - start;
    if (left > 0)
      continue;

    const WholeMesh &mesh = remesher.mesh();
    const std::vector<unsigned int> twins = before.find_twins();
    const Quality quality(mesh, Background(before, twins, metric));
    const auto count = double(mesh.vertices.size());
    std::printf("| %s | %s | %.0f | %.1f | %.1f | %.3f | %.2f | %.3g |\n", function_name, name,
                count, time.count() / count, 100. * quality.unit_edges, quality.mean, quality.worst,
                count * interpolation_error(mesh, u));
  }
}
} // namespace

int main(const int argc, const char *const *argv)
{
  const std::vector<std::pair<const char *, Function>> functions = {
    {"smooth", [](const Vec2 &p) { return std::sin(5. * p.x) * std::cos(7. * p.y * p.x); }},
    {"boundary layers", [](const Vec2 &p)
     { return (p.x - std::exp((p.x - 1.) / 1e-4)) * (p.y - std::exp((p.y - 1.) / 1e-3)); }},
    {"ring",
     [](const Vec2 &p) {
       return std::tanh(((p - Vec2{0.5, 0.5}).norm() - 0.3) / 1e-3);
     }},
    {"crossing waves",
     [](const Vec2 &p)
     {
       return std::tanh((p.y - 0.5 - 0.2 * std::sin(6. * p.x)) / 3e-3) +
              std::tanh((p.x - 0.3 - 0.4 * p.y) / 1e-3);
     }},
    {"corner", [](const Vec2 &p) { return std::sqrt(p.norm()); }}};
  try
  {
    const double n_vertices = argc > 1 ? to_number(argv[1]).value() : 30000.;
    std::puts(
      "| Function | Remesher | Vertices | µs a vertex | Unit edges, % | Mean quality | Worst "
      "| Error × vertices |\n|---|---|--:|--:|--:|--:|--:|--:|");
    for (const auto &[name, u] : functions)
    {
      measure(name, u, "ours", *Remesher<2>::create(unit_square()), n_vertices);
      if (MmgTriangles mmg; find_mmg(2))
        measure(name, u, "Mmg", mmg, n_vertices);
    }
  }
  catch (const std::exception &error)
  {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
