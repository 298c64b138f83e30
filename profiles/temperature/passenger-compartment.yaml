# The report gives shares of the calendar year: 0.006, 0.046 and 0.006. These are shares of the
# operating time, which is 0.058 of the year.
version: 1
description: The air around a board in the cabin
source: IEC TR 62380, table 11, at second hand
temperature:
  - {share: 10.345 %, at: 27 C}
  - {share: 79.31 %, at: 30 C}
  - {share: 10.345 %, at: 85 C}
