/* Parts of the screen, in cells. A layout is made by cutting strips off one. */
#pragma once

struct rect {
    int left, top, width, height;
};

static inline int rect_within(int wanted, int most)
{
    const int size = wanted < most ? wanted : most;
    return size > 0 ? size : 0;
}

/* Each cuts a strip off one side of `*rect`, no larger than what there is, and returns it. */

static inline struct rect rect_take_top(struct rect *rect, int height)
{
    const struct rect strip = {rect->left, rect->top, rect->width,
                               rect_within(height, rect->height)};
    rect->top += strip.height;
    rect->height -= strip.height;
    return strip;
}

static inline struct rect rect_take_bottom(struct rect *rect, int height)
{
    height = rect_within(height, rect->height);
    rect->height -= height;
    return (struct rect){rect->left, rect->top + rect->height, rect->width, height};
}

static inline struct rect rect_take_left(struct rect *rect, int width)
{
    const struct rect strip = {rect->left, rect->top, rect_within(width, rect->width),
                               rect->height};
    rect->left += strip.width;
    rect->width -= strip.width;
    return strip;
}

static inline struct rect rect_take_right(struct rect *rect, int width)
{
    width = rect_within(width, rect->width);
    rect->width -= width;
    return (struct rect){rect->left + rect->width, rect->top, width, rect->height};
}
