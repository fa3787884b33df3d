/* A page to draw lines and text on, as SVG, PNG or PDF. Lengths are in millimetres; y points up. */
#pragma once

#include "common/point.h"

#include <stdio.h>

/* How what follows is drawn. */
struct layer {
    const char *name; /* letters, digits and '_' only */
    uint32_t colour;  /* 0xRRGGBB */
    double line_width;
    bool is_dashed;
};

enum anchor { ANCHOR_START, ANCHOR_MIDDLE, ANCHOR_END };

struct label {
    struct point at; /* on the baseline */
    enum anchor anchor;
    double size;
    bool is_upright; /* it reads from bottom to top */
    const char *text;
};

/* Set the first three members, then call kind->begin. */
struct sheet {
    const struct sheet_kind *kind;
    FILE *out;
    struct box page;
    void *state;
};

struct sheet_kind {
    void (*begin)(struct sheet *sheet);
    void (*begin_layer)(struct sheet *sheet, const struct layer *layer);
    void (*end_layer)(struct sheet *sheet);

    /* These three need a layer. */
    void (*move)(struct sheet *sheet, struct point to);
    void (*line)(struct sheet *sheet, struct point to);
    void (*label)(struct sheet *sheet, const struct label *label);

    /* Returns NULL, or what went wrong other than a write, whose error is left on the stream. */
    const char *(*end)(struct sheet *sheet);
};

extern const struct sheet_kind sheet_svg, sheet_png, sheet_pdf;

/* Ends the sheet. Returns an exit status, and reports a failure in the name of `path`. */
int sheet_finish(struct sheet *sheet, const char *path);
