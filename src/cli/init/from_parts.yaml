# A study made from your catalog. Edit it, then run:
#
#   bywire check FILE                        finds mistakes
#   bywire optimize FILE                     the cheapest design that meets the targets
#   bywire report FILE --output report.html
version: 2
name: My system
catalogs: [CATALOG]

ASSEMBLY
mission:
  lifetime: 8000 h              # operating time: `10 y` would be ten years without a stop
SURROUNDINGS

# What the blocks have in common. These figures are illustrative: replace them with your own.
x-block: &block
  count: {min: 1, max: 3}       # one unit must work, unless you set `need`
  common_cause: 2 %             # the share of failures that strike all units at once
  repair: 20 h                  # operating time from a warning to the workshop

# A block is a group of units that do one job. bywire chooses their part, grade and count.
# List parts that can replace each other in one block. A coverage that the catalog does not state
# is 0 % here: enter the share of failures that are detected, and of those that light a warning.
blocks:
BLOCKS
functions:
  main:
    needs:                      # all of them; {any: [a, b]} is either
NEEDS
    safe_state: false           # true if a detected loss is safe
    targets: {asil: B}          # also reliability, mttf, pmhf, spfm, lfm, risk and sil
