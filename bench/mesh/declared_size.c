#include "import.h"

#include <stdlib.h>

static double count_obj_triangles(const file_contents *contents) {
    double triangles = 0;
    for (const char *line = contents->bytes; line; line = strchr(line, '\n')) {
        line += strspn(line, "\n \t");
        if (line[0] != 'f' || (line[1] != ' ' && line[1] != '\t'))
            continue;
        int corners = 0;
        for (line++; *line && *line != '\n'; line++)
            corners += *line > ' ' && line[-1] <= ' ';
        triangles += corners > 2 ? corners - 2 : 0;
    }
    return triangles;
}

static double ply_element_count(const file_contents *contents, const char *declaration) {
    const char *found = strstr(contents->bytes, declaration);
    return found ? strtod(found + strlen(declaration), NULL) : 0;
}

static double count_binary_stl_triangles(const file_contents *contents) {
    enum { HEADER = 84, TRIANGLE = 50 };
    uint32_t declared = 0;
    if (contents->size >= HEADER)
        memcpy(&declared, contents->bytes + HEADER - sizeof declared, sizeof declared);
    return contents->size == HEADER + (size_t)declared * TRIANGLE ? declared : 0;
}

bool check_declared_size(const char *path, const file_contents *contents, failure *why) {
    double triangles = 0;
    if (has_extension(path, "obj"))
        triangles = count_obj_triangles(contents);
    if (has_extension(path, "stl"))
        triangles = count_binary_stl_triangles(contents);
    if (has_extension(path, "ply")) {
        triangles = ply_element_count(contents, "element face ");
        double vertices = ply_element_count(contents, "element vertex ");
        if (triangles <= MAX_TRIANGLES && 3 * (vertices + triangles) > (double)contents->size)
            return FAIL(why, "cut short: its header declares %.0f vertices and %.0f faces",
                        vertices, triangles);
    }
    return triangles <= MAX_TRIANGLES ||
           FAIL(why, "%.0f triangles; the limit is %d", triangles, MAX_TRIANGLES);
}
