/* What execute.c needs from the files that carry out the single commands. */
#pragma once

#include "sim/execute.h"

/* A command whose phase is right, with the pen and the motor that it names. */
struct order {
    struct world *world;
    const struct command *command;
    struct pen *pen;
    struct motor *motor;
    struct outcome *outcome;
};

/* Stores the reason and returns false. */
PRINTF_LIKE(2) bool order_refuse(const struct order *order, const char *format, ...);
bool order_refuse_too_long(const struct order *order);

/* settings.c */
bool set_sim_value(const struct order *order);
bool set_motor_motion(const struct order *order);
bool set_motor_rest_speed(const struct order *order);
bool set_motor_steps(const struct order *order);
bool set_pen_state(const struct order *order);
bool set_pen_delay(const struct order *order);
bool set_pen_area(const struct order *order);
bool set_pen_lift(const struct order *order);
bool set_pen_geometry(const struct order *order);
bool set_pen_home(const struct order *order);
bool set_pen_motor(const struct order *order);

/* moves.c */
bool queue_straight(const struct order *order);
bool queue_arc(const struct order *order);
