/* Four native vectors in flight. */
#define UNROLL 4
#include "lighting/kernel_body.h"

DEFINE_STRATEGY(unroll4, "precise", "unroll4", "loop", .code = &(const kernel_code)KERNEL_BODY);
