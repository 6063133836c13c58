/* Runs Assimp's importer. Files reach it through us, so that their encoding, size and absence are
 * dealt with as for any other input. */
#include "import.h"

#include "support/output.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <stdlib.h>

enum { MAX_FILES = 64 };

/* Assimp opens each file several times over, so they are read once and kept. */
typedef struct {
    const char *main_path;
    struct {
        char *path;
        file_contents contents;
    } files[MAX_FILES];
    size_t file_count;
    char missing_materials[PATH_SIZE];
    bool found_materials;
} file_store;

typedef struct {
    struct aiFile callbacks;
    const file_contents *contents;
    size_t position;
} open_file;

static size_t read_items(struct aiFile *file, char *to, size_t size, size_t count) {
    open_file *f = (open_file *)file;
    size_t available = size ? (f->contents->size - f->position) / size : 0;
    count = count < available ? count : available;
    if (count > 0)
        memcpy(to, f->contents->bytes + f->position, size * count);
    f->position += size * count;
    return count;
}

static size_t tell_position(struct aiFile *file) { return ((open_file *)file)->position; }
static size_t tell_size(struct aiFile *file) { return ((open_file *)file)->contents->size; }

static enum aiReturn seek(struct aiFile *file, size_t offset, enum aiOrigin origin) {
    size_t from = origin == aiOrigin_SET   ? 0
                  : origin == aiOrigin_CUR ? tell_position(file)
                                           : tell_size(file);
    if (from + offset > tell_size(file))
        return aiReturn_FAILURE;
    ((open_file *)file)->position = from + offset;
    return aiReturn_SUCCESS;
}

static bool read_and_decode(const char *path, file_contents *contents, failure *why) {
    if (!read_whole_file(path, MAX_MESH_BYTES, contents, why))
        return false;
    if (contents->size == 0) {
        free(contents->bytes);
        return FAIL(why, "the file is empty");
    }
    /* The second kind is decoded only if marked: some declare their encoding, and some may be
     * binary. */
    if (has_extension(path, "obj|mtl") ||
        (has_extension(path, "ply|stl|gltf|dae") && has_unicode_signature(contents)))
        return decode_text(contents, NULL, why);
    return true;
}

static const file_contents *fetch(file_store *store, const char *path, failure *why) {
    for (size_t i = 0; i < store->file_count; i++)
        if (strcmp(store->files[i].path, path) == 0)
            return &store->files[i].contents;
    file_contents contents;
    char *name = store->file_count < MAX_FILES ? strdup(path) : NULL;
    failure_set(why, "out of memory");
    if (!name || !read_and_decode(path, &contents, why)) {
        free(name);
        return NULL;
    }
    store->files[store->file_count].path = name;
    store->files[store->file_count].contents = contents;
    return &store->files[store->file_count++].contents;
}

static struct aiFile *open_for_assimp(struct aiFileIO *io, const char *path, const char *mode) {
    (void)mode;
    file_store *store = (file_store *)io->UserData;
    failure why;
    const file_contents *contents = fetch(store, path, &why);
    if (has_extension(store->main_path, "obj") && strcmp(path, store->main_path) != 0) {
        store->found_materials |= contents != NULL;
        if (!contents && !store->missing_materials[0])
            format_text(store->missing_materials, PATH_SIZE, "%s: %s", file_name_of(path),
                        why.message);
    }
    open_file *file = contents ? calloc(1, sizeof *file) : NULL;
    if (!file)
        return NULL;
    file->callbacks = (struct aiFile){.ReadProc = read_items,
                                      .TellProc = tell_position,
                                      .FileSizeProc = tell_size,
                                      .SeekProc = seek};
    file->contents = contents;
    return &file->callbacks;
}

static void close_for_assimp(struct aiFileIO *io, struct aiFile *file) {
    (void)io;
    free(file);
}

const struct aiScene *import_file(const char *path, bool *materials_missing, failure *why) {
    file_store store = {.main_path = path};
    struct aiFileIO io = {open_for_assimp, close_for_assimp, (aiUserData)&store};
    const struct aiScene *imported = NULL;
    const file_contents *contents = fetch(&store, path, why);
    if (contents && check_declared_size(path, contents, why)) {
        imported = aiImportFileEx(path, aiProcess_Triangulate, &io);
        if (!imported)
            failure_set(why, "not a mesh that can be read: %s", aiGetErrorString());
    }
    *materials_missing = has_extension(path, "obj") && !store.found_materials;
    if (imported && *materials_missing && store.missing_materials[0])
        warn_user("%s: material file %s; using the scene's material", path,
                  store.missing_materials);
    for (size_t i = 0; i < store.file_count; i++) {
        free(store.files[i].path);
        free(store.files[i].contents.bytes);
    }
    return imported;
}
