# Electric power steering with two safety goals, and the structure left open: one lane, two, or two
# out of three; and a backup supply or none. Prices and coverages are illustrative, and so is every
# rate that names no source. Makers give the rates of microcontrollers, power management chips and
# gate drivers only in confidence. All rates count operating hours.
version: 2
name: Power steering
description: A lane with its safety mechanisms, in one of three layouts and with one of three supplies.
author: The bywire project
revision: A
currency: EUR

mission:
  lifetime: 8000 h              # of driving, in about 15 years
  temperature: warm             # from -40 to 105 C, mostly 50 C

parts:
  # A mode that leaves a lane silent takes the assist away, but does not steer the car.
  mcu:
    failure: {arrhenius: {rate: 150 FIT, at: 90 C, activation_energy: 0.4 eV}}
    self_heating: 15 K
    cost: 6
    modes:
      wrong: {share: 30 %, effect: violates, coverage: 60 %, latent_coverage: 90 %}
      stops: &silent
        {share: 30 %, effect: violates, coverage: 99 %, latent_coverage: 100 %, for: {no_self_steering: {effect: safe}}}
      harmless: {share: 40 %, effect: safe}
    transient: {rate: 1000 FIT, safe_fraction: 90 %, coverage: 99 %}
    source: SN 29500's class value for a microcontroller, from TI SLYP685; its temperature and the rest illustrative
  mcu-lockstep:
    failure: {arrhenius: {rate: 190 FIT, at: 90 C, activation_energy: 0.4 eV}}
    self_heating: 20 K
    cost: 11
    modes:
      wrong: {share: 30 %, effect: violates, coverage: 99.5 %, latent_coverage: 95 %}
      stops: *silent
      checker: {share: 10 %, effect: multi_point, latent_coverage: 90 %}
      harmless: {share: 30 %, effect: safe}
    transient: {rate: 1300 FIT, safe_fraction: 90 %, coverage: 99.9 %}
    source: illustrative
  regulator:
    failure: {arrhenius: {rate: 25 FIT, at: 55 C, activation_energy: 0.4 eV}}
    self_heating: 15 K
    cost: 1.2
    modes:
      follows_input: {share: 35 %, effect: violates}
      out_of_limits: {share: 15 %, effect: violates}
      no_output: {<<: *silent, share: 35 %}
      power_good_wrong: {share: 10 %, effect: multi_point}
      pin_short: {share: 5 %, effect: violates}
    source: modes of TI's TPS7A16-Q1; SN 29500's rate for its buck converters, from TI SLUAAC2; coverages illustrative
  gate-driver:
    failure: {arrhenius: {rate: 25 FIT, at: 55 C, activation_energy: 0.4 eV}}
    self_heating: 15 K
    cost: 2.5
    modes:
      stuck_on: {share: 30 %, effect: violates, coverage: 90 %, latent_coverage: 90 %}
      no_output: {<<: *silent, share: 50 %}
      harmless: {share: 20 %, effect: safe}
    source: SN 29500's rate for the H-bridge driver DRV8245-Q1, from TI SFFS058A; modes illustrative
  fet:
    failure: {arrhenius: {rate: 4 FIT, at: 85 C, activation_energy: 0.4 eV}}
    self_heating: 30 K
    cost: 0.5
    modes:
      short: {share: 60 %, effect: violates, coverage: 60 %, latent_coverage: 90 %}
      open: {<<: *silent, share: 40 %}
    source: illustrative
  current-amplifier:
    failure: {arrhenius: {rate: 12 FIT, at: 55 C, activation_energy: 0.4 eV}}
    cost: 0.6
    modes:
      open: {<<: *silent, share: 10 %}
      at_rail: {share: 35 %, effect: violates, coverage: 99 %, latent_coverage: 100 %}
      out_of_limits: {share: 50 %, effect: violates}
      pin_short: {share: 5 %, effect: violates, coverage: 60 %, latent_coverage: 100 %}
    source: modes of TI's INA21x-Q1; rate illustrative

  lane:
    description: One controller with its inverter
    cost: 7                     # board, connector and passive parts
    items:
      mcu: {parts: [mcu, mcu-lockstep]}
      supply: {parts: [regulator]}
      driver: {parts: [gate-driver]}
      bridge: {parts: [fet], quantity: 6}
      current: {parts: [current-amplifier], quantity: 2}
    mechanisms:
      challenge_watchdog:
        cost: 0.9
        failure: {rate: 10 FIT}
        covers: {mcu.wrong: 90 %, mcu.stops: 99.9 %}
        source: illustrative
      rail_supervisor:
        cost: 0.4
        failure: {arrhenius: {rate: 25 FIT, at: 55 C, activation_energy: 0.4 eV}}
        covers: {supply: 99 %}
        reveals: {supply: 99 %}
        source: coverages illustrative; SN 29500's rate for the TPS3703, from TI SFFS944
      third_current:            # the three phase currents must sum to zero
        cost: 0.9
        failure: {rate: 12 FIT}
        own_latent_coverage: 99 %
        covers: {current: 99 %}
        reveals: {current: 99 %}
        source: illustrative
      phase_switches:           # they part a shorted bridge from the motor
        cost: 2.4
        failure: {rate: 12 FIT}
        covers: {bridge.short: 99.5 %, driver.stuck_on: 99.5 %}
        source: illustrative
      start_up_test:
        cost: 0.3
        failure: {rate: 0 FIT}
        reveals: {challenge_watchdog: 90 %, rail_supervisor: 90 %, phase_switches: 90 %}
        source: illustrative

  torque-sensor:
    failure: {arrhenius: {rate: 20 FIT, at: 55 C, activation_energy: 0.5 eV}}
    cost: 3.5
    modes:
      wrong: {share: 40 %, effect: violates, coverage: 99 %, latent_coverage: 99 %}
      silent: {<<: *silent, share: 60 %}
    source: illustrative
  winding:
    description: Three phases of the motor
    failure: {rate: 15 FIT}
    cost: 9
    modes: {fails: {<<: *silent, share: 100 %}}
    source: illustrative
  voter-logic:
    failure: {rate: 8 FIT}
    cost: 3
    coverage: 99 %
    latent_coverage: 90 %
    source: illustrative
  power-net:
    description: The car's own supply, with its wiring, fuse and connector
    failure: {rate: 250 FIT}
    cost: 0
    coverage: 99.9 %
    latent_coverage: 100 %
    source: illustrative
  power-switch:
    description: Where the supplies meet
    failure: {rate: 3 FIT}
    cost: 2
    coverage: 90 %
    latent_coverage: 90 %
    source: illustrative
  capacitor-bank:
    failure: {arrhenius: {rate: 120 FIT, at: 55 C, activation_energy: 0.5 eV}}
    cost: 24
    coverage: 97 %
    latent_coverage: 90 %
    source: illustrative
  second-battery:
    failure: {rate: 400 FIT}
    cost: 38
    coverage: 99 %
    latent_coverage: 99 %
    source: illustrative

# A spare does not cover a cause that strikes all units at once (`common_cause`), and a lit warning
# is followed by a repair within 20 hours of driving.
blocks:
  torque: {parts: [torque-sensor], count: {min: 1, max: 2}, common_cause: 2 %, repair: 20 h}
  one_lane: {parts: [lane], repair: 20 h}
  two_lanes: {parts: [lane], count: 2, common_cause: 2 %, repair: 20 h, spare_cost: 3}
  three_lanes: {parts: [lane], count: 3, voted: true, common_cause: 2 %, repair: 20 h, spare_cost: 3}
  voter: {parts: [voter-logic], count: 2, common_cause: 5 %, repair: 20 h}
  motor: {parts: [winding], count: {min: 1, max: 2}, common_cause: 10 %, repair: 20 h, overhead: 30}
  net: {parts: [power-net]}
  switch: {parts: [power-switch]}
  capacitors: {parts: [capacitor-bank]}
  battery: {parts: [second-battery]}

gates:
  control:
    choose: layout
    of:
      single: one_lane
      duplex: two_lanes
      triplex: [three_lanes, voter]
  power:
    any: [net, {choose: backup, of: {none: [], capacitors: capacitors, battery: battery}}]
    independent: true           # what they share is the block `switch`

functions:
  no_self_steering:             # switching the assist off is safe
    goal: The assist shall not steer the car against the driver.
    fault_tolerant_time: 20 ms  # illustrative, as is the one below
    needs: [torque, control]
    safe_state: true
    targets: {asil: D}
  no_loss_of_assist:            # a heavy car, which not every driver can steer unassisted
    goal: The assist shall not be lost suddenly while driving.
    fault_tolerant_time: 100 ms
    needs: [torque, control, motor, switch, power]
    targets: {asil: C}
