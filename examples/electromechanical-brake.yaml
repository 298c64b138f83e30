# A brake with no hydraulic fallback. Either diagonal or the front axle stops the car, and a wheel
# whose warning is lit is repaired. Every price, rate, coverage and level is illustrative.
version: 2
name: Electromechanical brake
description: Four braked wheels on two supplies and two CAN FD channels, for a whole programme.

volume: 400000                  # cars, which share the development costs
warranty_cost: 600              # of one failure
mission: {lifetime: 8000 h, temperature: 70 C}
missions:
  hot: {temperature: 85 C}
  taxi: {lifetime: 20000 h}

x-chip: &chip
  source: illustrative
  modes:
    wrong: {share: 30 %, effect: violates, coverage: 90 %, latent_coverage: 99 %}
    stops: {share: 50 %, effect: violates, coverage: 100 %, latent_coverage: 99 %}
    harmless: {share: 20 %, effect: safe}
x-sensor: &sensor {failure: {rate: 40 FIT}, coverage: 99 %, latent_coverage: 99 %, source: illustrative}
x-supply: &supply {coverage: 99.9 %, latent_coverage: 99 %, fails_silent: true, source: illustrative}

parts:
  # Two makers' ASIL B chips, or one ASIL D chip on all wheels.
  mcu-north:
    <<: *chip
    failure: {arrhenius: {rate: 50 FIT, at: 70 C, activation_energy: 0.4 eV}}
    asil: B
    family: north
    cost: {1: 5.5, 250000: 4}
    development_cost: 2500000
  mcu-south:
    <<: *chip
    failure: {arrhenius: {rate: 60 FIT, at: 70 C, activation_energy: 0.4 eV}}
    asil: B
    family: south
    cost: {1: 6, 250000: 4.2}
    development_cost: 2500000
  mcu-lockstep:
    failure: {arrhenius: {rate: 90 FIT, at: 70 C, activation_energy: 0.4 eV}}
    coverage: 99.8 %
    latent_coverage: 99 %
    asil: D
    family: lockstep
    cost: {1: 13, 250000: 11}
    development_cost: 3000000
    source: illustrative
  bridge:
    description: The power stage of a caliper's motor
    failure: {rate: 60 FIT}
    modes:
      open: {share: 80 %, effect: violates, coverage: 100 %, latent_coverage: 99 %}
      stuck_on: {share: 20 %, effect: violates, latent_coverage: 99 %}
    asil: none
    cost: 6
    source: illustrative
  caliper:
    failure: {rate: 80 FIT}
    modes:
      slack: {share: 70 %, effect: violates, coverage: 100 %, latent_coverage: 60 %}
      jams: {share: 0.3 %, effect: violates, latent_coverage: 99 %}
      noisy: {share: 29.7 %, effect: safe}
    asil: none
    cost: 55
    source: illustrative
  wheel:
    cost: 8
    items:
      mcu: {parts: [mcu-north, mcu-south, mcu-lockstep]}
      bridge: {parts: [bridge]}
      caliper: {parts: [caliper]}
    mechanisms:
      monitor:
        description: A second chip that checks the clamping force
        asil: B
        cost: 1.5
        development_cost: 400000
        failure: {rate: 8 FIT}
        own_latent_coverage: 90 %
        covers: {mcu: 99.5 %}
        reacts_in: 10 ms
      watchdog:
        description: Cheaper, but too slow against unintended braking
        asil: B
        cost: 0.4
        failure: {rate: 3 FIT}
        own_latent_coverage: 90 %
        covers: {mcu: 99 %}
        reacts_in: 80 ms
      phase_switch:
        asil: D
        cost: 1.2
        failure: {rate: 4 FIT}
        own_latent_coverage: 90 %
        covers: {bridge.stuck_on: 99.5 %}
        reacts_in: 2 ms
      clamp_test:
        description: Clamps each caliper once while the car stands
        cost: 0.1
        development_cost: 100000
        failure: {rate: 0 FIT}
        reveals: {caliper: 99 %}
        every: 2 h
  travel-sensor: {<<: *sensor, asil: B, family: travel, cost: 3}
  force-sensor: {<<: *sensor, asil: B, family: force, cost: 4.5}
  dual-die-sensor: {<<: *sensor, asil: D, family: dual-die, cost: 9}
  converter: {<<: *supply, failure: {rate: 300 FIT}, asil: B, family: converter, cost: 18}
  battery: {<<: *supply, failure: {rate: 500 FIT}, asil: B, family: battery, cost: 25}

buses:
  brake-can:
    protocol: can
    bitrate: 500 kbit/s
    data_bitrate: 2 Mbit/s
    channels: 2
    failure: {rate: 40 FIT}
    coverage: 99.9 %
    latent_coverage: 99 %
    asil: D                     # with its end-to-end protection
    family: can
    cost: 4
    source: illustrative
    messages:
      - {name: demand, id: 0x10, length: 16, period: 5 ms, fd: true}
      - {name: wheels, id: 0x20, length: 32, period: 5 ms, fd: true}
      - {name: status, id: 0x100, length: 64, period: 100 ms, fd: true}
    control_frame: demand

blocks:
  pedal:
    parts: [travel-sensor, force-sensor, dual-die-sensor]
    count: {min: 2, max: 3}
    mix: true
    voted: true
    cross_check: 99 %
    common_cause: 1 %
    common_cause_coverage: 60 %
    repair: 20 h
  front_left: &wheel {parts: [wheel], repair: 20 h}
  front_right: *wheel
  rear_left: *wheel
  rear_right: *wheel
  supply_1: &feed {parts: [converter, battery], repair: 20 h}
  supply_2: *feed

network: {buses: [brake-can], common_cause: 1 %, common_cause_coverage: 90 %, repair: 20 h}

common_causes:
  road_salt: {of: [front_left, front_right, rear_left, rear_right], share: 0.5 %, coverage: 90 %}
  load_dump: {of: [supply_1, supply_2], share: 0.2 %, coverage: 90 %}

gates:
  power: {any: [supply_1, supply_2]}

functions:
  no_loss_of_braking:
    goal: The car can be stopped
    fault_tolerant_time: 200 ms
    needs:
      - pedal
      - network
      - any:
          - [front_left, rear_right, supply_1]
          - [front_right, rear_left, supply_2]
          - [front_left, front_right, power]
        masks: true             # the others stop the car, whatever one wheel does
        independent: true       # but for `common_causes`
    targets: {asil: D}
  no_unintended_braking:
    goal: No wheel brakes unless the driver asks for it
    fault_tolerant_time: 50 ms
    safe_state: true
    needs: [pedal, network, front_left, front_right, rear_left, rear_right]
    targets: {asil: D}
  degraded_braking:
    goal: At least three wheels brake
    fault_tolerant_time: 200 ms
    needs:
      - pedal
      - network
      - power
      - {at_least: 3, of: [front_left, front_right, rear_left, rear_right], masks: true}
    targets: {asil: B}
