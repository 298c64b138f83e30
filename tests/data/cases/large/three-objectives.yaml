# The example of Taboada and Coit (2007), with cost, reliability and weight as objectives: three
# subsystems in series, each of up to seven mixed units.
version: 1
name: Three objectives
mission: {lifetime: 1000 h}
parts:
  a1: {failure: {reliability: 0.94}, cost: 9, uses: {weight: 9}, coverage: 100 %, latent_coverage: 100 %}  # bywire upgrade: coverage, latent_coverage, as an earlier release took it
  a2: {failure: {reliability: 0.91}, cost: 6, uses: {weight: 6}, coverage: 100 %, latent_coverage: 100 %}  # bywire upgrade: coverage, latent_coverage, as an earlier release took it
  a3: {failure: {reliability: 0.89}, cost: 6, uses: {weight: 4}, coverage: 100 %, latent_coverage: 100 %}  # bywire upgrade: coverage, latent_coverage, as an earlier release took it
  a4: {failure: {reliability: 0.75}, cost: 3, uses: {weight: 7}, coverage: 100 %, latent_coverage: 100 %}  # bywire upgrade: coverage, latent_coverage, as an earlier release took it
  a5: {failure: {reliability: 0.72}, cost: 2, uses: {weight: 8}, coverage: 100 %, latent_coverage: 100 %}  # bywire upgrade: coverage, latent_coverage, as an earlier release took it
  b1: {failure: {reliability: 0.97}, cost: 12, uses: {weight: 5}, coverage: 100 %, latent_coverage: 100 %}  # bywire upgrade: coverage, latent_coverage, as an earlier release took it
  b2: {failure: {reliability: 0.86}, cost: 3, uses: {weight: 7}, coverage: 100 %, latent_coverage: 100 %}  # bywire upgrade: coverage, latent_coverage, as an earlier release took it
  b3: {failure: {reliability: 0.7}, cost: 2, uses: {weight: 3}, coverage: 100 %, latent_coverage: 100 %}  # bywire upgrade: coverage, latent_coverage, as an earlier release took it
  b4: {failure: {reliability: 0.66}, cost: 2, uses: {weight: 4}, coverage: 100 %, latent_coverage: 100 %}  # bywire upgrade: coverage, latent_coverage, as an earlier release took it
  c1: {failure: {reliability: 0.96}, cost: 10, uses: {weight: 6}, coverage: 100 %, latent_coverage: 100 %}  # bywire upgrade: coverage, latent_coverage, as an earlier release took it
  c2: {failure: {reliability: 0.89}, cost: 6, uses: {weight: 8}, coverage: 100 %, latent_coverage: 100 %}  # bywire upgrade: coverage, latent_coverage, as an earlier release took it
  c3: {failure: {reliability: 0.72}, cost: 4, uses: {weight: 2}, coverage: 100 %, latent_coverage: 100 %}  # bywire upgrade: coverage, latent_coverage, as an earlier release took it
  c4: {failure: {reliability: 0.71}, cost: 3, uses: {weight: 4}, coverage: 100 %, latent_coverage: 100 %}  # bywire upgrade: coverage, latent_coverage, as an earlier release took it
  c5: {failure: {reliability: 0.67}, cost: 2, uses: {weight: 4}, coverage: 100 %, latent_coverage: 100 %}  # bywire upgrade: coverage, latent_coverage, as an earlier release took it
blocks:
  a: {parts: [a1, a2, a3, a4, a5], count: {min: 1, max: 7}, mix: true, common_cause: 0 %}  # bywire upgrade: common_cause, as an earlier release took it
  b: {parts: [b1, b2, b3, b4], count: {min: 1, max: 7}, mix: true, common_cause: 0 %}  # bywire upgrade: common_cause, as an earlier release took it
  c: {parts: [c1, c2, c3, c4, c5], count: {min: 1, max: 7}, mix: true, common_cause: 0 %}  # bywire upgrade: common_cause, as an earlier release took it
functions:
  system: {needs: [a, b, c]}
