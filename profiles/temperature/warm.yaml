version: 1
description: A place in the sun or near a heat source
source: illustrative
temperature:
  - {share: 6 %, at: -40 C}
  - {share: 20 %, at: 23 C}
  - {share: 65 %, at: 50 C}
  - {share: 8 %, at: 100 C}
  - {share: 1 %, at: 105 C}
