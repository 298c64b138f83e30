# These include the chip's own heat. A part's `self_heating` would count it twice.
version: 1
description: Junction temperatures, for parts without self_heating
source: Microchip, Automotive Device Mission Profile Example
temperature:
  - {share: 6 %, at: -40 C}
  - {share: 25 %, at: 70 C}
  - {share: 25 %, at: 85 C}
  - {share: 25 %, at: 100 C}
  - {share: 14 %, at: 115 C}
  - {share: 5 %, at: 125 C}
