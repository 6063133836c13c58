/* For compare_trial.sh: the best kernel, made to shade a share SLOW_DOWN of its fragments twice. */
#include <shade/plugin.h>
#include <stdlib.h>

static double slow_down;

static void *prepare(const shade_scene_desc *desc, shade_model model) {
    (void)model;
    shade_scene *scene;
    shade_scene_create(desc, &scene, NULL);
    return scene;
}

static void release(void *scene) { shade_scene_destroy(scene); }

static void shade(const shade_plugin_job *job, const shade_fragments *all) {
    const shade_fragments again = shade_slice(all, 0, (size_t)(slow_down * (double)all->count));
    shade_run(NULL, job->prepared, job->model, all);
    shade_run(NULL, job->prepared, job->model, &again);
}

const shade_plugin *shade_plugin_entry(void) {
    static const shade_plugin_kernel kernel = {"slowed", "precise", shade, .prepare = prepare,
                                               .release = release};
    static const shade_plugin plugin = {SHADE_PLUGIN_VERSION, 1, &kernel};
    const char *share = getenv("SLOW_DOWN");
    slow_down = share ? strtod(share, NULL) : 0;
    return &plugin;
}
