/* Leads a technician through the unrecorded tests of a sheet. */
#ifndef MILL_CLI_RECORDING_SHEET_SESSION_H
#define MILL_CLI_RECORDING_SHEET_SESSION_H

#include "cli/command.h"
#include "formats/rig/rig.h"

MILL_CHECKED enum mill_status mill_sheet_session(struct mill_call *call, const struct mill_rig *rig,
                                                 struct mill_error *err);

#endif
