/* The steps of mesh_load that touch Assimp. They run in a child process. */
#ifndef MESH_IMPORT_H
#define MESH_IMPORT_H

#include "mesh.h"
#include "text/decode.h"

struct aiScene;

/* The caller releases the scene. Warns of a missing material file, and reports it. */
const struct aiScene *import_file(const char *path, bool *materials_missing, failure *why);
bool flatten_scene(mesh *flat, const struct aiScene *imported, bool use_normals, bool use_materials,
                   failure *why);
/* Refuses, from the headers or a quick scan, what would take Assimp minutes to find too large. */
bool check_declared_size(const char *path, const file_contents *contents, failure *why);

#endif
