#include "mesh.h"

#include <stdlib.h>

void mesh_free(mesh *m) {
    free(m->vertices);
    free(m->triangles);
    *m = (mesh){0};
}

void mesh_transform(fragment *vertices, size_t count, uint32_t (*triangles)[3],
                    size_t triangle_count, float matrix[4][4]) {
    const vector axes[3] = {vector_from(matrix[0]), vector_from(matrix[1]), vector_from(matrix[2])};
    /* The inverse transpose times the determinant, which normalising removes but for its sign. */
    const vector cofactors[3] = {cross(axes[1], axes[2]), cross(axes[2], axes[0]),
                                 cross(axes[0], axes[1])};
    const bool mirrors = dot(axes[0], cofactors[0]) < 0;
    for (fragment *v = vertices; v < vertices + count; v++) {
        vector_store(v->position, add(combine(axes, v->position), vector_from(matrix[3])));
        vector_store(v->normal,
                     normalised(scaled(combine(cofactors, v->normal), mirrors ? -1 : 1)));
    }
    for (size_t i = 0; mirrors && i < triangle_count; i++) {
        uint32_t second = triangles[i][1];
        triangles[i][1] = triangles[i][2];
        triangles[i][2] = second;
    }
}

vector mesh_area_vector(const mesh *m, size_t triangle) {
    vector a = vector_from(mesh_corner(m, triangle, 0)->position);
    vector b = vector_from(mesh_corner(m, triangle, 1)->position);
    vector c = vector_from(mesh_corner(m, triangle, 2)->position);
    return scaled(cross(subtract(b, a), subtract(c, a)), 0.5);
}

static void blend(float out[3], const float a[3], const float b[3], const float c[3],
                  const double weights[3]) {
    for (int i = 0; i < 3; i++)
        out[i] = (float)(weights[0] * a[i] + weights[1] * b[i] + weights[2] * c[i]);
}

fragment mesh_blend(const mesh *m, size_t triangle, const double weights[3]) {
    const fragment *a = mesh_corner(m, triangle, 0), *b = mesh_corner(m, triangle, 1);
    const fragment *c = mesh_corner(m, triangle, 2);
    fragment f = {.shininess = a->shininess};
    blend(f.position, a->position, b->position, c->position, weights);
    blend(f.normal, a->normal, b->normal, c->normal, weights);
    blend(f.albedo, a->albedo, b->albedo, c->albedo, weights);
    return f;
}

fragment mesh_face(const mesh *m, size_t triangle) {
    fragment f = mesh_blend(m, triangle, (const double[]){1.0 / 3, 1.0 / 3, 1.0 / 3});
    vector normal = normalised(mesh_area_vector(m, triangle));
    /* Where the winding and the file's normals disagree, the normals say which side is out. */
    vector_store(f.normal, scaled(normal, dot(normal, vector_from(f.normal)) < 0 ? -1 : 1));
    return f;
}
