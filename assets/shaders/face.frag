uniform vec4 tint;
// What lies on the positive side of this plane is cut away.
uniform vec4 cutting_plane;
// 1 for a lit face, and 0 for one in flat colour.
uniform float shading;
uniform vec3 hatching;
in vec3 point;
in vec3 facing;
layout(location = 0) out vec4 colour;

void main() {
    if (dot(cutting_plane.xyz, point) > cutting_plane.w) discard;
    vec3 normal = normalize(gl_FrontFacing ? facing : -facing);
    vec3 lamp = normalize(vec3(-0.45, 0.9, 1.0));
    float light = 0.68 + 0.34 * dot(normal, lamp);
    float shine = 0.10 * pow(max(dot(normal, normalize(lamp + vec3(0.0, 0.0, 1.0))), 0.0), 40.0);
    colour = vec4(mix(tint.rgb, tint.rgb * light + shine, shading), tint.a);
    // Only through a cut is the inside of a solid seen, and that is hatched as in a drawing.
    if (!gl_FrontFacing && cutting_plane.xyz != vec3(0.0) && tint.a == 1.0) {
        colour.rgb = mix(tint.rgb, hatching, mod(gl_FragCoord.x - gl_FragCoord.y, 9.0) < 1.5 ? 0.65 : 0.06);
    }
}
