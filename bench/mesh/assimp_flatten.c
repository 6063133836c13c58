/* Turns Assimp's tree of nodes, meshes and materials into one list of triangles. */
#include "import.h"

#include <assimp/material.h>
#include <assimp/scene.h>
#include <cglm/cglm.h>
#include <stdlib.h>

typedef struct {
    const struct aiScene *imported;
    bool use_normals, use_materials;
    mesh *flat;
    vector specular_sum, emission_sum; /* weighted by area */
    double specular_area, emission_area;
} flattening;

static size_t count_triangles(const struct aiMesh *part) {
    size_t count = 0;
    for (unsigned i = 0; i < part->mNumFaces; i++)
        count += part->mFaces[i].mNumIndices == 3;
    return count;
}

static void count_node(const struct aiScene *imported, const struct aiNode *node, mesh *totals) {
    for (unsigned i = 0; i < node->mNumMeshes && totals->triangle_count <= MAX_TRIANGLES; i++) {
        const struct aiMesh *part = imported->mMeshes[node->mMeshes[i]];
        size_t triangles = count_triangles(part);
        totals->triangle_count += triangles;
        totals->vertex_count += triangles ? part->mNumVertices : 0;
    }
    for (unsigned i = 0; i < node->mNumChildren; i++)
        count_node(imported, node->mChildren[i], totals);
}

/* For a file without materials Assimp invents one, under this name or none. */
static const struct aiMaterial *own_material(const flattening *f, const struct aiMesh *part) {
    if (!f->use_materials || part->mMaterialIndex >= f->imported->mNumMaterials)
        return NULL;
    const struct aiMaterial *material = f->imported->mMaterials[part->mMaterialIndex];
    struct aiString name;
    bool named = aiGetMaterialString(material, AI_MATKEY_NAME, &name) == aiReturn_SUCCESS;
    if (named)
        return strcmp(name.data, AI_DEFAULT_MATERIAL_NAME) == 0 ? NULL : material;
    /* glTF's are often nameless, and its stand-in is plain white. */
    struct aiColor4D base;
    bool tinted = aiGetMaterialColor(material, AI_MATKEY_BASE_COLOR, &base) == aiReturn_SUCCESS &&
                  (base.r != 1 || base.g != 1 || base.b != 1);
    return tinted ? material : NULL;
}

static vector material_color(const struct aiMaterial *material, const char *key, unsigned type,
                             unsigned index) {
    struct aiColor4D color;
    if (!material || aiGetMaterialColor(material, key, type, index, &color) != aiReturn_SUCCESS)
        return (vector){NOT_GIVEN, NOT_GIVEN, NOT_GIVEN};
    return (vector){color.r, color.g, color.b};
}

static void copy_vertices(const flattening *f, const struct aiMesh *part,
                          const struct aiMaterial *material, fragment *to) {
    fragment shared = {.normal = {NOT_GIVEN, NOT_GIVEN, NOT_GIVEN}, .shininess = NOT_GIVEN};
    vector_store(shared.albedo, material_color(material, AI_MATKEY_COLOR_DIFFUSE));
    if (material)
        aiGetMaterialFloatArray(material, AI_MATKEY_SHININESS, &shared.shininess, NULL);
    for (unsigned i = 0; i < part->mNumVertices; i++) {
        to[i] = shared;
        memcpy(to[i].position, &part->mVertices[i], sizeof to[i].position);
        if (part->mNormals && f->use_normals)
            memcpy(to[i].normal, &part->mNormals[i], sizeof to[i].normal);
        if (part->mColors[0])
            memcpy(to[i].albedo, &part->mColors[0][i], sizeof to[i].albedo);
    }
}

static void weigh(vector *sum, double *total_area, vector color, double area) {
    if (isnan(color.x))
        return;
    *sum = add(*sum, scaled(color, area));
    *total_area += area;
}

static bool add_part(flattening *f, const struct aiMesh *part, mat4 world, failure *why) {
    mesh *flat = f->flat;
    const size_t first_vertex = flat->vertex_count, first_triangle = flat->triangle_count;
    const struct aiMaterial *material = own_material(f, part);
    if (count_triangles(part) == 0)
        return true;
    copy_vertices(f, part, material, flat->vertices + first_vertex);
    flat->vertex_count += part->mNumVertices;
    for (const struct aiFace *face = part->mFaces; face < part->mFaces + part->mNumFaces; face++) {
        for (int corner = 0; face->mNumIndices == 3 && corner < 3; corner++) {
            if (face->mIndices[corner] >= part->mNumVertices)
                return FAIL(why, "face %zu names vertex %u, but there are only %u",
                            flat->triangle_count + 1, face->mIndices[corner], part->mNumVertices);
            flat->triangles[flat->triangle_count][corner] =
                (uint32_t)(first_vertex + face->mIndices[corner]);
        }
        flat->triangle_count += face->mNumIndices == 3;
    }
    mesh_transform(flat->vertices + first_vertex, part->mNumVertices,
                   flat->triangles + first_triangle, flat->triangle_count - first_triangle, world);
    double area = 0;
    for (size_t t = first_triangle; material && t < flat->triangle_count; t++)
        area += length_of(mesh_area_vector(flat, t));
    weigh(&f->specular_sum, &f->specular_area, material_color(material, AI_MATKEY_COLOR_SPECULAR),
          area);
    weigh(&f->emission_sum, &f->emission_area, material_color(material, AI_MATKEY_COLOR_EMISSIVE),
          area);
    return true;
}

static bool add_node(flattening *f, const struct aiNode *node, mat4 parent, failure *why) {
    mat4 local, world;
    memcpy(local, &node->mTransformation, sizeof local);
    glm_mat4_transpose(local); /* Assimp stores rows; cglm, columns */
    glm_mat4_mul(parent, local, world);
    for (unsigned i = 0; i < node->mNumMeshes; i++)
        if (!add_part(f, f->imported->mMeshes[node->mMeshes[i]], world, why))
            return false;
    for (unsigned i = 0; i < node->mNumChildren; i++)
        if (!add_node(f, node->mChildren[i], world, why))
            return false;
    return true;
}

bool flatten_scene(mesh *flat, const struct aiScene *imported, bool use_normals, bool use_materials,
                   failure *why) {
    mesh totals = {0};
    *flat = totals;
    if (imported->mRootNode)
        count_node(imported, imported->mRootNode, &totals);
    if (totals.triangle_count == 0)
        return FAIL(why, "it has no triangles; points and lines cannot be shaded");
    if (totals.triangle_count > MAX_TRIANGLES || totals.vertex_count > (size_t)3 * MAX_TRIANGLES)
        return FAIL(why, "it is over the limit of %d triangles", MAX_TRIANGLES);
    flat->vertices = calloc(totals.vertex_count + 1, sizeof *flat->vertices);
    flat->triangles = calloc(totals.triangle_count, sizeof *flat->triangles);
    if (!flat->vertices || !flat->triangles)
        return FAIL_NO_MEMORY(why);

    flattening f = {imported, use_normals, use_materials, .flat = flat};
    mat4 identity = GLM_MAT4_IDENTITY_INIT;
    if (!add_node(&f, imported->mRootNode, identity, why))
        return false;
    vector_store(flat->specular,
                 scaled(f.specular_sum, f.specular_area > 0 ? 1 / f.specular_area : NOT_GIVEN));
    vector_store(flat->emission,
                 scaled(f.emission_sum, f.emission_area > 0 ? 1 / f.emission_area : NOT_GIVEN));
    return true;
}
