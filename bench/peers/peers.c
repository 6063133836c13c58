#include "peers.h"

#include <string.h>

/* PEER_KERNELS comes from meson.build, as X(isa_id) for each build of each peer, narrowest first.
 * They run through shade_run, and so share our scene handle, tails and flush-to-zero. */
#define X(name) extern const shade_kernel shade_kernel_##name;
PEER_KERNELS
#undef X

#define X(name) &shade_kernel_##name,
static const shade_kernel *const builds[] = {PEER_KERNELS NULL};
#undef X

static candidate *add_missing(candidate_list *list, const char *name, const char *obstacle) {
    candidate *added = &list->items[list->count++];
    *added = (candidate){.info = {name, "none", "peer", "", "", .layout = SHADE_PLANES},
                         .execution = SHADE_UNAVAILABLE,
                         .obstacle = obstacle};
    return added;
}

static void add_widest_build(candidate_list *list, const char *name, const char *obstacle) {
    candidate *peer = add_missing(list, name, obstacle);
    for (const shade_kernel *const *build = builds; *build; build++) {
        const shade_kernel_info *info = shade_kernel_describe(*build);
        if (strcmp(info->name, name) == 0 && shade_kernel_execution(*build) == SHADE_NATIVE)
            *peer = (candidate){.info = *info, .execution = SHADE_NATIVE, .library = *build};
    }
}

void candidates_add_peers(candidate_list *list) {
    const char *const no_sleef = "built without SLEEF (Debian: libsleef-dev)";
    add_widest_build(list, "peer/libmvec", "it needs GCC and glibc's libmvec on x86-64");
    add_widest_build(list, "peer/sleef", no_sleef);
    add_widest_build(list, "peer/sleef-fast", no_sleef);
#if HAVE_OSMESA
    failure why;
    candidate *llvmpipe = candidates_add(list, &llvmpipe_kernel, &why);
    if (llvmpipe)
        llvmpipe->staged = &llvmpipe_staging;
#else
    add_missing(list, "peer/llvmpipe", "built without OSMesa (Debian: libosmesa6-dev)");
#endif
}
