version: 1
description: A daily drive with a zone of each kind.
source: illustrative
speed: 70 km/h
target: 1e-7
every: 10 h
zones:
  - {name: substation, length: 120 m, loss: 0.01}
  - {name: mast, length: 400 m, loss: {radio: {a: 60, b: 900, unit: 1 m}}}
  - {name: harbour, duration: 20 s, loss: {radar: {a: 0.04, b: 0.03, period: 2.5 s}}}
  - name: tram line
    duration: 30 s
    loss: {bursts: {mean_burst: 5 ms, mean_gap: 2 s, loss_in_burst: 0.2, loss_in_gap: 1e-4}}
