/* The units that logs are written in, and where a heading names one. */
#ifndef SERVER_LOGS_UNITS_H
#define SERVER_LOGS_UNITS_H

#include "iadp/protocol.h"

/* What a value in `from` must be divided by to be in `to`; NAN if that is not known. */
double units_divisor(const char *from, const char *to);

/* Parts "angle [rad]", "angle (rad)", "angle/rad" or "angle_rad" into a name and a unit. */
void units_split_heading(const char *heading, iadp_label *label);

/* Reads a cell from a row of units, such as "[rad]". A dash gives no unit. */
void units_read_cell(const char *cell, char unit[IADP_NAME_CAPACITY]);

#endif
