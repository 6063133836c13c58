/* Text in the caller's fixed buffers. */
#ifndef SUPPORT_FORMAT_H
#define SUPPORT_FORMAT_H

#include <stddef.h>

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

/* snprintf for text that may be cut short. */
PRINTF_LIKE(3) void format_text(char *buffer, size_t size, const char *format, ...);
PRINTF_LIKE(3) void append_text(char *buffer, size_t size, const char *format, ...);

typedef struct {
    char text[512];
} spaced_list;
/* With a space after each comma, at which a line can break. */
spaced_list space_commas(const char *list);

/* Cuts off spaces, no-break ones too, in place. */
char *trim(char *text);

#endif
