uniform vec4 tint;
uniform vec4 knife;
in vec3 point;
layout(location = 0) out vec4 colour;

void main() {
    if (dot(knife.xyz, point) > knife.w) discard;
    colour = tint;
}
