#include "raster.h"

#include <stdlib.h>

/* Corners snap to 1/256 of a pixel, which makes the edge tests exact. Clipping to a band around
 * the picture keeps their products within 64 bits. */
enum { SUBPIXELS = 256, GUARD_BAND = 1 << 20, CLIP_PLANES = 5, MOST_CORNERS = 3 << CLIP_PLANES };

typedef struct {
    raster *drawn;
    float *nearness; /* 1/depth of what each pixel shows, which is linear across the screen */
    double near_distance;
} canvas;

typedef struct {
    int64_t x, y;
    double nearness;
} corner;

static int64_t floor_divide(int64_t a, int64_t positive) {
    return a / positive - (a % positive < 0);
}

/* Positive on the inner side of the edge from a to b. */
static int64_t edge_value(corner a, corner b, int64_t x, int64_t y) {
    return (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x);
}

/* Narrows a row's columns to those inside one edge. A centre exactly on the edge belongs to the
 * triangle below it or to its right, so neighbours neither overlap nor leave a crack. */
static void narrow_span(corner a, corner b, int64_t y, int64_t *first, int64_t *last) {
    const bool is_top_or_left = b.y < a.y || (b.y == a.y && b.x > a.x);
    const int64_t value = edge_value(a, b, SUBPIXELS / 2, y) - !is_top_or_left;
    const int64_t step = (a.y - b.y) * SUBPIXELS;
    if (step > 0 && -floor_divide(value, step) > *first)
        *first = -floor_divide(value, step);
    if (step < 0 && floor_divide(value, -step) < *last)
        *last = floor_divide(value, -step);
    if (step == 0 && value < 0)
        *last = -1;
}

static void fill_triangle(const canvas *target, corner a, corner b, corner c, uint32_t triangle) {
    const int64_t width = (int64_t)target->drawn->width, area = edge_value(a, b, c.x, c.y);
    if (area <= 0) {
        if (area < 0)
            fill_triangle(target, a, c, b, triangle);
        return;
    }
    double top = smaller(smaller((double)a.y, (double)b.y), (double)c.y) / SUBPIXELS - 0.5;
    double bottom = larger(larger((double)a.y, (double)b.y), (double)c.y) / SUBPIXELS - 0.5;
    const int64_t last_row = (int64_t)smaller(floor(bottom), (double)target->drawn->height - 1);
    for (int64_t row = (int64_t)larger(ceil(top), 0); row <= last_row; row++) {
        const int64_t y = row * SUBPIXELS + SUBPIXELS / 2;
        int64_t first = 0, last = width - 1;
        narrow_span(a, b, y, &first, &last);
        narrow_span(b, c, y, &first, &last);
        narrow_span(c, a, y, &first, &last);
        for (int64_t column = first; column <= last; column++) {
            const int64_t x = column * SUBPIXELS + SUBPIXELS / 2, pixel = row * width + column;
            float nearness = (float)(((double)edge_value(b, c, x, y) * a.nearness +
                                      (double)edge_value(c, a, x, y) * b.nearness +
                                      (double)edge_value(a, b, x, y) * c.nearness) /
                                     (double)area);
            if (nearness > target->nearness[pixel]) {
                target->nearness[pixel] = nearness;
                target->drawn->triangle_at[pixel] = triangle;
            }
        }
    }
}

static double height_above_plane(const canvas *target, int plane, vector p) {
    const double sideways = plane <= 2 ? p.x : p.y;
    if (plane == 0)
        return p.z - target->near_distance;
    return GUARD_BAND * p.z + (plane % 2 ? sideways : -sideways);
}

static size_t clip_to_plane(const canvas *target, int plane, const vector *in, size_t count,
                            vector *out) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const vector ends[2] = {in[i], in[(i + 1) % count]};
        const double heights[2] = {height_above_plane(target, plane, ends[0]),
                                   height_above_plane(target, plane, ends[1])};
        if (heights[0] >= 0)
            out[kept++] = ends[0];
        if ((heights[0] >= 0) == (heights[1] >= 0))
            continue;
        /* Always from the inner end, so that both triangles on this edge get the same point. */
        const int inner = heights[1] >= 0;
        double share = heights[inner] / (heights[inner] - heights[!inner]);
        out[kept++] = add(ends[inner], scaled(subtract(ends[!inner], ends[inner]), share));
    }
    return kept;
}

static corner snap(const canvas *target, vector p) {
    const double nearness = 1 / larger(p.z, target->near_distance);
    return (corner){llrint(clamp(p.x * nearness, -GUARD_BAND, GUARD_BAND) * SUBPIXELS),
                    llrint(clamp(p.y * nearness, -GUARD_BAND, GUARD_BAND) * SUBPIXELS), nearness};
}

static void draw_triangle(const canvas *target, uint32_t triangle) {
    vector polygons[2][MOST_CORNERS];
    size_t count = 3;
    for (size_t i = 0; i < count; i++)
        polygons[0][i] = target->drawn->projected[target->drawn->geometry->triangles[triangle][i]];
    for (int plane = 0; plane < CLIP_PLANES; plane++)
        count = clip_to_plane(target, plane, polygons[plane % 2], count, polygons[(plane + 1) % 2]);
    const vector *clipped = polygons[CLIP_PLANES % 2];
    for (size_t i = 2; i < count; i++)
        fill_triangle(target, snap(target, clipped[0]), snap(target, clipped[i - 1]),
                      snap(target, clipped[i]), triangle);
}

bool raster_draw(raster *drawn, const mesh *m, const camera *view, size_t width, size_t height,
                 failure *why) {
    *drawn = (raster){m, width, height, calloc(m->vertex_count, sizeof(vector)),
                      malloc(width * height * sizeof(uint32_t))};
    canvas target = {drawn, calloc(width * height, sizeof(float)), view->near_distance};
    if (!drawn->projected || !drawn->triangle_at || !target.nearness) {
        free(target.nearness);
        raster_free(drawn);
        return FAIL_NO_MEMORY(why);
    }
    memset(drawn->triangle_at, 0xff, width * height * sizeof(uint32_t));
    const double focal_length = (double)height / 2 / view->half_height;
    for (size_t i = 0; i < m->vertex_count; i++) {
        vector p = seen_from(view, m->vertices[i].position);
        drawn->projected[i] = (vector){(double)width / 2 * p.z + focal_length * p.x,
                                       (double)height / 2 * p.z - focal_length * p.y, p.z};
    }
    for (size_t triangle = 0; triangle < m->triangle_count; triangle++)
        draw_triangle(&target, (uint32_t)triangle);
    free(target.nearness);
    return true;
}

void raster_free(raster *drawn) {
    free(drawn->projected);
    free(drawn->triangle_at);
    *drawn = (raster){0};
}

/* The pixel's ray cuts the triangle's own plane, so clipping and perspective need no special care.
 */
void raster_weights(const raster *drawn, size_t pixel, double weights[3]) {
    const uint32_t *corners = drawn->geometry->triangles[drawn->triangle_at[pixel]];
    const size_t row = pixel / drawn->width;
    const double x = (double)(pixel % drawn->width) + 0.5, y = (double)row + 0.5;
    double across[3], down[3], total = 0;
    for (int i = 0; i < 3; i++) {
        vector p = drawn->projected[corners[i]];
        across[i] = p.x - x * p.z;
        down[i] = p.y - y * p.z;
    }
    for (int i = 0; i < 3; i++) {
        int next = (i + 1) % 3, last = (i + 2) % 3;
        total += weights[i] = across[next] * down[last] - across[last] * down[next];
    }
    /* Snapping can claim a centre just outside the true triangle. */
    double clamped_total = 0;
    for (int i = 0; i < 3; i++)
        clamped_total += weights[i] = total != 0 ? larger(weights[i] / total, 0) : 1;
    for (int i = 0; i < 3; i++)
        weights[i] /= clamped_total;
}
