# A study: what the system is made of, what may be chosen, and what it must attain.
# Its prices and rates are illustrative. Replace them with your own, then run:
#
#   bywire check FILE                        finds mistakes
#   bywire optimize FILE                     the cheapest design that meets the targets
#   bywire report FILE --output report.html
version: 2
name: My system

# Parts from elsewhere: built-in catalogs (see `bywire catalog`), or your own YAML, CSV or xlsx
# files, such as [automotive, parts.xlsx]. A table has the columns part, grade, cost and fit.
catalogs: [automotive]

parts:
  my-ecu:
    failure: {rate: 120 FIT}    # failures in 1e9 hours; or arrhenius, mil217, weibull, sum
    grades:                     # or `cost: 18` for a part that is sold in one grade
      S: {cost: 40}             # S has a quarter of the rate, and C ten times it
      B: {cost: 18}
      C: {cost: 9}
    coverage: 99 %              # the share of its failures that are detected
    latent_coverage: 95 %       # the share of a spare's failures that light a warning
    illustrative: true          # results say so; name real data with `source`

mission:
  lifetime: 8000 h              # operating time: `10 y` would be ten years without a stop
  temperature:                  # or one temperature, a built-in profile, or a file
    - {share: 70 %, at: 40 C}
    - {share: 30 %, at: 85 C}

# A block is a group of units that do one job. bywire chooses their part, grade and count.
blocks:
  sensor:
    parts: [angle-sensor, hall-sensor]
    count: {min: 1, max: 3}     # one must work, unless you set `need`
    voted: true                 # three can outvote a wrong one
    common_cause: 2 %           # the share of failures that strike all units at once
    repair: 20 h                # operating time from a warning to the workshop
  controller:
    parts: [my-ecu, ecu-lockstep]
    count: {min: 1, max: 3}
    common_cause: 1 %
    repair: 20 h
    spare_cost: 5               # wiring, for each spare
  motor:
    parts: [rack-motor]
    count: {min: 1, max: 2}
    common_cause: 2 %
    repair: 20 h

# The bus, its channels and its TDMA cycle. With no bus, remove `network` and `routes`.
network:
  buses: [flexray, flexray-shielded]
  cycle: {from: 2 ms, to: 10 ms, step: 1 ms}
  producer: controller
  tolerated_outage: 40 ms       # how long the motor may go without a command
  coverage: 99 %
  latent_coverage: 99 %
  common_cause: 2 %
  repair: 20 h

# Trips through interference, and how likely one may be to interrupt the control loop.
routes:
  town:
    target: 1e-9
    zones:
      - {duration: 20 s, loss: 0.02}    # each frame is lost with this probability

functions:
  steering:
    needs: [sensor, controller, motor, network]   # all of them; {any: [a, b]} is either
    safe_state: false           # true if a detected loss is safe
    targets: {asil: D}          # also reliability, mttf, pmhf, risk and sil

# limits: {cost: 300, weight: 6}
# objective: risk               # the least risk within the limits, instead of the least cost
