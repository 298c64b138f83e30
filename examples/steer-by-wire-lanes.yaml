# Steer-by-wire as it is built today: a hand wheel unit and a road wheel unit, each with lanes of its own,
# on two supplies and a time-triggered bus. The search picks each lane's chips, their grades and its
# safety mechanisms, the number of lanes and sensors, the bus, and its TDMA cycle.
# All prices, rates, coverages and levels are illustrative. Rates count operating hours.
version: 2
name: Steer-by-wire with lanes
description: A hand wheel unit and a road wheel unit, with their lanes, sensors, motors, supplies and bus.
currency: EUR
catalogs: [automotive]          # for the buses, which carry ASIL D with end-to-end protection
amend: {flexray: {asil: D}, flexray-shielded: {asil: D}}

mission:
  lifetime: 8000 h              # of driving, in about 15 years
  temperature: warm             # from -40 to 105 C, mostly 50 C

# A mode that leaves a lane silent takes that lane away, but turns neither wheel.
x-silent: &silent
  effect: violates
  coverage: 99.9 %
  latent_coverage: 100 %
  for: {no_self_steering: {effect: safe}, no_false_feedback: {effect: safe}}

# Chips come in the temperature grades of AEC-Q100 and Q101: grade 1 is qualified to 125 C, and grade 0
# to 150 C. What that does to a rate is the supplier's to say. `asil` is what a chip was developed to:
# the lanes are alike, so a design fault would strike them all.
parts:
  mcu-lockstep:
    description: Two cores in lockstep, with ECC
    failure: {arrhenius: {rate: 90 FIT, at: 90 C, activation_energy: 0.4 eV}}
    self_heating: 20 K
    grades: {Q100-1: {cost: 9, factor: 1}, Q100-0: {cost: 11.5, factor: 0.6}}
    min_cycle: 2 ms
    asil: D
    modes:
      wrong: {share: 30 %, effect: violates, coverage: 99.5 %, latent_coverage: 95 %}
      stops: {<<: *silent, share: 30 %, coverage: 90 %}
      checker: {share: 10 %, effect: multi_point, latent_coverage: 60 %}
      harmless: {share: 30 %, effect: safe}
    transient: {rate: 600 FIT, safe_fraction: 90 %, coverage: 99.9 %}
    illustrative: true
  mcu-single:
    description: One core, with ECC
    failure: {arrhenius: {rate: 70 FIT, at: 90 C, activation_energy: 0.4 eV}}
    self_heating: 15 K
    grades: {Q100-1: {cost: 4.5, factor: 1}, Q100-0: {cost: 6, factor: 0.6}}
    min_cycle: 4 ms
    asil: B
    modes:
      wrong: {share: 35 %, effect: violates, coverage: 60 %, latent_coverage: 90 %}
      stops: {<<: *silent, share: 35 %, coverage: 90 %}
      harmless: {share: 30 %, effect: safe}
    transient: {rate: 450 FIT, safe_fraction: 90 %, coverage: 97 %}
    illustrative: true
  pmic:
    description: The lane's power management chip
    failure: {arrhenius: {rate: 14 FIT, at: 55 C, activation_energy: 0.4 eV}}
    self_heating: 15 K
    grades: {Q100-1: {cost: 2, factor: 1}, Q100-0: {cost: 2.7, factor: 0.6}}
    asil: D
    modes:
      out_of_limits: {share: 45 %, effect: violates, coverage: 60 %, latent_coverage: 90 %}
      no_output: {<<: *silent, share: 45 %}
      harmless: {share: 10 %, effect: safe}
    illustrative: true
  gate-driver:
    failure: {arrhenius: {rate: 12 FIT, at: 55 C, activation_energy: 0.4 eV}}
    self_heating: 15 K
    cost: 2.5
    asil: D
    modes:
      stuck_on: {share: 30 %, effect: violates, coverage: 90 %, latent_coverage: 90 %}
      no_output: {<<: *silent, share: 50 %}
      harmless: {share: 20 %, effect: safe}
    illustrative: true
  fet:
    failure: {arrhenius: {rate: 3 FIT, at: 85 C, activation_energy: 0.4 eV}}
    self_heating: 30 K
    cost: 0.6
    asil: none
    modes:
      short: {share: 60 %, effect: violates, coverage: 60 %, latent_coverage: 90 %}
      open: {<<: *silent, share: 40 %}
    illustrative: true
  current-amplifier:
    failure: {arrhenius: {rate: 5 FIT, at: 55 C, activation_energy: 0.4 eV}}
    self_heating: 5 K
    cost: 0.6
    asil: none
    modes:
      wrong: {share: 55 %, effect: violates}
      at_rail: {<<: *silent, share: 45 %}
    illustrative: true

  lane:
    description: One controller with its inverter
    cost: 8                     # board, connector and passive parts
    items:
      mcu: {parts: [mcu-single, mcu-lockstep]}
      supply: {parts: [pmic]}
      driver: {parts: [gate-driver]}
      bridge: {parts: [fet], quantity: 6}
      current: {parts: [current-amplifier], quantity: 2}
    mechanisms:
      challenge_watchdog:
        asil: B
        cost: 0.9
        failure: {rate: 4 FIT}
        covers: {mcu.wrong: 90 %, mcu.stops: 99.9 %}
      rail_supervisor:
        asil: D
        cost: 0.4
        failure: {rate: 3 FIT}
        covers: {supply: 99 %}
        reveals: {supply: 99 %}
      third_current:            # the three phase currents must sum to zero
        asil: D
        cost: 0.9
        failure: {rate: 5 FIT}
        own_latent_coverage: 99 %
        covers: {current: 99 %}
        reveals: {current: 99 %}
      phase_switches:           # they part a shorted bridge from the motor
        asil: D
        cost: 2.4
        failure: {rate: 6 FIT}
        covers: {bridge.short: 99.5 %, driver.stuck_on: 99.5 %}
      start_up_test:
        cost: 0.3
        failure: {rate: 0 FIT}
        reveals: {mcu.checker: 90 %, challenge_watchdog: 90 %, rail_supervisor: 90 %, phase_switches: 90 %}
    illustrative: true

  position-sensor:
    description: A magnetic angle sensor with two dies that are compared
    failure: {arrhenius: {rate: 14 FIT, at: 55 C, activation_energy: 0.5 eV}}
    self_heating: 5 K
    grades: {Q100-1: {cost: 3.5, factor: 1}, Q100-0: {cost: 4.5, factor: 0.6}}
    asil: D
    modes:
      wrong: {share: 40 %, effect: violates, coverage: 99 %, latent_coverage: 99 %}
      silent: {<<: *silent, share: 60 %}
    illustrative: true
  winding:
    description: Three phases of a motor
    failure: {rate: 10 FIT}
    cost: 9
    asil: none
    modes: {fails: {<<: *silent, share: 100 %}}
    illustrative: true
  feed:
    description: A battery or converter, with its wiring, fuse and isolating switch
    failure: {rate: 100 FIT}
    cost: 30
    asil: none
    modes: {fails: {<<: *silent, share: 100 %}}
    illustrative: true

# A spare does not cover a cause that strikes all units at once (`common_cause`), and a lit warning
# is followed by a repair within 20 hours of driving.
blocks:
  hand_angle: &sensors {parts: [position-sensor], count: {min: 1, max: 3}, common_cause: 2 %, repair: 20 h}
  hand_lanes: &lanes {parts: [lane], count: {min: 1, max: 3}, common_cause: 1 %, repair: 20 h, spare_cost: 3}
  hand_motor: &motor {parts: [winding], count: {min: 1, max: 2}, common_cause: 5 %, repair: 20 h, overhead: 20}
  rack_angle: *sensors
  rack_lanes: *lanes
  rack_motor: {<<: *motor, overhead: 55}
  power: {parts: [feed], count: {min: 1, max: 2}, common_cause: 1 %, repair: 20 h}

network:
  buses: [flexray, flexray-shielded]
  coverage: 99.9 %              # CRC, frame counter and timeout
  latent_coverage: 99 %
  common_cause: 2 %
  repair: 20 h
  cycle: {from: 2 ms, to: 10 ms, step: 0.25 ms}
  producer: hand_lanes          # each lane sends in a slot of its own
  producer_loss: 1e-4
  producer_diversity: 0.5
  other_slots: 8
  tolerated_outage: 40 ms       # how long the rack may go without a new command
  sampling: 2 ms
  lead: 1.75 ms
  max_delay: 18 ms

# Places with strong fields, and how likely one pass may be to interrupt the steering.
routes:
  town: {profile: x-by-wire, target: 5e-10}
  airport: {profile: airport-radar, target: 1e-8}

functions:
  no_loss_of_steering:          # there is no column to fall back on
    goal: The front wheels shall follow the hand wheel.
    fault_tolerant_time: 40 ms
    needs: [hand_angle, hand_lanes, network, rack_lanes, rack_angle, rack_motor, power]
    targets: {asil: D}
  no_self_steering:             # a lane that knows of its fault switches itself off
    goal: The front wheels shall not turn unless the driver steers.
    fault_tolerant_time: 40 ms
    needs: [hand_angle, hand_lanes, network, rack_lanes, rack_angle]
    safe_state: true
    targets: {asil: D}
  no_false_feedback:            # the car can be driven without feel, but not with a wrong one
    goal: The hand wheel shall not give a torque that the road does not cause.
    needs: [rack_lanes, network, hand_lanes, hand_motor]
    safe_state: true
    targets: {asil: C}
