/* Kernels are built from small functions that must all dissolve into one loop. */
#ifndef SHADE_ISA_PRIMITIVE_H
#define SHADE_ISA_PRIMITIVE_H

#include <stdbool.h>

#define PRIMITIVE static inline __attribute__((always_inline))

#define ROUND_TO_WHOLE 0x1.8p23f /* adding it leaves the nearest integer in the low bits */

#endif
