/* The inside of a scene handle: everything that can be worked out before the first fragment.
 * One allocation, read-only once created. */
#ifndef SHADE_SCENE_H
#define SHADE_SCENE_H

#include "power_fit.h"

#include <shade/shade.h>
#include <stdbool.h>

/* Each kind has a loop of its own. GENERAL is a spot, or a light with attenuated ambient. */
typedef enum { LIGHT_DIRECTIONAL, LIGHT_POINT, LIGHT_GENERAL, LIGHT_KINDS } light_kind;

typedef struct {
    float place[3];       /* the position, or the unit vector towards a directional light */
    float attenuation[3]; /* the constant term is raised just enough to avoid overflow */
    float diffuse[3], specular[3]; /* multiplied by the material's */
    float halfway[3];              /* Blinn's h, if both the light and the viewer are distant */
    bool is_spot;
    float ambient[3];       /* the attenuated part, multiplied by the material's */
    float ambient_at_light; /* its factor for a fragment exactly at the light */
    float backwards[3];     /* the spot's unit axis, reversed */
    float cone_gap;         /* 1 - cos(cutoff) */
    float exponent;
} scene_light;

/* Summing in runs keeps rounding small: 1024 additions in a row could spend the whole budget. */
enum { RUN_LENGTH = 16, MAX_RUNS = SHADE_MAX_LIGHTS / RUN_LENGTH + LIGHT_KINDS };

typedef struct {
    light_kind kind;
    const scene_light *begin, *end;
} light_run;

struct shade_scene {
    float emission[3];
    float ambient[3];  /* all the unattenuated ambient light, multiplied by the material's */
    float constant[3]; /* emission + ambient */
    float viewer[3];   /* of unit length if distant */
    float across_halfway[2][3]; /* for a lone directional light and a distant viewer */
    bool distant_viewer, reads_positions;
    float shininess;
    power_plan power[2]; /* by shade_model */
    size_t run_count;
    light_run runs[MAX_RUNS];
    scene_light lights[];
};

/* Exponents in (0, this) are raised to it, so that 0^s is 0 even where subnormals are flushed. */
#define SMALLEST_EXPONENT 1e-30f

#endif
