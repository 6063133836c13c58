#include "commands.h"

#include "report/report.h"
#include "support/output.h"
#include "text/decode.h"

int command_report(const char *program, int argc, char **argv, failure *why) {
    (void)program;
    const char *path = "report.html";
    const option_spec options[] = {
        OPTION("out", OPTION_TEXT, &path, "FILE.html", "default report.html"), OPTIONS_END};
    command_line line = {.usage = "shadebench report FILE.csv... [OPTION]...",
                         .summary =
                             "Charts results from one CPU or many in a page that works offline.",
                         .examples = "  shadebench report results/*.csv --out report.html",
                         .options = options,
                         .takes_operands = true};
    if (!options_parse(&line, argc, argv, why))
        return EXIT_BAD_INPUT;
    if (line.showed_help)
        return EXIT_PASSED;
    bool healthy = line.operand_count > 0 || FAIL(why, "report takes one or more result CSVs");
    /* `--out *.csv`, with the page's name forgotten, would otherwise replace the first of them. */
    healthy = healthy && (!has_extension(path, "csv") ||
                          FAIL(why, "--out %s: the report is HTML, not CSV", path));
    healthy =
        healthy && output_check(path, (const char *const *)line.operands, line.operand_count, why);
    result_table table = {0};
    for (size_t i = 0; healthy && i < line.operand_count; i++)
        healthy = results_read(&table, line.operands[i], why);
    healthy = healthy && report_save(&table, path, why);
    if (healthy)
        fprintf(stderr, "%zu rows charted in %s\n", table.count, path);
    results_free(&table);
    return healthy ? EXIT_PASSED : EXIT_BAD_INPUT;
}
