#include "base/unit.h"

#include <math.h>
#include <string.h>

#include "base/text.h"

#define POUND_FORCE_N 4.4482216152605

struct unit {
    const char *spellings; /* split by | */
    const char *base;
    double factor;
};

static const struct unit units[] = {
    { "nanometer|nanometre", "mm", 1e-6 },
    { "mm|millimeter|millimetre|mm/tooth|mm/z|mm/flute", "mm", 1 },
    { "µm|μm|Μm|um|micron|microns|micrometer|micrometre|µm/tooth|um/tooth", "mm", 1e-3 },
    { "Å|angstrom", "mm", 1e-7 },
    { "µin|μin|uin|microinch", "mm", 25.4e-6 },
    { "cm", "mm", 10 },
    { "m", "mm", 1e3 },
    { "in|inch|\"|ipt|in/tooth", "mm", 25.4 },
    { "s|sec|seconds", "s", 1 },
    { "ms|msec", "s", 1e-3 },
    { "µs|μs|Μs|us", "s", 1e-6 },
    { "ns", "s", 1e-9 },
    { "min", "s", 60 },
    { "h", "s", 3600 },
    { "days", "s", 86400 },
    { "N|newton|newtons", "N", 1 },
    { "daN", "N", 10 },
    { "kN", "N", 1e3 },
    { "lbf|lb", "N", POUND_FORCE_N },
    { "kgf", "N", 9.80665 },
    { "W", "W", 1 },
    { "kW", "W", 1e3 },
    { "hp", "W", 745.69987158227 },
    { "Hz|S/s", "Hz", 1 },
    { "kHz|kS/s", "Hz", 1e3 },
    { "rpm|1/min|rev/min|r/min|U/min", "rpm", 1 },
    { "rev/s", "rpm", 60 },
    { "mm/min", "mm/min", 1 },
    { "mm/s", "mm/min", 60 },
    { "m/min", "mm/min", 1e3 },
    { "m/s", "mm/min", 6e4 },
    { "in/min|ipm", "mm/min", 25.4 },
    { "ft/min|sfm", "mm/min", 304.8 },
    { "deg|°|degree|degrees", "deg", 1 },
    { "rad", "deg", 180 / M_PI },
    { "N/mm²|N/mm2|N/mm^2|MPa", "N/mm²", 1 },
    { "GPa", "N/mm²", 1e3 },
    { "psi", "N/mm²", POUND_FORCE_N / (25.4 * 25.4) },
    { "J/mm³|J/mm3|J/mm^3", "J/mm³", 1 },
    { "mm³/s|mm3/s|mm^3/s", "mm³/s", 1 },
    { "mm³/min|mm3/min|mm^3/min", "mm³/s", 1.0 / 60 },
    { "cm³/min|cm3/min|cm^3/min", "mm³/s", 1000.0 / 60 },
    { "cm³/s|cm3/s", "mm³/s", 1000 },
    { "in³/min|in3/min|in^3/min", "mm³/s", 16387.064 / 60 },
    { "N/mm", "N/mm", 1 },
    { "lbf/in", "N/mm", POUND_FORCE_N / 25.4 },
    { "N/s", "N/s", 1 },
    { "N/unit|N/V", "N/unit", 1 },
    { "N·m|Nm|N.m|N*m", "N·m", 1 },
    { "Ncm", "N·m", 0.01 },
    { "V|volt|volts", "V", 1 },
    { "mV", "V", 1e-3 },
    { "A", "A", 1 },
    { "g", "g", 1 },
    { "%|percent", "%", 1 },
};

static const struct unit *find(const char *name)
{
    /* Case is ignored below, which would make these N·m and mV. */
    if (strcmp(name, "nm") == 0)
        return &units[0];
    if (strcmp(name, "MV") == 0)
        return NULL;
    for (size_t i = 0; i < MILL_COUNT(units); i++) {
        for (const char *at = units[i].spellings; *at; at += *at == '|') {
            char spelling[16] = "";
            size_t length = strcspn(at, "|");
            memcpy(spelling, at, length < sizeof spelling ? length : sizeof spelling - 1);
            if (mill_same_name(spelling, name))
                return &units[i];
            at += length;
        }
    }
    return NULL;
}

bool mill_unit_factor(const char *from, const char *to, double *factor)
{
    const struct unit *source = find(from);
    const struct unit *target = find(to);
    if (!source || !target || strcmp(source->base, target->base) != 0)
        return false;
    *factor = source->factor / target->factor;
    return true;
}

bool mill_unit_is_known(const char *unit)
{
    return find(unit) != NULL;
}

void mill_unit_split(char *heading, const char **name, const char **unit)
{
    heading = mill_trim(heading);
    *name = heading;
    *unit = "";
    char *close = NULL;
    char *open = strchr(heading, '[');
    if (open) {
        close = strchr(open, ']');
    } else if (mill_ends_with(heading, ")")) {
        open = strrchr(heading, '(');
        close = heading + strlen(heading) - 1;
    }
    if (!open || !close)
        return;
    *open = '\0';
    *close = '\0';
    *name = mill_trim(heading);
    *unit = mill_trim(open + 1);
}
