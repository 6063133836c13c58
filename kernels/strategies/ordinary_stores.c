/* Colours always go through the caches. */
#include "kernel.h"

DEFINE_STRATEGY(ordinary_stores, "precise", "ordinary-stores", "stores", .code = &PRECISE_CODE,
                .stores = STORES_ORDINARY);
