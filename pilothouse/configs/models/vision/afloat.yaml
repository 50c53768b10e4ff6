format: 1
heads:
- [buoy]
- [large]
training:
  started_from: nothing
  clips: [feb6, feb6_3, stills]
  steps: 5000
  seed: 0
tried_on:
  photographs of feb6_2: {examples: 250, found: 0.92, unlabelled: 0.4941}
  photographs of feb8: {examples: 74, found: 0.5541, unlabelled: 0.8954}
