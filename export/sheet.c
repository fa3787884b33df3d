#include "export/sheet.h"

#include "common/report.h"

int sheet_finish(struct sheet *sheet, const char *path)
{
    const char *fault = sheet->kind->end(sheet);
    if (fault) {
        report_error(path, "cannot make the picture: %s", fault);
    }
    return fault ? EXIT_FAILED : EXIT_OK;
}
