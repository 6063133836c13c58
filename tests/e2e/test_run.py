"""The main job. Times are checked for consistency, never against a target."""
import json
import os
import pty
import signal
import statistics
import subprocess

from support import HOSTILE, QUICK, ROOT, SHADEBENCH, ProgramTest, plugin, rows_of

COLUMNS = ("schema timestamp version cpu arch compiler flags label kernel isa tier strategy execution model "
           "scene lights shininess input seed fragments threads ns_per_fragment ns_low ns_high samples_ns "
           "mfragments_per_s gb_per_s speedup roof_share max_error mean_error budget allowance_share verdict").split()


class Run(ProgramTest):
    def test_leaves_a_csv_whose_columns_agree_with_each_other(self):
        done = self.bench("run", "--fragments", "1k,2.5k", "--min-time", "0", "--repetitions", "5",
                          "--processes", "2", "--json", "gb.json", "--with-report")
        path, = (self.folder / "results/local").glob("*.csv")
        self.assertIn(path.name, done.stdout.splitlines()[-1])
        self.assertIn("best precise", done.stdout)
        self.assertTrue(path.with_suffix(".html").exists())
        rows = rows_of(path.read_text())
        self.assertEqual(list(rows[0])[:len(COLUMNS)], COLUMNS)
        self.assertEqual({(row["model"], row["fragments"]) for row in rows},
                         {(model, count) for model in ("phong", "blinn") for count in ("1000", "2500")})
        baselines = {(row["model"], row["fragments"]): float(row["ns_per_fragment"])
                     for row in rows if row["kernel"] == "scalar/textbook"}
        for row in rows:
            self.check_row(row, baselines[row["model"], row["fragments"]])
        timed = [run for run in json.loads(self.read("gb.json"))["benchmarks"]
                 if run["run_type"] == "iteration" and not run["name"].startswith("roof")]
        self.assertEqual(len(timed), 5 * len(rows))

    def check_row(self, row, baseline):
        samples, time = [float(word) for word in row["samples_ns"].split()], float(row["ns_per_fragment"])
        self.assertEqual((len(samples), row["samples_by_process"], row["verdict"]), (5, "3 2", "pass"))
        for column, wanted in {"ns_per_fragment": statistics.median(samples), "ns_low": min(samples),
                               "ns_high": max(samples), "mfragments_per_s": 1000 / time,
                               "gb_per_s": 36 / time, "speedup": baseline / time}.items():
            self.assertAlmostEqual(float(row[column]) / wanted, 1, 4, column)
        self.assertTrue(0 < float(row["mean_error"]) < float(row["max_error"]) < float(row["budget"]))
        self.assertTrue(0 < float(row["roof_share"]) <= 1)

    def test_a_real_normal_map_is_tiled(self):
        path = self.sample("/usr/share/glmark2/textures/asteroid-normal-map.png")
        row, = self.table("run", "--input", path, "--kernel", "auto", "--model", "blinn", "--fragments", "1.2M", *QUICK)
        self.assertEqual((row["input"], row["fragments"], row["verdict"]), (path.name, "1200000", "pass"))

    def test_failing_kernels_are_marked_and_never_ranked(self):
        done = self.bench("run", "--plugin", plugin("broken"), "--plugin", plugin("odd"), "--model", "phong",
                          "--kernel", "scalar/textbook,*/none,*/swapped*,odd/*", "--fragments", "4k",
                          "--out", "r.csv", *QUICK, status=1)
        rows = {row["kernel"]: (row["verdict"], bool(row["speedup"])) for row in rows_of(self.read("r.csv"))}
        self.assertEqual(rows, {"scalar/textbook": ("pass", True), "broken/none": ("pass", True),
                                "broken/swapped_channels": ("fail", False), "odd/cheat": ("fail", False)})
        self.assertRegex(done.stdout, r"broken/none .* best precise")

    def test_a_kernel_that_ends_the_process_does_not_stop_the_others(self):
        rows = self.table("run", "--plugin", plugin("broken"), "--kernel", "auto,*/exits", "--fragments", "77",
                          "--model", "phong", *QUICK, status=1)
        self.assertEqual([row["verdict"] for row in rows], ["pass", "fail"])
        self.assertIn("crashed", rows[1]["failure"])

    def test_the_error_is_the_same_at_any_thread_count(self):
        rows = self.table("run", "--kernel", "auto", "--model", "blinn", "--fragments", "30011",
                          "--threads", "1,2,3", *QUICK)
        self.assertEqual([row["threads"] for row in rows], ["1", "2", "3"])
        self.assertEqual(len({(row["max_error"], row["verdict"]) for row in rows}), 1)

    def test_each_suite_sweeps_its_column(self):
        small = ["--fragments", "1k"]
        for suite, column, least, extra in [
                ("lights", "lights", 8, ["--fragments", "64"]), ("shininess", "shininess", 10, small),
                ("threads", "scene", 2, small), ("peers", "kernel", 3, small),
                ("sizes", "scene", 1, small)]:
            rows = self.table("run", "--suite", suite, "--model", "phong", *extra, *QUICK)
            self.assertGreaterEqual(len({row[column] for row in rows}), least, suite)

    def test_the_strategies_suite_gives_a_verdict_per_axis(self):
        axes = {row["axis"] for row in self.kernels() if row["execution"] == "native"} - {""}
        text = self.bench("run", "--suite", "strategies", "--fragments", "1k", "--model", "phong", *QUICK).stdout
        for axis in axes | {"portability"}:
            self.assertRegex(text, rf"\n  {axis} +(\S+ wins, |no clear difference)")

    def test_ctrl_c_keeps_the_finished_rows_and_a_terminal_shows_progress(self):
        terminal, their_end = pty.openpty()
        self.addCleanup(os.close, terminal)
        process = subprocess.Popen(
            [SHADEBENCH, "run", "--kernel", "auto", "--fragments", "1k", "--repetitions", "100", "--processes", "100",
             "--out", "r.csv"], cwd=self.folder, stdout=subprocess.DEVNULL, stderr=their_end, start_new_session=True)
        os.close(their_end)
        shown = b""
        while b" left" not in shown or b"round 1/" in shown.split(b"\r")[-1]:
            shown += os.read(terminal, 4096)
        os.killpg(process.pid, signal.SIGINT)
        self.assertEqual(process.wait(), 130)
        self.assertEqual([row["verdict"] for row in rows_of(self.read("r.csv"))], ["pass", "pass"])

    def labelled_csv(self):
        self.bench("run", "--kernel", "auto", "--fragments", "1k", "--label", HOSTILE, "--out", "r.csv", *QUICK)

    def test_sqlite_loads_the_csv_and_a_label_stays_text(self):
        self.labelled_csv()
        done = self.call(self.tool("sqlite3"), ":memory:", ".import --csv r.csv r", "select count(*), label from r")
        self.assertEqual((done.stdout, done.stderr), (f"2|'{HOSTILE}\n", ""))

    def test_pandas_loads_the_csv_with_numeric_columns(self):
        self.labelled_csv()
        pythons = [python for python in ("python3", "/usr/bin/python3")
                   if self.call(python, "-c", "import pandas", status=None).returncode == 0]
        script = "import pandas; t = pandas.read_csv('r.csv'); print(len(t), t.fragments.sum(), t.max_error.dtype)"
        self.assertEqual(self.call(self.need(pythons, "pandas")[0], "-c", script).stdout, "2 2000 float64\n")

    def test_the_fleet_recipe_gathers_a_report(self):
        self.tool("parallel")
        self.write("hosts", ":\n")
        label = HOSTILE + " {} {.}"
        self.call(ROOT / "examples/fleet.sh", "hosts", "out", "--kernel", "scalar/*", "--fragments", "1k", *QUICK,
                  "--label", label, env={"PATH": f"{SHADEBENCH.parent}:{os.environ['PATH']}", "HOME": str(self.folder)})
        gathered, = self.folder.glob("out/*.csv")
        self.assertEqual([row["label"] for row in rows_of(gathered.read_text())], ["'" + label] * 6)
        self.assertTrue(gathered.with_suffix(".html").exists())
