#include "packing.h"

#include "vector.h"

#define LARGEST_HALF 65504.0
#define OCT_ONE 32767
enum { HALF_SIGN = 0x8000, HALF_INFINITY = 0x7c00, HALF_NAN = 0x7e00, HALF_ONE = 0x3c00 };

static const struct {
    const char *name;
    size_t size;
} formats[] = {
    [SHADE_FORMAT_FLOAT] = {"float", 4},    [SHADE_FORMAT_FLOAT3] = {"float3", 12},
    [SHADE_FORMAT_FLOAT4] = {"float4", 16}, [SHADE_FORMAT_HALF4] = {"half4", 8},
    [SHADE_FORMAT_R8] = {"r8", 1},          [SHADE_FORMAT_RGBA8] = {"rgba8", 4},
    [SHADE_FORMAT_SRGB8] = {"srgb8", 4},    [SHADE_FORMAT_RGB10A2] = {"rgb10a2", 4},
    [SHADE_FORMAT_OCT16] = {"oct16", 4},
};

size_t pixel_size(shade_format format) { return formats[format].size; }
const char *pixel_format_name(shade_format format) { return formats[format].name; }

typedef union {
    float floats[4];
    uint16_t halves[4];
    int16_t oct[2];
    uint8_t bytes[4];
    uint32_t word;
} any_pixel;

static any_pixel read_pixel(shade_format format, const void *pixel) {
    any_pixel p = {{0}};
    memcpy(&p, pixel, pixel_size(format));
    return p;
}

static bool holds_floats(shade_format format) {
    return format == SHADE_FORMAT_FLOAT3 || format == SHADE_FORMAT_FLOAT4;
}

static double half_value(unsigned bits) {
    const int exponent = (int)(bits >> 10 & 31), fraction = (int)(bits & 1023);
    double size = exponent == 0 ? ldexp(fraction, -24) : ldexp(1024 + fraction, exponent - 25);
    if (exponent == 31)
        size = fraction ? NAN : INFINITY;
    return bits & HALF_SIGN ? -size : size;
}

static uint16_t nearest_half(double value) {
    if (isnan(value))
        return HALF_NAN;
    const double size = smaller(fabs(value), LARGEST_HALF);
    const int exponent = size < 0x1p-14 ? -14 : ilogb(size);
    const int steps = (int)rint(ldexp(size, 10 - exponent));
    return (uint16_t)((signbit(value) ? HALF_SIGN : 0) | ((exponent + 14) * 1024 + steps));
}

static double largest_code(shade_format format) {
    return format == SHADE_FORMAT_RGB10A2 ? 1023 : 255;
}

static unsigned code_of(shade_format format, any_pixel p, int channel) {
    return format == SHADE_FORMAT_RGB10A2 ? p.word >> 10 * channel & 1023 : p.bytes[channel];
}

double srgb_to_linear(double curved) {
    return curved <= 0.04045 ? curved / 12.92 : pow((curved + 0.055) / 1.055, 2.4);
}

double linear_to_srgb(double linear) {
    return linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
}

/* `code` need not be whole. */
static double code_value(shade_format format, double code) {
    const double v = code / largest_code(format);
    return format == SHADE_FORMAT_SRGB8 ? srgb_to_linear(v) : v;
}

static unsigned nearest_code(shade_format format, double value) {
    double v = value > 0 ? smaller(value, 1) : 0;
    if (format == SHADE_FORMAT_SRGB8)
        v = linear_to_srgb(v);
    return (unsigned)rint(v * largest_code(format));
}

void decode_color(shade_format format, const void *pixel, float color[3]) {
    const any_pixel p = read_pixel(format, pixel);
    for (int c = 0; c < 3; c++) {
        if (holds_floats(format))
            color[c] = p.floats[c];
        else if (format == SHADE_FORMAT_HALF4)
            color[c] = (float)half_value(p.halves[c]);
        else
            color[c] = (float)code_value(format, code_of(format, p, c));
    }
}

void encode_color(shade_format format, const float color[3], void *pixel) {
    any_pixel p = {{0}};
    for (int c = 0; c < 4; c++) {
        const float value = c < 3 ? color[c] : 1;
        if (holds_floats(format))
            p.floats[c] = value;
        else if (format == SHADE_FORMAT_HALF4)
            p.halves[c] = nearest_half(value);
        else if (format == SHADE_FORMAT_RGB10A2)
            p.word |= (c < 3 ? nearest_code(format, value) : 3) << 10 * c;
        else
            p.bytes[c] = (uint8_t)nearest_code(format, value);
    }
    memcpy(pixel, &p, pixel_size(format));
}

bool is_opaque(shade_format format, const void *pixel) {
    const any_pixel p = read_pixel(format, pixel);
    if (holds_floats(format))
        return format == SHADE_FORMAT_FLOAT3 || p.floats[3] == 1;
    if (format == SHADE_FORMAT_HALF4)
        return p.halves[3] == HALF_ONE;
    return format == SHADE_FORMAT_RGB10A2 ? p.word >> 30 == 3 : p.bytes[3] == 255;
}

double brightest_color(shade_format format) {
    if (holds_floats(format))
        return INFINITY;
    return format == SHADE_FORMAT_HALF4 ? LARGEST_HALF : 1;
}

/* The lower half of the octahedron is folded out over the corners of the square. */
static vector folded(vector v) {
    return v.z >= 0 ? v
                    : (vector){copysign(OCT_ONE - fabs(v.y), v.x),
                               copysign(OCT_ONE - fabs(v.x), v.y), v.z};
}

void decode_normal(shade_format format, const void *pixel, float normal[3]) {
    const any_pixel p = read_pixel(format, pixel);
    if (format == SHADE_FORMAT_OCT16) {
        const double u = larger(p.oct[0], -OCT_ONE), v = larger(p.oct[1], -OCT_ONE);
        vector_store(normal, folded((vector){u, v, OCT_ONE - fabs(u) - fabs(v)}));
    } else if (format == SHADE_FORMAT_RGBA8 || format == SHADE_FORMAT_RGB10A2) {
        for (int axis = 0; axis < 3; axis++)
            normal[axis] = (float)(2.0 * code_of(format, p, axis) - largest_code(format));
    } else {
        decode_color(format, pixel, normal);
    }
}

void encode_normal(shade_format format, const float normal[3], void *pixel) {
    const vector n = normalised(vector_from(normal));
    if (format == SHADE_FORMAT_OCT16) {
        const double sum = fabs(n.x) + fabs(n.y) + fabs(n.z);
        const vector flat = sum > 0 ? folded(scaled(n, OCT_ONE / sum)) : (vector){0, 0, 0};
        const int16_t pair[2] = {(int16_t)rint(flat.x), (int16_t)rint(flat.y)};
        memcpy(pixel, pair, sizeof pair);
        return;
    }
    float unit[3];
    vector_store(unit, format == SHADE_FORMAT_HALF4 ? n : scaled(add(n, (vector){1, 1, 1}), 0.5));
    encode_color(format, holds_floats(format) ? normal : unit, pixel);
}

static double nearest_in_half(unsigned bits, double wanted) {
    const unsigned steps = bits & ~(unsigned)HALF_SIGN;
    if (steps >= HALF_INFINITY)
        return half_value(bits);
    const double size = half_value(steps);
    const double low = steps == 0 ? -0x1p-25 : (size + half_value(steps - 1)) / 2;
    const double high = (size + half_value(steps + 1)) / 2;
    return bits & HALF_SIGN ? clamp(wanted, -high, -low) : clamp(wanted, low, high);
}

static double nearest_in_code(shade_format format, unsigned code, double wanted) {
    return clamp(wanted, code == 0 ? -INFINITY : code_value(format, code - 0.5),
                 code == largest_code(format) ? INFINITY : code_value(format, code + 0.5));
}

void nearest_unrounded(shade_format format, const void *pixel, const double wanted[3],
                       float color[3]) {
    const any_pixel p = read_pixel(format, pixel);
    for (int c = 0; c < 3; c++) {
        if (holds_floats(format))
            color[c] = p.floats[c];
        else if (format == SHADE_FORMAT_HALF4)
            color[c] = (float)nearest_in_half(p.halves[c], wanted[c]);
        else
            color[c] = (float)nearest_in_code(format, code_of(format, p, c), wanted[c]);
    }
}

void *pixel_at(shade_image image, size_t x, size_t y) {
    return (char *)image.pixels + (ptrdiff_t)y * image.stride + x * pixel_size(image.format);
}

void *color_pixel_at(const shade_frame *frame, size_t x, size_t y) {
    const shade_target color = frame->color;
    return pixel_at((shade_image){color.pixels, color.stride, color.format}, x, y);
}

static any_pixel image_pixel(shade_image image, size_t x, size_t y) {
    return read_pixel(image.format, pixel_at(image, x, y));
}

material_maps frame_maps(const shade_frame *frame) {
    return (material_maps){frame->albedo.pixels != NULL, frame->shininess.pixels != NULL,
                           frame->specular.pixels != NULL, frame->emission.pixels != NULL};
}

bool frame_covers(const shade_frame *frame, size_t x, size_t y) {
    const shade_image mask = frame->coverage;
    if (mask.pixels && image_pixel(mask, x, y).bytes[pixel_size(mask.format) - 1] == 0)
        return false;
    return !frame->has_empty_depth ||
           image_pixel(frame->depth, x, y).word != float_bits(frame->empty_depth);
}

void unproject_pixel(const shade_frame *frame, size_t column, size_t row, float position[3]) {
    const float *m = frame->inverse_projection;
    const double width = (double)frame->width, height = (double)frame->height;
    const float x = (float)(2.0 * (double)column + 1 - width) * (1 / (float)width);
    const float y = (float)(height - 2.0 * (double)row - 1) * (1 / (float)height);
    const float depth = image_pixel(frame->depth, column, row).floats[0];
    float p[4];
    for (int k = 0; k < 4; k++)
        p[k] = (m[k] * x + (m[4 + k] * y + m[12 + k])) + m[8 + k] * depth;
    for (int k = 0; k < 3; k++)
        position[k] = p[k] * (1 / p[3]);
}

static double shininess_step(const shade_frame *frame) {
    return frame->shininess_scale > 0 ? frame->shininess_scale / 255.0 : 1;
}

static void get_color(shade_image image, size_t x, size_t y, float color[3]) {
    if (image.pixels)
        decode_color(image.format, pixel_at(image, x, y), color);
}

fragment frame_get(const shade_frame *frame, size_t x, size_t y, float shininess) {
    fragment f = {PLAIN_MATERIAL, .shininess = shininess};
    decode_normal(frame->normal.format, pixel_at(frame->normal, x, y), f.normal);
    if (frame->depth.pixels && !frame->position.pixels)
        unproject_pixel(frame, x, y, f.position);
    get_color(frame->position, x, y, f.position);
    get_color(frame->albedo, x, y, f.albedo);
    get_color(frame->specular, x, y, f.specular);
    get_color(frame->emission, x, y, f.emission);
    if (frame->shininess.pixels) {
        const any_pixel p = image_pixel(frame->shininess, x, y);
        f.shininess = frame->shininess.format == SHADE_FORMAT_R8
                          ? (float)(p.bytes[0] * shininess_step(frame))
                          : p.floats[0];
    }
    return f;
}

static void put_color(shade_image image, size_t x, size_t y, const float color[3]) {
    if (image.pixels)
        encode_color(image.format, color, pixel_at(image, x, y));
}

void frame_put(const shade_frame *frame, size_t x, size_t y, const fragment *f) {
    encode_normal(frame->normal.format, f->normal, pixel_at(frame->normal, x, y));
    put_color(frame->position, x, y, f->position);
    put_color(frame->albedo, x, y, f->albedo);
    put_color(frame->specular, x, y, f->specular);
    put_color(frame->emission, x, y, f->emission);
    if (!frame->shininess.pixels)
        return;
    any_pixel p = {{f->shininess}};
    if (frame->shininess.format == SHADE_FORMAT_R8)
        p.bytes[0] =
            (uint8_t)nearest_code(SHADE_FORMAT_R8, f->shininess / (255 * shininess_step(frame)));
    memcpy(pixel_at(frame->shininess, x, y), &p, pixel_size(frame->shininess.format));
}
