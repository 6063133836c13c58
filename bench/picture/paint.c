#include "picture.h"

#include "packing.h"

#include <stdlib.h>

typedef struct {
    vector color;
    double used; /* of the error budget */
} shaded_point;

static shaded_point result_of(const batch *b, size_t i, const painting *how) {
    shaded_point point = {{b->colors[i][0], b->colors[i][1], b->colors[i][2]}, 0};
    if (!how->errors)
        return point;
    float color[3];
    expectation expected;
    vector_store(color, point.color);
    expect(&expected, &b->view->scene, b->view->model, &b->fragments[i]);
    judgement j = candidate_judge(how->kernel, &expected, color);
    tally_add(how->errors, j);
    point.used = budget_used(j);
    return point;
}

/* One for each vertex or face. NULL on failure. */
static shaded_point *shade_points(const workload_view *view, const painting *how, failure *why) {
    workload_view whole = *view;
    whole.count = workload_own_count(view);
    batch *b = batch_open(&whole, how->kernel, why);
    shaded_point *points = b ? calloc(whole.count, sizeof *points) : NULL;
    if (b && !points)
        failure_set(why, "out of memory");
    for (size_t first = 0; points && first < whole.count; first += BATCH_SIZE) {
        batch_load(b, first);
        batch_shade(b);
        for (size_t i = 0; i < b->count; i++)
            points[first + i] = result_of(b, i, how);
    }
    batch_close(b);
    return points;
}

static shaded_point spread_to_pixel(const workload_view *view, const shaded_point *points,
                                    size_t pixel) {
    const raster *frame = &view->load->input.frame;
    const uint32_t triangle = frame->triangle_at[pixel];
    if (view->shading == PER_FACE)
        return points[triangle];
    double weights[3];
    raster_weights(frame, pixel, weights);
    shaded_point blend = {{0, 0, 0}, 0};
    for (int corner = 0; corner < 3; corner++) {
        const shaded_point *point = &points[frame->geometry->triangles[triangle][corner]];
        blend.color = add(blend.color, scaled(point->color, weights[corner]));
        blend.used += point->used * weights[corner];
    }
    return blend;
}

static void put_pixel(image *canvas, area part, size_t pixel, shaded_point point,
                      const painting *how) {
    vector color = point.color;
    if (how->srgb)
        color = (vector){linear_to_srgb(color.x), linear_to_srgb(color.y), linear_to_srgb(color.z)};
    image_set(canvas, part.x + pixel % part.width, part.y + pixel / part.width,
              how->errors ? heat_over_luminance(color, point.used) : color);
}

/* The map or the sphere is centred in the area, as large as fits. */
static bool fragment_at_pixel(const source *s, area part, size_t pixel, fragment *f) {
    if (s->kind == SOURCE_MESH) {
        if (s->frame.triangle_at[pixel] == NO_TRIANGLE)
            return false;
        *f = mesh_source_pixel(s, pixel);
        return true;
    }
    const size_t row = pixel / part.width;
    const double width = (double)part.width, height = (double)part.height;
    const double x = (double)(pixel % part.width) + 0.5 - width / 2,
                 y = (double)row + 0.5 - height / 2;
    if (s->kind == SOURCE_SPHERE) {
        double radius = 0.48 * smaller(width, height);
        return sphere_fragment(x / radius, -y / radius, f);
    }
    const double map_width = (double)s->map.width, map_height = (double)s->map.height;
    const double texels_per_pixel = larger(map_width / width, map_height / height);
    const double u = x * texels_per_pixel + map_width / 2,
                 v = y * texels_per_pixel + map_height / 2;
    if (u < 0 || v < 0 || u >= map_width || v >= map_height)
        return false;
    const size_t texel = (size_t)v * s->map.width + (size_t)u;
    *f = normal_map_pixel(&s->map, texel);
    return !s->map.skips_empty || !normal_map_is_empty(&s->map, texel);
}

static bool paint_each_pixel(image *canvas, area part, const workload_view *view,
                             const painting *how, failure *why) {
    batch *b = batch_open(view, how->kernel, why);
    if (!b)
        return false;
    for (size_t pixel = 0; pixel < part.width * part.height;) {
        size_t pixels[BATCH_SIZE], count = 0;
        for (; count < BATCH_SIZE && pixel < part.width * part.height; pixel++) {
            fragment f;
            if (!fragment_at_pixel(&view->load->input, part, pixel, &f))
                continue;
            b->fragments[count] = workload_dress(view, f);
            pixels[count++] = pixel;
        }
        b->count = count;
        batch_shade(b);
        for (size_t i = 0; i < count; i++)
            put_pixel(canvas, part, pixels[i], result_of(b, i, how), how);
    }
    batch_close(b);
    return true;
}

bool paint_view(image *canvas, area part, const workload_view *view, const painting *how,
                failure *why) {
    const source *s = &view->load->input;
    if (s->kind != SOURCE_MESH && s->kind != SOURCE_NORMAL_MAP && s->kind != SOURCE_SPHERE)
        return FAIL(why, "--input %s has no shape to draw; give a mesh, a normal map or sphere",
                    view->load->request.input);
    if (view->shading == PER_PIXEL)
        return paint_each_pixel(canvas, part, view, how, why);
    shaded_point *points = shade_points(view, how, why);
    if (!points)
        return false;
    for (size_t i = 0; i < s->count; i++)
        put_pixel(canvas, part, s->covered_pixels[i],
                  spread_to_pixel(view, points, s->covered_pixels[i]), how);
    free(points);
    return true;
}

bool difference_from_per_pixel(const workload_view *view, double *rms, double *largest,
                               failure *why) {
    const source *s = &view->load->input;
    shaded_point *points = shade_points(view, &(painting){0}, why);
    if (!points)
        return false;
    double squares = 0;
    *largest = 0;
    for (size_t i = 0; i < s->count; i++) {
        double fine[3];
        fragment f = workload_dress(view, mesh_source_pixel(s, s->covered_pixels[i]));
        reference_shade(&view->scene, view->model, &f, fine);
        vector spread = spread_to_pixel(view, points, s->covered_pixels[i]).color;
        const double coarse[3] = {spread.x, spread.y, spread.z};
        for (int c = 0; c < 3; c++) {
            double difference = fabs(clamp(coarse[c], 0, 1) - clamp(fine[c], 0, 1));
            squares += difference * difference;
            *largest = larger(*largest, difference);
        }
    }
    free(points);
    *rms = sqrt(squares / (3 * (double)s->count));
    return true;
}
