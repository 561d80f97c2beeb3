/* Screens a log for inputs that are nothing but feedback of its states. Such a log fits many plants
 * equally well, and its sensor noise then makes a wrong one look certain. */
#ifndef SERVER_LOGS_EXCITATION_H
#define SERVER_LOGS_EXCITATION_H

#include "iadp/protocol.h"
#include "logs/notes.h"

typedef struct excitation excitation;

/* The description must outlive it. NULL if memory has run out; release it with free. */
excitation *excitation_create(const iadp_description *description);

void excitation_add(excitation *self, const iadp_sample *sample, bool restarts);

/* Fails on an input that is pure feedback, and notes one that nearly is, or a coarse state. */
bool excitation_check(const excitation *self, log_notes *notes, iadp_error *error);

#endif
