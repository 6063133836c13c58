"""The regression gate, on made-up samples."""
import random
import re

from support import HOSTILE, ROOT, ProgramTest, csv_text, result_row

NOISY = (8, 12, 10, 14, 7, 10)


class Compare(ProgramTest):
    def compare(self, old, new, *options, status):
        self.write("old.csv", csv_text(old))
        self.write("new.csv", csv_text(new))
        return self.table("compare", "old.csv", "new.csv", "--format", "csv", *options, status=status)

    def statuses(self, *arguments, status):
        return [row["status"] for row in self.compare(*arguments, status=status)]

    def test_a_slow_down_must_be_past_the_threshold_and_significant(self):
        row, = self.compare([result_row()], [result_row(scale=1.15)], status=1)
        self.assertEqual(row["status"], "slower")
        self.assertAlmostEqual(float(row["ratio"]), 1.15, 4)
        self.assertTrue(1.1 < float(row["ratio_low"]) < 1.15 < float(row["ratio_high"]) < 1.2)
        self.assertEqual(self.statuses([result_row()], [result_row(scale=1.04)], status=0), ["same"])
        self.assertEqual(self.statuses([result_row()], [result_row(scale=0.8)], status=0), ["faster"])
        for threshold, status in ("20", 0), ("20%", 0), ("10", 1), ("10%", 1):
            self.compare([result_row()], [result_row(scale=1.15)], "--threshold", threshold, status=status)
        self.assertEqual(self.statuses([result_row(samples=NOISY)], [result_row(samples=NOISY, scale=1.15)], status=0),
                         ["uncertain"])

    def test_a_failed_or_missing_case_fails_and_a_new_one_does_not(self):
        one, two = [result_row()], [result_row(), result_row("sse2/fast")]
        self.assertEqual(self.statuses(one, [result_row(verdict="fail")], status=1), ["failed"])
        self.assertEqual(self.statuses(two, one, status=1), ["same", "missing"])
        self.assertEqual(self.statuses(one, two, status=0), ["same", "new"])

    def test_rows_that_differ_in_packing_or_assumptions_never_match(self):
        def rows(**cells):
            return [result_row("sse2/fast", packing="", assumes=""),
                    result_row(**{"packing": "", "assumes": "", **cells})]
        for column, value in ("packing", "oct16,rgba8"), ("assumes", "unit-normals"):
            found = {(row["status"], row[column]) for row in self.compare(rows(), rows(**{column: value}), status=1)}
            self.assertEqual(found, {("same", ""), ("missing", ""), ("new", value)})

    def test_the_table_fits_the_terminal_and_counts_one_row_as_one(self):
        rows = [result_row("avx512/precise/fragment-per-vector", input="a long name for a normal map.png")]
        self.compare(rows, rows, status=0)
        for width in 60, 80:
            table = self.bench("compare", "old.csv", "new.csv", env={"COLUMNS": str(width)}).stdout
            self.assertLessEqual(max(map(len, table.splitlines())), width)
            self.assertRegex(table, r"1\.000 +0\.9\d\d to 1\.0\d\d +same\n+1 row matched")

    def test_a_long_list_of_assumptions_wraps_and_costs_no_column(self):
        rows = [result_row(assumes="point-lights,local-viewer,no-degenerates,attenuated-ambient,unlit-specular")]
        self.compare(rows, rows, status=0)
        for command in ["compare", "old.csv", "new.csv"], ["report", "old.csv", "--format", "table"]:
            table = self.bench(*command, env={"COLUMNS": "80"}).stdout
            self.assertLessEqual(max(map(len, table.splitlines())), 80)
            self.assertIn("assumes point-lights, local-viewer,", table)
            self.assertEqual("new ns" in table, command[0] == "compare")

    def test_nothing_in_common_is_bad_input(self):
        self.write("old.csv", csv_text([result_row()]))
        self.write("new.csv", csv_text([result_row(scene="point")]))
        self.assert_refused(["compare", "old.csv", "new.csv"], "no row matches")

    def test_intervals_widen_with_the_number_of_rows(self):
        dice = random.Random(1)
        old, new = ([result_row(samples=[dice.lognormvariate(2, 0.1) for _ in range(8)], fragments=count)
                     for count in range(1, 201)] for _ in range(2))
        among_many = self.compare(old, new, status=0)[0]
        alone, = self.compare(old[:1], new[:1], status=0)
        self.assertGreater(float(among_many["ratio_high"]), float(alone["ratio_high"]) + 0.03)

    def test_samples_from_one_process_count_as_one(self):
        def shifted(scale):
            return [result_row(samples=[8] * 20 + [12] * 20, samples_by_process="20 20", scale=scale)]
        self.assertEqual(self.statuses(shifted(1), shifted(1.3), status=0), ["uncertain"])

    def test_relative_ignores_a_slower_machine_but_not_a_slower_kernel(self):
        def run(machine, kernel):
            return [result_row("scalar/textbook", scale=10 * machine), result_row(scale=machine * kernel)]
        self.assertEqual(self.statuses(run(1, 1), run(1.5, 1), "--relative", status=0), ["same", "same"])
        self.assertEqual(self.statuses(run(1, 1), run(0.5, 1.2), "--relative", status=1), ["slower", "same"])

    def test_warns_of_another_cpu_compiler_or_flags(self):
        self.write("old.csv", csv_text([result_row()]))
        self.write("new.csv", csv_text([result_row(cpu="B", compiler="clang", flags="-O1")]))
        warnings = self.bench("compare", "old.csv", "new.csv").stderr
        self.assertEqual(re.findall(r"differ in (\w+)", warnings), ["CPU", "compiler", "flags"])

    def test_names_stay_text_in_every_format(self):
        rows = [result_row(input=HOSTILE + "|")]
        self.assertEqual(self.compare(rows, rows, status=0)[0]["input"], f"'{HOSTILE}|")
        line = self.bench("compare", "old.csv", "new.csv", "--format", "markdown").stdout.splitlines()[2]
        self.assertEqual(re.findall(r"(?<!\\)[|<]", line), ["|"] * 8)

    def test_files_come_back_concatenated_or_from_a_spreadsheet(self):
        rows = [result_row(scale=0.1234), result_row("sse2/fast", scale=123.4)]
        wanted = self.compare(rows, rows, status=0)
        european = [{key: str(row[key]).replace(".", ",") if isinstance(row[key], float) else row[key]
                     for key in reversed(row)} | {"notes": "mine"} for row in rows]
        grouped = [row | {"fragments": "4,000"} for row in rows]
        for content in [(csv_text(rows[:1]) + "\ufeff" + csv_text(rows[1:])).encode("utf-8-sig"),
                        ("Results;;\r\n\r\n" + csv_text(european, delimiter=";")).encode("utf-8-sig"),
                        csv_text(european, delimiter="\t").encode("utf-16"), csv_text(grouped)]:
            self.write("new.csv", content)
            self.assertEqual(self.table("compare", "old.csv", "new.csv", "--format", "csv"), wanted)

    def test_a_damaged_or_newer_file_is_refused(self):
        self.write("old.csv", csv_text([result_row()]))
        for cells, phrase in ({"schema": 2}, "newer shadebench"), ({"samples_ns": "1 x"}, "column samples_ns"):
            self.write("new.csv", csv_text([result_row(), result_row(**cells)]))
            self.assert_refused(["compare", "old.csv", "new.csv"], "new.csv: line 3", phrase)

    def test_a_hundred_thousand_rows(self):
        self.write("big.csv", csv_text([result_row(fragments=count) for count in range(1, 100001)]))
        self.assertIn("100000 rows matched, 100000 same", self.bench("compare", "big.csv", "big.csv").stdout[-99:])
        self.assertIn("100000 rows charted", self.bench("report", "big.csv").stderr)

    def test_files_stored_in_format_1_still_open_whole(self):
        stored = ROOT / "tests/stored"
        rows = self.table("compare", stored / "results-1.csv", stored / "results-1.csv", "--format", "csv")
        self.assertEqual([row["status"] for row in rows], ["same"] * 4)
        self.bench("validate", "--scene", stored / "scene-1.ini", "--input", "sphere", "--model", "blinn",
                   "--colors", stored / "scene-1-colors.csv", "--tier", "precise")
