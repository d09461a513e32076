// The stepped block, written afresh.
length = 50;

difference() {
  cube([length, 30, 12]);
  translate([length - 16, 10, -5]) cube([20, 10, 30]);
}
translate([0, 0, 12]) cube([18, 30, 14]);
