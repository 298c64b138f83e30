# The report gives shares of the calendar year: 0.020, 0.015 and 0.023. These are shares of the
# operating time, which is 0.058 of the year.
version: 1
description: The air around a board in the engine compartment
source: IEC TR 62380, table 11, at second hand
temperature:
  - {share: 34.483 %, at: 32 C}
  - {share: 25.862 %, at: 60 C}
  - {share: 39.655 %, at: 85 C}
