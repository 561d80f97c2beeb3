#include "worker/progress.h"

#include "iadp/protocol.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

void progress_draw(sqlite3 *db, int64_t sweep, double began) {
    static const char full[] = "##############################";
    if (!isatty(STDERR_FILENO)) {
        return;
    }
    sqlite3_stmt *row = sql_prepare(
        db,
        "SELECT count(*), total(state NOT IN ('queued', 'running')), total(iif(state = 'running', "
        "json_extract(progress, '$.attempt_t') / json_extract(spec, '$.duration'), 0)) "
        "FROM runs WHERE sweep_id = ?",
        "i", sweep);
    if (sqlite3_step(row) == SQLITE_ROW && sqlite3_column_int(row, 0) > 0) {
        int total = sqlite3_column_int(row, 0);
        int done = sqlite3_column_int(row, 1);
        double share = fmin(1, (done + sqlite3_column_double(row, 2)) / total);
        int width = sizeof full - 1;
        fprintf(stderr, "\r[%-*.*s] %3d%%  %d/%d runs", width, (int)(share * width), full,
                (int)(100 * share), done, total);
        if (share > 0 && share < 1) {
            fprintf(stderr, ", about %.0f s left",
                    ceil((iadp_now() - began) * (1 - share) / share));
        }
        fputs("\033[K", stderr);
    }
    sqlite3_finalize(row);
}

void progress_finish(sqlite3 *db, int64_t sweep, double began) {
    progress_draw(db, sweep, began);
    fprintf(stderr, "%sSweep %lld took %.1f s", isatty(STDERR_FILENO) ? "\n" : "", (long long)sweep,
            iadp_now() - began);
    sqlite3_stmt *rows =
        sql_prepare(db,
                    "SELECT count(*), state || ifnull(' (' || fault_code || ')', '') "
                    "FROM runs WHERE sweep_id = ? GROUP BY 2",
                    "i", sweep);
    for (const char *mark = ":"; sqlite3_step(rows) == SQLITE_ROW; mark = ",") {
        fprintf(stderr, "%s %d %s", mark, sqlite3_column_int(rows, 0), sql_text(rows, 1));
    }
    fputs(".\n", stderr);
    sqlite3_finalize(rows);
}
