version: 1
description: Illustrative parts with every failure model
parts:
  controller:
    failure:
      mil217:
        - {type: microprocessor, bits: 32, package: nonhermetic, pins: 144}
        - {type: sram, bits: 524288}
        - {type: logic, gates: 250, package: glass_dip, pins: 24, years: 3, pi_q: 3.1}
        - {type: linear, transistors: 1000, package: hermetic, pins: 8, count: 2}
    cost: 25
  valve: {failure: {reliability: 0.93}, cost: 1}
  lane: {failure: {sum: [{rate: 200 FIT}, {rate: 0.3 /Mh}]}, cost: 55}
  motor: {failure: {weibull: {shape: 2.5, scale: 9e5 h}}, cost: 30}
buses:
  single: {channels: 1, cost: 9, failure: {rate: 20 FIT}, slot: 0.5 ms, uses: {weight: 1}}
  fd:
    protocol: can
    cost: 4
    failure: {rate: 10 FIT}
    bitrate: 500 kbit/s
    data_bitrate: 2 Mbit/s
    all_fd: true
    recovery_bits: 23
    burst_share: 10 %
    burst_p: 0.04
