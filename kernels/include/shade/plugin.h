/* The interface through which shadebench and shade-check load your kernels from a shared object.
 * The plugin owns its tables, which must outlive the call. It need not link with libshade. */
#ifndef SHADE_PLUGIN_H
#define SHADE_PLUGIN_H

#include <shade/shade.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SHADE_PLUGIN_VERSION 1

enum {
    SHADE_PLUGIN_MATERIALS = 1, /* honours per-fragment albedo and shininess */
    SHADE_PLUGIN_PHONG_ONLY = 2,
    SHADE_PLUGIN_BLINN_ONLY = 4
};

typedef struct {
    const shade_scene_desc *scene;
    shade_model model;
    const void *prepared; /* what `prepare` returned, or NULL */
} shade_plugin_job;

typedef struct {
    const char *name; /* letters, digits and / - _ . + */
    const char *tier; /* "textbook", "precise", "fast", or "custom" with a budget */
    /* Called from several threads at once, on disjoint slices, when threads are benchmarked. */
    void (*shade)(const shade_plugin_job *job, const shade_fragments *fragments);

    /* The rest may be left zero. */
    const char *isa;
    shade_budget budget;
    shade_layout layout; /* the only layout that `shade` is given */
    unsigned flags;
    int (*available)(void); /* 0 if this CPU cannot run it */
    /* Untimed work per scene. NULL means failure. */
    void *(*prepare)(const shade_scene_desc *scene, shade_model model);
    void (*release)(void *prepared);
} shade_plugin_kernel;

typedef struct {
    unsigned version; /* SHADE_PLUGIN_VERSION */
    size_t kernel_count;
    const shade_plugin_kernel *kernels;
} shade_plugin;

/* The one function that a plugin exports. */
SHADE_API const shade_plugin *shade_plugin_entry(void);

#ifdef __cplusplus
}
#endif
#endif
