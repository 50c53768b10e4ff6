format: 1
heads:
- [red, green, blue, yellow, 'off', white, background]
training:
  started_from: nothing
  clips: [barunastra, feb6, feb6_3, stills]
  steps: 2500
  seed: 0
  calibrated_on: [feb6_2]
  temperatures: [0.994]
tried_on:
  rendered frames:
    examples: 655
    right: 1.0
    wrong: 0.0
    confidently_wrong: 0.0
    calibration_error: 0.003
    confusion:
      blue: {blue: 122}
      green: {green: 81}
      'off': {'off': 253}
      red: {red: 90}
      unknown: {unknown: 13}
      yellow: {yellow: 109}
