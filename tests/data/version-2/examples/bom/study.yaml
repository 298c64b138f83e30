# A board as a part, straight from its BOM. Its rates and prices are illustrative.
version: 2
name: sensor-node
mission:
  lifetime: 8000 h
  temperature: motor-control
  calendar: {service: 15 y}
parts:
  node:
    failure:
      bom: {file: board.csv, rules: rules.csv}
    grades: {standard: {cost: 14, factor: 1}, screened: {cost: 21, factor: 0.5}}
    safe_fraction: 50 %
    coverage: 99 %
    latent_coverage: 90 %
    illustrative: true
blocks:
  node: {parts: node, count: {max: 3}, common_cause: 2 %, repair: 20 h}
functions:
  sensing: {needs: node, targets: {asil: C}}
