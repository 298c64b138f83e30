# Fail-operational steering: two lanes, each with its own sensor, ECU and motor, either of which
# can steer the car. They share one power block, so its failure takes down both.
# Prices, rates, weights and coverages are illustrative.
version: 2
name: Dual-lane steering
description: Two independent steering lanes on shared power, within a weight budget.
catalogs: [automotive]

parts:
  # Blocks fail independently, so a cause that both lanes share is a block of its own.
  housing:
    description: Water, heat or a jam in the housing that the lanes share
    failure: {rate: 1.5 FIT}
    cost: 15
    uses: {weight: 1.2}
    coverage: 0 %
    latent_coverage: 0 %
    source: illustrative

mission:
  lifetime: 8000 h
  temperature: motor-control

blocks:
  # A lane whose warning is lit is repaired while the other steers.
  sensor_a: &sensor
    parts: [angle-sensor, hall-sensor]
    repair: 20 h
  ecu_a: &ecu
    parts: [ecu-basic, ecu-checked, ecu-lockstep]
    repair: 20 h
  motor_a: &motor
    parts: [rack-motor]
    repair: 20 h
  sensor_b: *sensor             # the lanes may differ; `same_as` would tie them
  ecu_b: *ecu
  motor_b: *motor
  power:
    parts: [supply-basic, supply-guarded]
    count: {min: 1, max: 3}
    mix: true                   # the supplies may differ in part and grade
    common_cause: 1 %
    repair: 20 h
  housing:
    parts: [housing]

functions:
  # A lane that is known to have failed is switched off. One that steers wrongly, unnoticed,
  # violates the function whatever the other does.
  steering:
    needs:
      - housing
      - any:
          - &lane_a {all: [power, sensor_a, ecu_a, motor_a]}
          - &lane_b {all: [power, sensor_b, ecu_b, motor_b]}
        independent: true       # but for `housing` and `power`
    targets: {asil: D}
  both_lanes:                   # how many cars never see the warning
    needs: [*lane_a, *lane_b]
    targets: {reliability: 99.5 %}

limits: {weight: 9}             # kg
