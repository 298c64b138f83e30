# Failure modes and assemblies. All figures are illustrative.
version: 2
parts:
  driver: {fmeda: sheet.csv, cost: 12}
  driver-by-goal: {fmeda: {steer: sheet.csv, assist: sheet.csv}, cost: 13}
  supply: {failure: {rate: 40 FIT}, spfm: 97 %, lfm: 80 %, grades: {S: {cost: 5}, B: {cost: 2}}}
  fet: {failure: {rate: 3 FIT}, cost: 0.5}
  board:
    failure: {rate: 2 FIT}
    cost: 1
    mode_shares: circuit-board
    modes: {open: {effect: violates, coverage: 99 %, latent_coverage: 100 %}}
  mcu:
    failure: {rate: 100 FIT}
    cost: 9
    modes:
      wrong: {share: 35 %, effect: violates, coverage: 90 %, latent_coverage: 90 %}
      silent: {share: 40 %, effect: violates, coverage: 99 %, for: {steer: {effect: safe}}}
      checker: {share: 20 %, effect: multi_point}
      debug: {share: 5 %, effect: unrelated}
    transient: {rate: 1500 FIT, safe_fraction: 50 %, coverage: 99.9 %}
  lane:
    cost: 6
    items:
      mcu: {parts: [mcu]}
      driver: {parts: [driver, driver-by-goal]}
      supply: {parts: [supply], grades: [S, B]}
      fets: {parts: [fet], quantity: 6, coverage: 60 %, latent_coverage: 90 %}
      board: {parts: [board]}
    mechanisms:
      watchdog: {cost: 0.8, failure: {rate: 10 FIT}, own_latent_coverage: 60 %, covers: {mcu.wrong: 99 %}, reveals: {mcu: 90 %}}
      monitor: {cost: 0.5, failure: {rate: 4 FIT}, covers: {fets: 99 %}, requires: {driver: driver}, source: a data sheet}
      test: {description: at start-up, failure: {rate: 0 FIT}, reveals: {watchdog: 90 %}, always: true}
mission: {lifetime: 8000 h}
blocks:
  lanes: {parts: [lane], count: {min: 1, max: 2}, common_cause: 1 %, repair: 20 h}
functions:
  steer: {needs: [lanes], safe_state: true, targets: {spfm: 90 %, lfm: 60 %}}
  assist: {needs: [lanes], targets: {pmhf: 100 FIT}}
