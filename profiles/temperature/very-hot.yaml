version: 1
description: A place on the engine
source: illustrative
temperature:
  - {share: 6 %, at: -40 C}
  - {share: 20 %, at: 23 C}
  - {share: 65 %, at: 85 C}
  - {share: 8 %, at: 135 C}
  - {share: 1 %, at: 140 C}
