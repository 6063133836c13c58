#include "gl.h"

#include <stdio.h>

bool gl_start(void) {
    static OSMesaContext context;
    static GLubyte unused_window[4];
    static const int attributes[] = {OSMESA_FORMAT,
                                     OSMESA_RGBA,
                                     OSMESA_PROFILE,
                                     OSMESA_COMPAT_PROFILE,
                                     OSMESA_CONTEXT_MAJOR_VERSION,
                                     3,
                                     OSMESA_CONTEXT_MINOR_VERSION,
                                     3,
                                     0};
    if (context)
        return true;
    context = OSMesaCreateContextAttribs(attributes, NULL);
    return context && OSMesaMakeCurrent(context, unused_window, GL_UNSIGNED_BYTE, 1, 1);
}

static void attach(GLuint program, GLenum stage, const char *const parts[], size_t part_count) {
    char log[2048] = "";
    GLint compiled;
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, (GLsizei)part_count, parts, NULL);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    if (!compiled)
        fputs(log, stderr);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

GLuint gl_program(const char *const parts[], size_t part_count) {
    static const char *const one_big_triangle =
        "#version 330\n"
        "void main() {\n"
        "    gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1);\n"
        "}\n";
    GLint linked;
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, &one_big_triangle, 1);
    attach(program, GL_FRAGMENT_SHADER, parts, part_count);
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    return linked ? program : 0;
}

GLuint gl_float_texture(int width, int height, const float *texels) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, width, height, 0, GL_RGBA, GL_FLOAT, texels);
    return texture;
}

GLuint gl_target(GLuint texture) {
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    return framebuffer;
}

void gl_cover(int width, int height) {
    glViewport(0, 0, width, height);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}
