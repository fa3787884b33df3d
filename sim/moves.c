/* The `line`, `move` and `arc` commands. */
#include "sim/handlers.h"

#include "common/arc.h"
#include "sim/path.h"
#include "sim/route.h"

static bool has_two_motors(const struct pen *pen)
{
    return pen->motors[0] && pen->motors[1] && pen->motors[0] != pen->motors[1];
}

static bool refuse_for_motors(const struct order *order)
{
    const struct pen *pen = order->pen;
    if (pen->motors[0] && pen->motors[1]) {
        return order_refuse(order, "pen %s has one motor on both axes, so it cannot go that way",
                            order->command->pen);
    }
    return order_refuse(order, "pen %s has no motor on %c, so it cannot go that way; attach one",
                        order->command->pen, pen->motors[0] ? 'y' : 'x');
}

/* A pen that lacks a motor of its own on an axis can still move along one line. */
static bool motors_can_reach(const struct pen *pen, struct point to)
{
    const struct geometry *geometry = &pen->workspace.geometry;
    if (has_two_motors(pen) || geometry_kind(geometry)->curved) {
        return has_two_motors(pen);
    }
    const struct point motors = geometry_inverse(geometry, to, to);
    if (pen->motors[0] && pen->motors[1]) {
        return motors.x == motors.y;
    }
    return (pen->motors[0] || motors.x == 0) && (pen->motors[1] || motors.y == 0);
}

static bool may_end_at(const struct order *order, const struct workspace *workspace,
                       struct point to)
{
    if (!workspace_allows(workspace, to)) {
        workspace_explain(workspace, to, order->outcome->why);
        return false;
    }
    return true;
}

static double seconds_at_top_speed(const struct motor *motor, double distance)
{
    return motor ? fabs(distance) / motor->state.top_speed : 0;
}

/* Books the least time that the move can take, if that leaves the path within the time limit. */
static bool book_time(const struct order *order, struct point from, double length)
{
    const struct pen *pen = order->pen;
    const struct geometry *geometry = &pen->workspace.geometry;
    const struct command *command = order->command;
    const struct point start = geometry_inverse(geometry, from, from);
    const struct point way =
        point_subtract(geometry_inverse(geometry, command->point, start), start);
    const double seconds = greater(command->feed > 0 ? length / command->feed : 0,
                                   greater(seconds_at_top_speed(pen->motors[0], way.x),
                                           seconds_at_top_speed(pen->motors[1], way.y)));
    struct path *path = &pen->carriage->path;
    const double now_s = (double)order->world->now_ns / 1e9;
    const double end_s = greater(path_is_open(path) ? path->soonest_end_s : 0, now_s) + seconds;
    if (end_s > (double)MAX_TIME_NS / 1e9) {
        return order_refuse_too_long(order);
    }
    path->soonest_end_s = end_s;
    return true;
}

bool queue_straight(const struct order *order)
{
    const struct command *command = order->command;
    const struct point from = route_tail(order->pen);
    const bool ink = command->verb == VERB_LINE;
    if (!may_end_at(order, &order->pen->workspace, command->point)) {
        return false;
    }
    if (!motors_can_reach(order->pen, command->point)) {
        return refuse_for_motors(order);
    }
    if (!book_time(order, from, point_distance(from, command->point))) {
        return false;
    }
    route_add(
        order->world, order->pen,
        &(struct stride){.to = command->point, .feed = command->feed, .ink = ink, .settles = true});
    order->outcome->outline = (struct outline){
        .kind = ink ? OUTLINE_LINE : OUTLINE_TRAVEL, .from = from, .to = command->point};
    return true;
}

/* An arc may bulge out of the area, but not out of reach. */
static bool stays_in_reach(const struct order *order, const struct pending_arc *arc)
{
    static const struct point compass[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    const struct workspace reach = {.geometry = order->pen->workspace.geometry};
    const struct point from = point_add(arc->centre, arc->start_radius);
    for (size_t i = 0; i < COUNT_OF(compass); i++) {
        const struct point extreme =
            point_add(arc->centre, point_scale(compass[i], point_length(arc->start_radius)));
        const bool passed =
            fabs(arc_sweep(from, extreme, arc->centre, arc->sweep < 0)) <= fabs(arc->sweep);
        if (passed && !may_end_at(order, &reach, extreme)) {
            return false;
        }
    }
    return true;
}

bool queue_arc(const struct order *order)
{
    const struct command *command = order->command;
    const struct point from = route_tail(order->pen);
    struct pending_arc arc = {.pen = order->pen, .end = command->point, .feed = command->feed};
    char *why = order->outcome->why;
    if (!has_two_motors(order->pen)) {
        return refuse_for_motors(order);
    }
    if (!may_end_at(order, &order->pen->workspace, arc.end) ||
        !(command->by_radius
              ? arc_centre_from_radius(from, arc.end, command->value, command->clockwise,
                                       &arc.centre, why)
              : arc_centre_from_offset(from, arc.end, command->offset, &arc.centre, why))) {
        return false;
    }
    arc.start_radius = point_subtract(from, arc.centre);
    arc.sweep = arc_sweep(from, arc.end, arc.centre, command->clockwise);
    const double radius = point_length(arc.start_radius);
    arc.chords = arc_chord_count(radius, arc.sweep, order->world->tolerance);
    if (!stays_in_reach(order, &arc) || !book_time(order, from, radius * fabs(arc.sweep))) {
        return false;
    }
    route_add_arc(order->world, arc);
    order->outcome->outline = (struct outline){
        command->clockwise ? OUTLINE_CLOCKWISE : OUTLINE_ANTICLOCKWISE, from, arc.end, arc.centre};
    return true;
}
