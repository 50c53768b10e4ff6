format: 1
name: wamv_nmea
hull: {length: 4.9, beam: 2.4}
dynamics:
  mass: 278.0
  yaw_inertia: 700.0
  added_mass: {surge: 20.0, sway: 110.0, yaw: 180.0}
  linear_drag: {surge: 51.3, sway: 100.0, yaw: 800.0}
  quadratic_drag: {surge: 72.4, sway: 100.0, yaw: 800.0}
  windage: {surge: 0.5, sway: 0.5, yaw: 0.33}
thrusters:
- name: port
  forward: -2.374
  right: -1.027
  angle_deg: 0.0
  max_forward: 420.0
  max_reverse: 300.0
  lag: 0.2
  ramp_time: 0.5
  zero_thrust_speed: 10.0
  azimuth: {limit_deg: 85.0, rate_deg: 90.0, lag: 0.1}
- name: starboard
  forward: -2.374
  right: 1.027
  angle_deg: 0.0
  max_forward: 420.0
  max_reverse: 300.0
  lag: 0.2
  ramp_time: 0.5
  zero_thrust_speed: 10.0
  azimuth: {limit_deg: 85.0, rate_deg: 90.0, lag: 0.1}
command_timeout: 0.5
handling: {}
sensors:
  gps: {forward: -0.85, right: 0.0, delay: 0.2, noise: 0.1, drift: 0.08, velocity_noise: 0.05,
    outlier_rate: 0.005}
  compass: {noise_deg: 1.0, bias_deg: 0.3}
  gyro: {noise: 0.009, bias: 0.005}
  anemometer: {noise: 0.3}
  attitude: {noise_deg: 0.05, bias_deg: 0.1}
  lidar:
    range: 40.0
    noise: 0.05
    noise_per_metre: 0.005
    class_delay: 2.0
    miss_rate: 0.08
    wrong_rate: 0.03
    false_rate: 0.01
    scanners:
    - {name: mast, model: hdl32, forward: 0.0, right: 0.0, height: 2.0, roll_deg: 0.0,
      pitch_deg: 0.0, bearing_deg: 0.0}
    - {name: bow, model: vlp16, forward: 1.2, right: 0.0, height: 1.1, roll_deg: 0.0,
      pitch_deg: 0.0, bearing_deg: 0.0}
    water_intensity: 14.0
    water_height: 0.4
    ceiling: 4.0
    hull_margin: 0.15
    largest_object: 3.5
  cameras:
  - name: bow
    bearing_deg: 0.0
    fov_deg: 110.0
    range: 25.0
    miss_rate: 0.15
    wrong_rate: 0.04
    forward: 0.0
    right: 0.0
    roll_deg: 0.0
    pitch_deg: 0.0
    resolution: [800, 450]
  vision: {buoy_scale: 1.0}
payloads:
  hydrophones:
    forward: 1.0
    right: 0.0
    depth: 0.6
    lower_seconds: 4.0
    range: 120.0
    noise_deg: 3.0
    thruster_noise_deg: 15.0
    miss_rate: 0.1
    echo_rate: 0.08
    array:
      elements:
      - [0.0104, 0.0, 0.0]
      - [-0.0052, 0.009, 0.0]
      - [-0.0052, -0.009, 0.0]
      - [0.0, 0.0, 0.0147]
      sample_rate: 192000.0
      sound_speed: 1480.0
      band_khz: [23.0, 45.0]
      phase_error_deg: 1.0
      most_noise_deg: 4.0
  turret:
    forward: 1.2
    right: 0.0
    height: 1.6
    pan_limit_deg: 60.0
    lowest_deg: -5.0
    highest_deg: 45.0
    rate_deg: 90.0
    muzzle_speed: 18.0
    scatter_deg: 0.4
    balls: 4
    reload_seconds: 1.5
    camera_fov_deg: 60.0
    camera_range: 12.0
    camera_resolution: [640, 480]
  submarine:
    tether: 50.0
    winch_speed: 0.7
    speed: 1.0
    turn_rate_deg: 60.0
    lag: 0.6
    visibility: 4.0
    swath: 2.5
    camera_fov_deg: 110.0
    position_noise: 0.15
    jaws_forward: 0.35
    jaws_reach: 0.08
    camera_resolution: [400, 300]
    ring_diameter: 0.25
battery: {watt_hours: 5000.0, idle_watts: 200.0, full_thrust_watts: 3000.0}
devices:
- driver: nmea
  name: gnss
  port: /dev/ttyUSB0
  baud: 115200
  use: [position, heading, turn_rate, attitude, wind, depth, ais]
  rate: 10.0
  heading_offset_deg: 0.0
- neutral_us: 1500
  span_us: 400
  driver: microcontroller
  name: board
  port: /dev/ttyACM0
  baud: 115200
  thrusters:
  - {thruster: port, reversed: false, deadband: 0.06, exponent: 1.6}
  - {thruster: starboard, reversed: true, deadband: 0.06, exponent: 1.6}
  payloads: []
- {driver: velodyne, scanner: mast, port: 'udp://:2368'}
- {driver: velodyne, scanner: bow, port: 'udp://:2369'}
- {driver: camera, camera: bow, source: /dev/video0, rate: 5.0, delay: 0.0}
network:
  elsewhere: []
  endpoints: []
