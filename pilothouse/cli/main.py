"""The entry point. Subcommands import what is heavy only when they run."""

import sys

import typer

from pilothouse.world.errors import InputError

app = typer.Typer(
    help="A mission executive for autonomous boats.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def main() -> None:
    try:
        app()
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
