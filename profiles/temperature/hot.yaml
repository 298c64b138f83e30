version: 1
description: A place in the engine compartment
source: illustrative
temperature:
  - {share: 6 %, at: -40 C}
  - {share: 20 %, at: 23 C}
  - {share: 65 %, at: 65 C}
  - {share: 8 %, at: 115 C}
  - {share: 1 %, at: 120 C}
