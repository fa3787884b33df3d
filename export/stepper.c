#include "export/stepper.h"

#include "common/report.h"

static int64_t count_at(const struct stepper *stepper, double position)
{
    return llround(clamped(position * stepper->steps_per_unit, -4e18, 4e18));
}

/* This form of the quadratic's root loses no digits when the acceleration is small. */
static double seconds_to_cover(double distance, double speed, double acceleration)
{
    const double sum = speed + sqrt(greater(speed * speed + 2 * acceleration * distance, 0));
    return distance > 0 && sum > 0 ? 2 * distance / sum : 0;
}

bool stepper_advance(struct stepper *stepper)
{
    const struct span *span = &stepper->span;
    while (stepper->count == stepper->span_end_count) {
        const enum history_row row = spans_next(&stepper->spans, &stepper->span);
        if (row != HISTORY_ROW) {
            stepper->t = INFINITY;
            return row == HISTORY_END;
        }
        stepper->span_end_count = count_at(stepper, span->end_p);
    }
    const int sign = stepper->span_end_count > stepper->count ? 1 : -1;
    const double boundary = ((double)stepper->count + sign * 0.5) / stepper->steps_per_unit;
    const double seconds = seconds_to_cover(sign * (boundary - span->piece.p), sign * span->piece.v,
                                            sign * span->piece.a);
    stepper->t = clamped(span->t + seconds, stepper->t, span->end_t);
    stepper->direction = sign;
    stepper->count += sign;
    return true;
}

bool stepper_open(struct stepper *stepper, const struct cast *cast, uint32_t motor)
{
    *stepper = (struct stepper){.steps_per_unit = cast->motors[motor].state.steps_per_unit};
    spans_open(&stepper->spans, cast, motor, 0);
    stepper->count = stepper->span_end_count = count_at(stepper, stepper->spans.ahead.piece.p);
    return stepper_advance(stepper);
}

void stepper_close(struct stepper *stepper)
{
    spans_close(&stepper->spans);
}

int stepper_refuse(const char *path, const char *need)
{
    report_error(path,
                 "this needs %s; use --machine orion or grbl, or 'set motor NAME steps=N' "
                 "before 'start'",
                 need);
    return EXIT_NOT_RUN;
}
