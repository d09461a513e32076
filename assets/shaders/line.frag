uniform vec4 tint;
uniform vec4 cutting_plane;
in vec3 point;
layout(location = 0) out vec4 colour;

void main() {
    if (dot(cutting_plane.xyz, point) > cutting_plane.w) discard;
    colour = tint;
}
