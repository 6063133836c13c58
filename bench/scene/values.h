/* The values of a scene file's keys. Each parser may change its text. */
#ifndef SCENE_VALUES_H
#define SCENE_VALUES_H

#include "text/number.h"

/* Each is finite and fits a float. */
bool parse_float(char *text, number_style *style, float *value, failure *why);
bool parse_triple(char *text, number_style *style, float values[3], failure *why);
/* "0.9 0.5 0.1", "rgb(230, 128, 26)", "#e6801a", "#f80" or "hsv(30, 0.9, 0.9)". */
bool parse_color(char *text, number_style *style, float color[3], failure *why);
bool parse_switch(const char *text, bool *value, failure *why);
/* Drops one pair of quotes or brackets from around the text. */
char *unwrap(char *text);

#endif
