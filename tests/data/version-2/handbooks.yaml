version: 2
mission:
  lifetime: 8000 h
  temperature: motor-control
  calendar:
    service: 15 y
    off: [{share: 50 %, at: 5 C}, {share: 50 %, at: 25 C}]
    cycles: [{per_year: 2000, swing: 45 K}, {per_year: 30, swing: 10 K, start: false}]
parts:
  board:
    cost: 1
    self_heating: 4 K
    failure:
      sum:
        - {name: harness, count: 2, rate: 3 FIT, per: calendar_hour, source: illustrative}
        - iec61709:
            - {name: '007', class: ic, rate: 80 FIT, at: 90 C, rise: 20 K, supply: 3.3 V,
               constants: {a: 0.9, ea1: 0.3, ea2: 0.70}}
        - sn29500: {class: capacitor-ceramic, rate: 2 FIT, at: 40 C, voltage: 12 V, rated_voltage: 50 V, factor: 2}
        - iec62380:
            - {technology: digital, transistors: 2e5, year: 2008, shape: array, diagonal: 14 mm, body: plastic}
            - {die_rate: 3 FIT, package_rate: 7 FIT, process: mos, profile_rise: 16 K,
               profile: {phases: [{share: 5.8 %, at: 60 C}], cycles: motor-control}}
        - mil217: {type: fuse}
        - bom: {file: board.csv, rules: rules.csv, quality: commercial, stress: 50 %}
blocks:
  board: {parts: board}
functions:
  function: {needs: board, targets: {reliability: 0.9}}
