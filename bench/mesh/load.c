/* Loads a mesh in a child process, since a broken file can crash Assimp or send it into a loop. */
#include "import.h"

#include "support/child.h"

#include <assimp/cimport.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

typedef struct {
    heartbeat pulse;
    const char *path;
    FILE *spool; /* carries the two arrays */
    bool succeeded;
    mesh header;
    failure why;
} import_job;

static bool check_vertices(const mesh *m, failure *why) {
    for (size_t i = 0; i < m->vertex_count; i++) {
        const fragment *v = &m->vertices[i];
        if (!(length_of(vector_from(v->position)) <= SHADE_MAX_COORDINATE))
            return FAIL(why, "a vertex at %g %g %g is not finite or lies beyond 1e18",
                        v->position[0], v->position[1], v->position[2]);
    }
    return true;
}

static bool write_arrays(const mesh *m, FILE *spool, failure *why) {
    fwrite(m->vertices, sizeof *m->vertices, m->vertex_count, spool);
    fwrite(m->triangles, sizeof *m->triangles, m->triangle_count, spool);
    return (fflush(spool) == 0 && !ferror(spool)) ||
           FAIL(why, "cannot write a temporary file: %s", strerror(errno));
}

static void import_in_child(void *context) {
    import_job *job = context;
    bool materials_missing;
    const struct aiScene *imported = import_file(job->path, &materials_missing, &job->why);
    if (!imported)
        return;
    /* STL has normals for faces only, which would make every shading frequency look flat. */
    bool use_normals = !has_extension(job->path, "stl");
    job->succeeded =
        flatten_scene(&job->header, imported, use_normals, !materials_missing, &job->why) &&
        check_vertices(&job->header, &job->why) &&
        write_arrays(&job->header, job->spool, &job->why);
    aiReleaseImport(imported);
}

static bool read_arrays(mesh *m, const import_job *job, failure *why) {
    *m = job->header;
    m->vertices = malloc(m->vertex_count * sizeof *m->vertices);
    m->triangles = malloc(m->triangle_count * sizeof *m->triangles);
    rewind(job->spool);
    if (m->vertices && m->triangles &&
        fread(m->vertices, sizeof *m->vertices, m->vertex_count, job->spool) == m->vertex_count &&
        fread(m->triangles, sizeof *m->triangles, m->triangle_count, job->spool) ==
            m->triangle_count)
        return true;
    mesh_free(m);
    return FAIL_NO_MEMORY(why);
}

static bool run_import(mesh *loaded, import_job *job, failure *why) {
    struct stat status;
    if (stat(job->path, &status) != 0)
        return FAIL(why, "cannot read: %s", strerror(errno));
    const double patience = 20 + (double)status.st_size / 1e6;
    child process;
    if (!child_start(&process, &job->pulse, patience, import_in_child, job, why))
        return false;
    child_state state;
    while ((state = child_poll(&process, why)) == CHILD_RUNNING)
        sleep_seconds(0.002);
    if (state == CHILD_DIED)
        return FAIL_AT(why, "the file is damaged, and Assimp failed on it");
    *why = job->why;
    return job->succeeded && read_arrays(loaded, job, why);
}

bool mesh_load(mesh *loaded, const char *path, failure *why) {
    *loaded = (mesh){0};
    import_job *job = shared_alloc(sizeof *job);
    FILE *spool = tmpfile();
    bool succeeded = false;
    if (job && spool) {
        job->path = path;
        job->spool = spool;
        succeeded = run_import(loaded, job, why);
    } else {
        failure_set(why, "cannot make a temporary file: %s", strerror(errno));
    }
    if (spool)
        fclose(spool);
    shared_free(job, sizeof *job);
    return succeeded || FAIL_AT(why, "%s", path);
}
