// Shared by both vertex shaders: from the part's space to the viewport's, where all of -1..1 is seen.
uniform vec3 center;
uniform vec3 right;
uniform vec3 up;
uniform vec3 towards;
uniform vec3 scale;

vec3 place(vec3 point) {
    vec3 off = point - center;
    return vec3(dot(off, right), dot(off, up), -dot(off, towards)) * scale;
}
