/* Where pens go, and the ink and travel that come of it: lengths, bounds and the trace.
 *
 * Vertices fall at instants that the motion alone decides, so the trace is the same at every
 * speed and period. */
#pragma once

#include "sim/world.h"

/* Puts the pen on the carriage of its motors, which is made if need be. */
void carriage_mount(struct world *world, struct pen *pen);

/* From the motors' present pieces. */
struct point carriage_position(const struct carriage *carriage, struct instant when);

/* The carriage has come to `to`, by a way of this length that is straight within the tolerance. */
void carriage_arrive(struct world *world, struct carriage *carriage, struct instant when,
                     struct point to, double length);

/* Traces the carriage up to `when`. Call it before a motor's piece or a pen's state changes. */
void carriage_catch_up(struct world *world, struct carriage *carriage, struct instant when);

/* After a motor's piece has changed: finds when the trace needs its next vertex. */
void carriage_follow_motors(struct world *world, struct carriage *carriage);

/* Adds the vertex that is due. */
void carriage_step(struct world *world, struct carriage *carriage);

static inline void carriage_set_moving(struct world *world, struct carriage *carriage, bool moving)
{
    world->inking_count -= carriage->inking;
    carriage->moving = moving;
    carriage->inking = moving && carriage->on_count > 0;
    world->inking_count += carriage->inking;
}

/* Raises or lowers a mounted pen whose carriage has caught up. */
void carriage_switch_pen(struct world *world, struct pen *pen, bool on);
