# The question of Munir and Koushanfar's D2Cyber: how many cores, and of which grade, does each of
# the two ECUs of front axle control need? Prices are illustrative.
#
# The paper's model is the best case: every failure of a core is detected, no cause strikes two
# cores, and the ASIL rests on probability alone. This study says so key by key. For what diagnostic
# coverage and common causes do to the answer, see the study `steer-by-wire`.
version: 2
name: D2Cyber
description: Two ECUs in series, each with one to three cores, under D2Cyber's own assumptions.
catalogs: [automotive]

mission:
  lifetime: 8 y
  calendar: {service: 8 y}      # it runs without a stop
  temperature: d2cyber
  environment: GM               # ground, mobile

blocks:
  wheel_ecu: &ecu
    parts: [mpc5746m-core]      # `bywire rate d2cyber` shows its handbook factors
    count: {min: 1, max: 3}
    coverage: 100 %
    latent_coverage: 100 %
    common_cause: 0 %
    spare_cost: 30
  axle_ecu: *ecu

functions:
  axle_control:
    needs: [wheel_ecu, axle_ecu]
    targets: {asil: D}

asil_metrics: [pmhf]
