# The paper lists 20 C twice.
version: 1
description: The profile that D2Cyber calls tau 1
source: Munir and Koushanfar, D2Cyber
temperature:
  - {share: 5 %, at: 15 C}
  - {share: 20 %, at: 20 C}
  - {share: 30 %, at: 30 C}
  - {share: 20 %, at: 45 C}
  - {share: 15 %, at: 20 C}
  - {share: 10 %, at: 100 C}
