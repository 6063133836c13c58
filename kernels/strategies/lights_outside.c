/* Each light sweeps a tile of 256 fragments, which waits in the L1 cache instead of in registers.
 */
#define TILE (256 / WIDTH)
#include "lighting/kernel_body.h"

DEFINE_STRATEGY(lights_outside, "precise", "lights-outside", "loop",
                .code = &(const kernel_code)KERNEL_BODY);
