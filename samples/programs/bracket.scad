// An angle bracket, as it grew: a base, a wall, a rib, and holes added one by one.
width = 60;
depth = 40;
height = 36;
wall = 6;
$fn = 32;

difference() {
  union() {
    cube([width, depth, wall]);
    translate([0, depth - wall, 0]) cube([width, wall, height]);
    translate([width / 2 - 2, 0, 0]) rotate([90, 0, 90]) linear_extrude(4)
      polygon([[10, wall], [depth - wall, wall], [depth - wall, height - 6]]);
  }
  translate([12, 14, -1]) cylinder(h = wall + 2, r = 4);
  translate([width - 12, 14, -1]) cylinder(h = wall + 2, r = 4);
  translate([12, depth + 1, 22]) rotate([90, 0, 0]) cylinder(h = wall + 2, r = 3);
  translate([width - 12, depth + 1, 22]) rotate([90, 0, 0]) cylinder(h = wall + 2, r = 3);
}
