"""How the relay reaches the boat: through its station's REST API."""

import http.client
from urllib.parse import parse_qs, urlsplit

from pydantic import ValidationError

from pilothouse.drivers.judges.relay.exchange import PATH, FromBoat, FromShore
from pilothouse.world.errors import InputError

# Well inside the time after which a broker gives up on a silent client.
_SECONDS_TO_WAIT = 2.0
_MOST_ANSWER_BYTES = 1 << 20
_REFUSALS = {
    401: "the station's token is missing or wrong; give it with --token",
    403: "the station refuses this host name, or a token that may only watch",
    404: "this is not the station of a boat that can use a relay",
    409: "the boat's mission needs 'relay: true' in its 'judges' block",
}


class StationClient:
    """`url` may be the console's, which has the token after its #."""

    def __init__(self, url: str, token: str | None) -> None:
        try:
            parts = urlsplit(url if "://" in url else f"http://{url}")
            if parts.scheme != "http" or not parts.hostname:
                raise ValueError
            self._http = http.client.HTTPConnection(parts.hostname, parts.port, _SECONDS_TO_WAIT)
        except (ValueError, http.client.InvalidURL):
            raise InputError("give the boat's station as http://HOST:PORT") from None
        self._headers = {"Content-Type": "application/json"}
        if token := token or parse_qs(parts.fragment).get("token", [""])[0]:
            if not (token.isascii() and token.isprintable()):
                raise InputError("the token should be letters, digits or punctuation")
            self._headers["Authorization"] = f"Bearer {token}"

    def ask(self, shore: FromShore) -> FromBoat:
        """Raises InputError if trying again would not help, and otherwise OSError."""
        try:
            # Nobody is at a relay's controls, so it must not count as the boat's link to the shore.
            self._http.request("POST", f"{PATH}?watch=1", shore.model_dump_json(), self._headers)
            response = self._http.getresponse()
            body = response.read(_MOST_ANSWER_BYTES)
        except (OSError, http.client.HTTPException) as error:
            self.close()
            raise error if isinstance(error, OSError) else OSError("a broken answer") from None
        if response.status in _REFUSALS:
            raise InputError(_REFUSALS[response.status])
        try:
            return FromBoat.model_validate_json(body)
        except ValidationError:
            raise OSError(f"an answer of status {response.status} that makes no sense") from None

    def close(self) -> None:
        self._http.close()
