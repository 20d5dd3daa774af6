"""Strategy = anisotropic in 3D, which needs Mmg. scripts/test installs it where it can."""
import math
import os
import shutil
import subprocess
import unittest

from harness import BUILD, ProgramTest, box, section

os.environ["PATH"] += f":{BUILD}/mmg/bin"

# A pipe with a square core.
PIPE = """SetFactory("OpenCASCADE"); Cylinder(1) = {0, 0, 0, 0, 0, 1, 1};
Box(2) = {-0.3, -0.3, 0, 0.6, 0.6, 1}; BooleanFragments{Volume{1, 2}; Delete;}{}
Physical Volume("core") = {2}; Physical Volume("shell") = {3}; Mesh.MeshSizeMax = 0.35;
ends() = Surface In BoundingBox{-2, -2, -0.1, 2, 2, 0.1};
ends() += Surface In BoundingBox{-2, -2, 0.9, 2, 2, 1.1};
wall() = Surface{:}; wall() -= ends();
wall() -= Surface In BoundingBox{-0.4, -0.4, -1, 0.4, 0.4, 2};
Physical Surface("wall") = wall();"""


def stretched(cycles):
    return section("Refinement", Strategy="anisotropic", Cycles=cycles)


@unittest.skipUnless(shutil.which("mmg3d_O3"), "mmg3d_O3 is not on the PATH")
class StretchedTetrahedra(ProgramTest):
    def test_a_boundary_layer_is_resolved(self):
        u = "y*z*(x - exp((x - 1)/0.003))"
        cycle = self.solve(box(1, 1, 1, Cells="tetrahedra", Subdivisions=6) + stretched(4)
                           + section("Equation", Diffusion=0.003, Wind="1; 0; 0", Source="y*z",
                                     Exact_solution=u) + section("Boundary all", Value=u), ranks=2)
        # As many even cells leave 0.03.
        self.assertLess(cycle["l2_error"], 2e-3)
        self.assertAlmostEqual(cycle["measure"], 1, delta=1e-12)
        self.assert_multigrid_solved(15)

    def test_materials_facets_and_curves_are_kept(self):
        self.write("m.geo", PIPE + "\n")
        subprocess.run(["gmsh", "-3", "m.geo", "-v", "1"], cwd=self.directory, check=True)
        case = (section("Mesh", File="m.msh") + section("Material core", Source=1) + stretched(2)
                + section("Discretization", Degree=2) + section("Solver", Tolerance=1e-11))
        for geometry in ("straight", "circle"):
            cycle = self.solve(case + section("Boundary wall", Geometry=geometry))
            first = self.summary()["cycles"][0]
            self.assertGreater(cycle["dofs"], 2 * first["dofs"])
            self.assertAlmostEqual(cycle["fluxes"]["wall"], 0.36, delta=1e-8)
            if geometry == "straight":
                self.assertAlmostEqual(cycle["measure"], first["measure"], delta=1e-9)
            else:
                self.assertAlmostEqual(cycle["measure"], math.pi, delta=1e-4)
