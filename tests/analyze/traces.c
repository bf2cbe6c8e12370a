#include "tests/analyze/traces.h"

void write_texture(const char *path, struct texture texture)
{
    struct mill_text text = { 0 };
    mill_text_add(&text, "# (simulated)\nx [mm],z [um]\n");
    for (int i = 0; i < (int)round(1000 * texture.length_mm / texture.spacing_um); i++) {
        double x_mm = i * texture.spacing_um / 1000;
        double z_um = 1000 * texture.tilt * x_mm + texture.noise_um * random_normal();
        if (texture.sine_um != 0)
            z_um += texture.sine_um * cos(2 * M_PI * x_mm / texture.wavelength_mm);
        if (texture.long_sine_um != 0)
            z_um += texture.long_sine_um * sin(2 * M_PI * x_mm / texture.long_wavelength_mm);
        if (texture.bow_radius_mm != 0)
            z_um -= 500 * x_mm * x_mm / texture.bow_radius_mm;
        if (texture.pitch_mm != 0) {
            double away_mm =
                fmax(0, fabs(remainder(x_mm - texture.phase_mm, texture.pitch_mm)) - texture.flat_mm / 2);
            z_um += 1000 * texture.radius_mm * (1 - sqrt(1 - pow(away_mm / texture.radius_mm, 2)));
        }
        mill_text_printf(&text, "%.7f,%.9f\n", x_mm, z_um);
    }
    write_file(path, mill_text_string(&text));
    mill_text_free(&text);
}
