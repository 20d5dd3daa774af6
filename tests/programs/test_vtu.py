"""The VTU pieces, decoded by the rules of VTK's format, hold the mesh and the solution."""
import array
import base64
import math
import zlib
from xml.etree import ElementTree

from harness import ProgramTest, section

TYPE_CODES = {"Float64": "d", "Float32": "f", "Int32": "i", "UInt8": "B", "UInt16": "H"}
# For each of VTK's cell types: three corners that span a right-handed frame from the first corner,
# and the cell's measure over that frame's.
FRAMES = {5: ((1, 2), 1 / 2), 9: ((1, 3), 1), 10: ((1, 2, 3), 1 / 6), 12: ((1, 3, 4), 1)}


def decode(element):
    text = element.text.strip()
    n_blocks = array.array("Q", base64.b64decode(text[:32]))[0]
    header_length = 4 * math.ceil(8 * (3 + n_blocks) / 3)
    _, block, last, *sizes = array.array("Q", base64.b64decode(text[:header_length]))
    packed, raw = base64.b64decode(text[header_length:]), b""
    for size in sizes:
        raw, packed = raw + zlib.decompress(packed[:size]), packed[size:]
    assert len(raw) == block * (n_blocks - 1) + (last or block) and not packed
    return array.array(TYPE_CODES[element.get("type")], raw)


def determinant(rows):
    if not rows:
        return 1
    return sum((-1) ** i * row[0] * determinant([other[1:] for other in rows[:i] + rows[i + 1:]])
               for i, row in enumerate(rows))


def measure(piece):
    corners, factor = FRAMES[piece["types"][0]]
    total = 0
    for end in piece["offsets"]:
        cell = piece["connectivity"][end - piece["offsets"][0]:end]
        total += factor * determinant(
            [[piece[None][3 * cell[corner] + d] - piece[None][3 * cell[0] + d]
              for d in range(len(corners))] for corner in corners])
    return total


class Vtu(ProgramTest):
    def pieces(self, cycle=0):
        record = ElementTree.parse(self.output / f"solution-{cycle:03}.pvtu")
        return [{element.get("Name"): decode(element) for element in
                 ElementTree.parse(self.output / piece.get("Source")).iter("DataArray")}
                for piece in record.iter("Piece")]

    def assert_linear(self, piece):
        for i, value in enumerate(piece["solution"]):
            x, y, z = piece[None][3 * i:3 * i + 3]
            self.assertAlmostEqual(value, x + 2 * y + 3 * z, delta=1e-9)

    def run_linear(self, ranks, **mesh):
        self.run_case(section("Mesh", **mesh) + section("Boundary all", Value="x + 2*y + 3*z")
                      + section("Material east", On="all", Where="x > 0.5")
                      + section("Solver", Tolerance=1e-12), ranks=ranks)

    def test_all_kinds_of_cell_fill_the_domain(self):
        for cells, zero in [("quadrilaterals", "0, 0"), ("triangles", "0, 0"),
                            ("hexahedra", "0, 0, 0"), ("tetrahedra", "0, 0, 0")]:
            self.run_linear(2, Cells=cells, Lower_corner=zero, Upper_corner=zero.replace("0", "1"),
                            Subdivisions=2, Global_refinements=1)
            pieces = self.pieces()
            self.assertAlmostEqual(sum(map(measure, pieces)), 1)
            materials = [material for piece in pieces for material in piece["material"]]
            self.assertEqual(2 * sum(materials), self.summary()["cycles"][0]["cells"])
            for rank, piece in enumerate(pieces):
                self.assert_linear(piece)
                self.assertEqual((set(piece["rank"]), set(piece["level"])), ({rank}, {1}))

    def test_quadratic_cells_have_their_points_where_vtk_expects_them(self):
        # From VTK's reference: each point after the corners, by the corners that it lies between.
        between = {22: "01 12 20", 24: "01 12 20 03 13 23", 28: "01 12 23 30 0123",
                   29: "01 12 23 30 45 56 67 74 04 15 26 37 0374 1265 0154 3267 0123 4567 01234567"}
        for cells, zero, kind in [("triangles", "0, 0", 22), ("tetrahedra", "0, 0, 0", 24),
                                  ("quadrilaterals", "0, 0", 28), ("hexahedra", "0, 0, 0", 29)]:
            self.run_case(section("Mesh", Cells=cells, Lower_corner=zero, Subdivisions=2,
                                  Upper_corner=zero.replace("0", "1"))
                          + section("Discretization", Degree=2) + section("Solver", Tolerance=1e-12)
                          + section("Boundary all", Value="x + 2*y + 3*z"))
            [piece] = self.pieces()
            self.assertEqual(set(piece["types"]), {kind})
            self.assertEqual(len(piece["solution"]), self.summary()["cycles"][0]["dofs"])
            self.assert_linear(piece)
            groups, size = between[kind].split(), piece["offsets"][0]
            for end in piece["offsets"]:
                cell = piece["connectivity"][end - size:end]
                points = [piece[None][3 * p:3 * p + 3] for p in cell]
                for point, corners in zip(points[-len(groups):], groups):
                    self.assertEqual(list(point), [sum(points[int(c)][d] for c in corners)
                                                   / len(corners) for d in range(3)])

    def test_arrays_of_several_blocks(self):
        self.run_linear(1, Global_refinements=8)
        [piece] = self.pieces()
        self.assertEqual(len(piece["solution"]), 257 ** 2)
        self.assertEqual(len(piece["connectivity"]), 4 * 256 ** 2)
        self.assert_linear(piece)

    def test_indicators_add_up_to_the_estimate(self):
        self.run_case(section("Mesh", Global_refinements=2) + section("Equation", Source="x")
                      + section("Boundary all") + section("Refinement", Cycles=3), ranks=2)
        indicators = [value for piece in self.pieces(2) for value in piece["indicator"]]
        self.assertAlmostEqual(math.hypot(*indicators) / self.summary()["cycles"][2]["estimate"], 1,
                               places=6)
