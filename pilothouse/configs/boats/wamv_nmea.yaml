# The WAM-V, wired: a GNSS compass, the team's microcontroller, two Velodynes and a camera.
format: 1
like: wamv
name: wamv_nmea
sensors:
  cameras:
    - {name: bow, fov_deg: 110, range: 25, resolution: [800, 450]}
devices:
  - {name: gnss, driver: nmea, port: /dev/ttyUSB0, baud: 115200, rate: 10}
  - name: board
    driver: microcontroller
    port: /dev/ttyACM0
    thrusters:
      - {thruster: port, deadband: 0.06, exponent: 1.6}
      - {thruster: starboard, deadband: 0.06, exponent: 1.6, reversed: true}
  - {driver: velodyne, scanner: mast, port: "udp://:2368"}
  - {driver: velodyne, scanner: bow, port: "udp://:2369"}
  - {driver: camera, camera: bow, source: /dev/video0, rate: 5}
