/* A stored motor's steps. Each is solved from its own piece as the instant at which the position
 * crosses half a step, so no error builds up, and the steps always add up to the position. */
#pragma once

#include "export/spans.h"

struct stepper {
    struct span_reader spans;
    struct span span;
    double steps_per_unit;
    int64_t count, span_end_count;

    /* The next step; its time is infinite after the last. */
    double t;
    int direction; /* 1 or -1 */
};

/* Both find the next step, and report a failure. Close it either way. */
bool stepper_open(struct stepper *stepper, const struct cast *cast, uint32_t motor);
bool stepper_advance(struct stepper *stepper);

void stepper_close(struct stepper *stepper);

/* Reports that the output at `path` has a need of steps that the run fails. Returns its status. */
int stepper_refuse(const char *path, const char *need);
