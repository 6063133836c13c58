/* Colours always bypass the caches. */
#include "kernel.h"

DEFINE_STRATEGY(streaming_stores, "precise", "streaming-stores", "stores", .code = &PRECISE_CODE,
                .stores = STORES_STREAMING);
