/* A table look-up for ISAs that have no gather instruction. */
#include <stdint.h>
#include <string.h>

PRIMITIVE native native_gather(const float *table, native index) {
    uint32_t indices[NATIVE_LANES];
    float values[NATIVE_LANES];
    memcpy(indices, &index, sizeof indices);
    for (int lane = 0; lane < NATIVE_LANES; lane++)
        values[lane] = table[indices[lane]];
    return native_load(values);
}
