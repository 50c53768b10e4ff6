"""`pilothouse train`: makes the models that perception names things with."""

import typer

from pilothouse.cli.train import colors, shapes, vision

app = typer.Typer(help="Train a model that perception names things with.", no_args_is_help=True)
app.command()(vision.vision)
app.command()(colors.colors)
app.command()(shapes.shapes)
