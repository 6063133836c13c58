/* A progress bar with the time left, drawn only on a terminal. */
#ifndef TIMING_PROGRESS_H
#define TIMING_PROGRESS_H

#include <stdbool.h>

typedef struct {
    bool on_terminal;
    double started, last_drawn;
} progress;

progress progress_start(void);
/* `done` and `left` are in any one unit of work. */
void progress_show(progress *bar, double done, double left, const char *activity);
void progress_clear(const progress *bar);

#endif
