/* The `set` and `attach` commands. Ingest has checked that each number is in range. */
#include "sim/handlers.h"

#include "sim/carriage.h"
#include "sim/motor.h"
#include "sim/path.h"
#include "sim/sampler.h"

static const char *motor_name(const struct order *order, const struct motor *motor)
{
    return order->world->motor_names.texts[motor->actor.index];
}

bool set_sim_value(const struct order *order)
{
    struct world *world = order->world;
    const double value = order->command->value;
    switch (order->command->verb) {
    case VERB_SIM_PERIOD:
        world->sim_period_ns = llround(value * 1e9);
        return true;
    case VERB_LOG_PERIOD:
        sampler_set_period(world, llround(value * 1e9));
        return true;
    case VERB_TOLERANCE:
        world->tolerance = value;
        return true;
    case VERB_JUNCTION:
        world->junction = value;
        break;
    default:
        world->lookahead = (uint32_t)value;
        break;
    }
    for (uint32_t i = 0; i < world->carriage_count; i++) {
        path_change_limits(world, &world->carriages[i].path);
    }
    return true;
}

bool set_motor_motion(const struct order *order)
{
    struct motor *motor = order->motor;
    const enum verb verb = order->command->verb;
    if (verb == VERB_MOTOR_TARGET && motor->leader) {
        return order_refuse(order, "motor %s is following a path; put 'wait idle' before this line",
                            order->command->motor);
    }
    struct motor_state wanted = motor->state;
    double *const fields[VERB_COUNT] = {[VERB_MOTOR_SPEED] = &wanted.top_speed,
                                        [VERB_MOTOR_ACCELERATION] = &wanted.acceleration,
                                        [VERB_MOTOR_TARGET] = &wanted.target};
    *fields[verb] = order->command->value;
    if (verb != VERB_MOTOR_TARGET && !motor_moves_freely(motor)) {
        motor->state = wanted;
        motor_note_change(order->world, motor);
    } else if (!motor_replan(order->world, motor, wanted)) {
        return order_refuse_too_long(order);
    }
    if (motor->leader) {
        path_change_limits(order->world, &motor->leader->path);
    }
    return true;
}

bool set_motor_rest_speed(const struct order *order)
{
    order->motor->rest_speed = order->command->value;
    if (order->motor->leader) {
        path_change_limits(order->world, &order->motor->leader->path);
    }
    return true;
}

bool set_motor_steps(const struct order *order)
{
    order->motor->state.steps_per_unit = order->command->value;
    motor_note_change(order->world, order->motor);
    return true;
}

bool set_pen_state(const struct order *order)
{
    struct pen *pen = order->pen;
    const bool on = order->command->verb == VERB_PEN_ON;
    if (!pen->carriage) {
        pen->on = on;
    } else if (pen->on != on) {
        carriage_catch_up(order->world, pen->carriage, instant_at(order->world->now_ns));
        carriage_switch_pen(order->world, pen, on);
    }
    return true;
}

bool set_pen_delay(const struct order *order)
{
    order->pen->delay_s = order->command->value;
    return true;
}

bool set_pen_area(const struct order *order)
{
    order->pen->workspace.has_area = true;
    order->pen->workspace.area = order->command->area;
    return true;
}

bool set_pen_lift(const struct order *order)
{
    struct pen *pen = order->pen;
    if (order->motor == pen->motors[0] || order->motor == pen->motors[1]) {
        return order_refuse(order, "motor %s moves pen %s across the paper; it cannot also lift it",
                            order->command->motor, order->command->pen);
    }
    pen->lift = order->motor;
    return true;
}

/* Puts the motors where the pen is at its home, whichever of the two was given last. */
static void go_home(struct world *world, const struct pen *pen)
{
    const struct geometry *geometry = &pen->workspace.geometry;
    const struct geometry_kind *kind = geometry_kind(geometry);
    const struct point home =
        !pen->has_home && kind->default_home ? kind->default_home(geometry) : pen->home;
    const struct point motors = geometry_inverse(geometry, home, (struct point){0, 0});
    const double positions[2] = {motors.x, motors.y};
    for (size_t axis = 0; axis < 2; axis++) {
        struct motor *motor = pen->motors[axis];
        if (motor) {
            motor->state.piece.p = motor->state.target = positions[axis];
            motor_note_change(world, motor);
        }
    }
}

/* A pen that was never placed leaves alone the motors that it shares with one that was. */
static bool is_placed(const struct pen *pen)
{
    return pen->has_home || geometry_kind(&pen->workspace.geometry)->default_home;
}

static bool home_is_in_reach(const struct order *order, struct geometry geometry, struct point home)
{
    if (!geometry_reaches(&geometry, home)) {
        workspace_explain(&(struct workspace){.geometry = geometry}, home, order->outcome->why);
        return false;
    }
    return true;
}

bool set_pen_geometry(const struct order *order)
{
    struct pen *pen = order->pen;
    if (pen->has_home && !home_is_in_reach(order, order->command->geometry, pen->home)) {
        return false;
    }
    const bool was_placed = is_placed(pen);
    pen->workspace.geometry = order->command->geometry;
    if (was_placed || is_placed(pen)) {
        go_home(order->world, pen);
    }
    return true;
}

bool set_pen_home(const struct order *order)
{
    struct pen *pen = order->pen;
    if (!home_is_in_reach(order, pen->workspace.geometry, order->command->point)) {
        return false;
    }
    pen->home = order->command->point;
    pen->has_home = true;
    go_home(order->world, pen);
    return true;
}

bool set_pen_motor(const struct order *order)
{
    struct pen *pen = order->pen;
    const struct command *command = order->command;
    if (pen->motors[command->axis]) {
        return order_refuse(order, "%c of pen %s has motor %s already; an axis takes one motor",
                            command->axis ? 'y' : 'x', command->pen,
                            motor_name(order, pen->motors[command->axis]));
    }
    if (order->motor == pen->lift) {
        return order_refuse(order, "motor %s lifts pen %s; it cannot also move it across the paper",
                            command->motor, command->pen);
    }
    pen->motors[command->axis] = order->motor;
    if (is_placed(pen)) {
        go_home(order->world, pen);
    }
    return true;
}
