/* An off-screen OpenGL context from OSMesa, and GLSL programs that cover the viewport. */
#ifndef PEERS_GL_H
#define PEERS_GL_H

#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>
#include <stdbool.h>
#include <stddef.h>

/* One context for the rest of the process, with fixed-function lighting and GLSL 3.30 both. */
bool gl_start(void);
/* Joins the parts into a fragment shader. 0 on failure, with the log on stderr. */
GLuint gl_program(const char *const parts[], size_t part_count);
/* RGBA floats, left bound to the active unit. `texels` may be NULL. */
GLuint gl_float_texture(int width, int height, const float *texels);
/* A framebuffer that draws into the texture, left bound. */
GLuint gl_target(GLuint texture);
void gl_cover(int width, int height);

#endif
