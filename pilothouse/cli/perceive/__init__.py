"""`pilothouse perceive`: runs one perception pipeline on recorded files."""

import typer

from pilothouse.cli.perceive import lidar, ping

app = typer.Typer(help="Run one perception pipeline on recorded files.", no_args_is_help=True)
app.command()(lidar.lidar)
app.command()(ping.ping)
