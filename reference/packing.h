/* What the pixels of a shade_frame mean, one at a time, as shade/frame.h states it. It shares no
 * code with the library's converters, and owns no memory. */
#ifndef REFERENCE_PACKING_H
#define REFERENCE_PACKING_H

#include "fragment.h"

#include <shade/frame.h>

enum { LARGEST_PIXEL = 16 }; /* bytes */

size_t pixel_size(shade_format format);
const char *pixel_format_name(shade_format format);

/* 1 is white on both sides, and nothing is clamped. */
double srgb_to_linear(double curved);
double linear_to_srgb(double linear);

/* A normal keeps the length that its format gives it. */
void decode_normal(shade_format format, const void *pixel, float normal[3]);
void decode_color(shade_format format, const void *pixel, float color[3]);
/* All but floats are normalised first. */
void encode_normal(shade_format format, const float normal[3], void *pixel);
/* To the nearest value in the format's range, with an alpha of 1. */
void encode_color(shade_format format, const float color[3], void *pixel);
bool is_opaque(shade_format format, const void *pixel);
double brightest_color(shade_format format);

/* Of all the colours that encode as `pixel`, the nearest to `wanted`. Judging that one adds half a
 * step of the format to the budget, and no more. */
void nearest_unrounded(shade_format format, const void *pixel, const double wanted[3],
                       float color[3]);

/* The images must have their strides set. The pointers are writable for the frame's owner. */
void *pixel_at(shade_image image, size_t x, size_t y);
void *color_pixel_at(const shade_frame *frame, size_t x, size_t y);

material_maps frame_maps(const shade_frame *frame);
bool frame_covers(const shade_frame *frame, size_t x, size_t y);
void unproject_pixel(const shade_frame *frame, size_t column, size_t row, float position[3]);
/* `shininess` is for a frame that has no image of it. */
fragment frame_get(const shade_frame *frame, size_t x, size_t y, float shininess);
/* Fills every input image but the depth and the coverage. */
void frame_put(const shade_frame *frame, size_t x, size_t y, const fragment *f);

#endif
