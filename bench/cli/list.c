#include "commands.h"

#include <stdio.h>

static void print_csv(const candidate_list *kernels) {
    puts("kernel,isa,tier,execution,strategy,axis");
    for (const candidate *k = kernels->items; k < kernels->items + kernels->count; k++)
        printf("%s,%s,%s,%s,%s,%s\n", k->info.name, k->info.isa, k->info.tier,
               execution_name(k->execution), k->info.strategy, k->info.axis);
}

static void print_table(const candidate_list *kernels) {
    printf("%-35s %-7s %-9s %-11s  %s\n", "kernel", "isa", "tier", "execution", "note");
    for (const candidate *k = kernels->items; k < kernels->items + kernels->count; k++) {
        const char *note = k->execution == SHADE_UNAVAILABLE ? k->obstacle
                           : candidate_matches(k, "auto")    ? "auto"
                                                             : k->info.axis;
        printf("%-35s %-7s %-9s %-*s%s\n", k->info.name, k->info.isa, k->info.tier,
               note[0] ? 13 : 0, execution_name(k->execution), note);
    }
}

int command_list(const char *program, int argc, char **argv, failure *why) {
    (void)program;
    selection chosen;
    int as_csv = 0;
    selection_init(&chosen);
    const option_spec options[] = {
        OPTION("format", OPTION_CHOICE, &as_csv, "table|csv", "default table"),
        OPTIONS_FROM(chosen.options), OPTIONS_END};
    command_line line = {.usage = "shadebench list [OPTION]...",
                         .summary =
                             "Names the kernels: native, translated by SIMDe, or unavailable here.",
                         .examples = "  shadebench list --kernel 'avx2/*'\n"
                                     "  shadebench list --plugin mine.so --format csv",
                         .options = options};
    if (!options_parse(&line, argc, argv, why))
        return EXIT_BAD_INPUT;
    if (line.showed_help)
        return EXIT_PASSED;
    candidate_list *kernels = built_in_kernels();
    if (!candidates_load_plugins(kernels, &chosen.plugins, why) ||
        !candidates_select(kernels, &chosen.kernels, &chosen.kernels, why))
        return EXIT_BAD_INPUT;
    (as_csv ? print_csv : print_table)(kernels);
    return EXIT_PASSED;
}
