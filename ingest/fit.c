#include "ingest/fit.h"

struct measure {
    struct point at;
    struct box ink;
};

static void measure_stride(void *context, const struct stride *stride)
{
    struct measure *measure = context;
    const struct point to = stride->kind == STRIDE_DWELL ? measure->at : stride->to;
    if (stride->ink) {
        box_include(&measure->ink, measure->at);
        box_include(&measure->ink, to);
    }
    measure->at = to;
}

static struct affine centred_in(struct box area, struct box ink)
{
    if (box_is_empty(ink)) {
        ink = (struct box){{0, 0}, {0, 0}};
    }
    const double largest =
        lesser(box_size(area).x / box_size(ink).x, box_size(area).y / box_size(ink).y);
    const double scale = isfinite(largest) ? largest : 1;
    return affine_scaling((struct point){scale, scale},
                          point_subtract(box_centre(area), point_scale(box_centre(ink), scale)));
}

bool fit_find_placement(struct input *input, const struct format *format,
                        const struct options *options, const struct bed *bed,
                        struct affine *placement)
{
    struct measure measure = {.ink = BOX_EMPTY};
    struct drawing drawing = {
        .outlet = {.context = &measure, .stride = measure_stride},
        .bed = {.has_lift = bed->has_lift,
                .pen_at.z = bed->pen_at.z,
                .steps_per_unit = bed->steps_per_unit},
        .placement = AFFINE_IDENTITY,
    };
    if (!input_make_rewindable(input)) {
        return false;
    }
    drawing_begin(&drawing);
    format->read(input, &drawing, options);
    *placement = centred_in(bed->workspace.area, measure.ink);
    return input_rewind(input);
}
