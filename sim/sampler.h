/* The lines of the pen logs. */
#pragma once

#include "sim/world.h"

/* The next lines fall on the first multiple of the period from now on. */
void sampler_set_period(struct world *world, int64_t period_ns);

/* Samples the pens that are on, at the next instants before `stop_ns`, during which no motor may
 * begin a piece. It may stop short; next_sample_ns says where. Returns the count of lines. */
size_t sampler_run(struct world *world, int64_t stop_ns);

void sampler_mark_off(struct world *world, struct pen *pen, int64_t time_ns);

/* Gives each pen that is on a last line, unless it has just got one with that time. */
void sampler_finish(struct world *world);
