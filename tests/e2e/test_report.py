"""The report page, in headless Chromium."""
import html
import json
import os
import re

from support import HOSTILE, ROOT, ProgramTest, csv_text, result_row

HELPERS = """
const all = selector => [...document.querySelectorAll(selector)];
const texts = selector => all(selector).map(node => node.textContent);
const column = n => texts(`#rows tbody td:nth-child(${n})`);
"""


class Report(ProgramTest):
    def ask_page(self, files, script, *flags):
        """Runs a function's body in the finished page, and returns its result."""
        self.bench("report", *files, "--out", "report.html")
        page = self.read("report.html")
        self.assertNotRegex(page, r"https?:|<link|<script src")
        watch = "<script>const errors = []; onerror = message => errors.push(message);</script>"
        probe = (f"<script>{HELPERS} const answer = (() => {{ {script} }})();"
                 "document.body.textContent = JSON.stringify({answer, errors});</script>")
        path = self.write("probed.html", page.replace("<head>", "<head>" + watch).replace("</body>", probe + "</body>"))
        dom = self.call(
            self.tool("chromium"), "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
            "--disable-background-networking", "--disable-component-update", "--disable-sync",
            f"--user-data-dir={self.folder}/profile", *(["--no-sandbox"] if os.geteuid() == 0 else []), *flags,
            "--dump-dom", path.as_uri()).stdout
        result = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.S)[1]))
        self.assertEqual(result["errors"], [])
        return result["answer"]

    def made_up(self, rows):
        return [self.write("rows.csv", csv_text(rows))]

    def test_the_committed_results_fill_every_chart(self):
        charts = self.ask_page(sorted((ROOT / "results").glob("*.csv")), """
            return all('section svg').map(chart => [chart.closest('section').id,
                chart.querySelectorAll('.whisker').length > 1 && !/NaN|Infinity/.test(chart.outerHTML)]);""")
        self.assertEqual(dict(charts), dict.fromkeys("pareto isa sizes strategies peers machines".split(), True))

    def test_failed_and_translated_rows_never_win_and_are_marked(self):
        rows = [result_row("sse2/precise"), result_row("avx2/precise", scale=0.1, verdict="fail"),
                result_row("neon/precise", scale=0.2, execution="translated")]
        winners, verdicts, alarm, marks = self.ask_page(self.made_up(rows), """
            return [texts('#winners tbody td:nth-child(3)'), column(11), texts('#alarm:not([hidden])'),
                    all('#pareto g.precise:has(title)').map(mark => mark.getAttribute('class')).sort()];""")
        self.assertEqual(winners, ["sse2/precise"])
        self.assertEqual(verdicts, ["pass", "✕ FAILED ", "pass, translated"])
        self.assertIn("1 row failed", alarm[0])
        self.assertEqual(marks, ["precise", "precise failed", "precise translated"])

    def test_repeated_rows_come_from_the_fullest_run_unless_the_latest_failed(self):
        later = {"timestamp": "2026-02-01T00:00:00Z"}
        rows = [result_row(), result_row("avx2/fast"), result_row("sse2/fast", scale=3),
                result_row(scale=0.5, **later), result_row("avx2/fast", verdict="fail", **later)]
        self.assertEqual(self.ask_page(self.made_up(rows), "return texts('#winners tbody td:nth-child(4)');"),
                         ["10", "30"])

    def test_fifty_cpus_sort_and_filter(self):
        rows = [result_row(cpu=f"CPU {number}", scale=1 + number * 7 % 50) for number in range(50)]
        bars, times, filtered = self.ask_page(self.made_up(rows), """
            all('#rows th')[4].click(); all('#rows th')[4].click();
            const times = column(5), filter = document.getElementById('filter');
            filter.value = 'CPU 49'; filter.dispatchEvent(new Event('input'));
            return [all('#machines rect.mark').length, times, column(1)];""")
        self.assertEqual((bars, filtered), (50, ["CPU 49"]))
        self.assertEqual([float(time) for time in times], list(range(500, 0, -10)))

    def test_a_label_stays_text(self):
        names, images = self.ask_page(self.made_up([result_row(label=HOSTILE)]),
                                      "return [column(1), all('img').length];")
        self.assertEqual((names, images), ([f"CPU A · {HOSTILE}"], 0))

    def test_the_theme_switches(self):
        colours = self.ask_page(self.made_up([result_row()]), """
            const paper = () => getComputedStyle(document.body).backgroundColor, before = paper();
            document.getElementById('theme').click();
            return [before, paper()];""")
        self.assertEqual(set(colours), {"rgb(255, 255, 255)", "rgb(20, 23, 27)"})
