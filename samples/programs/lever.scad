// A lever with a boss at its pivot.
reach = 48;
$fn = 36;

difference() {
  union() {
    linear_extrude(6) hull() {
      circle(r = 12);
      translate([reach, 0]) circle(r = 7);
    }
    cylinder(h = 16, r = 10);
  }
  translate([0, 0, -1]) cylinder(h = 18, d = 10, $fn = 6);
  translate([reach, 0, -1]) cylinder(h = 8, d = 6);
}
