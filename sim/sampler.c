#include "sim/sampler.h"

#include "sim/motor.h"

static int64_t first_multiple_from(int64_t time_ns, int64_t period_ns)
{
    return (time_ns + period_ns - 1) / period_ns * period_ns;
}

void sampler_set_period(struct world *world, int64_t period_ns)
{
    world->log_period_ns = period_ns;
    world->next_sample_ns =
        world->observer.sampled ? first_multiple_from(world->now_ns, period_ns) : NEVER_NS;
}

static void emit(struct world *world, struct pen *pen, struct samples samples,
                 const struct point *positions)
{
    const bool same_time = time_round_to_us(samples.first_ns) == pen->logged_us;
    samples.pen = pen->index;
    samples.tie = same_time ? pen->logged_ties + 1 : 0;
    world->observer.sampled(world->observer.context, &samples, positions);

    const int64_t later_lines = later((int64_t)samples.count - 1, 0);
    pen->logged_us = time_round_to_us(samples.first_ns + later_lines * samples.period_ns);
    pen->logged_ties = later_lines ? 0 : samples.tie;
    pen->logged_position = samples.count > 0;
}

/* Each position comes from the start of its piece in whole nanoseconds, so that it is the same to
 * the last bit however the samples are grouped. */
static inline double position_at(const struct piece *piece, int64_t time_ns)
{
    return piece_position_after(piece, instant_seconds_since(instant_at(time_ns), piece->start));
}

static void sample_pen(struct world *world, struct pen *pen, int64_t first_ns, uint32_t count)
{
    const struct piece x = motor_piece(pen->motors[0]);
    const struct piece y = motor_piece(pen->motors[1]);
    const int64_t period_ns = world->log_period_ns;
    struct point positions[MAX_SAMPLES];
    for (uint32_t i = 0; i < count; i++) {
        const int64_t time_ns = first_ns + i * period_ns;
        positions[i] =
            geometry_forward(&pen->workspace.geometry,
                             (struct point){position_at(&x, time_ns), position_at(&y, time_ns)});
    }
    emit(world, pen, (struct samples){.first_ns = first_ns, .period_ns = period_ns, .count = count},
         positions);
}

size_t sampler_run(struct world *world, int64_t stop_ns)
{
    const int64_t first_ns = world->next_sample_ns;
    const int64_t due = (stop_ns - 1 - first_ns) / world->log_period_ns + 1;
    const uint32_t count = (uint32_t)earlier(due, MAX_SAMPLES);
    size_t lines = 0;
    for (uint32_t i = 0; i < world->carriage_count; i++) {
        const struct carriage *carriage = &world->carriages[i];
        for (size_t on = 0; on < carriage->on_count; on++) {
            sample_pen(world, carriage->pens_on[on], first_ns, count);
            lines += count;
        }
    }
    world->next_sample_ns += (lines ? count : due) * world->log_period_ns;
    return lines;
}

void sampler_mark_off(struct world *world, struct pen *pen, int64_t time_ns)
{
    if (world->observer.sampled) {
        emit(world, pen, (struct samples){.first_ns = time_ns}, NULL);
    }
}

void sampler_finish(struct world *world)
{
    for (uint32_t i = 0; i < world->pen_names.count && world->observer.sampled; i++) {
        struct pen *pen = &world->pens[i];
        const bool has_line =
            pen->logged_position && pen->logged_us == time_round_to_us(world->now_ns);
        if (pen->on && !has_line) {
            sample_pen(world, pen, world->now_ns, 1);
        }
    }
}
