#include "formats/recording/text/comma_row.h"

#include <stdlib.h>
#include <string.h>

static bool is_whole_part(const char *piece)
{
    piece += *piece == '-' || *piece == '+';
    size_t digits = strspn(piece, "0123456789");
    return digits > 0 && (digits == 1 || *piece != '0');
}

static bool takes_fraction(const struct mill_cells *cells, size_t piece, size_t pieces)
{
    if (piece + 1 >= pieces || strpbrk(cells->cell[piece], "eE"))
        return false;
    return cells->cell[piece + 1][0] >= '0' && cells->cell[piece + 1][0] <= '9';
}

/* Entry [piece][values] is the number of ways, up to 2, to read that many values from that piece on. */
static void count_readings(const struct mill_cells *cells, size_t pieces, size_t width, unsigned char *ways)
{
    size_t stride = width + 1;
    ways[pieces * stride] = 1;
    for (size_t piece = pieces; piece-- > 0;) {
        if (!is_whole_part(cells->cell[piece]))
            continue;
        bool fraction = takes_fraction(cells, piece, pieces);
        for (size_t values = 1; values <= width; values++) {
            int count = ways[(piece + 1) * stride + values - 1];
            if (fraction)
                count += ways[(piece + 2) * stride + values - 1];
            ways[piece * stride + values] = (unsigned char)(count > 2 ? 2 : count);
        }
    }
}

static void join_pieces(struct mill_cells *cells, size_t width, const unsigned char *ways)
{
    size_t piece = 0;
    for (size_t value = 0; value < width; value++) {
        char *whole = cells->cell[piece++];
        if (ways[piece * (width + 1) + width - value - 1] == 0) {
            /* The fraction lies further on in the same storage, so there is room. */
            const char *fraction = cells->cell[piece++];
            size_t length = strlen(whole);
            whole[length] = '.';
            memmove(whole + length + 1, fraction, strlen(fraction) + 1);
        }
        cells->cell[value] = whole;
    }
    cells->count = width;
}

enum mill_status mill_comma_row_join(struct mill_cells *cells, size_t width, struct mill_error *err)
{
    size_t pieces = mill_cells_filled(cells);
    unsigned char *ways = calloc(pieces + 1, width + 1);
    if (!ways)
        return MILL_FAIL_MEMORY(err);
    count_readings(cells, pieces, width, ways);
    unsigned char readings = ways[width];
    if (readings == 1)
        join_pieces(cells, width, ways);
    free(ways);
    if (readings == 1)
        return MILL_OK;
    return MILL_FAIL(err, MILL_EDATA,
                     "the comma is both delimiter and decimal mark, and this row has %s as %zu values; "
                     "export with semicolons or tabs",
                     readings == 0 ? "no reading" : "more than one reading", width);
}
