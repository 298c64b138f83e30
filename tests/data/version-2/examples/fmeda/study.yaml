# A steering controller whose supplier's FMEDA misses ASIL D, with the safety mechanisms that could
# be added. All prices, rates and coverages are illustrative.
version: 2
name: Steering controller
mission: {lifetime: 8000 h}

parts:
  controller: {fmeda: controller.csv, cost: 9}
  regulator:
    failure: {rate: 40 FIT}
    cost: 1.5
    modes:
      too_high: {share: 30 %, effect: violates}
      too_low: {share: 60 %, effect: violates, coverage: 90 %, latent_coverage: 100 %}
      ripple: {share: 10 %, effect: safe}
  board:
    cost: 4
    items:
      mcu: {parts: [controller]}
      supply: {parts: [regulator]}
    mechanisms:
      second_core:
        cost: 6
        failure: {rate: 60 FIT}
        own_latent_coverage: 99 %
        covers: {mcu: 99.5 %}
        reveals: {mcu: 99 %}
      challenge_watchdog:
        cost: 0.9
        failure: {rate: 25 FIT}
        covers: {mcu.core wrong result: 99 %, mcu.core hangs: 99 %}
      clock_monitor:
        cost: 0.3
        failure: {rate: 4 FIT}
        covers: {mcu.clock drift: 99 %}
        reveals: {mcu.clock drift: 99 %}
      address_parity:
        cost: 0.2
        failure: {rate: 2 FIT}
        covers: {mcu.RAM wrong address: 99 %}
      rail_monitor:
        cost: 0.5
        failure: {rate: 6 FIT}
        covers: {supply: 99 %}
        reveals: {supply: 99 %}
      start_up_test:
        cost: 0.4
        failure: {rate: 0 FIT}
        reveals: {challenge_watchdog: 90 %, rail_monitor: 90 %}

blocks:
  ecu: {parts: [board], repair: 20 h}

functions:
  no_self_steering: {needs: [ecu], safe_state: true, targets: {asil: D}}
