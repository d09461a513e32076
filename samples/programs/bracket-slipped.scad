// The tidied bracket with one slip: the rib is no longer in the middle.
width = 60;
depth = 40;
height = 36;
wall = 6;
$fn = 32;

module along_x(from, length)
  translate([from, 0, 0]) rotate([90, 0, 90]) linear_extrude(length) children();

module both_sides() {
  children();
  translate([width, 0, 0]) mirror([1, 0, 0]) children();
}

difference() {
  along_x(0, width) {
    square([depth, wall]);
    translate([depth - wall, 0]) square([wall, height]);
  }
  both_sides() {
    translate([12, 14, 0]) cylinder(h = wall, d = 8);
    translate([12, depth, 22]) rotate([90, 0, 0]) cylinder(h = wall, d = 6);
  }
}
along_x(width / 2, 4)
  polygon([[10, wall], [depth - wall, wall], [depth - wall, height - 6]]);
