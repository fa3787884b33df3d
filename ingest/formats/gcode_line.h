/* One block while it is interpreted; shared by gcode_state.c and gcode_motion.c. */
#pragma once

#include "ingest/formats/gcode_codes.h"
#include "ingest/formats/gcode_state.h"

struct line {
    const struct block *block;
    struct modes *modes;
    struct origins *origins;
    struct action *action;
    char *why;

    uint32_t words;           /* those of the block that no code has taken for itself */
    const struct code *order; /* the code, if any, that takes the axis words */
    bool has_motion_code;
    bool in_machine_coordinates;
};

/* Stores the reason and returns false. */
PRINTF_LIKE(2) bool line_refuse(const struct line *line, const char *format, ...);

static inline double line_unit(const struct line *line)
{
    return line->modes->inches ? 25.4 : 1;
}

/* Makes the line's move in the motion mode in force, if it has one. */
bool gcode_move(struct line *line);

/* Carries out `line->order`. */
bool gcode_obey(struct line *line);
