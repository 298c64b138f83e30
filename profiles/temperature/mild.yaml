version: 1
description: A sheltered place
source: illustrative
temperature:
  - {share: 6 %, at: -40 C}
  - {share: 20 %, at: 23 C}
  - {share: 65 %, at: 40 C}
  - {share: 8 %, at: 75 C}
  - {share: 1 %, at: 80 C}
