/* Leads a technician through the unrecorded tests of a sheet. */
#ifndef MILL_INTERFACES_CLI_RECORDING_SHEET_SESSION_H
#define MILL_INTERFACES_CLI_RECORDING_SHEET_SESSION_H

#include "formats/rig/rig.h"
#include "interfaces/cli/command.h"

MILL_CHECKED enum mill_status mill_sheet_session(struct mill_call *call, const struct mill_rig *rig,
                                                 struct mill_error *err);

#endif
