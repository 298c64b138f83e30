version: 1
description: Four stretches of road on which the field exceeds 100 V/m.
source: >-
  Wilwert, Simonot-Lion, Song and Simonot, on the safety of x-by-wire systems under EMI.
  The CAN error rates are illustrative.
speed: 90 km/h
target: 5e-10
zones:
  - {length: 50 m, loss: 0.01, error_rate: 30 /s}
  - {length: 1250 m, loss: 0.01, error_rate: 30 /s}
  - {length: 500 m, loss: 0.01, error_rate: 30 /s}
  - {length: 50 m, loss: 0.01, error_rate: 30 /s}
