uniform vec4 tint;
uniform vec4 cutting_plane;
// Dashes to a millimetre, or 0 for an unbroken line.
uniform float dashes;
in vec3 point;
in float so_far;
layout(location = 0) out vec4 colour;

void main() {
    if (dot(cutting_plane.xyz, point) > cutting_plane.w || fract(so_far * dashes) > 0.6) discard;
    colour = tint;
}
