# Which ECU runs what: ten tasks of five functions, on a central computer and four zone controllers.
# An ECU that hosts nothing is not bought. Prices, loads and coverages are illustrative, and so is
# every rate that names no source.
version: 2
name: Zonal
description: Tasks placed on central and zone ECUs, which share a backbone.

mission: {lifetime: 8000 h}

parts:
  # What each offers: memory in MB, and compute in thousands of DMIPS.
  zone-small:
    failure: {rate: 250 FIT}
    cost: 22
    offers: {memory: 4, compute: 1.5}
    safe_fraction: 40 %
    coverage: 90 %
    latent_coverage: 60 %
    source: illustrative
  zone-safety:
    failure: {rate: 555 FIT}
    cost: 41
    offers: {memory: 12, compute: 4}
    coverage: 99.5 %
    latent_coverage: 95 %
    source: the dangerous rate of supply and CPU in TTControl's HY-TTC 500 Safety Manual; the rest illustrative
  computer:
    failure: {rate: 900 FIT}
    cost: 120
    offers: {memory: 4000, compute: 60}
    safe_fraction: 40 %
    coverage: 90 %
    latent_coverage: 80 %
    source: illustrative
  computer-with-island:
    description: The same, with a lockstep island that checks it
    failure: {rate: 1050 FIT}
    cost: 150
    offers: {memory: 4000, compute: 60}
    safe_fraction: 40 %
    coverage: 99 %
    latent_coverage: 90 %
    source: illustrative
  ethernet-link:
    failure: {rate: 108 FIT}
    cost: 12
    coverage: 99.9 %            # end-to-end protection
    latent_coverage: 99 %
    source: the dangerous rate of automotive Ethernet in TTControl's HY-TTC 500 Safety Manual; the rest illustrative
  high-side-output:
    failure: {rate: 22 FIT}
    cost: 1.5
    coverage: 97 %
    latent_coverage: 90 %
    source: the dangerous rate of a PWM output in TTControl's HY-TTC 500 Safety Manual; the rest illustrative
  camera:
    failure: {rate: 200 FIT}
    grades: {S: {cost: 44}, B: {cost: 28}}
    coverage: 90 %
    latent_coverage: 90 %
    source: illustrative

blocks:
  central:
    parts: [computer, computer-with-island]
    overhead: 25                # housing, cooling and harness
  front_left: &zone
    parts: [zone-small, zone-safety]
    count: {min: 1, max: 2}
    common_cause: 1 %
    repair: 20 h
    overhead: 14
  front_right: *zone
  rear_left: {<<: *zone, overhead: 17}
  rear_right: {<<: *zone, overhead: 17}
  backbone: {parts: [ethernet-link], count: {min: 1, max: 2}, common_cause: 2 %, repair: 20 h}
  front_camera: {parts: [camera]}
  lamp_drivers: {parts: [high-side-output], count: 2, common_cause: 2 %, repair: 20 h}   # left and right
  wiper_drivers: {parts: [high-side-output], count: {min: 1, max: 2}, common_cause: 2 %, repair: 20 h}

# A task may run wherever its wires can reach.
gates:
  perception: {choose: perception, of: [central], uses: {memory: 2500, compute: 40}}
  lane_planner: {choose: lane_planner, of: [central, front_left, front_right], uses: {memory: 8, compute: 3}}
  lane_monitor: {choose: lane_monitor, of: [central, front_left, front_right], uses: {memory: 2, compute: 1}}
  brake_request: {choose: brake_request, of: [central, front_left, front_right], uses: {memory: 3, compute: 1.2}}
  brake_monitor: {choose: brake_monitor, of: [front_left, front_right, rear_left, rear_right], uses: {memory: 1, compute: 0.6}}
  low_beam: {choose: low_beam, of: [front_left, front_right], uses: {memory: 1, compute: 0.3}}
  wipers: {choose: wipers, of: [front_left, front_right], uses: {memory: 0.5, compute: 0.2}}
  rain_sensing: {choose: rain_sensing, of: [central, front_left, front_right], uses: {memory: 2, compute: 0.8}}
  parking_brake: {choose: parking_brake, of: [rear_left, rear_right], uses: {memory: 2, compute: 0.7}}
  hill_hold: {choose: hill_hold, of: [central, rear_left, rear_right], uses: {memory: 3, compute: 1}}

apart:                          # a monitor must not share a host with what it watches
  - [lane_planner, lane_monitor]
  - [brake_request, brake_monitor]

functions:
  lane_keeping:                 # no wrong steering; it may switch itself off
    needs: [front_camera, perception, lane_planner, lane_monitor, backbone]
    safe_state: true
    targets: {asil: B}
  no_unwanted_braking:
    needs: [brake_request, brake_monitor, backbone]
    safe_state: true
    targets: {asil: D}
  headlights:                   # they must stay on
    needs: [low_beam, lamp_drivers]
    targets: {asil: B}
  clear_view:
    needs: [wipers, rain_sensing, wiper_drivers]
    targets: {asil: A}
  no_rolling_away:
    needs: [parking_brake, hill_hold, backbone]
    safe_state: true
    targets: {asil: C}
