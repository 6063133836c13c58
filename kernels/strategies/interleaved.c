/* xyzxyz buffers (AoS), transposed in registers. */
#include "kernel.h"

DEFINE_STRATEGY(interleaved, "precise", "interleaved", "layout", .code = &PRECISE_CODE,
                .info.layout = SHADE_INTERLEAVED);
