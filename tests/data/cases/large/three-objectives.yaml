# The bi-objective example of Taboada and Coit (2007) with weight as a third objective: three
# subsystems in series, each of up to seven mixed units. A lifetime of 1 h makes the risk -ln R.
version: 1
name: Three objectives
mission: {lifetime: 1 h}
parts:
  a1: {failure: {rate: 0.06187540371808753 /h}, cost: 9, uses: {weight: 9}}  # R = 0.94
  a2: {failure: {rate: 0.09431067947124129 /h}, cost: 6, uses: {weight: 6}}  # R = 0.91
  a3: {failure: {rate: 0.11653381625595151 /h}, cost: 6, uses: {weight: 4}}  # R = 0.89
  a4: {failure: {rate: 0.2876820724517809 /h}, cost: 3, uses: {weight: 7}}  # R = 0.75
  a5: {failure: {rate: 0.3285040669720361 /h}, cost: 2, uses: {weight: 8}}  # R = 0.72
  b1: {failure: {rate: 0.030459207484708574 /h}, cost: 12, uses: {weight: 5}}  # R = 0.97
  b2: {failure: {rate: 0.15082288973458366 /h}, cost: 3, uses: {weight: 7}}  # R = 0.86
  b3: {failure: {rate: 0.35667494393873245 /h}, cost: 2, uses: {weight: 3}}  # R = 0.7
  b4: {failure: {rate: 0.4155154439616658 /h}, cost: 2, uses: {weight: 4}}  # R = 0.66
  c1: {failure: {rate: 0.040821994520255166 /h}, cost: 10, uses: {weight: 6}}  # R = 0.96
  c2: {failure: {rate: 0.11653381625595151 /h}, cost: 6, uses: {weight: 8}}  # R = 0.89
  c3: {failure: {rate: 0.3285040669720361 /h}, cost: 4, uses: {weight: 2}}  # R = 0.72
  c4: {failure: {rate: 0.342490308946776 /h}, cost: 3, uses: {weight: 4}}  # R = 0.71
  c5: {failure: {rate: 0.40047756659712525 /h}, cost: 2, uses: {weight: 4}}  # R = 0.67
blocks:
  a: {parts: [a1, a2, a3, a4, a5], count: {min: 1, max: 7}, mix: true}
  b: {parts: [b1, b2, b3, b4], count: {min: 1, max: 7}, mix: true}
  c: {parts: [c1, c2, c3, c4, c5], count: {min: 1, max: 7}, mix: true}
functions:
  system: {needs: [a, b, c]}
