# Four electromechanical brakes. Each wheel has its own ECU, sensor and motor, and all of them
# follow one pedal. Full braking needs every wheel, and degraded braking any three.
# The structure follows Larsson and Hemlin's study at Chalmers (EDA122). Prices, rates and
# coverages are illustrative.
version: 1
name: Brake-by-wire
description: Full braking on four wheels and degraded braking on any three, from shared blocks.
catalogs: [automotive]

mission:
  lifetime: 8000 h              # of driving, in about 15 years
  temperature: warm

blocks:
  # What all wheels share must be redundant, and is repaired once its warning is lit.
  pedal:
    parts: [angle-sensor, hall-sensor]
    count: {min: 1, max: 3}
    voted: true
    common_cause: 2 %
    repair: 20 h
  central_ecu:
    parts: [ecu-basic, ecu-checked, ecu-lockstep]
    count: {min: 1, max: 3}
    voted: true
    common_cause: 1 %
    repair: 20 h
    spare_cost: 6
  power:
    parts: [supply-basic, supply-guarded]
    count: {min: 1, max: 2}
    common_cause: 1 %
    repair: 20 h

  # The front left wheel. The other three are built the same way, and fail on their own.
  # A wheel has no spares: the other wheels are its redundancy. The model has no repair across
  # blocks, so a lost wheel stays lost, which is cautious.
  ecu_fl:
    parts: [ecu-basic, ecu-checked, ecu-lockstep]
  force_fl:
    parts: [force-sensor]
  motor_fl:
    parts: [small-motor]
  ecu_fr: {same_as: ecu_fl}
  force_fr: {same_as: force_fl}
  motor_fr: {same_as: motor_fl}
  ecu_rl: {same_as: ecu_fl}
  force_rl: {same_as: force_fl}
  motor_rl: {same_as: motor_fl}
  ecu_rr: {same_as: ecu_fl}
  force_rr: {same_as: force_fl}
  motor_rr: {same_as: motor_fl}

network:
  buses: [flexray, flexray-shielded]
  coverage: 99 %
  latent_coverage: 99 %
  common_cause: 2 %
  repair: 20 h
  cycle: {from: 2 ms, to: 10 ms, step: 0.5 ms}
  producer: central_ecu
  other_slots: 8
  tolerated_outage: 50 ms
  max_delay: 10 ms

routes:
  town: x-by-wire

functions:
  full:                         # losing it sends the car to a garage
    needs:
      - pedal
      - central_ecu
      - power
      - network
      - &fl {all: [ecu_fl, force_fl, motor_fl]}
      - &fr {all: [ecu_fr, force_fr, motor_fr]}
      - &rl {all: [ecu_rl, force_rl, motor_rl]}
      - &rr {all: [ecu_rr, force_rr, motor_rr]}
    targets: {reliability: 99 %}
  degraded:                     # a wheel that brakes wrongly, unnoticed, still violates it
    needs:
      - pedal
      - central_ecu
      - power
      - network
      - {at_least: 3, of: [*fl, *fr, *rl, *rr]}
    targets: {asil: D}
