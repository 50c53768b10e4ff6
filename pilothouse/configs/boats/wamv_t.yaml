# VRX's WAM-V in its T layout: two stern thrusters and one across the middle.
# VRX gives no reverse limit; this keeps its earlier ratio of 40%. The thrusters do not steer.
format: 1
name: wamv_t
hull: {length: 4.9, beam: 2.4}
dynamics:
  mass: 278
  yaw_inertia: 700
  linear_drag: {surge: 100, sway: 100, yaw: 800}
  quadratic_drag: {surge: 150, sway: 100, yaw: 800}
  windage: {surge: 0.5, sway: 0.5, yaw: 0.33}
thrusters:
  - {name: port, forward: -2.374, right: -1.027, max_forward: 2354, max_reverse: 940}
  - {name: starboard, forward: -2.374, right: 1.027, max_forward: 2354, max_reverse: 940}
  - {name: lateral, forward: 0, right: 0, angle_deg: -90, max_forward: 2354, max_reverse: 940}
handling: {cruise_speed: 2.2}
sensors:
  gps: {forward: -0.85}
  lidar:
    scanners:
      - {name: mast, model: hdl32, height: 2.0}
  cameras:
    - {name: bow, bearing_deg: 0}
    - {name: port, bearing_deg: -65}
    - {name: starboard, bearing_deg: 65}
battery: {watt_hours: 7000, full_thrust_watts: 30000}
payloads:
  hydrophones: {forward: 1.0}
  turret: {forward: 1.2, height: 1.6, pan_limit_deg: 60}
  submarine: {tether: 50}
