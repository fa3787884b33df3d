/* The SVG reader: walks the tree, and draws the outline of every shape that is painted. */
#include "ingest/format.h"
#include "ingest/formats/svg_shapes.h"
#include "ingest/formats/svg_style.h"
#include "ingest/formats/svg_values.h"

#include <string.h>

struct walk {
    struct drawing *drawing;
    struct svg_tree tree;
    uint32_t pen_count;
};

/* What an element gets from those around it. */
struct scope {
    struct affine to_page; /* millimetres, y up */
    struct point viewport;
    svg_style style;
    struct svg_node *layer;
    const struct svg_node *user; /* the `use` that refers directly to this element, if any */
};

static bool is_among(const struct svg_node *node, const char *names)
{
    char wanted[40];
    snprintf(wanted, sizeof wanted, " %s ", node->name);
    return strstr(names, wanted) != NULL;
}

static bool is_named(const struct svg_node *node, const char *name)
{
    return strcmp(node->name, name) == 0;
}

static struct svg_node *referent(const struct walk *walk, const struct svg_node *node)
{
    const char *link = is_named(node, "use") ? svg_prefixed_attribute(node, "href") : NULL;
    link = link ? link + strspn(link, " ") : "";
    return *link == '#' ? svg_find_id(&walk->tree, link + 1) : NULL;
}

static bool holds_drawing(const struct svg_node *node)
{
    return is_named(node, "g") || is_among(node, " svg a switch symbol ");
}

/* Finds what each element comes to before anything is drawn. Returns false if it nests too
 * deeply, as one that refers to itself does. */
static bool weigh(struct walk *walk, struct svg_node *node, int depth)
{
    if (node->height > 0) {
        return depth + node->height <= 2 * SVG_MAX_DEPTH;
    }
    struct svg_node *target = referent(walk, node);
    struct svg_node *part = holds_drawing(node) ? node->first_child : target;
    double moves = part ? 0 : svg_count_moves(node);
    int height = 0;
    for (; part; part = target ? NULL : part->next) {
        if (!target && (is_named(part, "symbol") || part->nothing >> SVG_DISPLAY & 1)) {
            continue;
        }
        if (depth >= 2 * SVG_MAX_DEPTH || !weigh(walk, part, depth + 1)) {
            return false;
        }
        moves += part->moves;
        height = part->height > height ? part->height : height;
        node->references = (int)later(node->references, part->references + (target != NULL));
    }
    node->moves = greater(moves, 1);
    node->height = height + 1;
    return node->references <= MAX_NESTING;
}

static void draw_element(struct walk *walk, struct svg_node *node, struct scope scope);

/* Of the children of a `switch`, the first is drawn that asks for no extension. */
static void draw_children(struct walk *walk, const struct svg_node *node, struct scope scope)
{
    const bool is_choice = is_named(node, "switch");
    scope.user = NULL;
    for (struct svg_node *child = node->first_child; child; child = child->next) {
        if (is_choice && (svg_attribute(child, "requiredExtensions") ||
                          is_among(child, "  title desc metadata "))) {
            continue;
        }
        draw_element(walk, child, scope);
        if (is_choice) {
            break;
        }
    }
}

/* Returns false if there is none, or it is rejected. */
static bool read_view_box(struct svg_shape *shape, struct box *view)
{
    const char *text = svg_attribute(shape->node, "viewBox");
    if (!text || svg_is_at_end(text)) {
        return false;
    }
    shape->is_faulty |=
        !svg_parse_view_box(text, view) &&
        !drawing_reject(shape->drawing, "viewBox=\"%.60s\" is not a corner and a size above 0",
                        text);
    return !shape->is_faulty;
}

static void enter_viewport(struct svg_shape *shape, struct box port, struct scope *scope)
{
    struct box view = {{0, 0}, box_size(port)};
    const struct affine fit =
        read_view_box(shape, &view)
            ? svg_fit_view_box(view, port, svg_attribute(shape->node, "preserveAspectRatio"))
            : affine_shift(port.min);
    scope->to_page = affine_chain(scope->to_page, fit);
    scope->viewport = box_size(view);
}

/* An inner `svg` or a `symbol`; the size that a `use` gives comes before its own. */
static void draw_viewport(struct walk *walk, struct svg_shape *shape, struct scope scope)
{
    struct box port;
    port.min.x = svg_length(shape, "x", 0);
    port.min.y = svg_length(shape, "y", 0);
    struct point size;
    size.x = svg_length(shape, "width", scope.viewport.x);
    size.y = svg_length(shape, "height", scope.viewport.y);
    if (scope.user) {
        struct svg_shape user = {walk->drawing, scope.user, scope.viewport, false};
        size.x = svg_length(&user, "width", size.x);
        size.y = svg_length(&user, "height", size.y);
    }
    port.max = point_add(port.min, size);
    enter_viewport(shape, port, &scope);
    if (!shape->is_faulty && size.x > 0 && size.y > 0) {
        draw_children(walk, shape->node, scope);
    }
}

static void draw_use(struct walk *walk, struct svg_shape *shape, struct scope scope)
{
    struct svg_node *target = referent(walk, shape->node);
    struct point shift;
    shift.x = svg_length(shape, "x", 0);
    shift.y = svg_length(shape, "y", 0);
    if (!target) {
        drawing_warn(walk->drawing, "<use> of what is not in this file: other files are not read");
    } else if (!shape->is_faulty) {
        scope.to_page = affine_chain(scope.to_page, affine_shift(shift));
        scope.user = shape->node;
        draw_element(walk, target, scope);
    }
}

static void draw_shape(struct walk *walk, struct svg_shape *shape, const struct scope *scope,
                       svg_drawer *draw)
{
    const svg_style style = scope->style;
    const bool is_filled = svg_has(style, SVG_FILL) && svg_has(style, SVG_FILL_OPACITY);
    const bool is_stroked = svg_has(style, SVG_STROKE) && svg_has(style, SVG_STROKE_OPACITY) &&
                            svg_has(style, SVG_STROKE_WIDTH);
    if (!svg_has(style, SVG_VISIBILITY) || (!is_filled && !is_stroked)) {
        return;
    }
    if (is_filled && !is_named(shape->node, "line")) {
        drawing_warn(walk->drawing, "fills: only the outline of a filled shape is drawn");
    }
    if (is_stroked && svg_has(style, SVG_DASHES)) {
        drawing_warn(walk->drawing, "line types (stroke-dasharray): dashed lines are drawn solid");
    }
    if (svg_has(style, SVG_MARKER_START) || svg_has(style, SVG_MARKER_MID) ||
        svg_has(style, SVG_MARKER_END)) {
        drawing_warn(walk->drawing, "markers: they are not drawn");
    }
    scope->layer->pen = scope->layer->pen ? scope->layer->pen : ++walk->pen_count;
    drawing_select_pen(walk->drawing, scope->layer->pen);
    drawing_set_transform(walk->drawing, scope->to_page);
    draw(shape);
}

static bool apply_transform(struct walk *walk, const struct svg_node *node, struct scope *scope)
{
    struct affine own;
    struct point origin = {0, 0};
    if (!node->transform) {
        return true;
    }
    if (!svg_parse_transform(node->transform, scope->viewport, &own) ||
        (node->transform_origin &&
         !svg_parse_origin(node->transform_origin, scope->viewport, &origin))) {
        return drawing_reject(walk->drawing,
                              "the transform \"%.60s\" is malformed; this <%s> is left out",
                              node->transform, node->name);
    }
    scope->to_page = affine_chain(scope->to_page, affine_about(own, origin));
    return point_cross(own.x, own.y) != 0; /* flattened, it shows nothing */
}

/* Takes on the element's style and transform. Returns false if nothing of it shows. */
static bool enter(struct walk *walk, struct svg_node *node, struct scope *scope)
{
    const char *mode = svg_prefixed_attribute(node, "groupmode");
    scope->style = svg_style_of(node, scope->style);
    scope->layer = mode && strcmp(mode, "layer") == 0 ? node : scope->layer;
    walk->drawing->line = node->line;
    walk->drawing->text = node->name;
    if (!svg_has(scope->style, SVG_DISPLAY) || !svg_has(scope->style, SVG_OPACITY) ||
        !apply_transform(walk, node, scope)) {
        return false;
    }
    if (svg_has(scope->style, SVG_CLIP_PATH) || svg_has(scope->style, SVG_MASK)) {
        drawing_warn(walk->drawing, "clipping (clip-path and mask): shapes are drawn in full");
    }
    if (svg_has(scope->style, SVG_FILTER)) {
        drawing_warn(walk->drawing, "filters: they are not applied");
    }
    return true;
}

static void draw_element(struct walk *walk, struct svg_node *node, struct scope scope)
{
    svg_drawer *draw = svg_find_drawer(node->name);
    const bool is_symbol = is_named(node, "symbol");
    const bool is_unsupported = !draw && is_among(node, " text flowRoot image foreignObject ");
    const bool may_show = draw || is_unsupported || is_named(node, "use") ||
                          (is_symbol ? scope.user != NULL : holds_drawing(node));
    struct svg_shape shape = {walk->drawing, node, scope.viewport, false};
    if (!may_show || !enter(walk, node, &scope)) {
        return;
    }
    if (draw) {
        draw_shape(walk, &shape, &scope, draw);
    } else if (is_named(node, "use")) {
        draw_use(walk, &shape, scope);
    } else if (is_symbol || is_named(node, "svg")) {
        draw_viewport(walk, &shape, scope);
    } else if (!is_unsupported) {
        draw_children(walk, node, scope);
    } else if (svg_has(scope.style, SVG_VISIBILITY)) {
        drawing_warn(walk->drawing, "<%s>: it is not drawn; convert it to paths first", node->name);
    }
}

/* A side that is missing or a percentage comes from the viewBox. */
static struct point page_size(struct svg_shape *root)
{
    struct box view;
    const bool has_view = read_view_box(root, &view);
    const struct point shape = has_view ? box_size(view) : (struct point){300, 150};
    root->viewport = (struct point){0, 0};
    const double width = svg_length(root, "width", 0);
    const double height = svg_length(root, "height", 0);
    if (!has_view && !(height > 0)) {
        drawing_warn(root->drawing,
                     "no page size: the page is taken to be 150 px high, as in a browser");
    }
    return (struct point){
        width > 0 ? width : shape.x * (has_view && height > 0 ? height / shape.y : 1),
        height > 0 ? height : shape.y * (has_view && width > 0 ? width / shape.x : 1)};
}

static void draw_page(struct walk *walk)
{
    struct svg_node *root = walk->tree.root;
    struct svg_shape shape = {.drawing = walk->drawing, .node = root};
    const struct point size = page_size(&shape);
    const double mm = 1 / SVG_UNITS_PER_MM;
    struct scope scope = {affine_scaling((struct point){mm, -mm}, (struct point){0, size.y * mm}),
                          size, SVG_INITIAL_STYLE, root, NULL};
    if (!shape.is_faulty && enter(walk, root, &scope)) {
        enter_viewport(&shape, (struct box){{0, 0}, size}, &scope);
        draw_children(walk, root, scope);
    }
}

static void read_svg(struct input *input, struct drawing *drawing, const struct options *options)
{
    (void)options;
    struct walk walk = {.drawing = drawing};
    if (!svg_tree_read(&walk.tree, input, drawing)) {
        return;
    }
    svg_apply_styles(&walk.tree, drawing);
    if (!weigh(&walk, walk.tree.root, 0)) {
        drawing_give_up(drawing,
                        "a <use> refers to itself, or they nest past the limit of 64 levels");
    } else if (walk.tree.root->references > 0 && walk.tree.root->moves > MAX_REFERENCED_MOVES) {
        drawing_give_up(
            drawing,
            "with its <use> elements it comes to more than the limit of 100 million moves");
    } else {
        draw_page(&walk);
    }
    drawing->text = "";
    svg_tree_free(&walk.tree);
}

static bool recognises_svg(const char *text)
{
    text += strspn(text, " \t\r\n");
    return text[0] == '<' && (text[1] == '?' || text[1] == '!' || strstr(text, "svg"));
}

const struct format format_svg = {.name = "svg",
                                  .extensions = ".svg",
                                  .machine = "plotter",
                                  .recognises = recognises_svg,
                                  .read = read_svg};
