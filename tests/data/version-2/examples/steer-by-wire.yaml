# A whole steer-by-wire system, with no column to fall back on. The driver's angle goes through a
# hand wheel ECU and a front axle ECU to the rack, and the road's force comes back the same way.
# Prices, rates and coverages are illustrative.
version: 2
name: Steer-by-wire
description: Front axle control and hand wheel feedback, with their sensors, motors, power and bus.
catalogs: [automotive]

parts:
  voter:
    description: Logic that outvotes one of three ECUs, or hands over between two. It checks itself
    failure: {arrhenius: {rate: 15 FIT, at: 55 C, activation_energy: 0.4 eV}}
    cost: 7
    uses: {weight: 0.05, power: 0.3}
    safe_fraction: 30 %
    coverage: 99.9 %
    latent_coverage: 90 %
    source: illustrative

mission:
  lifetime: 8000 h              # of driving, in about 15 years
  temperature: warm             # from -40 to 105 C, mostly 50 C

# Every block may have spares. A spare does not cover a cause that strikes all units at once
# (`common_cause`), and a lit warning is followed by a repair within 20 hours of driving.
blocks:
  wheel_angle: &sensor
    parts: [angle-sensor, hall-sensor]
    count: {min: 1, max: 3}
    voted: true                 # three can outvote a wrong one; two rely on their own diagnostics
    common_cause: 2 %
    repair: 20 h
    spare_cost: 1               # an input of the ECU, whose software does the voting
  wheel_ecu: &ecu
    parts: [ecu-basic, ecu-checked, ecu-lockstep]
    count: {min: 1, max: 3}
    voted: true
    common_cause: 1 %
    repair: 20 h
    spare_cost: 6               # wiring
  wheel_voter: &voter           # a single voter would be a single point of failure
    parts: [voter]
    count: 2
    common_cause: 1 %
    repair: 20 h
  axle_ecu: *ecu
  axle_voter: *voter
  rack_angle: *sensor
  rack_motor: &motor
    parts: [rack-motor]
    count: {min: 1, max: 2}
    common_cause: 2 %
    repair: 20 h
  rack_force:
    <<: *sensor
    parts: [force-sensor]
  feel_motor:
    <<: *motor
    parts: [small-motor]
  power:
    parts: [supply-basic, supply-guarded]
    count: {min: 1, max: 2}
    common_cause: 1 %
    repair: 20 h

network:
  buses: [flexray, flexray-shielded, ttp, ttp-shielded]
  coverage: 99 %                # CRC, frame counter and timeout
  latent_coverage: 99 %
  common_cause: 2 %
  repair: 20 h
  cycle: {from: 2 ms, to: 10 ms, step: 0.25 ms}
  producer: wheel_ecu           # each of its units sends in a slot of its own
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
  axle_control:                 # there is no safe state: the car must go on steering
    goal: The front wheels shall follow the hand wheel.
    needs: [wheel_angle, wheel_ecu, wheel_voter, axle_ecu, axle_voter, rack_angle, rack_motor, power, network]
    targets: {asil: D}
  wheel_feedback:               # the car can be driven without feel, but not with a wrong one
    goal: The hand wheel shall not give a torque that the road does not cause.
    needs: [rack_force, axle_ecu, axle_voter, wheel_ecu, wheel_voter, feel_motor, power, network]
    safe_state: true
    targets:
      asil: C
      reliability: 99.95 %      # at most five cars in 10,000 ever lose it
