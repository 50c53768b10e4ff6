"""Times the console's frames with a tree of 500 nodes, against one of 20 in the same run.

Each tree steps through its leaves as fast as the stream can show, with the view following. The
time is all that Chromium's main thread spends, map included, for each message from the station.
Run it from the repository's root with `python -m benchmarks.console_frames`.
"""

import platform
import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

from tests.station.browser import QUIET, Server, find_chromium

SMALL, LARGE = 20, 500
ROUNDS = 5
MESSAGES_A_ROUND = 30


def looping_tree(nodes: int) -> list[str]:
    """With the root sequence round it, it has this many nodes."""
    sizes = [9] * (nodes // 10 - 1) + [6]
    leaf = '<Sleep msec="100"/>'
    groups = [f"<Sequence>{leaf * size}</Sequence>" for size in sizes]
    return ['<Repeat num_cycles="-1"><Sequence>', *groups, "</Sequence></Repeat>"]


def milliseconds_a_frame(page: Page, server: Server, nodes: int, messages: list[str]) -> float:
    server.start_afresh()
    server.run_tree(*looping_tree(nodes))
    expect(page.locator("#tree-view .node")).to_have_count(nodes)
    expect(page.locator("#tree-note")).to_have_text("running")
    tools = page.context.new_cdp_session(page)
    # By the thread's own clock, so that other load on the computer counts for less.
    tools.send("Performance.enable", {"timeDomain": "threadTicks"})

    def busy_seconds() -> float:
        metrics = tools.send("Performance.getMetrics")["metrics"]
        return next(each["value"] for each in metrics if each["name"] == "TaskDuration")

    before = busy_seconds()
    messages.clear()
    while len(messages) < MESSAGES_A_ROUND:
        page.wait_for_timeout(100)
    spent = busy_seconds() - before
    frames = len(messages)
    tools.detach()
    return 1000 * spent / frames


def main() -> None:
    if (path := find_chromium()) is None:
        sys.exit("no Chromium is on PATH")
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder), speed=2).running() as server,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        page = browser.new_page(viewport={"width": 1280, "height": 800})
        messages: list[str] = []
        page.on("websocket", lambda ws: ws.on("framereceived", lambda text: messages.append(text)))
        page.goto(server.url)
        times: dict[int, list[float]] = {SMALL: [], LARGE: []}
        for _ in range(ROUNDS):
            for nodes, taken in times.items():
                taken.append(milliseconds_a_frame(page, server, nodes, messages))
        print(f"Chromium {browser.version}, {platform.machine()}; median of {ROUNDS} rounds")
    medians = {nodes: statistics.median(taken) for nodes, taken in times.items()}
    for nodes, taken in times.items():
        spread = f"{min(taken):.1f} to {max(taken):.1f}"
        print(f"{nodes:4} nodes {medians[nodes]:6.1f} ms a frame ({spread})")
    print(f"ratio {medians[LARGE] / medians[SMALL]:.2f}")


if __name__ == "__main__":
    main()
