"""`pilothouse perceive`: runs one perception pipeline on recorded files."""

import typer

from pilothouse.cli.perceive import lidar, pictures, ping

app = typer.Typer(help="Run one perception pipeline on recorded files.", no_args_is_help=True)
app.command()(lidar.lidar)
app.command()(ping.ping)
for name in pictures.COMMANDS:
    app.command(name)(pictures.command(name))
