"""ArduSub with a DVL, a sounder and a gripper that senses what it holds."""

import math

from pymavlink.dialects.v20 import ardupilotmega as dialect

from pilothouse.sim.emulators.ardupilot import Autopilot
from pilothouse.sim.emulators.cables import Cable
from pilothouse.sim.emulators.plant import Plant
from pilothouse.world.payloads import Submarine
from pilothouse.world.raw_messages import SEABED_CAMERA
from pilothouse.world.wiring.devices import Sub


class SubEmulator(Autopilot):
    vehicle_type = dialect.MAV_TYPE_SUBMARINE
    modes = (dialect.SUB_MODE_MANUAL, dialect.SUB_MODE_ALT_HOLD)

    def __init__(self, settings: Sub, plant: Plant, cable: Cable) -> None:
        super().__init__(settings, plant, cable, dialect.SUB_MODE_MANUAL)
        self._settings, self._payload = settings, plant.boat.payloads.submarine or Submarine()

    def _command(self, command: int, first: float, second: float) -> bool:
        if command != dialect.MAV_CMD_DO_SET_SERVO:
            return super()._command(command, first, second)
        if first == self._settings.jaws_servo:
            self._plant.diving = self._plant.diving._replace(
                grip=second == self._settings.jaws_shut_us
            )
        return True

    def _fly(self, time: float) -> None:
        plant, sticks, speed = self._plant, self._sticks, self._payload.speed
        flown = self.armed and time - self._sticks_at <= plant.boat.command_timeout
        x, y, z, r = (sticks.x, sticks.y, sticks.z, sticks.r) if flown else (0, 0, 500, 0)
        plant.diving = plant.diving._replace(
            surge=speed * x / 1000,
            sway=speed * y / 1000,
            dive=speed * (500 - z) / 500,
            yaw_rate=math.radians(self._payload.turn_rate_deg) * r / 1000,
        )

    def _stream(self, time: float, milliseconds: int) -> None:
        plant, mav = self._plant, self._mav
        if (submarine := plant.simulator.devices.submarine) is None:
            return
        state = submarine.feedback()
        if self._is_due("ATTITUDE", time):
            mav.attitude_send(milliseconds, 0, 0, state.heading, 0, 0, 0)
        if self._is_due("GLOBAL_POSITION_INT", time):
            place = plant.simulator.hull.motion.pose.to_world(state.forward, state.right)
            lat, lon = (round(1e7 * each) for each in plant.origin.to_geodetic(place))
            height = round(-1000 * state.depth)
            mav.global_position_int_send(milliseconds, lat, lon, height, height, 0, 0, 0, 65535)
            mav.named_value_float_send(milliseconds, b"Holding", float(state.holding))
        for frame in plant.fresh["frames"]:
            if frame.camera == SEABED_CAMERA and frame.altitude:
                downward = dialect.MAV_SENSOR_ROTATION_PITCH_270
                mav.distance_sensor_send(
                    milliseconds, 20, 5000, round(100 * frame.altitude), 1, 1, downward, 255
                )
