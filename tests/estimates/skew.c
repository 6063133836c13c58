/* Takes the two skews of worst_case.h from ESTIMATE_SKEW, such as "1 -1". */
#include <stdlib.h>

float estimate_skew[2];

__attribute__((constructor)) static void read_skew(void) {
    char *text = getenv("ESTIMATE_SKEW");
    if (!text)
        abort();
    estimate_skew[0] = strtof(text, &text);
    estimate_skew[1] = strtof(text, NULL);
}
