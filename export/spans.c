#include "export/spans.h"

static void read_ahead(struct span_reader *reader)
{
    sqlite3_stmt *query = reader->query;
    reader->ahead_row = history_next_row(query);
    if (reader->ahead_row == HISTORY_ROW) {
        reader->ahead = (struct span){.t = sqlite3_column_double(query, 0),
                                      .piece = {.p = sqlite3_column_double(query, 1),
                                                .v = sqlite3_column_double(query, 2),
                                                .a = sqlite3_column_double(query, 3)}};
    }
}

void spans_open(struct span_reader *reader, const struct cast *cast, uint32_t motor, double from_t)
{
    *reader = (struct span_reader){
        .query = history_prepare(cast->db,
                                 "SELECT t, p, v, a FROM motion_rows WHERE motor_id = ?1 AND t >= "
                                 "(SELECT max(t) FROM motion_rows WHERE motor_id = ?1 AND t <= ?2) "
                                 "ORDER BY t"),
        .run_end_t = cast->time_s};
    reader->ahead_row = HISTORY_FAULT;
    if (history_restart(reader->query, cast->motors[motor].id, from_t)) {
        read_ahead(reader);
    }
}

static void take_row(struct span_reader *reader)
{
    struct span *rest = &reader->rest;
    *rest = reader->ahead;
    read_ahead(reader);
    const bool is_last = reader->ahead_row != HISTORY_ROW;
    rest->end_t = is_last ? greater(reader->run_end_t, rest->t) : reader->ahead.t;
    rest->end_p =
        is_last ? piece_position_after(&rest->piece, rest->end_t - rest->t) : reader->ahead.piece.p;
}

enum history_row spans_next(struct span_reader *reader, struct span *span)
{
    struct span *rest = &reader->rest;
    if (!reader->has_rest && reader->ahead_row != HISTORY_ROW) {
        return reader->ahead_row;
    }
    if (!reader->has_rest) {
        take_row(reader);
    }
    *span = *rest;
    const double turn_s = rest->piece.a != 0 ? -rest->piece.v / rest->piece.a : 0;
    reader->has_rest = turn_s > 0 && rest->t + turn_s < rest->end_t;
    if (reader->has_rest) {
        span->end_t = rest->t += turn_s;
        span->end_p = rest->piece.p = piece_position_after(&rest->piece, turn_s);
        rest->piece.v = 0;
    }
    return HISTORY_ROW;
}

void spans_close(struct span_reader *reader)
{
    sqlite3_finalize(reader->query);
    reader->query = NULL;
}
