#include "normal_texels.h"

#include "packing.h"
#include "support/random.h"

/* Lengths differ from 1 by rounding, or by more in a JPEG. */
#define ROUNDING_SLACK 0.03
#define JPEG_SLACK 0.1

static bool is_signed(normal_encoding encoding) { return encoding >= NORMALS_XYZ; }

static bool lacks_z(normal_encoding encoding) {
    return encoding == NORMALS_RG || encoding == NORMALS_AG || encoding == NORMALS_XY;
}

static size_t color_channels(const bitmap *image) { return image->channels - image->has_alpha; }

static double component_at(const normal_texels *t, size_t pixel, size_t channel) {
    const double sample = bitmap_sample(&t->image, pixel, channel);
    if (t->encoding != NORMALS_SRGB)
        return is_signed(t->encoding) ? sample / t->white : (2 * sample - t->white) / t->white;
    return 2 * srgb_to_linear(sample / t->white) - 1;
}

vector texel_normal(const normal_texels *t, size_t pixel) {
    const bool x_in_alpha = t->encoding == NORMALS_AG;
    const double x = component_at(t, pixel, x_in_alpha ? t->image.channels - 1 : 0);
    const double y = component_at(t, pixel, x_in_alpha && t->image.channels == 2 ? 0 : 1);
    return (vector){x, y,
                    lacks_z(t->encoding) ? sqrt(larger(1 - x * x - y * y, 0))
                                         : component_at(t, pixel, 2)};
}

bool texel_is_transparent(const normal_texels *t, size_t pixel) {
    return t->alpha_is_coverage && bitmap_sample(&t->image, pixel, t->image.channels - 1) == 0;
}

bool texel_is_empty(const normal_texels *t, size_t pixel) {
    const vector n = texel_normal(t, pixel);
    const double length2 = dot(n, n);
    if (texel_is_transparent(t, pixel) || !isfinite(length2))
        return true;
    const double corner = lacks_z(t->encoding) ? 2 : 3;
    const bool is_black_or_white = !is_signed(t->encoding) && n.x == n.y && fabs(n.x) == 1 &&
                                   length2 == corner && (corner == 2 || n.z == n.x);
    return length2 < 1e-3 || is_black_or_white; /* rounding and compression blur a zero */
}

/* Of some texels from all over the image, leaving out the empty ones. */
typedef struct {
    size_t count;
    double unit, nearly_unit, wild, in_disc, facing, grey; /* shares */
    vector mean, low, high;
} survey;

static size_t sampling_step(const bitmap *image) {
    enum { MOST_SAMPLES = 16384 };
    return (bitmap_pixels(image) - 1) / MOST_SAMPLES + 1;
}

static size_t sampled_pixel(const bitmap *image, size_t start) {
    return (start + scramble(start) % sampling_step(image)) % bitmap_pixels(image);
}

static survey survey_as(normal_texels t, normal_encoding encoding) {
    survey s = {.low = {INFINITY, INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY, -INFINITY}};
    t.encoding = encoding;
    t.alpha_is_coverage &= encoding != NORMALS_AG;
    for (size_t i = 0; i < bitmap_pixels(&t.image); i += sampling_step(&t.image)) {
        const size_t pixel = sampled_pixel(&t.image, i);
        if (texel_is_empty(&t, pixel))
            continue;
        const vector n = texel_normal(&t, pixel);
        const double off_unit = fabs(length_of(n) - 1);
        s.count++;
        s.unit += off_unit <= ROUNDING_SLACK;
        s.nearly_unit += off_unit <= JPEG_SLACK;
        s.wild += off_unit > 0.5;
        s.in_disc += hypot(n.x, n.y) <= 1 + ROUNDING_SLACK;
        s.facing += n.z > 0;
        s.grey += fabs(n.x - n.y) + fabs(n.y - n.z) <= ROUNDING_SLACK;
        s.mean = add(s.mean, n);
        s.low = (vector){smaller(s.low.x, n.x), smaller(s.low.y, n.y), smaller(s.low.z, n.z)};
        s.high = (vector){larger(s.high.x, n.x), larger(s.high.y, n.y), larger(s.high.z, n.z)};
    }
    const double each = s.count ? 1 / (double)s.count : 0;
    double *const shares[] = {&s.unit, &s.nearly_unit, &s.wild, &s.in_disc, &s.facing, &s.grey};
    for (size_t i = 0; i < COUNT_OF(shares); i++)
        *shares[i] *= each;
    s.mean = scaled(s.mean, each);
    return s;
}

static bool is_centred(const survey *s, double within) {
    return fabs(s->mean.x) < within && fabs(s->mean.y) < within;
}

/* Kernels normalise, so a bumpy sheet that faces outwards on the whole may have any lengths. */
static bool is_plausible(const survey *s) {
    return s->count == 0 || (s->nearly_unit >= 2.0 / 3 && s->wild <= 0.1) ||
           (is_centred(s, 0.1) && s->facing >= 0.85 && s->in_disc >= 0.85);
}

/* Floats may be vectors, or colours that reach 1 or 255. */
static bool floats_are_vectors(normal_texels *t, bool has_z) {
    const survey vectors = survey_as(*t, has_z ? NORMALS_XYZ : NORMALS_XY);
    const double lowest = smaller(smaller(vectors.low.x, vectors.low.y), vectors.low.z);
    const double highest = larger(larger(vectors.high.x, vectors.high.y), vectors.high.z);
    if (vectors.count == 0 || lowest < -JPEG_SLACK || highest > 256 ||
        (has_z && vectors.unit > 0.9))
        return true;
    t->white = highest > 2 ? 255 : 1;
    const survey colors = survey_as(*t, has_z ? NORMALS_RGB : NORMALS_RG);
    if ((has_z && colors.unit > 0.5 && colors.unit > vectors.unit) || is_centred(&colors, 0.4))
        return false;
    t->white = 1;
    return true;
}

/* Whether every value lies at one of -1, 0 and 1, as in a channel that was left unused. */
static bool is_unused(double low, double high, double mean) {
    const double filler = round(mean);
    return fabs(filler) <= 1 && fabs(mean - filler) < ROUNDING_SLACK && high - low < 0.4;
}

static bool has_x_in_alpha(const normal_texels *t, const survey *plain) {
    if (!t->alpha_is_coverage || plain->unit > 0.9 ||
        !(is_unused(plain->low.x, plain->high.x, plain->mean.x) || plain->grey > 0.99))
        return false;
    const survey swizzled = survey_as(*t, NORMALS_AG);
    return swizzled.in_disc > 0.95 && fabs(swizzled.mean.x) < 0.9;
}

/* A gentle map has a z that is all but constant too, but its normals are of unit length. */
static bool has_unused_z(const survey *plain) {
    const bool varies = plain->high.x > plain->low.x || plain->high.y > plain->low.y;
    const bool is_black = plain->mean.z < -0.5 && plain->grey < 0.5;
    return plain->count > 0 && is_unused(plain->low.z, plain->high.z, plain->mean.z) &&
           plain->in_disc > 0.9 && (is_black || (varies && plain->unit < 0.99));
}

static normal_encoding recognise(normal_texels *t, const char *name) {
    const bool has_z = color_channels(&t->image) == 3;
    const bool vectors = t->image.type == SAMPLE_FLOAT && floats_are_vectors(t, has_z);
    const normal_encoding plain = vectors ? NORMALS_XYZ : NORMALS_RGB,
                          flat = vectors ? NORMALS_XY : NORMALS_RG;
    if (!has_z)
        return flat;
    const survey s = survey_as(*t, plain);
    const char *finding = NULL;
    normal_encoding found = plain;
    if (!vectors && has_x_in_alpha(t, &s)) {
        found = NORMALS_AG;
        finding = "x is in alpha and y in green, so z is rebuilt; --normal-encoding ag";
    } else if (has_unused_z(&s) && !(vectors && s.unit > 0.99)) {
        found = flat;
        finding = vectors ? "the third channel is unused, so z is rebuilt; --normal-encoding xy"
                          : "blue is unused, so z is rebuilt; --normal-encoding rg";
    } else if (!vectors && s.unit < 0.5 && survey_as(*t, NORMALS_SRGB).unit > 0.9) {
        found = NORMALS_SRGB;
        finding = "the normals were saved through the sRGB curve, which is undone; "
                  "--normal-encoding srgb";
    }
    if (finding)
        warn_user("%s: %s says so, and %s takes the values as they are", name, finding,
                  vectors ? "xyz" : "rgb");
    return found;
}

/* No normal is so dark in all its channels, so such samples fill only some of their 16 bits. */
static void find_white(normal_texels *t, const char *name) {
    const double largest = bitmap_largest(&t->image, color_channels(&t->image));
    if (largest < 128 || largest > 4095)
        return;
    t->white = largest <= 255 ? 255 : largest <= 1023 ? 1023 : 4095;
    warn_user("%s: it has 16 bits but no value above %.0f, so that is taken as white", name,
              t->white);
}

/* Two mistakes leave a gentle map's lengths plausible. They show in that undoing them brings the
 * lengths far nearer to 1. */
static const char *find_distortion(const normal_texels *t) {
    double as_read = 0, unsigned_z = 0, linearised = 0, count = 0;
    for (size_t i = 0; i < bitmap_pixels(&t->image); i += sampling_step(&t->image)) {
        const size_t pixel = sampled_pixel(&t->image, i);
        if (texel_is_empty(t, pixel))
            continue;
        double stored[3], curved[3];
        for (size_t c = 0; c < 3; c++) {
            stored[c] = bitmap_sample(&t->image, pixel, c) / t->white;
            curved[c] = 2 * linear_to_srgb(stored[c]) - 1;
        }
        count++;
        as_read += fabs(length_of(texel_normal(t, pixel)) - 1);
        unsigned_z +=
            fabs(length_of((vector){2 * stored[0] - 1, 2 * stored[1] - 1, stored[2]}) - 1);
        linearised += fabs(length_of((vector){curved[0], curved[1], curved[2]}) - 1);
    }
    const double near = smaller(as_read / 4, 0.01 * count);
    if (as_read <= ROUNDING_SLACK / 2 * count || smaller(unsigned_z, linearised) > near)
        return NULL;
    return unsigned_z < linearised
               ? "blue seems to hold z from 0 to 1; --normal-encoding rg rebuilds z"
               : "it seems to have been converted from sRGB to linear; export it as raw or "
                 "non-colour data";
}

/* An alpha of 0 throughout is a spare channel, such as a vector's w. */
static bool has_coverage(const bitmap *image) {
    for (size_t pixel = 0; image->has_alpha && pixel < bitmap_pixels(image); pixel++)
        if (bitmap_sample(image, pixel, image->channels - 1) != 0)
            return true;
    return false;
}

static bool refuse_grey(failure *why) {
    return FAIL(why, "it is greyscale, perhaps a height map; a normal map has x, y and z in red, "
                     "green and blue");
}

static bool check_channels(const bitmap *image, normal_encoding named, failure *why) {
    if (color_channels(image) == 1 && !(image->has_alpha && lacks_z(named)))
        return refuse_grey(why);
    if (named == NORMALS_AG && !image->has_alpha)
        return FAIL(why, "--normal-encoding ag takes x from alpha, and it has none");
    if (is_signed(named) && image->type != SAMPLE_FLOAT)
        return FAIL(
            why, "--normal-encoding xyz and xy need signed values; for this image, use rgb or rg");
    return named == NORMALS_AUTO || lacks_z(named) || color_channels(image) == 3 ||
           FAIL(why, "it has two channels, and that --normal-encoding needs three");
}

bool normal_texels_interpret(normal_texels *t, normal_encoding named, const char *name,
                             failure *why) {
    if (!check_channels(&t->image, named, why))
        return false;
    t->white = bitmap_white(&t->image);
    if (named == NORMALS_AUTO && t->image.type == SAMPLE_16_BIT)
        find_white(t, name);
    t->alpha_is_coverage = color_channels(&t->image) > 1 && has_coverage(&t->image);
    t->encoding = named == NORMALS_AUTO ? recognise(t, name) : named;
    t->alpha_is_coverage &= t->encoding != NORMALS_AG;

    const survey s = survey_as(*t, t->encoding);
    const bool drops_z = lacks_z(t->encoding) && color_channels(&t->image) == 3;
    if (named == NORMALS_AUTO && t->image.axes_in_doubt && (s.nearly_unit < 0.9 || drops_z))
        warn_user("%s: " AXIS_ORDER_HINT, name);
    const bool is_blank = s.count == 0 && !is_signed(t->encoding) && !t->alpha_is_coverage;
    if (named == NORMALS_AUTO && !lacks_z(t->encoding) &&
        (is_blank || (s.grey > 0.99 && s.unit < 0.9)))
        return refuse_grey(why);
    t->mean = s.mean;
    const char *distortion =
        named == NORMALS_AUTO && !lacks_z(t->encoding) ? find_distortion(t) : NULL;
    if (distortion)
        warn_user("%s: its normals are not of unit length, and %s", name, distortion);
    else if (!is_plausible(&s))
        warn_user("%s: %.0f%% of its texels are not unit normals; is it a normal map? If so, "
                  "--normal-encoding names how it is stored",
                  name, 100 * (1 - s.nearly_unit));
    return true;
}
