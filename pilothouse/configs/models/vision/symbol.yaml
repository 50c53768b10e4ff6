format: 1
heads:
- [circle, triangle, cruciform, rectangle, other, background]
- [red, green, blue, yellow, black]
training:
  started_from: nothing
  clips: [barunastra, feb6, feb6_3, stills]
  steps: 4000
  seed: 0
  calibrated_on: [feb6_2]
  temperatures: [0.99, 1.017]
tried_on:
  photographs (feb7, feb8):
    examples: 200
    right: 0.84
    wrong: 0.0
    confidently_wrong: 0.0
    calibration_error: 0.0408
    confusion:
      green cruciform: {green cruciform: 84, unknown: 16}
      red triangle: {red triangle: 84, unknown: 16}
      unknown: {green cruciform: 1, unknown: 114}
  rendered frames:
    examples: 560
    right: 1.0
    wrong: 0.0
    confidently_wrong: 0.0
    calibration_error: 0.0059
    confusion:
      blue circle: {blue circle: 65}
      blue cruciform: {blue cruciform: 25}
      blue rectangle: {blue rectangle: 35}
      blue triangle: {blue triangle: 55}
      green circle: {green circle: 20}
      green cruciform: {green cruciform: 35}
      green rectangle: {green rectangle: 45}
      green triangle: {green triangle: 10}
      red circle: {red circle: 25}
      red cruciform: {red cruciform: 45}
      red rectangle: {red rectangle: 50}
      red triangle: {red triangle: 50}
      unknown: {unknown: 40}
      yellow circle: {yellow circle: 25}
      yellow cruciform: {yellow cruciform: 30}
      yellow rectangle: {yellow rectangle: 20}
      yellow triangle: {yellow triangle: 25}
