"""Meshes from Debian's packages, through every command."""
import struct

from png import read_png
from support import QUICK, ProgramTest

MODELS = "/usr/share/assimp/models"
BUNNY = "/usr/share/glmark2/models/bunny.obj"
NAMED = [BUNNY] + [f"{MODELS}/{name}" for name in (
    "Collada/teapots.DAE", "OBJ/spider.obj", "PLY/Wuson.ply", "STL/Wuson.stl",
    "glTF2/BoxTextured-glTF/BoxTextured.gltf")]


class Meshes(ProgramTest):
    def test_the_well_known_ones_are_framed_lit_and_shaded_within_budget(self):
        for path in map(self.sample, NAMED):
            with self.subTest(path.name):
                self.bench("render", "--input", path, "--size", "96x96", "--background", "#f0f", "--out", "p.png")
                picture = read_png(self.folder / "p.png")
                covered = [(i % 96, i // 96) for i, pixel in enumerate(picture.pixels) if pixel != (1, 0, 1)]
                reach = max(abs(place - 47.5) for pixel in covered for place in pixel)
                self.assertTrue(36 < reach < 47 and len(covered) > 500, reach)
                self.assertGreater(max(sum(picture.at(*pixel)) for pixel in covered), 0.8)
                self.bench("validate", "--input", path, "--size", "128x128", "--kernel", "*/precise,*/fast")

    def test_every_sample_renders_or_is_refused_with_a_cause(self):
        paths = [path for folder in ("OBJ", "PLY", "STL") for path in self.sample(f"{MODELS}/{folder}").iterdir()]
        rendered = 0
        for path in paths:
            done = self.bench("render", "--input", path, "--size", "32x32", "--out", "p.png", status=None)
            rendered += done.returncode == 0
            if done.returncode != 0:
                self.assertEqual(done.returncode, 2, path)
                self.assertRegex(done.stderr.split(path.name)[-1], r"^: \w+ \w+")
        self.assertGreater(rendered, 30)

    def test_a_missing_material_file_is_a_warning(self):
        self.write("m.obj", "mtllib gone.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3\n")
        self.assertRegex(self.bench("render", "--input", "m.obj", "--out", "p.png").stderr, r"warning: .*gone\.mtl")

    def test_text_formats_read_the_same_in_utf_16(self):
        for name in "OBJ/box.obj", "PLY/cube.ply", "STL/triangle.stl", "Collada/cube_triangulate.dae":
            path = self.sample(f"{MODELS}/{name}")
            copy = self.write(path.name, path.read_text(errors="replace").replace("\n", "\r\n").encode("utf-16"))
            self.assertEqual(self.table("shade", "--size", "8x8", "--input", copy),
                             self.table("shade", "--size", "8x8", "--input", path))

    def test_too_many_triangles_are_refused_from_the_header(self):
        self.write("m.ply", "ply\nformat ascii 1.0\nelement vertex 3\nelement face 10000001\nend_header\n")
        with open(self.folder / "m.stl", "wb") as sparse:
            sparse.write(bytes(80) + struct.pack("<I", 10000001))
            sparse.truncate(84 + 50 * 10000001)
        for name in "m.ply", "m.stl":
            self.assert_refused(["render", "--input", name, "--out", "p.png"], name, "the limit is 10000000")

    def test_the_shading_suite_gives_cost_and_difference(self):
        rows = self.table("run", "--suite", "shading", "--input", self.sample(BUNNY), "--size", "300x300",
                          "--kernel", "auto", "--model", "phong", *QUICK)
        rows = {row["shading"]: row for row in rows}
        self.assertEqual(rows["flat"]["fragments"], "69666")
        differences = [float(rows[name]["shading_rms"]) for name in ("phong", "gouraud", "flat")]
        self.assertTrue(0 == differences[0] < differences[1] < differences[2] < 0.1, differences)
        for row in rows.values():
            nanoseconds = float(row["ns_per_fragment"]) * int(row["fragments"])
            self.assertAlmostEqual(float(row["frame_ms"]), nanoseconds / 1e6, 3)

    def test_flat_shading_gives_a_cube_three_colours(self):
        cube = self.sample(f"{MODELS}/OBJ/box.obj")
        self.bench("render", "--input", cube, "--scene", "directional", "--shading", "flat", "--size", "64x64",
                   "--out", "p.png")
        self.assertLessEqual(len(set(read_png(self.folder / "p.png").pixels)), 1 + 3)
