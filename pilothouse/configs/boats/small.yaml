# A 1.2 m catamaran with two fixed thrusters, of the kind that RoboBoat teams build.
# Every figure is our estimate; `pilothouse fit` measures them for a real hull.
format: 1
name: small
hull: {length: 1.2, beam: 0.7}
dynamics:
  mass: 22
  yaw_inertia: 3.2
  added_mass: {surge: 2, sway: 12, yaw: 1.2}
  linear_drag: {surge: 6, sway: 25, yaw: 5}
  quadratic_drag: {surge: 14, sway: 60, yaw: 4}
  windage: {surge: 0.07, sway: 0.1, yaw: 0.008}
thrusters:
  - {name: port, forward: -0.5, right: -0.27, max_forward: 45, max_reverse: 35, lag: 0.1, ramp_time: 0.3, zero_thrust_speed: 8}
  - {name: starboard, forward: -0.5, right: 0.27, max_forward: 45, max_reverse: 35, lag: 0.1, ramp_time: 0.3, zero_thrust_speed: 8}
sensors:
  gps: {forward: -0.2, noise: 0.04, drift: 0.03, velocity_noise: 0.04, delay: 0.1}
  lidar:
    range: 25
    noise: 0.03
    noise_per_metre: 0.004
    scanners:
      - {name: mast, model: vlp16, height: 0.6}
  cameras:
    - {name: bow, fov_deg: 110, range: 18}
  vision: {buoy_scale: 0.5}
battery: {watt_hours: 600, idle_watts: 60, full_thrust_watts: 700}
payloads:
  hydrophones: {depth: 0.3, lower_seconds: 2, range: 60}
  # It cannot hold a heading in wind, so its turret turns all the way round.
  turret: {height: 0.5, pan_limit_deg: 180, muzzle_speed: 12}
  submarine: {tether: 20, speed: 0.8, position_noise: 0.08}
