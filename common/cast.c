#include "common/cast.h"

#include "common/text.h"

#include <stdlib.h>

static struct box box_at(sqlite3_stmt *query, int column)
{
    if (sqlite3_column_type(query, column) == SQLITE_NULL) {
        return BOX_EMPTY;
    }
    return (struct box){
        {sqlite3_column_double(query, column), sqlite3_column_double(query, column + 1)},
        {sqlite3_column_double(query, column + 2), sqlite3_column_double(query, column + 3)}};
}

static bool read_run(struct cast *cast)
{
    sqlite3_stmt *query = history_prepare_for(
        cast->db,
        "SELECT source, status, time_s, min_x, min_y, max_x, max_y FROM runs WHERE id = ?",
        cast->run);
    const bool found = history_next_row(query) == HISTORY_ROW;
    if (found) {
        text_copy(cast->source, sizeof cast->source, history_text(query, 0));
        text_copy(cast->status, sizeof cast->status, history_text(query, 1));
        cast->time_s = clamped(sqlite3_column_double(query, 2), 0, (double)MAX_TIME_NS / 1e9);
        cast->bounds = box_at(query, 3);
    }
    sqlite3_finalize(query);
    return found;
}

/* Anyone may have edited the history, and names go unescaped into files and onto terminals. */
static void copy_name(char name[NAME_SIZE], const char *text)
{
    text_copy(name, NAME_SIZE, text);
    for (char *c = name; *c; c++) {
        if (!text_is_letter(*c) && !text_is_digit(*c)) {
            *c = '_';
        }
    }
}

static bool read_motors(struct cast *cast)
{
    sqlite3_stmt *query = history_prepare_for(
        cast->db,
        "SELECT id, name, top_speed, acceleration, steps FROM motors WHERE run = ? ORDER BY id",
        cast->run);
    enum history_row row;
    for (size_t capacity = 0; (row = history_next_row(query)) == HISTORY_ROW;) {
        cast->motors =
            memory_grow(cast->motors, &capacity, cast->motor_count + 1, sizeof *cast->motors);
        struct cast_motor *motor = &cast->motors[cast->motor_count++];
        *motor = (struct cast_motor){.id = sqlite3_column_int64(query, 0),
                                     .state = {.top_speed = sqlite3_column_double(query, 2),
                                               .acceleration = sqlite3_column_double(query, 3),
                                               .steps_per_unit = sqlite3_column_double(query, 4)}};
        copy_name(motor->name, history_text(query, 1));
    }
    sqlite3_finalize(query);
    return row == HISTORY_END;
}

static int32_t motor_at(const struct cast *cast, sqlite3_stmt *query, int column)
{
    const uint64_t index =
        (uint64_t)sqlite3_column_int64(query, column) - (uint64_t)history_part_id(cast->run, 0);
    return index < cast->motor_count ? (int32_t)index : NO_MOTOR;
}

static struct cast_pen pen_of(const struct cast *cast, sqlite3_stmt *query)
{
    struct cast_pen pen = {.id = sqlite3_column_int64(query, 0),
                           .state = {.motors = {motor_at(cast, query, 2), motor_at(cast, query, 3)},
                                     .lift = motor_at(cast, query, 4)}};
    struct workspace *workspace = &pen.state.workspace;
    copy_name(pen.state.name, history_text(query, 1));
    if (geometry_find(history_text(query, 5), &workspace->geometry)) {
        workspace->geometry.span = sqlite3_column_double(query, 6);
        workspace->geometry.screw = sqlite3_column_double(query, 7);
    }
    workspace->area = box_at(query, 8);
    workspace->has_area = !box_is_empty(workspace->area);
    return pen;
}

static bool read_pens(struct cast *cast)
{
    sqlite3_stmt *query = history_prepare_for(
        cast->db,
        "SELECT id, name, x_motor, y_motor, lift_motor, geometry, l, k, "
        "area_x0, area_y0, area_x1, area_y1 FROM pens WHERE run = ? ORDER BY id",
        cast->run);
    enum history_row row;
    for (size_t capacity = 0; (row = history_next_row(query)) == HISTORY_ROW;) {
        cast->pens = memory_grow(cast->pens, &capacity, cast->pen_count + 1, sizeof *cast->pens);
        cast->pens[cast->pen_count++] = pen_of(cast, query);
    }
    sqlite3_finalize(query);
    return row == HISTORY_END;
}

bool cast_open(struct cast *cast, const char *path, const char *number)
{
    *cast = (struct cast){.db = history_open(path, HISTORY_READ)};
    return cast->db && history_execute(cast->db, "BEGIN") &&
           history_find_run(cast->db, number, &cast->run) && read_run(cast) && read_motors(cast) &&
           read_pens(cast);
}

void cast_close(struct cast *cast)
{
    history_close(cast->db);
    free(cast->motors);
    free(cast->pens);
    *cast = (struct cast){0};
}
