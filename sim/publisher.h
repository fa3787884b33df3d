/* Writes the state block. */
#pragma once

#include "sim/pace.h"
#include "sim/recorder.h"

struct publisher {
    struct state_block *block;
    int64_t rejected;
    uint64_t line_count;
    struct recent_line recent[RECENT_LINES];
    int64_t pens_wall_ns; /* when the pens and the totals were last worked out */
};

/* Remembers a line for the dashboard, and counts it if it was rejected. */
void publisher_add_line(struct publisher *publisher, const struct heard_line *line,
                        int64_t time_ns);

void publisher_publish(struct publisher *publisher, struct world *world, const struct pace *pace,
                       enum run_status status, int64_t wall_ns);

/* The totals of the last publication. */
static inline const struct totals *publisher_totals(const struct publisher *publisher)
{
    return &publisher->block->head.totals;
}
