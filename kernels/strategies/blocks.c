/* Blocks of 16 x, 16 y, 16 z (AoSoA): no transposing, and a third as many memory streams. */
#include "kernel.h"

DEFINE_STRATEGY(blocks, "precise", "blocks", "layout", .code = &PRECISE_CODE,
                .info.layout = SHADE_BLOCKS);
