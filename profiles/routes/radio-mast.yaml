version: 1
description: A road that passes close by a broadcast transmitter.
source: >-
  Illustrative. The model, a and b are those of Simonot, Simonot-Lion and Song, on TDMA
  systems under transient perturbations; the unit is their shortest cycle at 90 km/h.
speed: 90 km/h
zones:
  - name: mast
    length: 37.5 m
    loss: {radio: {a: 10, b: 20, unit: 0.1 m, peak: middle}}
    error_rate: 100 /s
