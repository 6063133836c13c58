"""The release, built and used outside the checkout. It holds what is committed."""
import os
import re
import shutil

from support import QUICK, ROOT, ProgramTest, rows_of

EXAMPLE_OUTPUT = "0.800 0.400 0.200\n"
QUICK_TO_BUILD = ["-Dc_args=-DUNROLL=1", "-Doptimization=1"]
NO_EXTRAS = [f"-D{name}=disabled" for name in ("assimp", "libmvec", "osmesa", "sleef")]
PARENT = """project('parent', 'c', default_options: ['shadebench:strategies=[]'])
executable('one', 'shade_one.c', dependencies: dependency('shade', fallback: 'shadebench'))
"""


class Release(ProgramTest):
    def setUp(self):
        super().setUp()
        if not (ROOT / ".git").exists():
            self.skipTest("this is not a git checkout")
        self.url = ROOT.as_uri()
        self.clone = self.folder / "clone"
        self.call(self.tool("git"), "clone", "--quiet", self.url, self.clone)

    def archive(self):
        self.call("meson", "setup", "dist", self.clone, "-Dbench=disabled", "-Dgate=disabled")
        self.call("meson", "dist", "-C", "dist", "--no-tests")
        archive, = self.folder.glob("dist/meson-dist/*.tar.xz")
        shutil.unpack_archive(archive, self.folder / "unpacked")
        return next((self.folder / "unpacked").iterdir())

    def test_from_a_git_url(self):
        self.check_subproject(f"[wrap-git]\nurl = {self.url}\nrevision = head\n")
        self.check_installed(self.clone)

    def test_from_a_dist_archive(self):
        source = self.archive()
        shutil.copytree(source, self.folder / "parent/subprojects/shadebench")
        self.check_subproject(None)
        self.check_installed(source)

    def check_subproject(self, wrap):
        parent = self.folder / "parent"
        (parent / "subprojects").mkdir(parents=True, exist_ok=True)
        if wrap:
            (parent / "subprojects/shadebench.wrap").write_text(wrap)
        (parent / "meson.build").write_text(PARENT)
        shutil.copy(ROOT / "examples/shade_one.c", parent)
        hidden = {"PKG_CONFIG_LIBDIR": "/nonexistent", "CXX": "false"}
        self.call("meson", "setup", "build", *QUICK_TO_BUILD, cwd=parent, env=hidden)
        self.call("ninja", "-C", "build", "one", cwd=parent)
        self.assertEqual(self.call(parent / "build/one").stdout, EXAMPLE_OUTPUT)

    def check_installed(self, source):
        prefix = self.folder / "prefix"
        self.call("meson", "setup", "build", source, f"--prefix={prefix}", "--libdir=lib",
                  "-Dtests=disabled", "-Dstrategies=", *QUICK_TO_BUILD, *NO_EXTRAS)
        self.call("meson", "install", "-C", "build")
        for gone in source, self.folder / "build":
            shutil.rmtree(gone)
        self.env = {"PATH": f"{prefix}/bin:{os.environ['PATH']}", "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig",
                    "LD_LIBRARY_PATH": f"{prefix}/lib"}
        self.check_programs(prefix)
        self.check_library(prefix)

    def shell(self, script):
        return self.call("bash", "-ec", script, env=self.env).stdout

    def check_programs(self, prefix):
        self.shell(f"shadebench run --fragments 1k {' '.join(QUICK)} --with-report; shade-check --effort 0.05")
        result, = self.folder.glob("results/local/*.csv")
        self.assertEqual({row["verdict"] for row in rows_of(result.read_text())}, {"pass"})
        self.assertIn("install Assimp", self.shell("! shadebench shade --input any.obj 2>&1"))
        self.assertIn("peer/sleef,none,peer,unavailable", self.shell("shadebench list --format csv"))
        needed = re.findall(r"NEEDED.*\[(\w+)", self.call("readelf", "-d", prefix / "bin/shade-check").stdout)
        self.assertLessEqual(set(needed), {"libc", "libm", "libdl", "ld"})

        page = self.call(self.tool("man"), "--warnings", "-l", prefix / "share/man/man1/shadebench.1")
        self.assertEqual(("EXIT STATUS" in page.stdout, page.stderr), (True, ""))
        for typed, wanted in [("va", "validate"), ("run --frag", "--fragments"), ("run --suite str", "strategies"),
                              ("validate --kernel scalar/t", "scalar/textbook")]:
            self.assertEqual(self.shell(
                f"set +e; . prefix/share/bash-completion/completions/shadebench; COMP_WORDS=(shadebench {typed});"
                'COMP_CWORD=$((${#COMP_WORDS[@]} - 1));'
                '_shadebench shadebench "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"'),
                wanted + "\n")

    def check_library(self, prefix):
        self.assertIn("[libshade.so.1]", self.call("readelf", "-d", prefix / "lib/libshade.so").stdout)
        exported = self.call("nm", "-D", "--defined-only", "-j", prefix / "lib/libshade.so").stdout.split()
        declared = re.findall(r"^SHADE_API .*?(\w+)\(", (prefix / "include/shade/shade.h").read_text(), re.M)
        self.assertEqual(sorted(exported), sorted(declared))
        for name in "shade_one.c", "plugin.c":
            shutil.copy(ROOT / "examples" / name, self.folder)
        self.write("version.cpp", "#include <shade/plugin.h>\nint main() { return !shade_version()[0]; }\n")
        # eval, since pkg-config escapes the spaces in this folder's name.
        self.assertEqual(self.shell("""
            eval cc shade_one.c $(pkg-config --cflags --libs shade); ./a.out
            eval cc -static shade_one.c $(pkg-config --static --cflags --libs shade); ./a.out
            eval c++ -pedantic -Wall -Werror version.cpp $(pkg-config --cflags --libs shade); ./a.out
            eval cc -O2 -shared -fPIC plugin.c $(pkg-config --cflags shade) -lm -o mine.so
            shade-check --plugin mine.so --kernel 'mine/*' --effort 0.1 >&2"""), EXAMPLE_OUTPUT * 2)
