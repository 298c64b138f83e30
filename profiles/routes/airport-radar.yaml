version: 1
description: A road along an airfield, swept by its surveillance radar every five seconds.
source: >-
  Illustrative. The model is that of Simonot, Simonot-Lion and Song, on TDMA systems under
  transient perturbations; a and b are those that reproduce their Table 3.
speed: 90 km/h
zones:
  - name: airfield
    length: 500 m
    loss: {radar: {a: 0.1, b: 0.09, period: 5 s}}
    error_rate: 100 /s
