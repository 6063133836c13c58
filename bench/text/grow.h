/* Arrays that grow at their end. The owner frees them. */
#ifndef TEXT_GROW_H
#define TEXT_GROW_H

#include <stdlib.h>

/* Returns the array with room for one more after `count` items; or NULL, leaving it as it was.
 * The capacity is not stored: it is the next power of two. */
static inline void *with_room(void *items, size_t count, size_t item_size) {
    if (count & (count - 1))
        return items;
    return realloc(items, (count ? 2 * count : 1) * item_size);
}

#endif
