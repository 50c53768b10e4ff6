# Room for the `trials` mission, in a breeze and a slight current. It sets no tasks of its own.
format: 1
origin: {lat: 21.30996, lon: -157.8901}
start: {north: 0, east: 0, heading_deg: 0}
fence: [[-30, -150], [-30, 150], [270, 150], [270, -150]]
time_limit: 1800
wind: {speed: 4, from_deg: 60}
current: {speed: 0.15, toward_deg: 150}
objects:
  - {id: mooring1, kind: ball, color: white, north: 6, east: -12}
  - {id: mooring2, kind: ball, color: white, north: -4, east: 14}
