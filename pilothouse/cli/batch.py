"""`pilothouse batch`: one scenario over many seeds."""

import re
import signal
import sys
import tempfile
import time
from collections.abc import Generator
from contextlib import closing, redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pilothouse.cli import options
from pilothouse.world.errors import InputError

if TYPE_CHECKING:
    from pilothouse.tools.batch.messages import Outcome
    from pilothouse.tools.batch.results import Results

_MOST_SEEDS = 100_000
_MOST_JOBS = 1024
_LONGEST_TIMEOUT = 86_400
_INTERRUPTED = 130


def batch(
    seeds: Annotated[str, typer.Option(metavar="A:B", help="Seeds A to B-1.")],
    course: options.Course = None,
    models: options.Models = None,
    mission: options.Mission = None,
    boat: options.Boat = None,
    true_boat: options.TrueBoat = None,
    tasks: options.Tasks = "",
    competition: options.Competition = None,
    conditions: options.Conditions = None,
    sensors: options.Sensors = None,
    fault: options.Faults = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Runs at a time. Left out, one a core.")
    ] = None,
    cluster: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler to run on.")
    ] = None,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="End a run that takes no step for this long.")
    ] = 120.0,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="Save a report, with pictures.")
    ] = None,
    against: Annotated[
        Path | None,
        typer.Option(
            metavar="EARLIER.json", help="Compare, seed by seed, with an earlier batch's --json."
        ),
    ] = None,
    min_share: Annotated[
        float | None,
        typer.Option(
            metavar="SHARE", help="Exit with 1 if the mean share of points is lower. From 0 to 1."
        ),
    ] = None,
    track: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Save true tracks, as FILE-SEED.csv.")
    ] = None,
    log_dir: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Keep journals and logs, in DIR/seed-SEED.")
    ] = None,
    log_budget: options.LogBudget = options.USUAL_BUDGET,
    log_raw: options.LogRaw = None,
    as_json: options.Json = False,
) -> None:
    """Sail many seeds, and sum up the referee's scores."""
    span = _parse_seeds(seeds)
    level = options.sensor_level(sensors)
    _check_workers(jobs, cluster, timeout)
    _check_min_share(min_share)
    inputs = [course, mission, Path(boat) if boat else None, against]
    options.check_output(report, inputs)
    options.check_output(_track_file(track, span[0]) if track else None, inputs)
    options.check_output(log_dir / "journal" if log_dir and not cluster else None, inputs)

    from pilothouse.cli import batch_display, exports
    from pilothouse.runtime.choices import Choices
    from pilothouse.tools.batch import comparison_text
    from pilothouse.tools.batch.cluster import sail_on_cluster
    from pilothouse.tools.batch.comparison import compare
    from pilothouse.tools.batch.earlier import read_earlier
    from pilothouse.tools.batch.messages import Job
    from pilothouse.tools.batch.min_share import failure
    from pilothouse.tools.batch.plan import make_plan
    from pilothouse.tools.batch.pool import sail_on_pool
    from pilothouse.tools.batch.results import Results
    from pilothouse.tools.batch.summary import summarise

    earlier = read_earlier(against, span) if against else None
    names = options.split_names(tasks)
    choices = Choices(
        course,
        models or (),
        mission,
        boat,
        span[0],
        fault or (),
        names,
        level,
        true_boat,
        competition=competition,
        conditions=options.conditions_named(conditions),
        log=options.log_options(log_budget, log_raw),
    )
    # A plugin may print as it is imported.
    with redirect_stdout(sys.stderr):
        job = Job(choices, log_dir.absolute() if log_dir else None)
        plan = make_plan(job, span, jobs, timeout, options.warn)
    outcomes = sail_on_cluster(plan, cluster, options.warn) if cluster else sail_on_pool(plan)
    with tempfile.TemporaryFile() as spool:
        results, started = Results(spool), time.perf_counter()
        status = _gather(outcomes, results, len(span), track)
        summary = summarise(results, len(span), time.perf_counter() - started)
        comparison = compare(earlier, results, plan.command) if earlier else None
        if as_json:
            batch_display.print_json(results, summary, comparison)
        else:
            batch_display.show_summary(plan, results, summary)
            if comparison:
                batch_display.show_comparison(comparison)
        if comparison and (warning := comparison_text.warning(comparison)):
            options.warn(warning)
        if report:
            from pilothouse.tools.batch.html_report import render_page

            page = render_page(plan, results, summary, comparison)
            with exports.saving(report):
                report.write_text(page, encoding="utf-8", errors="backslashreplace")
        # A batch that was cut short has failed already, whatever its share.
        if min_share is not None and not status and (cause := failure(min_share, results, summary)):
            print(f"error: {cause}", file=sys.stderr)
            status = 1
    raise typer.Exit(status or int(summary["crashes"] > 0))


def _gather(
    outcomes: Generator["Outcome", None, None], results: "Results", total: int, track: Path | None
) -> int:
    """Gives 0, or the exit status of a batch that was cut short."""
    from pilothouse.cli import batch_display, exports
    from pilothouse.tools.batch.cluster import ClusterLostError

    # A job queue's request to stop is treated like Ctrl-C.
    usual = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with closing(outcomes), batch_display.progress(total) as advance:
            for outcome in outcomes:
                results.add(outcome)
                advance(outcome.run)
                if track and (sketch := outcome.sketch):
                    path = _track_file(track, outcome.run["seed"])
                    try:
                        exports.write_track(path, sketch.course.origin, sketch.track())
                    except OSError as error:
                        options.warn(f"{path}: cannot be written: {error.strerror}")
    except KeyboardInterrupt:
        options.warn(f"interrupted after {len(results)} of {total} runs")
        return _INTERRUPTED
    except ClusterLostError as error:
        print(f"error: {error}; stopped after {len(results)} of {total} runs", file=sys.stderr)
        return 1
    finally:
        signal.signal(signal.SIGTERM, usual)
    return 0


def _parse_seeds(text: str) -> range:
    match = re.fullmatch(r"\s*(-?\d{1,18})\s*:\s*(-?\d{1,18})\s*", text)
    if not match:
        raise InputError(f"--seeds {text[:50]!r} is not A:B; 0:100 means seeds 0 to 99")
    first, end = map(int, match.groups())
    if end <= first:
        raise InputError(f"--seeds {first}:{end} holds no seed; A:B means seeds A to B-1")
    if end - first > _MOST_SEEDS:
        raise InputError(f"--seeds {first}:{end} is more than the limit of {_MOST_SEEDS:,} seeds")
    return range(first, end)


def _check_workers(jobs: int | None, cluster: str | None, timeout: float) -> None:
    if jobs is not None and not 1 <= jobs <= _MOST_JOBS:
        raise InputError(f"--jobs must be from 1 to {_MOST_JOBS}")
    if not 1 <= timeout <= _LONGEST_TIMEOUT:
        raise InputError(f"--timeout must be from 1 to {_LONGEST_TIMEOUT} seconds")
    if cluster is not None and not re.fullmatch(r"(\w+://)?[^\s/]+:\d{1,5}", cluster):
        raise InputError(f"--cluster {cluster!r} is not an address such as tcp://HOST:8786")


def _check_min_share(share: float | None) -> None:
    if share is not None and not 0 <= share <= 1:
        hint = f"; for {share:g}%, write {share / 100:g}" if 1 < share <= 100 else ""
        raise InputError(f"--min-share {share:g} is not from 0 to 1{hint}")


def _track_file(track: Path, seed: int) -> Path:
    return track.parent / f"{track.stem}-{seed}{track.suffix}"
