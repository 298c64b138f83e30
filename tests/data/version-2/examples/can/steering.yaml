# CAN against FlexRay for a steering loop. Every figure is illustrative.
version: 2
name: Steering over CAN
catalogs: [can]

parts:
  ecu: {failure: {rate: 50 FIT}, cost: 20, source: illustrative}

buses:
  flexray:
    channels: {min: 1, max: 2}
    cost: 14
    failure: {rate: 30 FIT}
    slot: 0.25 ms
    susceptibility: 0.17
    diversity: 0.5
    source: illustrative

mission: {lifetime: 8000 h}

blocks:
  hand_wheel_ecu: {parts: [ecu]}
  rack_ecu: {parts: [ecu]}

network:
  buses: [can-125k, can-250k, can-500k, can-500k-shielded, can-fd-2m, flexray]
  messages: chassis.dbc
  control_frame: SteeringRequest
  cycle: {from: 2 ms, to: 5 ms, step: 1 ms}   # for FlexRay; CAN keeps the control frame's period
  tolerated_outage: 10 ms

routes:
  transmitter:
    target: 1e-8
    zones:
      - {duration: 20 s, loss: 0.01, error_rate: 300 /s}

functions:
  steering:
    needs: [hand_wheel_ecu, rack_ecu, network]
    targets: {reliability: 0.99}
