/* What the peers written in C share. */
#ifndef PEERS_PEER_KERNEL_H
#define PEERS_PEER_KERNEL_H

#include "kernel.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* They raise a rounded cosine to the exponent, as the textbook does. The base leaves room for
 * summing a thousand lights in a row, and for a power that is good to 350 ULP. */
#define PEER_BUDGET                                                                                \
    { .base = 0x1p-13, .per_exponent = 0x1p-19 }

#define DEFINE_PEER(id, peer_name, peer_code)                                                      \
    const shade_kernel KERNEL_PASTE(shade_kernel_, KERNEL_ISA, _##id) = {                          \
        .info = {"peer/" peer_name, KERNEL_QUOTE(KERNEL_ISA), "peer", "", "", SHADE_PLANES,        \
                 PEER_BUDGET},                                                                     \
        .isa = KERNEL_PASTE(ISA_, KERNEL_ISA, ),                                                   \
        .code = peer_code}

/* By its bits, since a subnormal exponent would otherwise be read as 0. */
static inline float flushable_shininess(float shininess) {
    int32_t bits;
    memcpy(&bits, &shininess, sizeof bits);
    return bits > 0 ? fmaxf(shininess, SMALLEST_EXPONENT) : 0;
}

/* A base below this would make the power underflow, which sends libmvec to scalar code. */
static inline float lowest_base(float exponent) { return exp2f(-100 / fmaxf(exponent, 1)); }

#endif
