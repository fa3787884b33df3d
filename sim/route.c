#include "sim/route.h"

#include "sim/path.h"

enum {
    BACKLOG = 4000,             /* moves that a source may be ahead of the window, ... */
    TOTAL_BACKLOG = 100 * 1024, /* ... unless many carriages have to share the memory */
    MAX_HALVINGS = 16,          /* of one line, all of whose parts are queued at once */
};

/* In a stream of steps, a shorter pause is only the gap between two steps of a slow move. */
#define LONGEST_STEP_GAP_S 0.1

static size_t backlog(const struct world *world)
{
    const uint32_t carriages = world->carriage_count;
    return BACKLOG * carriages <= TOTAL_BACKLOG ? BACKLOG : TOTAL_BACKLOG / carriages;
}

static bool is_free_for(const struct motor *motor, const struct carriage *carriage)
{
    return !motor || !motor->leader || motor->leader == carriage;
}

bool route_has_room(const struct pen *pen, bool with_lift)
{
    const struct carriage *carriage = pen->carriage;
    const struct motor *lift = with_lift ? pen->lift : NULL;
    if (path_is_open(&carriage->path)) {
        return !carriage->path.full && (!lift || carriage->path.motors[2] == lift);
    }
    return is_free_for(pen->motors[0], carriage) && is_free_for(pen->motors[1], carriage) &&
           is_free_for(lift, carriage);
}

static double rest_position(const struct motor *motor)
{
    return motor ? motor->state.target : 0;
}

struct point route_tail(const struct pen *pen)
{
    const struct carriage *carriage = pen->carriage;
    if (path_is_open(&carriage->path)) {
        return carriage->path.tail;
    }
    return geometry_forward(&carriage->geometry, (struct point){rest_position(pen->motors[0]),
                                                                rest_position(pen->motors[1])});
}

static void open_route(struct world *world, const struct pen *pen, bool with_lift)
{
    struct path *path = &pen->carriage->path;
    struct motor *lift = with_lift ? pen->lift : NULL;
    path->tail = path->tail_paper = route_tail(pen);
    path->tail_motors[0] = rest_position(pen->motors[0]);
    path->tail_motors[1] = rest_position(pen->motors[1]);
    path->tail_motors[2] = rest_position(lift);
    path->tail_pen = pen;
    path_open(world, pen->carriage, lift);
}

/* A leg that goes nowhere yet. */
static inline struct leg *push(struct world *world, struct pen *pen, enum stride_kind kind,
                               bool ink)
{
    struct path *path = &pen->carriage->path;
    if (path->underway && planner_count(&path->planner) < world->lookahead) {
        path_replan(world, path); /* the running leg may no longer have to slow down */
    }
    struct leg *leg = planner_push(&path->planner);
    leg->pen = (uint16_t)pen->index;
    leg->kind = (uint8_t)kind;
    leg->ink = ink;
    pen->queued_until = path->planner.end;
    return leg;
}

static struct leg *push_dwell(struct world *world, struct pen *pen, double seconds, bool ink)
{
    const struct path *path = &pen->carriage->path;
    struct leg *leg =
        push(world, pen, STRIDE_DWELL, ink && workspace_area_holds(&pen->workspace, path->tail));
    for (size_t axis = 0; axis < PATH_AXES; axis++) {
        leg->end[axis] = path->tail_motors[axis];
        leg->rate[axis] = leg->direction[axis] = 0;
    }
    leg->paper_end = path->tail_paper;
    leg->length = 0;
    leg->seconds = seconds;
    return leg;
}

static inline double on_a_step(const struct motor *motor, double position)
{
    const double steps = motor ? motor->state.steps_per_unit : 0;
    return steps > 0 ? round(position * steps) / steps : position;
}

/* Queues one leg to the motor positions `motors`, unless rounding leaves nothing of it. */
static inline void push_leg(struct world *world, struct pen *pen, const struct stride *stride,
                            struct point motors, double z)
{
    struct path *path = &pen->carriage->path;
    const double end[PATH_AXES] = {on_a_step(pen->motors[0], motors.x),
                                   on_a_step(pen->motors[1], motors.y),
                                   on_a_step(path->motors[2], z)};
    const struct point paper =
        geometry_forward(&pen->carriage->geometry, (struct point){end[0], end[1]});
    const double way[PATH_AXES] = {paper.x - path->tail_paper.x, paper.y - path->tail_paper.y,
                                   end[2] - path->tail_motors[2]};
    const double length = sqrt(way[0] * way[0] + way[1] * way[1] + way[2] * way[2]);
    if (!(length > 1e-12)) {
        if (stride->kind == STRIDE_TIMED) {
            push_dwell(world, pen, stride->seconds, stride->ink)->kind =
                stride->seconds < LONGEST_STEP_GAP_S ? STRIDE_TIMED : STRIDE_DWELL;
        }
        return;
    }
    struct leg *leg = push(world, pen, stride->kind, stride->ink);
    const double per_length = 1 / length;
    for (size_t axis = 0; axis < PATH_AXES; axis++) {
        leg->direction[axis] = way[axis] * per_length;
        leg->rate[axis] = (end[axis] - path->tail_motors[axis]) * per_length;
        leg->end[axis] = path->tail_motors[axis] = end[axis];
    }
    leg->paper_end = path->tail_paper = paper;
    leg->length = length;
    leg->feed = stride->feed;
}

/* A point of a line, on paper and for the motors. */
struct station {
    struct point paper, motors;
    double z;
};

/* Halves the line until moving the motors evenly keeps the pen on it. Three quarters of the
 * tolerance at the middle leaves room for a bow that is lopsided. */
static void push_curved(struct world *world, struct pen *pen, const struct stride *stride,
                        struct station from, struct station to, int halvings)
{
    const struct geometry *geometry = &pen->carriage->geometry;
    const struct point halfway = point_between(from.motors, to.motors, 0.5);
    const struct point middle = point_between(from.paper, to.paper, 0.5);
    const double miss = point_distance(geometry_forward(geometry, halfway), middle);
    const double noise = 1e-7 * (fabs(middle.x) + fabs(middle.y));
    if (halvings == MAX_HALVINGS || !(miss > greater(0.75 * world->tolerance, noise))) {
        push_leg(world, pen, stride, to.motors, to.z);
        return;
    }
    const struct station between = {middle, geometry_inverse(geometry, middle, from.motors),
                                    (from.z + to.z) / 2};
    push_curved(world, pen, stride, from, between, halvings + 1);
    push_curved(world, pen, stride, between, to, halvings + 1);
}

static void push_straight(struct world *world, struct pen *pen, const struct stride *stride)
{
    struct path *path = &pen->carriage->path;
    const struct geometry *geometry = &pen->carriage->geometry;
    const struct point near = {path->tail_motors[0], path->tail_motors[1]};
    const struct point motors = geometry_inverse(geometry, stride->to, near);
    const double z = stride->has_z && path->motors[2] ? stride->z : path->tail_motors[2];
    if (geometry_kind(geometry)->curved && stride->kind == STRIDE_MOVE) {
        const struct station from = {path->tail, geometry_inverse(geometry, path->tail, near),
                                     path->tail_motors[2]};
        push_curved(world, pen, stride, from, (struct station){stride->to, motors, z}, 0);
    } else {
        push_leg(world, pen, stride, motors, z);
    }
    path->tail = stride->to;
}

/* The pen is off for the parts that lie outside the area, without stopping for it. */
static void push_clipped(struct world *world, struct pen *pen, const struct stride *stride)
{
    const struct path *path = &pen->carriage->path;
    const struct point from = path->tail;
    const double from_z = path->tail_motors[2];
    double shares[3] = {1, 1, 1};
    if (!box_clip(pen->workspace.area, from, stride->to, &shares[0], &shares[1])) {
        shares[0] = shares[1] = 1;
    }
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        struct stride part = *stride;
        part.ink = i == 1;
        if (shares[i] < 1) {
            part.to = point_between(from, stride->to, shares[i]);
            part.z = from_z + (stride->z - from_z) * shares[i];
        }
        push_straight(world, pen, &part);
    }
}

static bool ends_up_on(const struct pen *pen)
{
    return pen->queued_until > pen->carriage->path.planner.first ? pen->queued_on : pen->on;
}

static void queue_stride(struct world *world, struct pen *pen, const struct stride *stride)
{
    struct path *path = &pen->carriage->path;
    const bool settles = stride->settles && stride->ink != ends_up_on(pen);
    const bool dwells = stride->kind == STRIDE_DWELL;
    if (dwells || settles || pen != path->tail_pen) {
        push_dwell(world, pen, (dwells ? stride->seconds : 0) + (settles ? pen->delay_s : 0),
                   stride->ink);
    }
    path->tail_pen = pen;
    pen->queued_on = stride->ink;
    if (dwells) {
        return;
    }
    const bool inside = workspace_area_holds(&pen->workspace, path->tail) &&
                        workspace_area_holds(&pen->workspace, stride->to);
    if (stride->ink && stride->kind == STRIDE_MOVE && !inside) {
        push_clipped(world, pen, stride);
    } else {
        push_straight(world, pen, stride);
    }
}

static bool is_far_ahead(const struct world *world, const struct path *path)
{
    return planner_count(&path->planner) >= world->lookahead + backlog(world);
}

void route_add(struct world *world, struct pen *pen, const struct stride *stride)
{
    struct path *path = &pen->carriage->path;
    if (!path_is_open(path)) {
        open_route(world, pen, stride->has_z);
    }
    queue_stride(world, pen, stride);
    path->full = is_far_ahead(world, path);
}

void route_raise_all(struct world *world, const struct carriage *carriage)
{
    for (struct pen *pen = world->pens; pen < world->pens + world->pen_names.count; pen++) {
        if (pen->carriage == carriage && ends_up_on(pen)) {
            route_add(world, pen, &(struct stride){.kind = STRIDE_DWELL});
        }
    }
}

static void continue_arc(struct world *world, struct path *path)
{
    struct pending_arc *arc = &path->arc;
    while (arc->chords_done < arc->chords && !is_far_ahead(world, path)) {
        const double angle = arc->sweep * (double)++arc->chords_done / (double)arc->chords;
        const struct point across = {-arc->start_radius.y, arc->start_radius.x};
        const struct point radius =
            point_add(point_scale(arc->start_radius, cos(angle)), point_scale(across, sin(angle)));
        const struct point to =
            arc->chords_done == arc->chords ? arc->end : point_add(arc->centre, radius);
        queue_stride(world, arc->pen,
                     &(struct stride){.to = to, .feed = arc->feed, .ink = true, .settles = true});
    }
    path->full = is_far_ahead(world, path);
}

void route_add_arc(struct world *world, struct pending_arc arc)
{
    struct path *path = &arc.pen->carriage->path;
    if (!path_is_open(path)) {
        open_route(world, arc.pen, false);
    }
    path->arc = arc;
    continue_arc(world, path);
}

/* Sources are let back in at half the backlog, so that they are woken once a batch. */
void route_refill(struct world *world, struct path *path)
{
    if (planner_count(&path->planner) <= world->lookahead + backlog(world) / 2) {
        continue_arc(world, path);
        world->milestone |= !path->full;
    }
}
