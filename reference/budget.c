#include "budget.h"

#include <string.h>

bool tier_budget(const char *tier, shade_budget *budget) {
    if (strcmp(tier, "textbook") == 0)
        *budget = (shade_budget){.base = 0x1p-16, .per_exponent = 0x1p-19};
    else if (strcmp(tier, "precise") == 0)
        *budget = (shade_budget){.base = 0x1p-16, .per_root = 0x1p-16 / sqrt(1000)};
    else if (strcmp(tier, "fast") == 0)
        *budget = (shade_budget){.base = 0x1p-8, .per_root = 0x1p-8 / sqrt(1000)};
    else
        return false;
    return true;
}
