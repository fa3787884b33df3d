/* Reads a stored motor's motion as spans: stretches of one acceleration in which it does not turn
 * round, so that position and velocity have their extremes at the ends. */
#pragma once

#include "common/cast.h"

struct span {
    double t, end_t;
    struct piece piece; /* p, v and a at `t`; its own start is not used */
    double end_p;       /* exactly where the next span starts */
};

struct span_reader {
    sqlite3_stmt *query;
    double run_end_t;
    struct span rest; /* what is left of the row being read */
    bool has_rest;
    struct span ahead; /* the row after it, without its end */
    enum history_row ahead_row;
};

/* Starts with the row that holds at `from_t`. A failure shows, reported, at the first read. */
void spans_open(struct span_reader *reader, const struct cast *cast, uint32_t motor, double from_t);

/* The last span ends with the run. */
enum history_row spans_next(struct span_reader *reader, struct span *span);

void spans_close(struct span_reader *reader);
