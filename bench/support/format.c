#include "format.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define NO_BREAK_SPACE "\xc2\xa0"

void format_text(char *buffer, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(buffer, size, format, arguments);
    va_end(arguments);
}

void append_text(char *buffer, size_t size, const char *format, ...) {
    size_t used = strlen(buffer);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(buffer + used, size - used, format, arguments);
    va_end(arguments);
}

char *trim(char *text) {
    while (isspace((unsigned char)*text) || strncmp(text, NO_BREAK_SPACE, 2) == 0)
        text += isspace((unsigned char)*text) ? 1 : 2;
    for (size_t length = strlen(text); length > 0; text[length] = '\0') {
        if (isspace((unsigned char)text[length - 1]))
            length--;
        else if (length >= 2 && strcmp(text + length - 2, NO_BREAK_SPACE) == 0)
            length -= 2;
        else
            break;
    }
    return text;
}

spaced_list space_commas(const char *list) {
    spaced_list spaced = {""};
    for (; *list; list++)
        append_text(spaced.text, sizeof spaced.text, *list == ',' ? "%c " : "%c", *list);
    return spaced;
}
