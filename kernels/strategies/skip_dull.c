/* Branches past the power when every fragment of a vector is outside the highlight. */
#define SKIP SKIP_DULL
#include "lighting/kernel_body.h"

DEFINE_STRATEGY(skip_dull, "precise", "skip-dull", "control",
                .code = &(const kernel_code)KERNEL_BODY);
