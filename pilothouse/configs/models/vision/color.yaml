format: 1
heads:
- [red, green, blue, yellow, white, black, orange, background]
training:
  started_from: nothing
  clips: [barunastra, feb6, feb6_3, stills]
  steps: 3500
  seed: 0
  calibrated_on: [feb7]
  temperatures: [0.918]
tried_on:
  photographs of feb6_2:
    examples: 250
    right: 0.944
    wrong: 0.016
    confidently_wrong: 0.008
    calibration_error: 0.0204
    confusion:
      black: {black: 28, blue: 1, unknown: 2}
      blue: {blue: 3}
      green: {green: 103, unknown: 3, white: 2}
      red: {red: 59, unknown: 3}
      yellow: {green: 1, unknown: 2, yellow: 43}
  photographs of feb8:
    examples: 74
    right: 0.8378
    wrong: 0.0676
    confidently_wrong: 0.0541
    calibration_error: 0.0664
    confusion:
      black: {black: 1, unknown: 3}
      blue: {blue: 9, green: 2, unknown: 1}
      green: {green: 22, unknown: 1}
      red: {blue: 1, green: 1, red: 17, unknown: 2, yellow: 1}
      yellow: {yellow: 13}
  rendered frames:
    examples: 782
    right: 0.991
    wrong: 0.0
    confidently_wrong: 0.0
    calibration_error: 0.0076
    confusion:
      black: {black: 110, unknown: 2}
      blue: {blue: 111}
      green: {green: 108}
      orange: {orange: 111}
      red: {red: 115}
      unknown: {black: 6, red: 2, unknown: 93, yellow: 5}
      white: {unknown: 5, white: 104}
      yellow: {yellow: 116}
