// The lever as it stands in an assembly.
reach = 48;
$fn = 36;

translate([10, 0, 0]) rotate(35) difference() {
  union() {
    hull() {
      cylinder(h = 6, r = 12);
      translate([reach, 0, 0]) cylinder(h = 6, r = 7);
    }
    cylinder(h = 16, r = 10);
  }
  cylinder(h = 16, d = 10, $fn = 6);
  translate([reach, 0, 0]) cylinder(h = 6, d = 6);
}
