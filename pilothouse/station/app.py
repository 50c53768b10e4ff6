"""Puts the routes, the console's files and the guard together."""

import asyncio
import mimetypes
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

from fastapi import Depends, FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, JSONResponse
from fastapi.security import HTTPBearer
from fastapi.staticfiles import StaticFiles
from fastapi_offline import FastAPIOffline
from starlette.exceptions import HTTPException

from pilothouse.runtime.view import shapes
from pilothouse.station.access import Access, AccessGuard
from pilothouse.station.context import Showing, StationContext
from pilothouse.station.routes import cameras, commands, files, judges, objects, playback, state
from pilothouse.station.stream import to_json

CONSOLE = Path(__file__).parent / "console"
_PROBLEMS = {
    400: "The body is not JSON",
    401: "The token is missing or wrong",
    403: "A foreign host or origin, or a token that may only watch",
    413: "The body is too large",
    422: "Bad input, with the cause",
    429: "Too many commands",
}


class _Json(JSONResponse):
    def render(self, content: Any) -> bytes:
        return to_json(content).encode()


def build_app(context: Showing, access: Access) -> FastAPI:
    @asynccontextmanager
    async def streaming(_: FastAPI) -> AsyncIterator[None]:
        task = asyncio.create_task(context.stream.run())
        yield
        task.cancel()

    app: FastAPI = FastAPIOffline(
        title="Pilothouse",
        version=version("pilothouse"),
        description="Places are metres north and east. Changes stream from `/api/stream`.",
        redoc_url=None,
        lifespan=streaming,
        default_response_class=_Json,
        responses={
            code: {"model": shapes.Problem, "description": text} for code, text in _PROBLEMS.items()
        },
        swagger_ui_parameters={"validatorUrl": None},
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.context = context
    # The guard enforces the token. This only tells the documentation of it.
    token = [Depends(HTTPBearer(auto_error=False))] if access.token else []
    live = isinstance(context, StationContext)
    for routes in (commands, state, files, objects, cameras, judges) if live else (state, playback):
        app.include_router(routes.router, dependencies=token)
    app.include_router(state.stream_router)
    for path, page in (("/", "index.html"), ("/judges", "judges.html")):
        app.add_route(path, partial(_page, page), include_in_schema=False)
    # Some systems list scripts as plain text, which a browser refuses to run as a module.
    mimetypes.add_type("text/javascript", ".js")
    app.mount("/console", StaticFiles(directory=CONSOLE))
    app.add_exception_handler(RequestValidationError, _explain)
    app.add_exception_handler(HTTPException, _explain)
    app.add_middleware(AccessGuard, access=access)
    return app


async def _page(name: str, _: Request) -> FileResponse:
    return FileResponse(CONSOLE / name)


async def _explain(_: Request, error: Exception) -> _Json:
    """Every error is one sentence under `detail`."""
    if isinstance(error, HTTPException):
        return _Json({"detail": error.detail}, error.status_code, error.headers)
    first = error.errors()[0] if isinstance(error, RequestValidationError) else {}
    field = ".".join(str(part) for part in first["loc"][1:])
    cause = first["msg"].removeprefix("Value error, ")
    return _Json({"detail": (f"{field}: {cause}" if field else cause)[:500]}, 422)
