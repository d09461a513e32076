// A link of a line becomes a strip of two triangles, a fixed number of pixels wide.
uniform vec2 pixel;
uniform float width;
uniform float lift;
in vec3 position;
// The link's other end, and which side of the strip this corner is on.
in vec4 other;
// How far along its line this corner is, for dashes.
in float run;
out vec3 point;
out float so_far;

void main() {
    point = position;
    so_far = run;
    vec3 here = place(position);
    vec2 along = (place(other.xyz).xy - here.xy) / pixel;
    along /= max(length(along), 1e-6);
    vec2 spread = vec2(-along.y, along.x) * other.w - 0.4 * along;
    gl_Position = vec4(here.xy + spread * pixel * width / 2.0, here.z - lift, 1.0);
}
