/* The curve that a pen sweeps while each of its two motors keeps one acceleration. Times are
 * seconds from the start of the two pieces, which is the same for both. */
#pragma once

#include "common/geometry.h"
#include "common/piece.h"

struct sweep {
    const struct geometry *geometry;
    struct piece x, y;
};

struct point sweep_position(const struct sweep *sweep, double seconds);

/* The length of a stretch no longer than sweep_chord_seconds allows. */
double sweep_length(const struct sweep *sweep, double seconds);

/* For how long a chord is true to the curve within `tolerance`; infinite for a straight line.
 * A chord also ends where x or y turns, so that the vertices give the exact bounds. */
double sweep_chord_seconds(const struct sweep *sweep, double tolerance);
