# Every key of version 1. The files in this folder must open for ever: add to the format, but never
# edit them. All figures are illustrative.
$schema: study.schema.json
version: 1
name: Version 1
description: Every key
catalogs: [catalog.yaml, parts.csv]
x-guarded: &guarded {coverage: 99 %, latent_coverage: 90 %, common_cause: 2 %, repair: 20 h}
parts:
  core:
    description: A processor
    failure: {arrhenius: {rate: 20 FIT, at: 55 C, activation_energy: 0.7 eV}}
    grades:
      S: {cost: 40}
      B: {cost: 18, factor: 1.5}
      Q: {cost: 25, rate: 30 FIT}
    uses: {weight: 3, power: 1.5}
    safe_fraction: 10 %
    coverage: 99.9999 %
    latent_coverage: 0.9
    self_heating: 10 K
    min_cycle: 2 ms
    error_factor: 3
    source: illustrative
buses:
  twin:
    protocol: tdma
    channels: {min: 1, max: 2}
    cost: 14
    failure: {rate: 30 FIT}
    slot: 0.25 ms
    susceptibility: 0.17
    diversity: 0.5
mission:
  lifetime: 8000 h
  temperature: profile.yaml
  environment: GF
  rate_margin: 1.5
blocks:
  front:
    <<: *guarded
    parts: [core, controller]
    grades: [S, Q]
    count: {min: 2, max: 3}
    need: 2
    mix: true
    voted: true
    overhead: 3
    spare_cost: 2
  rear: {same_as: front}
  supply: {parts: [lane], count: {max: 2}, dormancy: 0.1}
  drive: {parts: [motor, valve], count: 2}
  sensing:
    parts: [sensor]
    count: 2
    chain:
      states: {silent: lost, both: up, one: up, runaway: violated}
      initial: both
      transitions:
        - {from: both, to: one, times: 1.98}
        - {from: both, to: runaway, times: 0.02}
        - {from: one, to: silent, times: 1}
        - {from: one, to: runaway, rate: 2 FIT}
        - {from: one, to: both, after: 30 h}
network:
  <<: *guarded
  buses: [twin, single, fd]
  cycle: {from: 4 ms, to: 6 ms, step: 1 ms}
  producer: [front]
  producer_loss: 1e-4
  producer_diversity: 0.5
  other_slots: 4
  tolerated_outage: 40 ms
  sampling: 2 ms
  lead: 1.75 ms
  max_delay: 18 ms
  control_frame: angle
  default_period: 100 ms
  messages:
    - {name: angle, id: 0x10, length: 8, period: 5 ms, deadline: 4 ms, jitter: 0.1 ms, sender: front}
    - {name: status, id: 0x12345, extended: true, length: 16, fd: true, brs: true, offset: 1 ms}
routes:
  town:
    speed: 90 km/h
    target: 5e-6
    every: 100 h
    zones:
      - {name: bridge, duration: 2 s, loss: 0.01, error_rate: 30 /s}
      - {length: 50 m, loss: {radio: {a: 10, b: 20, unit: 4 ms, peak: start}}, error_rate: 30 /s}
      - {duration: 20 s, loss: {radar: {a: 0.1, b: 0.09, period: 5 s}}, error_rate: 30 /s}
      - {duration: 2 s, loss: {radar: {a: 0.1, b: 0.09, turns: 4}}, error_rate: 30 /s}
      - {duration: 2 s, loss: {series: [0.01, 0.2, 0.05]}, error_rate: 30 /s}
functions:
  steering:
    needs:
      - network
      - any: [{all: [front, supply]}, rear]
      - {at_least: 2, of: [drive, sensing, supply], masks: true}
    safe_state: true
    targets: {asil: A, reliability: 0.9, mttf: 1e4 h, pmhf: 5000 FIT, risk: 1e-5 /h, sil: 1}
asil_metrics: [pmhf, lfm]
limits: {cost: 900, weight: 191}
objective: risk
