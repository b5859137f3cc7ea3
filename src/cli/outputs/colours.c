/* The map is a spiral in Ottosson's Oklab space, which is close to perceptually uniform. */
#include "outputs/colours.h"

#include <math.h>

static const double OKLAB_TO_CONES[3][3] = {{1, 0.3963377774, 0.2158037573},
                                            {1, -0.1055613458, -0.0638541728},
                                            {1, -0.0894841775, -1.2914855480}};
static const double CONES_TO_RGB[3][3] = {{4.0767416621, -3.3077115913, 0.2309699292},
                                          {-1.2684380046, 2.6097574011, -0.3413193965},
                                          {-0.0041960863, -0.7034186147, 1.7076147010}};

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static uint32_t encode_srgb(double linear) {
    linear = fmin(1, fmax(0, linear));
    double encoded = linear < 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
    return (uint32_t)lround(255 * encoded);
}

uint32_t map_colour(double shade) {
    double hue = (305 - 200 * shade) * M_PI / 180;
    double chroma = 0.085 + 0.095 * pow(shade, 4);
    const double lab[3] = {0.22 + 0.72 * shade, chroma * cos(hue), chroma * sin(hue)};
    double cones[3];
    for (int i = 0; i < 3; i++) {
        cones[i] = pow(dot(OKLAB_TO_CONES[i], lab), 3);
    }
    uint32_t colour = 0;
    for (int i = 0; i < 3; i++) {
        colour = colour << 8 | encode_srgb(dot(CONES_TO_RGB[i], cones));
    }
    return colour;
}
