/* Places a mesh in the world and a camera before it, as the scene asks or so as to frame it. */
#ifndef MESH_CAMERA_H
#define MESH_CAMERA_H

#include "mesh.h"
#include "scene/scene.h"

typedef struct {
    vector position, right, up, back; /* it looks along -back */
    double half_height;               /* of the picture, at distance 1 */
    double near_distance;
} camera;

void place_mesh(mesh *m, const scene *settings);
/* `m` is NULL for an input that is not a mesh. `aspect` is width over height. */
bool place_camera(camera *placed, const scene *settings, const mesh *m, double aspect,
                  failure *why);
/* Moves the viewer, unless the scene set one, and the lights that follow the camera. */
void attach_to_camera(scene *lit, const camera *view);

/* x right, y up, and z the distance ahead. */
static inline vector seen_from(const camera *view, const float position[3]) {
    vector offset = subtract(vector_from(position), view->position);
    return (vector){dot(offset, view->right), dot(offset, view->up), -dot(offset, view->back)};
}

#endif
