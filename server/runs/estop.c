#include "runs/estop.h"

#include "common/log.h"
#include "store/database.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

void estop_init(emergency_stop *estop, const char *database_path) {
    database_companion(database_path, "estop", estop->marker);
    atomic_init(&estop->presses, 0);
    atomic_init(&estop->latched, access(estop->marker, F_OK) == 0);
    pthread_mutex_init(&estop->marker_mutex, NULL);
}

bool estop_press(emergency_stop *estop, failure *why) {
    /* In this order: a run that is starting notes the count and then checks the latch, so it
     * meets one or the other. */
    atomic_store(&estop->latched, true);
    atomic_fetch_add(&estop->presses, 1);

    pthread_mutex_lock(&estop->marker_mutex);
    atomic_store(&estop->latched, true); /* a press beats a clearing that was under way */
    int marker = open(estop->marker, O_WRONLY | O_CREAT | O_CLOEXEC, 0644);
    bool kept = (marker >= 0 && fsync(marker) == 0) ||
                fail_as(why, FAILURE_STORAGE,
                        "Every run was stopped and the stop is latched, but the latch may not "
                        "outlast a restart, as its file cannot be written: %s.",
                        strerror(errno));
    if (marker >= 0) {
        close(marker);
    }
    pthread_mutex_unlock(&estop->marker_mutex);
    log_line("%s", kept ? "The emergency stop is latched." : why->error.message);
    return kept;
}

bool estop_clear(emergency_stop *estop, failure *why) {
    pthread_mutex_lock(&estop->marker_mutex);
    bool removed =
        unlink(estop->marker) == 0 || errno == ENOENT ||
        fail_as(why, FAILURE_STORAGE, "The latch's file cannot be removed: %s.", strerror(errno));
    bool was_latched = removed && atomic_exchange(&estop->latched, false);
    pthread_mutex_unlock(&estop->marker_mutex);
    if (was_latched) {
        log_line("The emergency stop was cleared.");
    }
    return removed;
}

bool estop_is_latched(const emergency_stop *estop) {
    return atomic_load(&estop->latched);
}

bool estop_check_clear(const emergency_stop *estop, failure *why) {
    return !estop_is_latched(estop) ||
           fail_as(why, FAILURE_CONFLICT,
                   "The emergency stop is latched. Once the rig is safe, clear it with "
                   "DELETE /api/v1/estop.");
}
