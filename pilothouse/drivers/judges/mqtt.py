"""One connection to an MQTT broker. The link drives it, and makes another when it dies."""

import time
from collections.abc import Callable
from typing import Any

from paho.mqtt import client as paho
from paho.mqtt.enums import CallbackAPIVersion, MQTTErrorCode
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties

from pilothouse.drivers.judges.dialect import Packet

_SECONDS_TO_WAIT = 3.0
# A silent broker is given up after twice this.
_KEEPALIVE_SECONDS = 5
# For this long after a drop, the broker keeps any commands that were sent at QoS 1.
_SECONDS_TO_KEEP_COMMANDS = 600


class MqttConnection:
    # The broker's acknowledgement is not enough: it may die before it has passed a report on.
    seconds_to_prove = 30.0
    busy, stalled = False, ""

    def __init__(
        self,
        host: str,
        port: int,
        topics: tuple[str, ...],
        client_id: str,
        hear: Callable[[str, bytes, bool], None],
    ) -> None:
        self._hear = hear
        self._subscribed = False
        self._refusal = ""
        self._client = client = paho.Client(
            CallbackAPIVersion.VERSION2, client_id, protocol=paho.MQTTv5, reconnect_on_failure=False
        )
        client.on_connect, client.on_subscribe = self._on_connect, self._on_subscribe
        client.on_message = self._on_message
        client.connect_timeout = _SECONDS_TO_WAIT
        properties = Properties(PacketTypes.CONNECT)  # type: ignore[no-untyped-call]
        properties.SessionExpiryInterval = _SECONDS_TO_KEEP_COMMANDS
        client.connect(host, port, _KEEPALIVE_SECONDS, clean_start=False, properties=properties)
        try:
            self._subscribe(topics)
        except OSError:
            self.close()
            raise

    def write(self, packet: Packet, *, matters: bool) -> None:
        # A heartbeat behind a full socket would be stale by the time it left.
        if matters or not self._client.want_write():
            self._check(self._client.publish(packet.topic, packet.payload, qos=int(matters)).rc)

    def listen(self, seconds: float) -> None:
        self._check(self._client.loop(seconds))

    def close(self) -> None:
        self._client.disconnect()
        if socket := self._client.socket():
            socket.close()

    def _subscribe(self, topics: tuple[str, ...]) -> None:
        """Before anything is published, so that no answer can be missed."""
        self._client.subscribe([(topic, 1) for topic in topics])
        deadline = time.monotonic() + _SECONDS_TO_WAIT
        while not self._subscribed:
            if time.monotonic() > deadline:
                raise TimeoutError("the broker does not answer")
            self.listen(0.05)

    def _check(self, code: MQTTErrorCode) -> None:
        if self._refusal or code != MQTTErrorCode.MQTT_ERR_SUCCESS:
            raise ConnectionError(self._refusal or paho.error_string(code).rstrip("."))

    def _on_connect(self, client: Any, data: Any, flags: Any, reason: Any, extra: Any) -> None:
        if reason.is_failure:
            self._refusal = f"the broker refuses us: {reason}"

    def _on_subscribe(self, client: Any, data: Any, mid: int, reasons: Any, extra: Any) -> None:
        self._subscribed = True
        if reasons[0].is_failure:
            self._refusal = f"the broker refuses our subscription: {reasons[0]}"

    def _on_message(self, client: Any, data: Any, message: paho.MQTTMessage) -> None:
        self._hear(message.topic, bytes(message.payload), bool(message.retain))
