# A design for the built-in study `d2cyber`.
blocks:
  wheel_ecu: [{part: mpc5746m-core, grade: S, count: 2}]
  axle_ecu: [{part: mpc5746m-core, grade: S, count: 2}]
