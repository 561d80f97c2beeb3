/* The plant that a file was logged on: one that the server knows, or one that the request and the
 * file's header describe. */
#ifndef SERVER_LOGS_FILE_PLANT_H
#define SERVER_LOGS_FILE_PLANT_H

#include "logs/csv_log.h"
#include "logs/log_request.h"

/* Describes a plant for a request that names none. */
bool file_plant_describe(const log_request *request, const csv_facts *file,
                         iadp_description *description, iadp_error *error);

/* Checks that the file could be the plant's, and finds what each of its states and inputs must be
 * divided by to be in the plant's unit. */
bool file_plant_fit(const log_request *request, const csv_facts *file,
                    const iadp_description *description, double *divisors, log_notes *notes,
                    iadp_error *error);

#endif
