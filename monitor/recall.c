#include "monitor/recall.h"

#include <stdlib.h>

void recall_note(struct recall *recall, const struct snapshot *snapshot, int64_t wall_ns)
{
    const int64_t time_ns = snapshot->head.totals.time_ns;
    if (time_ns < recall->time_ns || snapshot->head.motor_count != recall->motor_count) {
        recall_free(recall);
        recall->motor_count = snapshot->head.motor_count;
        recall->velocities = memory_zeroed(recall->motor_count, sizeof *recall->velocities);
    }
    if (time_ns == recall->time_ns ||
        wall_ns / RECALL_PERIOD_NS == recall->wall_ns / RECALL_PERIOD_NS) {
        return;
    }
    for (uint32_t i = 0; i < recall->motor_count; i++) {
        recall->velocities[i][recall->count % RECALL_LENGTH] =
            (float)snapshot->motors[i].state.piece.v;
    }
    recall->count++;
    recall->time_ns = time_ns;
    recall->wall_ns = wall_ns;
}

double recall_velocity(const struct recall *recall, uint32_t motor, uint32_t age)
{
    return motor < recall->motor_count && age < recall->count && age < RECALL_LENGTH
               ? recall->velocities[motor][(recall->count - 1 - age) % RECALL_LENGTH]
               : NAN;
}

void recall_free(struct recall *recall)
{
    free(recall->velocities);
    *recall = (struct recall){0};
}
