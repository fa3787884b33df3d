#include "export/curves.h"

#include "export/spans.h"

static void add_value(struct slice *slice, double value)
{
    if (!slice->is_set) {
        *slice = (struct slice){true, value, value, value, value};
    }
    slice->least = lesser(slice->least, value);
    slice->most = greater(slice->most, value);
    slice->last = value;
}

static void add_instant(struct curves *curves, size_t slice, const struct span *span, double t)
{
    const struct piece *piece = &span->piece;
    add_value(&curves->slices[QUANTITY_POSITION][slice], piece_position_after(piece, t - span->t));
    add_value(&curves->slices[QUANTITY_VELOCITY][slice], piece_velocity_after(piece, t - span->t));
    add_value(&curves->slices[QUANTITY_ACCELERATION][slice], piece->a);
}

static void add_span(struct curves *curves, const struct span *span, double from_t, double to_t)
{
    const double slice_s = (to_t - from_t) / CURVE_SLICES;
    const size_t first = (size_t)clamped((span->t - from_t) / slice_s, 0, CURVE_SLICES - 1);
    const size_t last = (size_t)clamped((span->end_t - from_t) / slice_s, 0, CURVE_SLICES - 1);
    for (size_t slice = first; slice <= last && span->end_t >= from_t; slice++) {
        const double start_t = from_t + (double)slice * slice_s;
        add_instant(curves, slice, span, clamped(start_t, span->t, span->end_t));
        add_instant(curves, slice, span, clamped(start_t + slice_s, span->t, span->end_t));
    }
}

bool curves_read(struct curves *curves, const struct cast *cast, double from_t, double to_t)
{
    struct span_reader spans;
    struct span span;
    enum history_row row;
    spans_open(&spans, cast, curves->motor, from_t);
    while ((row = spans_next(&spans, &span)) == HISTORY_ROW && span.t <= to_t) {
        add_span(curves, &span, from_t, to_t);
    }
    spans_close(&spans);
    return row != HISTORY_FAULT;
}
