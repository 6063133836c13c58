/* A true square root and division for every length. */
#define NORMALISE NORMALISE_SQRT_DIVIDE
#include "lighting/kernel_body.h"

DEFINE_STRATEGY(sqrt_divide, "precise", "sqrt-divide", "normalising",
                .code = &(const kernel_code)KERNEL_BODY);
