#include <hbmg/drivers/setup.h>

#include "cases.h"
#include "random_marks.h"

#include <map>
#include <set>

namespace hbmg::test
{
namespace
{
using Simplex = std::vector<Coordinates>;

/// Those of all ranks, each with its corners sorted.
template <int dim>
std::set<Simplex> gather_cells(const Setup<dim> &setup)
{
  std::vector<double> numbers;
  for (const auto &cell : setup.space.triangulation.active_cell_iterators())
    if (cell->is_locally_owned())
    {
      EXPECT_GT(cell->measure(), 0.);
      for (const unsigned int v : cell->vertex_indices())
        for (const double coordinate : to_coordinates(cell->vertex(v)))
          numbers.push_back(coordinate);
    }

  std::set<Simplex> cells;
  for (const auto &of_rank : dealii::Utilities::MPI::all_gather(setup.space.communicator, numbers))
    for (auto next = of_rank.begin(); next != of_rank.end();)
    {
      Simplex cell;
      for (; cell.size() <= dim; next += 3)
        cell.push_back({next[0], next[1], next[2]});
      std::sort(cell.begin(), cell.end());
      EXPECT_TRUE(cells.insert(cell).second);
    }
  return cells;
}

double measure_of(const Simplex &cell)
{
  const auto edge = [&](const unsigned int i) { return geometry::difference(cell[i], cell[0]); };
  const Coordinates normal = geometry::cross(edge(1), edge(2));
  return cell.size() == 3 ? geometry::norm(normal) / 2.
                          : std::abs(geometry::dot(normal, edge(3))) / 6.;
}

/// The measure over the power of the longest edge.
double plumpness_of(const Simplex &cell)
{
  double longest = 0.;
  for (const Coordinates &a : cell)
    for (const Coordinates &b : cell)
      longest = std::max(longest, geometry::distance(a, b));
  return measure_of(cell) / std::pow(longest, cell.size() - 1);
}

double least_plumpness(const std::set<Simplex> &cells)
{
  double least = HUGE_VAL;
  for (const Simplex &cell : cells)
    least = std::min(least, plumpness_of(cell));
  return least;
}

/// The cells fill the unit square or cube, and a face has two of them unless it is on a side.
void expect_conforming(const std::set<Simplex> &cells)
{
  std::map<Simplex, unsigned int> faces;
  double total = 0.;
  for (const Simplex &cell : cells)
  {
    total += measure_of(cell);
    for (std::size_t opposite = 0; opposite < cell.size(); ++opposite)
    {
      Simplex face = cell;
      face.erase(face.begin() + opposite);
      ++faces[face];
    }
  }
  EXPECT_NEAR(total, 1., 1e-11);

  unsigned int n_wrong = 0;
  for (const auto &[face, count] : faces)
  {
    const geometry::Box box = geometry::bounding_box(face);
    bool is_on_side = false;
    for (std::size_t d = 0; d < face.size(); ++d)
      is_on_side = is_on_side || box.upper[d] == 0. || box.lower[d] == 1.;
    n_wrong += count != (is_on_side ? 1 : 2) ? 1 : 0;
  }
  EXPECT_EQ(n_wrong, 0U);
}

/// The unit square or cube with its inner vertices moved, so that no two cells are alike.
MeshDescription uneven_mesh(Case &unit, const unsigned int seed)
{
  unit.mesh.subdivisions = {3};
  MeshDescription mesh = load_mesh(unit.mesh);
  std::mt19937 generator(seed);
  for (Coordinates &vertex : mesh.vertices)
    for (double &x : vertex)
      if (x > 0. && x < 1.)
        x += 0.14 * (double(generator()) / std::mt19937::max() - 0.5);
  return mesh;
}

template <int dim, typename Choose>
void adapt_by(Setup<dim> &setup, const Choose &mark_of)
{
  std::vector<Mark> marks;
  for (const auto &cell : setup.space.triangulation.active_cell_iterators())
    if (cell->is_locally_owned())
      marks.push_back(mark_of(cell));
  setup.adapt(marks);
}

template <int dim>
void refine_around(Setup<dim> &setup, const dealii::Point<dim> &point)
{
  adapt_by(setup,
           [&](const auto &cell) {
             return cell->center().distance(point) < cell->diameter() ? Mark::refine : Mark::keep;
           });
}

template <typename Dimension>
struct Simplices : testing::Test
{
  static constexpr int dim = Dimension::value;
  Case unit = Case(dim == 2 ? Cells::triangles : Cells::tetrahedra);
};
using Dimensions = testing::Types<std::integral_constant<int, 2>, std::integral_constant<int, 3>>;
TYPED_TEST_SUITE(Simplices, Dimensions, testing::internal::DefaultNameGenerator);

TYPED_TEST(Simplices, ConformAndAreTheSameOnAnyNumberOfRanks)
{
  constexpr int dim = TypeParam::value;
  for (unsigned int seed = 0; seed < (dim == 2 ? 4 : 1); ++seed)
  {
    const MeshDescription mesh = uneven_mesh(this->unit, seed);
    hbmg::Setup<dim> together(mesh, this->unit, MPI_COMM_WORLD),
      alone(mesh, this->unit, MPI_COMM_SELF);
    for (const unsigned int round :
         dim == 2 ? std::vector{0U, 1U, 2U, 3U, 5U, 8U} : std::vector{0U, 2U})
    {
      together.adapt(random_marks(together.space, 30 * seed + round));
      alone.adapt(random_marks(alone.space, 30 * seed + round));
      const std::set<Simplex> cells = gather_cells(together);
      expect_conforming(cells);
      EXPECT_TRUE(cells == gather_cells(alone)) << "seed " << seed << ", round " << round;
    }
  }
}

TYPED_TEST(Simplices, KeepTheirShapesAndGrowLocallyTowardsAPoint)
{
  constexpr int dim = TypeParam::value;
  const MeshDescription mesh = uneven_mesh(this->unit, 7);
  hbmg::Setup<dim> setup(mesh, this->unit, MPI_COMM_WORLD), alone(mesh, this->unit, MPI_COMM_SELF);
  const double at_first = least_plumpness(gather_cells(setup));
  const dealii::Point<dim> point = to_point<dim>({0.41, 0.53, 0.29});
  const unsigned int rounds = dim == 2 ? 25 : 7;
  for (unsigned int round = 0; round < rounds; ++round)
  {
    const auto before = setup.space.triangulation.n_global_active_cells();
    refine_around(setup, point);
    refine_around(alone, point);
    EXPECT_LT(setup.space.triangulation.n_global_active_cells() - before, dim == 2 ? 200U : 4000U);
  }
  const std::set<Simplex> cells = gather_cells(setup);
  expect_conforming(cells);
  EXPECT_TRUE(cells == gather_cells(alone));
  EXPECT_GT(least_plumpness(cells), at_first / (dim == 2 ? 4. : 8.));

  const double mean =
    double(cells.size()) / dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
  EXPECT_NEAR(setup.space.triangulation.n_locally_owned_active_cells(), mean, dim == 2 ? 12. : 48.);
}

TYPED_TEST(Simplices, CoarsenBackToTheUnrefinedMesh)
{
  constexpr int dim = TypeParam::value;
  const MeshDescription mesh = uneven_mesh(this->unit, 3);
  const std::set<Simplex> unrefined =
    gather_cells(hbmg::Setup<dim>(mesh, this->unit, MPI_COMM_WORLD));
  this->unit.global_refinements = 1;
  hbmg::Setup<dim> setup(mesh, this->unit, MPI_COMM_WORLD);
  for (unsigned int round = 0; round < 2; ++round)
    refine_around(setup, to_point<dim>({0.9, 0.1, 0.2}));
  for (unsigned int round = 0; round < 3; ++round)
  {
    EXPECT_FALSE(gather_cells(setup) == unrefined);
    adapt_by(setup, [](const auto &) { return Mark::coarsen; });
    expect_conforming(gather_cells(setup));
  }
  EXPECT_TRUE(gather_cells(setup) == unrefined);
}

TYPED_TEST(Simplices, GiveEachNewVertexTheEndsOfItsEdgeForParents)
{
  constexpr int dim = TypeParam::value;
  hbmg::Setup<dim> setup(uneven_mesh(this->unit, 5), this->unit, MPI_COMM_WORLD);
  for (unsigned int round = 0; round < (dim == 2 ? 12 : 4); ++round)
    refine_around(setup, to_point<dim>({0.3, 0.6, 0.1}));

  MultigridParameters with_positions;
  with_positions.ordering = "+x +y";
  const auto [genealogy, positions, unused, higher_degree, stretched] =
    setup.mesh->parents(setup.space.dof_handler, setup.discrete.constraints, with_positions, {});
  std::vector<Coordinates> of_all;
  for (const auto &of_rank : dealii::Utilities::MPI::all_gather(MPI_COMM_WORLD, positions))
    of_all.insert(of_all.end(), of_rank.begin(), of_rank.end());

  unsigned int n_orphans = 0;
  for (std::size_t i = 0; i < positions.size(); ++i)
    if (const int k = genealogy.starts[i]; genealogy.starts[i + 1] == k)
      ++n_orphans;
    else
      EXPECT_EQ(positions[i], geometry::midpoint(of_all.at(genealogy.parents[k]),
                                                 of_all.at(genealogy.parents[k + 1])));
  EXPECT_EQ(dealii::Utilities::MPI::sum(n_orphans, MPI_COMM_WORLD), dim == 2 ? 16U : 64U);
}

TYPED_TEST(Simplices, AreHeldWithOneLayerOfGhosts)
{
  constexpr int dim = TypeParam::value;
  this->unit.global_refinements = 2;
  const hbmg::Setup<dim> setup(uneven_mesh(this->unit, 1), this->unit, MPI_COMM_WORLD);
  std::set<Coordinates> own_vertices;
  for (const auto &cell : setup.space.triangulation.active_cell_iterators())
    for (unsigned int v = 0; v <= dim && cell->is_locally_owned(); ++v)
      own_vertices.insert(to_coordinates(cell->vertex(v)));

  unsigned int n_touching = 0;
  for (const Simplex &cell : gather_cells(setup))
    n_touching +=
      std::any_of(cell.begin(), cell.end(),
                  [&](const Coordinates &corner) { return own_vertices.count(corner) > 0; });
  EXPECT_EQ(setup.space.triangulation.n_cells(), n_touching);
}

/// For constant diffusion they are the Galerkin products, so the iteration is the same.
TYPED_TEST(Simplices, OfferTheirCoarseLevelsForRediscretization)
{
  Case &problem = this->unit;
  problem.global_refinements = TypeParam::value == 2 ? 4 : 3;
  problem.equation().source = "1";
  problem.boundary("left");
  problem.boundary("top", "1", BoundaryType::robin).coefficient = "2";
  problem.solver.tolerance = 1e-6;
  problem.solver.method = Method::richardson;
  problem.solver.multigrid.parents = Parents::refinement;
  problem.solver.multigrid.weights = Weights::linear;
  problem.solver.multigrid.smoother = SmootherType::gauss_seidel;
  problem.solver.multigrid.levels = 3;
  const SolveReport galerkin = problem.measure().solve;
  problem.solver.multigrid.coarse_matrices = CoarseMatrices::rediscretized;
  const SolveReport rediscretized = problem.measure().solve;
  EXPECT_EQ(rediscretized.iterations, galerkin.iterations);
  EXPECT_NEAR(rediscretized.residual / galerkin.residual, 1., 1e-3);
}

TEST(Tetrahedra, OfACubeStayCongruentUnderUniformRefinement)
{
  const Case cube(Cells::tetrahedra, 3);
  for (const Simplex &cell :
       gather_cells(hbmg::Setup<3>(load_mesh(cube.mesh), cube, MPI_COMM_WORLD)))
    ASSERT_NEAR(plumpness_of(cell), 1. / 6. / std::pow(3., 1.5), 1e-12);
}

TEST(Tetrahedra, GrowNoFlatterAfterTheFirstUniformRefinement)
{
  Case cube(Cells::tetrahedra, 1);
  const MeshDescription mesh = uneven_mesh(cube, 2);
  const double once = least_plumpness(gather_cells(hbmg::Setup<3>(mesh, cube, MPI_COMM_WORLD)));
  cube.global_refinements = 2;
  EXPECT_NEAR(least_plumpness(gather_cells(hbmg::Setup<3>(mesh, cube, MPI_COMM_WORLD))), once,
              1e-12);
}

TEST(Triangles, KeepRightAnglesUnderLocalRefinement)
{
  const Case square(Cells::triangles, 1);
  hbmg::Setup<2> setup(load_mesh(square.mesh), square, MPI_COMM_WORLD);
  for (unsigned int round = 0; round < 5; ++round)
    setup.adapt(random_marks(setup.space, round));
  EXPECT_NEAR(least_plumpness(gather_cells(setup)), 0.25, 1e-12);
}
} // namespace
} // namespace hbmg::test
