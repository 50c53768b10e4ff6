"""The route by which the relay ashore collects reports, and hands over the judges' commands."""

from fastapi import APIRouter, HTTPException

from pilothouse.drivers.judges.relay.exchange import PATH, FromBoat, FromShore
from pilothouse.runtime.view import shapes
from pilothouse.station.context import Context

router = APIRouter(tags=["judges"])


@router.post(PATH, responses={409: {"model": shapes.Problem, "description": "It uses no relay"}})
async def relay(body: FromShore, context: Context) -> FromBoat:
    """For `pilothouse relay` alone, which must be of the same release as the boat."""
    if context.mailbox is None:
        raise HTTPException(409, "the mission's 'judges' block does not have 'relay: true'")
    return context.mailbox.exchange(body)
