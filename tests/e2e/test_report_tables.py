"""The tables that run and report print, from made-up results."""
import re
import unicodedata

from support import HOSTILE, ROOT, ProgramTest, csv_text, result_row

NEW_COLUMNS = dict.fromkeys("suite axis failure assumes packing warnings format_error speedup speedup_low "
                            "speedup_high".split(), "")
COMMITTED = sorted((ROOT / "results").glob("*.csv"))


def row(*arguments, **cells):
    return {**NEW_COLUMNS, **result_row(*arguments, **cells)}


def peer(name, scale, isa="avx512", **cells):
    return row(f"peer/{name}", scale=scale, isa=isa, tier="peer", strategy="", **cells)


def panel_rows():
    """Leads of 2 and 8 for fast, 1.5 and 6 for precise; on AVX2, 1.25 and 5 for precise."""
    rows = []
    for scene, slowness in [("point", 1), ("eight", 4)]:
        case = {"scene": scene, "suite": "panel"}
        rows += [row("avx512/fast", **case), row("avx512/precise", scale=2, **case),
                 row("avx2/precise", scale=4, **case), row("avx512/precise/blocks", scale=0.1, **case),
                 row("mine/fast", scale=0.1, isa="plugin", **case),
                 peer("highway-fast", 2 * slowness, **case), peer("halide", 3 * slowness, **case),
                 peer("highway-fast/avx2", 4 * slowness, "avx2", **case),
                 peer("highway/avx2", 5 * slowness, "avx2", **case), peer("sleef", 0.1, verdict="fail", **case)]
    return rows


def sse2_panel_rows():
    """A later run with more cases, as --isa sse2 gives."""
    cases = [{"scene": f"room{n}", "suite": "panel", "timestamp": "2026-03-01T00:00:00Z"} for n in range(11)]
    return [one for case in cases for one in [
        row("sse2/fast", **case), peer("highway/sse2", 7, "sse2", **case), peer("llvmpipe", 9, "jit", **case)]]


def strategy_rows():
    """blocks ties with the default in cache, and is twice as fast out of it."""
    return [row("avx2/precise/blocks", scale=0.99, axis="layout"), row(),
            row("avx2/precise/unroll1", scale=2, axis="loop"),
            row("avx2/rough/schlick", scale=0.5, axis="power", max_error=0.1),
            row(fragments=16000000), row("avx2/precise/blocks", scale=0.5, axis="layout", fragments=16000000)]


def shown_width(line):
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in line)


class Tables(ProgramTest):
    def tables(self, rows, style="table", columns=200):
        path = self.write("rows.csv", csv_text(rows))
        return self.bench("report", path, "--format", style, env={"COLUMNS": str(columns)}).stdout

    def ranks(self, rows):
        return dict(re.findall(r"^  (\S+/\S+) .*%  (best|tie|FAIL)\b", self.tables(rows), re.M))

    def test_no_line_is_wider_than_the_terminal_and_no_number_is_broken(self):
        def words(columns):
            text = self.bench("report", *COMMITTED, "--format", "table", env={"COLUMNS": columns}).stdout
            self.assertLessEqual(max(map(len, text.splitlines())), int(columns or 80))
            return set(text.split())
        whole = words("1000")
        for columns in ["", "120", "60", "45"]:
            self.assertLessEqual({word for word in words(columns) if re.search(r"\d", word)}, whole)

    def test_eighty_columns_hold_the_time_the_speed_up_the_roof_and_the_error(self):
        text = self.tables([row("avx512/precise", speedup=34.6, speedup_low=34.2, speedup_high=35.3, roof_share=0.07)],
                           columns=80)
        self.assertRegex(text, r"\n  avx512/precise +10\.0 +1% +34\.6x +34\.2-35\.3 +7% +1\.0e-06 +7%  best\n")
        self.assertRegex(text, r"\nKey: .*95% interval of 6 samples.*allowed\.\n")

    def test_wide_and_combining_characters_keep_the_columns_straight(self):
        names = ["mine/plain", "mine/光の計算", "mine/cafe\u0301"]
        lines = self.tables([row(name, tier="own") for name in names]).splitlines()
        widths = [shown_width(line) for line in lines if line.startswith("  mine/")]
        self.assertEqual(widths, widths[:1] * 3)

    def test_a_tie_is_marked_and_names_the_default_first(self):
        rows = strategy_rows()[:3]
        self.assertEqual(self.ranks(rows), {"avx2/precise": "tie", "avx2/precise/blocks": "tie"})
        self.assertRegex(self.tables(rows), r"4k +avx2/precise .* ties with avx2/precise/blocks\n")

    def test_few_samples_need_a_wider_gap_and_one_tells_nothing_apart(self):
        def rank(samples, scale, **cells):
            rows = [row("avx2/precise", samples, **cells), row("sse2/precise", samples, scale, **cells)]
            return self.ranks(rows)["avx2/precise"]
        self.assertEqual(rank((10, 10.1) * 3, 1.02), "best")
        self.assertEqual(rank((10, 10.1), 1.02), "tie")
        self.assertEqual(rank((10, 10.1), 1.04), "best")
        self.assertEqual(rank((10,), 5, ns_low="", ns_high=""), "tie")

    def test_a_range_is_called_a_range(self):
        text = self.tables([row("scalar/textbook", (40, 44)), row(samples=(10, 11))])
        self.assertIn("range of 2 samples", text)
        self.assertNotIn("interval", text)
        self.assertRegex(text, r"4\.00x +3\.64-4\.40")
        self.assertRegex(self.tables([row(), row("avx2/fast", (5, 6))]), r"avx2/fast .* range of 2 samples\n")

    def test_failed_and_translated_rows_are_never_ranked_and_assumptions_are_shown(self):
        rows = [row(), row("mine/skips", scale=0.001, tier="precise", verdict="fail", failure="beats the roof"),
                row("neon/precise", scale=0.1, execution="translated"),
                row("mine/points", scale=0.5, tier="precise", isa="plugin", assumes="point-lights")]
        self.assertEqual(self.ranks(rows), {"mine/skips": "FAIL", "mine/points": "best"})
        text = self.tables(rows)
        self.assertRegex(text, r"4k +mine/points .* assumes point-lights\n")
        self.assertIn("not ranked: beats the roof", text)
        self.assertIn("1 of 4 rows FAILED, and was not ranked", text)

    def test_a_warning_stays_with_its_rows(self):
        text = self.tables([row(), row("avx2/fast", warnings="the CPU was shared"),
                            row(scene="point", warnings="it was noisy")])
        self.assertRegex(text, r"avx2/fast .* warning: the CPU was shared\n")
        self.assertRegex(text, r"avx2/precise .*best\nWarning, for each row above: it was noisy")
        self.assertEqual(re.findall(r"phong (\w+) .* avx2/(\w+) .*%  !\n", text),
                         [("point", "precise"), ("eight", "fast")])

    def test_a_team_on_two_kinds_of_core_stays_in_its_run(self):
        text = self.tables([row(cpu="Big"), row(cpu="Big + Little", threads=8)])
        self.assertEqual(text.count("The best precise"), 1)
        self.assertIn("8 threads, on Big + Little\n", text)

    def test_the_panel_ends_with_geometric_means_and_worst_cases(self):
        text = self.tables(panel_rows())
        outcomes = re.findall(r"^  (\w+(?: on \w+)?) +(\S+)x +\S+ +(\S+)x  phong (\w+)", text, re.M)
        self.assertEqual(outcomes, [("fast", "4.00", "2.00", "point"), ("precise", "3.00", "1.50", "point"),
                                    ("precise on avx2", "2.50", "1.25", "point")])
        self.assertRegex(text, r"point .* avx512/precise +peer/halide +1\.50x +1\.47-1\.53\n")

    def test_a_panel_held_to_one_isa_names_it(self):
        self.assertEqual(re.findall(r"\n  (fast.*?) +(\S+)x ", self.tables(sse2_panel_rows())),
                         [("fast on sse2", "7.00")])

    def test_the_panel_says_when_a_case_does_not_count(self):
        rows = panel_rows()
        rows[0]["verdict"] = "fail"
        self.assertRegex(self.tables(rows), r"\n  fast +8\.00x .* only 1 of 2 cases count")

    def test_strategy_by_workload(self):
        text = self.tables(strategy_rows())
        for line in [r"A .* 4k: the default ties with 1 other", r"B .* 16M: the default loses to blocks",
                     r"layout +blocks +tie +2\.00x +1\.0e-06", r"loop +unroll1 +0\.50x +1\.0e-06",
                     r"power +schlick +2\.00x +1\.0e-01  rough"]:
            self.assertRegex(text, rf"\n  {line}\n")

    def test_a_packing_shows_what_its_format_costs(self):
        self.assertRegex(self.tables([row(packing="oct16,rgba8", format_error=0.002)]), r"oct16,rgba8 .* 2\.0e-03\n")

    def test_long_names_give_their_shared_words_to_the_heading(self):
        text = self.tables([row(scene="directional", packing=packing) for packing in ["half,half", "oct16,srgb8"]],
                           columns=80)
        self.assertIn("for each case of phong directional random s=37.5 4k\n", text)
        self.assertRegex(text, r"\n  oct16,srgb8 +avx2/precise +10\.0 ")

    def test_a_case_with_no_word_of_its_own_is_not_spelled_out_again(self):
        text = self.tables([row(scene="directional", packing="oct16,srgb8", threads=n) for n in [1, 2]], columns=80)
        self.assertRegex(text, r"\n  as above +avx2/precise .*\n  2 threads +avx2/precise ")

    def test_rows_that_a_spreadsheet_sorted_come_together_again(self):
        rows = [row(kernel, scene=scene, cpu=cpu)
                for kernel in ["avx2/fast", "avx2/precise"] for cpu in ["Z", "A"] for scene in ["point", "eight"]]
        self.assertEqual(re.findall(r"^(Z|A|phong \w+)", self.tables(rows), re.M),
                         ["Z", "phong point", "phong eight", "A", "phong point", "phong eight"])

    def test_users_text_stays_text(self):
        rows = [row("a|b/*c*", label=HOSTILE + "\x1b[2J [x](y)", assumes="`z`")]
        self.assertNotIn("\x1b", self.tables(rows))
        text = self.tables(rows, "markdown")
        self.assertNotRegex(text, r"<|(?<!\\)[*`[]")
        lines = [line for line in text.splitlines() if line.startswith("|")]
        self.assertEqual([len(re.findall(r"(?<!\\)\|", line)) for line in lines], [lines[1].count("|")] * 3)
        self.assertIn(r"| a\|b/\*c\* |", text)

    def test_one_row_is_singular(self):
        self.assertIn("1 row charted", self.bench("report", self.write("one.csv", csv_text([row()]))).stderr)
