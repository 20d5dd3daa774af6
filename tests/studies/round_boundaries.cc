#include <hbmg/mesh/curved/round_surfaces.h>

#include "bent_meshes.h"

namespace hbmg::test
{
namespace
{
const double pi = std::acos(-1.);

TEST(RoundBoundaries, AreFollowedByRefinement)
{
  for (const Cells cells : all_cells)
  {
    Case problem = half_annulus(cells, 2);
    problem.probes = {{2. * std::cos(1.), 2. * std::sin(1.), 0.}};
    const Outcome results = problem.study_on(bent(problem.mesh))[0];
    EXPECT_NEAR(results.fluxes[1], pi / std::log(2.), 0.03);
    EXPECT_NEAR(results.probes[0], 0., 1e-3);

    const SolutionPiece &piece = results.piece;
    for (const auto &face : piece.boundary_faces)
      for (unsigned int v = 0; v < piece.points_per_face && face.boundary >= 0; ++v)
      {
        const Coordinates &point = piece.points[face.points[v]];
        EXPECT_NEAR(std::hypot(point[0], point[1]), 1. + face.boundary, 1e-12);
      }
  }
}

TEST(RoundBoundaries, TakeTheThinCellsOfABoundaryLayerWithThem)
{
  for (const Cells cells : all_cells)
    for (const FaceGeometry geometry : {FaceGeometry::circle, FaceGeometry::smooth})
    {
      // The first cells are 0.0008 thick, and the arc leaves their chord by 0.034.
      Case problem = half_annulus(cells, 2);
      problem.mesh.subdivisions[0] = 6;
      for (BoundaryParameters &boundary : problem.problem.boundaries)
        boundary.geometry = geometry;
      const Outcome results = problem.study_on(bent(problem.mesh, 4.))[0];
      EXPECT_NEAR(results.measure, 24. * 1.5 * std::sin(pi / 24.),
                  geometry == FaceGeometry::circle ? 1e-10 : 5e-3);
      EXPECT_NEAR(results.fluxes[1], pi / std::log(2.), 0.05);
    }
}

TEST(RoundBoundaries, SayWhereACellCannotGiveWay)
{
  // The one layer is thinner than the bulge, and its far side is a boundary that stays straight.
  for (const Cells cells : all_cells)
  {
    Case problem = half_annulus(cells, 1);
    problem.mesh.subdivisions[0] = 1;
    problem.problem.boundaries[1].geometry = FaceGeometry::straight;
    MeshDescription mesh = bent(problem.mesh);
    for (Coordinates &vertex : mesh.vertices)
      if (std::hypot(vertex[0], vertex[1]) > 1.5)
        vertex = {vertex[0] * 0.505, vertex[1] * 0.505, vertex[2]};
    EXPECT_CONTAINS(problem.refusal_on(mesh), "inside out");
  }
}

TEST(RoundBoundaries, FitEachHoleAlsoAfterConversion)
{
  for (const Cells cells : plane_cells)
  {
    Case problem(cells, 1);
    problem.mesh.file = mesh_path("perforated-plate.msh");
    problem.boundary("hole 1, hole 2, hole 3").geometry = FaceGeometry::circle;
    // Without the circles, the area would be off by 0.016.
    EXPECT_NEAR(problem.measure().measure, 8. - 0.3725 * pi,
                cells == Cells::triangles ? 5e-3 : 1.3e-3);
  }
}

TEST(RoundBoundaries, FitASphere)
{
  Case cube(Cells::tetrahedra);
  cube.mesh.subdivisions = {2};
  MeshDescription mesh = load_mesh(cube.mesh);
  std::vector<Face> faces;
  for (const BoundaryFace &face : mesh.boundary_faces)
  {
    faces.push_back({face.vertices});
    for (unsigned int v = 0; v < 3; ++v)
    {
      Coordinates &point = mesh.vertices[face.vertices[v]];
      const double radius = std::hypot(point[0] - 0.5, point[1] - 0.5, point[2] - 0.5);
      for (double &x : point)
        x = 0.5 + 3. * (x - 0.5) / radius;
    }
  }
  CurvedParts curved(mesh.vertices.size());
  ASSERT_TRUE(follow_circles(mesh, faces, curved));
  ASSERT_EQ(curved.surfaces.size(), 1U);
  EXPECT_LT(geometry::distance(curved.surfaces[0]->lift({1.5, 2.5, 2.5}), {1.5, 2.5, 2.5}), 1e-12);
  EXPECT_LT(geometry::distance(curved.surfaces[0]->lift({0.5, 0.5, 1.}), {0.5, 0.5, 3.5}), 1e-12);
}
} // namespace
} // namespace hbmg::test
