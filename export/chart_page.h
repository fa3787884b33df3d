/* Draws curves as three panels over one time axis, with labels and a legend. */
#pragma once

#include "export/curves.h"
#include "export/sheet.h"

struct chart {
    const struct cast *cast;
    double from_t, to_t;
    struct curves *curves;
    uint32_t count;
};

/* Sets the sheet's page and begins it; finishing it is for the caller. */
void chart_page_draw(const struct chart *chart, struct sheet *sheet);
