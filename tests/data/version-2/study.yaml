# What version 2 adds to the keys of version 1. The files in this folder must open for ever: add to the
# format, but never edit them. All figures are illustrative.
version: 2
name: Version 2
catalogs: [parts.csv]
columns: {part: Teil, coverage (%): Abdeckung, ignore: [Qty]}
parts:
  supply: {failure: {mtbf: 2.5e7 h}, cost: 12, coverage: 99 %, latent_coverage: 90 %, illustrative: true}
  cell: {failure: {rate: 0.002 %/1000 h}, cost: 4, coverage: 99 %, latent_coverage: 90 %}
buses:
  twin:
    channels: 2
    cost: 14
    failure: {rate: 87.6 ppm/year}
    slot: 0.25 ms
    idle: 0.5 ms
    max_cycle: 5 ms
    max_slots: 60
    coverage: 99 %
    latent_coverage: 90 %
mission: {lifetime: 8000 h}
blocks:
  main: {parts: [supply]}
  backup: {parts: [cell]}
  switch: {parts: [relay], count: {min: 1, max: 2}, common_cause: 2 %}
network: {buses: [twin], cycle: [4 ms, 6 ms], common_cause: 1 %}
functions:
  power:
    needs: [{any: [main, backup], independent: true}, switch, network]
    targets: {asil: B}
