/* Every motor's recent velocities, so that one just selected has a past to show. */
#pragma once

#include "common/snapshot.h"

enum { RECALL_LENGTH = 160, RECALL_PERIOD_NS = 100 * 1000 * 1000 };

/* All zero is empty. */
struct recall {
    float (*velocities)[RECALL_LENGTH]; /* sample n of a motor is at n % RECALL_LENGTH */
    uint32_t motor_count;
    uint64_t count;
    int64_t time_ns, wall_ns; /* of the last sample */
};

/* Takes a sample if one is due and simulated time has moved. Going back forgets all. */
void recall_note(struct recall *recall, const struct snapshot *snapshot, int64_t wall_ns);

/* The velocity `age` samples before the last; NaN if that is before the first. */
double recall_velocity(const struct recall *recall, uint32_t motor, uint32_t age);

void recall_free(struct recall *recall);
