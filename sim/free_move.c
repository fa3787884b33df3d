#include "sim/free_move.h"

#include <math.h>

/* Differences below this share of their operands are rounding noise. Acting on them would make a
 * motor hunt. */
#define NOISE 1e-14

/* Adds a piece that starts from `state`, and moves `state` to its end. */
static void add(struct free_move *move, struct piece *state, double acceleration, double seconds)
{
    state->a = acceleration;
    move->pieces[move->count++] = *state;
    *state =
        (struct piece){instant_after(state->start, seconds), piece_position_after(state, seconds),
                       piece_velocity_after(state, seconds), 0};
}

struct free_move free_move_plan(struct piece now, double target, double top_speed,
                                double acceleration)
{
    const double braking_distance = now.v * fabs(now.v) / (2 * acceleration);
    const double slack = target - now.p - braking_distance;
    const double noise = NOISE * (fabs(target) + fabs(now.p) + fabs(braking_distance));
    const bool just_brake = fabs(slack) <= noise;

    /* Mirrored so that the last approach is forwards. */
    const double side = copysign(1, just_brake ? now.v : slack);
    const double speed = side * now.v;
    const double distance = side * (target - now.p);
    const double unlimited = sqrt(greater(0, acceleration * distance + speed * speed / 2));
    const double peak = just_brake ? speed : lesser(top_speed, unlimited);
    const double ramp_s = fabs(peak - speed) / acceleration;
    const double cruise = distance - (speed + peak) / 2 * ramp_s - peak * peak / (2 * acceleration);

    struct free_move move = {.count = 0};
    if (fabs(peak - speed) > NOISE * peak) {
        add(&move, &now, side * copysign(acceleration, peak - speed), ramp_s);
    }
    now.v = side * peak;
    if (!just_brake && peak < unlimited && cruise > noise) {
        add(&move, &now, 0, cruise / peak);
    }
    if (peak > 0) {
        add(&move, &now, -side * acceleration, peak / acceleration);
    }
    move.pieces[move.count++] = (struct piece){now.start, target, 0, 0};
    return move;
}
