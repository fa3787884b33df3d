/* Drives a world with lines of the command language, and keeps all that happens in it. */
#pragma once

#include "sim/world.h"

enum { RIG_MOTORS = 4 };

#define RIG_PLOTTER                                                                                \
    "create motor X\ncreate motor Y\ncreate pen P\n"                                               \
    "attach X with x of P\nattach Y with y of P\n"

struct rig_motion {
    struct piece *pieces;
    size_t count, capacity;
};

struct rig {
    struct world *world;
    struct rig_motion motions[RIG_MOTORS]; /* of the first motors */
    char log[4096];                        /* the start of the first pen's */
    char why[MESSAGE_SIZE];                /* of the last refusal */
    int refusals;
    int64_t slice_ns; /* time moves in steps no longer than this; 0 for no bound */
};

/* Without `keeps_motion` it asks for no pieces, as `plotsim check` does. */
struct rig *rig_create(bool keeps_motion);
void rig_destroy(struct rig *rig);

/* Carries out each line, waits included. */
PRINTF_LIKE(2) void rig_say(struct rig *rig, const char *format, ...);

/* Lets all motion finish, and returns the time in seconds. */
double rig_settle(struct rig *rig);

/* The motor's p, v and a at a time that has passed. */
struct piece rig_motor_at(const struct rig *rig, size_t motor, double t);
