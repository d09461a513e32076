in vec3 position;
in vec3 normal;
out vec3 point;
out vec3 facing;

void main() {
    point = position;
    facing = vec3(dot(normal, right), dot(normal, up), dot(normal, towards));
    gl_Position = vec4(place(position), 1.0);
}
