# Parts and buses for x-by-wire studies. Every price, weight and coverage is illustrative, and so
# is every rate that names no source. Replace them with your suppliers' before you rely on a result.
#
# A rate is that of grade B. Grade S has a quarter of it and grade C ten times as much, as with
# MIL-HDBK-217F's quality factors. Rates count operating hours, unless their source says otherwise.
# Weights are in kilograms and powers in watts.
version: 1
description: ECUs, sensors, motors, power supplies and TDMA buses for x-by-wire systems

parts:
  # Handbook models. The handbook dates from 1995, and its rates are far above suppliers' own.

  mpc5746m-core:
    description: One 32-bit e200z4 core with its caches and RAM, like the MPC5746M's
    failure:
      mil217:
        - {type: microprocessor, name: e200z4, bits: 32, package: nonhermetic, pins: 176}
        - {type: sram, name: I-cache, bits: 65536}    # 8 KB
        - {type: sram, name: D-cache, bits: 32768}    # 4 KB
        - {type: sram, name: I-RAM, bits: 131072}     # 16 KB
        - {type: sram, name: D-RAM, bits: 524288}     # 64 KB
    grades: {S: {cost: 40}, B: {cost: 18}, C: {cost: 9}}
    source: MIL-HDBK-217F, with the elements that D2Cyber lists; package and prices illustrative
    illustrative: true

  ecu-handbook:
    description: A whole ECU board, element by element
    failure:
      mil217:
        # The grade sets the quality of the chips. The rest have qualities of their own.
        - {type: microprocessor, name: MCU, bits: 32, package: nonhermetic, pins: 144, rise: 10 K}
        - {type: sram, name: RAM, bits: 1048576, rise: 10 K}
        - {type: eeprom, name: EEPROM, bits: 65536, cycles: 1000, ecc: hamming, rise: 10 K}
        - {type: logic, name: watchdog, gates: 1000, package: nonhermetic, pins: 8}
        - {type: linear, name: regulator, transistors: 300, package: nonhermetic, pins: 14,
           power: 0.5 W, thermal_resistance: 30 K/W}
        - {type: linear, name: transceiver, count: 2, rate: 10 FIT, pi_q: 1,
           source: "TI SFFS175A, for a TCAN1044A-Q1; per calendar hour, and not converted"}
        - {type: diode, style: suppressor, count: 2, quality: JANTX}
        - {type: mosfet, application: switching, count: 2, quality: JANTX}
        - {type: resistor, style: film, power: 10 mW, rated_power: 100 mW, count: 40, quality: R}
        - {type: capacitor, style: ceramic_chip, capacitance: 100 nF, stress: 30 %, count: 30,
           quality: R}
        - {type: inductor, count: 2, rise: 10 K, quality: M}
        - {type: crystal, frequency: 20 MHz, quality: mil_spec}
        - {type: connector, style: rectangular, sides: 1, quality: mil_spec}
    self_heating: 5 K
    grades: {S: {cost: 70}, B: {cost: 36}, C: {cost: 24}}
    uses: {weight: 0.3, power: 3}
    safe_fraction: 50 %
    coverage: 90 %
    latent_coverage: 60 %
    min_cycle: 4 ms
    source: MIL-HDBK-217F, for an illustrative parts list
    illustrative: true

  # ECUs with rates of the size that suppliers quote.

  ecu-basic:
    description: One core, with a window watchdog and a self-test
    failure: {arrhenius: {rate: 150 FIT, at: 55 C, activation_energy: 0.4 eV}}
    self_heating: 10 K
    grades: {S: {cost: 34}, B: {cost: 19}, C: {cost: 13}}
    uses: {weight: 0.25, power: 2}
    safe_fraction: 50 %
    coverage: 90 %
    latent_coverage: 60 %
    min_cycle: 5 ms
    source: SN 29500's class value for a microcontroller, per operating hour, from TI SLYP685; the rest illustrative
    illustrative: true

  ecu-checked:
    description: One core with ECC, checked by a second, small processor
    failure: {arrhenius: {rate: 170 FIT, at: 55 C, activation_energy: 0.4 eV}}
    self_heating: 10 K
    grades: {S: {cost: 48}, B: {cost: 27}, C: {cost: 19}}
    uses: {weight: 0.3, power: 2.5}
    safe_fraction: 50 %
    coverage: 97 %
    latent_coverage: 90 %
    min_cycle: 4 ms
    source: illustrative
    illustrative: true

  ecu-lockstep:
    description: Two cores in lockstep on one die, with ECC and a self-test at start-up
    failure: {arrhenius: {rate: 190 FIT, at: 55 C, activation_energy: 0.4 eV}}
    self_heating: 15 K
    grades: {S: {cost: 66}, B: {cost: 38}, C: {cost: 28}}
    uses: {weight: 0.3, power: 3.5}
    safe_fraction: 50 %
    coverage: 99 %
    latent_coverage: 95 %
    min_cycle: 2 ms
    source: illustrative
    illustrative: true

  # Sensors. One alone has only its own range and plausibility checks.

  angle-sensor:
    description: A magnetic angle sensor with two dies that are compared
    failure: {arrhenius: {rate: 30 FIT, at: 55 C, activation_energy: 0.5 eV}}
    self_heating: 5 K
    grades: {S: {cost: 14}, B: {cost: 6}, C: {cost: 4}}
    uses: {weight: 0.05, power: 0.1}
    safe_fraction: 30 %
    coverage: 99 %
    latent_coverage: 90 %
    source: illustrative
    illustrative: true

  hall-sensor:
    description: A position sensor with one die and a range check
    failure: {arrhenius: {rate: 15 FIT, at: 55 C, activation_energy: 0.5 eV}}
    self_heating: 5 K
    grades: {S: {cost: 7}, B: {cost: 3}, C: {cost: 2}}
    uses: {weight: 0.03, power: 0.05}
    safe_fraction: 30 %
    coverage: 60 %
    latent_coverage: 60 %
    source: illustrative
    illustrative: true

  force-sensor:
    description: A strain bridge for torque or force, with a test of the bridge
    failure: {arrhenius: {rate: 40 FIT, at: 55 C, activation_energy: 0.4 eV}}
    grades: {S: {cost: 19}, B: {cost: 9}, C: {cost: 6}}
    uses: {weight: 0.1, power: 0.1}
    safe_fraction: 30 %
    coverage: 97 %
    latent_coverage: 90 %
    source: illustrative
    illustrative: true

  # Motors, each with its inverter. Phase currents and the rotor's angle are checked.

  rack-motor:
    description: A brushless motor that can move the rack by itself
    failure:
      sum:
        - {rate: 30 FIT}                                                    # motor
        - {arrhenius: {rate: 40 FIT, at: 55 C, activation_energy: 0.4 eV}}  # inverter
    self_heating: 20 K
    grades: {S: {cost: 96}, B: {cost: 62}, C: {cost: 50}}
    uses: {weight: 2.8, power: 60}
    safe_fraction: 30 %
    coverage: 99 %
    latent_coverage: 95 %
    source: illustrative
    illustrative: true

  small-motor:
    description: A brushless motor for the hand wheel's feel or a brake caliper
    failure:
      sum:
        - {rate: 25 FIT}
        - {arrhenius: {rate: 30 FIT, at: 55 C, activation_energy: 0.4 eV}}
    self_heating: 15 K
    grades: {S: {cost: 52}, B: {cost: 33}, C: {cost: 26}}
    uses: {weight: 1.1, power: 20}
    safe_fraction: 30 %
    coverage: 99 %
    latent_coverage: 95 %
    source: illustrative
    illustrative: true

  brush-motor:
    description: A motor whose brushes wear out
    failure: {weibull: {shape: 2.5, scale: 90000 h}}
    grades: {S: {cost: 30}, B: {cost: 17}, C: {cost: 12}}
    uses: {weight: 1.3, power: 25}
    coverage: 97 %
    latent_coverage: 90 %
    source: illustrative
    illustrative: true

  # Power supplies.

  supply-basic:
    description: A converter with a voltage monitor
    failure: {arrhenius: {rate: 50 FIT, at: 55 C, activation_energy: 0.4 eV}}
    self_heating: 15 K
    grades: {S: {cost: 24}, B: {cost: 13}, C: {cost: 9}}
    uses: {weight: 0.4, power: 4}
    safe_fraction: 40 %
    coverage: 90 %
    latent_coverage: 90 %
    source: illustrative
    illustrative: true

  supply-guarded:
    description: A converter with an independent monitor and a switch that isolates it
    failure: {arrhenius: {rate: 65 FIT, at: 55 C, activation_energy: 0.4 eV}}
    self_heating: 15 K
    grades: {S: {cost: 39}, B: {cost: 22}, C: {cost: 16}}
    uses: {weight: 0.5, power: 5}
    safe_fraction: 40 %
    coverage: 99 %
    latent_coverage: 95 %
    source: illustrative
    illustrative: true

# A bus's price and rate are for one channel. An unshielded, untwisted pair is about six times as
# sensitive to EMI as a shielded, twisted one (Navet and Song). FlexRay's longest cycle and most
# static slots are the protocol's (cdCycleMax, cStaticSlotIDMax); its idle time is each cluster's own.
buses:
  flexray:
    description: FlexRay on an unshielded pair
    channels: {min: 1, max: 2}
    cost: 9
    failure: {rate: 25 FIT}
    slot: 0.25 ms
    max_cycle: 16 ms
    max_slots: 1023
    diversity: 0.5
    source: illustrative
    illustrative: true

  flexray-shielded:
    description: FlexRay on a shielded, twisted pair
    channels: {min: 1, max: 2}
    cost: 14
    failure: {rate: 30 FIT}
    slot: 0.25 ms
    max_cycle: 16 ms
    max_slots: 1023
    susceptibility: 0.17
    diversity: 0.5
    source: illustrative; susceptibility after Navet and Song
    illustrative: true

  ttp:
    description: TTP/C on an unshielded pair, with bus guardians
    channels: {min: 1, max: 2}
    cost: 11
    failure: {rate: 15 FIT}
    slot: 0.4 ms
    diversity: 0.5
    source: illustrative
    illustrative: true

  ttp-shielded:
    description: TTP/C on a shielded, twisted pair, with bus guardians
    channels: {min: 1, max: 2}
    cost: 16
    failure: {rate: 20 FIT}
    slot: 0.4 ms
    susceptibility: 0.17
    diversity: 0.5
    source: illustrative; susceptibility after Navet and Song
    illustrative: true
