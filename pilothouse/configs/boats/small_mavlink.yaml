# The small catamaran, wired: ArduPilot Rover, a Velodyne and a camera.
format: 1
like: small
name: small_mavlink
sensors:
  # ArduPilot's filter gives the place of the boat's centre, and allows for its receiver's delay.
  gps: {forward: 0, delay: 0, outlier_rate: 0}
  cameras:
    - {name: bow, fov_deg: 110, range: 18, resolution: [800, 450]}
devices:
  - {name: autopilot, driver: ardurover, port: "udp://:14551", commands: velocity}
  - {driver: velodyne, scanner: mast}
  - {driver: camera, camera: bow, source: /dev/video0, rate: 5}
