"""The entry point. Subcommands import what is heavy only when they run."""

import sys
from typing import Annotated

import typer

from pilothouse.cli import (
    batch,
    course,
    decode,
    demo,
    doctor,
    fit,
    init,
    perceive,
    relay,
    replay,
    rig,
    run,
    serve,
    service,
    train,
    tree,
)
from pilothouse.world.errors import InputError

app = typer.Typer(
    help="A mission executive for autonomous boats.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command()(demo.demo)
app.command()(init.init)
app.command()(run.run)
app.command()(batch.batch)
app.command()(serve.serve)
app.command()(relay.relay)
app.command()(rig.rig)
app.command()(doctor.doctor)
app.command()(service.service)
app.command()(replay.replay)
app.command()(decode.decode)
app.command()(course.course)
app.command()(fit.fit)
app.add_typer(train.app, name="train")
app.add_typer(tree.app, name="tree")
app.add_typer(perceive.app, name="perceive")


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"pilothouse {version('pilothouse')}")
        raise typer.Exit


@app.callback()
def _common_options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    try:
        app(prog_name="pilothouse")
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
