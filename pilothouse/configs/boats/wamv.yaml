# A 16 ft WAM-V with two steerable stern pods, as on Embry-Riddle's Minion.
format: 1
name: wamv
hull: {length: 4.9, beam: 2.4}
dynamics:
  # Mass, inertia, drag and windage are VRX's. Added mass is our estimate: VRX has none.
  mass: 278
  yaw_inertia: 700
  added_mass: {surge: 20, sway: 110, yaw: 180}
  linear_drag: {surge: 51.3, sway: 100, yaw: 800}
  quadratic_drag: {surge: 72.4, sway: 100, yaw: 800}
  windage: {surge: 0.5, sway: 0.5, yaw: 0.33}
thrusters:
  # Minion's pods swing 85 degrees each way. Thrust and rates are our estimates.
  - name: port
    forward: -2.374
    right: -1.027
    max_forward: 420
    max_reverse: 300
    zero_thrust_speed: 10
    azimuth: {limit_deg: 85, rate_deg: 90}
  - name: starboard
    forward: -2.374
    right: 1.027
    max_forward: 420
    max_reverse: 300
    zero_thrust_speed: 10
    azimuth: {limit_deg: 85, rate_deg: 90}
sensors:
  gps: {forward: -0.85}
  lidar:
    range: 40
    scanners:
      # The high one sees over docks and close alongside; the low one finds low buoys far ahead.
      - {name: mast, model: hdl32, height: 2.0}
      - {name: bow, model: vlp16, forward: 1.2, height: 1.1}
  cameras:
    - {name: bow, bearing_deg: 0, fov_deg: 80, range: 30}
    - {name: port, bearing_deg: -65, fov_deg: 80, range: 30}
    - {name: starboard, bearing_deg: 65, fov_deg: 80, range: 30}
payloads:
  hydrophones: {forward: 1.0}
  turret: {forward: 1.2, height: 1.6, pan_limit_deg: 60}
  submarine: {tether: 50}
