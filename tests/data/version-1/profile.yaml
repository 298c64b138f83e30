version: 1
description: Two temperatures
source: illustrative
temperature:
  - {share: 60 %, at: 30 C}
  - {share: 40 %, at: 85 C}
