/* One motor: its present piece, and its free move towards a target. */
#pragma once

#include "sim/world.h"

/* An axis without a motor stays at 0. */
static inline struct piece motor_piece(const struct motor *motor)
{
    return motor ? motor->state.piece : (struct piece){.p = 0};
}

static inline bool motor_moves_freely(const struct motor *motor)
{
    return motor->actor.slot != 0;
}

/* Has the motor published again. */
void motor_note_change(struct world *world, struct motor *motor);

/* The one way in which a motor's motion changes after `start`. */
void motor_begin_piece(struct world *world, struct motor *motor, struct piece piece);

/* Takes over the target, S and A of `wanted`, and re-plans from the present position and
 * velocity. Returns false, changing nothing, if the move would end past the time limit. */
bool motor_replan(struct world *world, struct motor *motor, struct motor_state wanted);

/* Begins the piece that is due. */
void motor_step(struct world *world, struct motor *motor);
