"""How a thruster's force follows from the share of full power that its controller is given."""

import math
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from pilothouse.world.schema import Name, Settings


class Output(Settings):
    thruster: Name
    reversed: bool = False
    # The share of full power below which the propeller does not turn.
    deadband: Annotated[float, Field(ge=0, le=0.5)] = 0.0
    # Past that, thrust goes as this power of the share.
    exponent: Annotated[float, Field(ge=0.5, le=3)] = 1.0

    def share_for(self, thrust: float) -> float:
        """`thrust` is a share of the most in its own direction, from -1 to 1."""
        if not thrust:
            return 0.0
        past = math.pow(min(1.0, abs(thrust)), 1 / self.exponent)
        share = math.copysign(self.deadband + (1 - self.deadband) * past, thrust)
        return -share if self.reversed else share

    def thrust_at(self, share: float) -> float:
        past = max(0.0, min(1.0, abs(share)) - self.deadband) / (1 - self.deadband)
        return math.copysign(math.pow(past, self.exponent), -share if self.reversed else share)


def _by_name(fields: Any) -> Any:
    return {"thruster": fields} if isinstance(fields, str) else fields


Outputs = Annotated[tuple[Annotated[Output, BeforeValidator(_by_name)], ...], Field(max_length=8)]
