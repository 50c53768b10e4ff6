"""The console on a link that fails, behind a token."""

import json
import re

from playwright.sync_api import expect

from tests.station import browser
from tests.station.browser import HOLD, TASK, tree_of

chromium, served, visit = browser.chromium, browser.served, browser.visit

TOKEN = "dock+side&7"


def test_the_token_leaves_the_address_and_outlasts_a_reload(visit, served):
    console = visit()
    assert console.page.url == f"{served.address}/"
    console.page.reload()
    console.press("Start")
    expect(console.page.locator("#mode")).to_contain_text("autonomous")
    assert not any("dock" in request.url for request in console.requests)


def test_a_missing_or_wrong_token_is_asked_for(visit, served):
    console = visit(served.address, linked=False)
    page = console.page
    console.excuse("401")
    for asked, given in (("needs its token", "guess"), ("is wrong", TOKEN)):
        expect(page.locator("#token-form")).to_contain_text(asked)
        page.get_by_label("Token").fill(given)
        console.press("Connect")
    expect(page.locator("#token-form")).to_be_hidden()
    expect(page.locator("#mode")).to_contain_text("idle")


def test_the_judges_see_the_run_with_the_viewing_token(visit, served):
    served.run_tree('<ReportDock color="red" shape="circle"/>', HOLD)
    judges = visit(served.judges_url)
    page = judges.page
    row = page.locator(f"[data-task={TASK}]")
    expect(row).to_contain_text("color red, shape circle")
    expect(row).to_contain_text("running")
    expect(page.locator("#mode")).to_contain_text("autonomous")
    expect(page.locator("#doing")).to_have_text(TASK)
    expect(page.locator("#lat-lon")).to_have_text(re.compile(r"21\.3\d+° N, 157\.8\d+° W"))
    expect(page.locator("#time-left")).to_have_text(re.compile(r"9:5\d:\d\d"))
    assert {request.method for request in judges.requests} == {"GET"}

    judges.excuse("403")
    page.goto(served.judges_url.replace("/judges", "/"))
    expect(page.locator("#token-form")).to_contain_text("may only watch")
    page.locator("#estop").click()
    expect(page.locator("#estop-notice")).to_contain_text("NOT DELIVERED")
    assert served.status["state"] == "autonomous.task"


def test_the_estop_works_with_no_stream(visit, served):
    served.run_tree(HOLD)
    console = visit(
        before=lambda page: page.route_web_socket(re.compile("stream"), lambda _: None),
        linked=False,
    )
    console.page.keyboard.press("Alt+x")
    expect(console.page.locator("#toast")).to_contain_text("E-stop delivered")
    expect(console.page.locator("#link-notice")).to_be_visible()
    console.until(lambda: served.status["state"] == "killed")


def test_a_stopped_clock_is_stale_and_each_message_is_answered_once(visit, served):
    messages, answers = [], []

    def with_the_clock_held(page_side):
        station_side = page_side.connect_to_server()

        def downward(text):
            message = json.loads(text)
            if messages:
                message["set"].pop("status", None)
            messages.append(message)
            page_side.send(json.dumps(message))

        def upward(text):
            answers.append(text)
            station_side.send(text)

        station_side.on_message(downward)
        page_side.on_message(upward)

    console = visit(
        before=lambda page: page.route_web_socket(re.compile("stream"), with_the_clock_held)
    )
    expect(console.page.locator("#link-notice")).to_contain_text("CLOCK HAS STOPPED")
    assert 0 <= len(messages) - len(answers) <= 3 < len(messages)
    assert set(answers) == {"ack"}


def test_a_silent_link_is_shown_and_an_estop_is_tried_until_it_arrives(visit, served):
    console = visit()
    page = console.page
    console.tab("Helm")
    page.locator("#sticks").focus()
    page.keyboard.down("a")
    expect(page.locator("#mode")).to_contain_text("manual")
    with served.frozen():
        expect(page.locator("#link-notice")).to_contain_text("LINK LOST")
        expect(page.locator("#drive-says")).to_have_text("Not driving")
        page.locator("#estop").click()
        expect(page.locator("#estop-notice")).to_contain_text("NOT DELIVERED")
    expect(page.locator("#estop-notice")).to_be_hidden()
    expect(page.locator("#link-notice")).to_be_hidden()
    expect(page.locator("#mode")).to_contain_text("killed")


def test_a_restarted_station_is_a_new_run_that_keeps_the_edits(visit, served):
    console = visit()
    page = console.page
    console.excuse("ERR_")
    console.tab("Trees")
    area = page.get_by_label("The tree's XML")
    expect(area).to_have_value(re.compile("ForEachPose"))
    area.fill(tree_of(HOLD))
    console.press("Apply")
    expect(page.locator("#tree-editor")).to_contain_text("Same as on the boat")
    console.press("Start")
    console.tab("Data")
    expect(page.locator("#log")).to_contain_text(f"{TASK} started")
    console.press("Five seconds earlier")
    expect(page.locator("#past-notice")).to_be_visible()

    served.stop()
    expect(page.locator("#link-notice")).to_contain_text("LINK LOST")
    served.start()
    served.ask("POST", "override", {"kind": "fact", "name": "tide", "value": "ebb"})
    expect(page.locator("#log")).to_contain_text("learnt tide")
    expect(page.locator("#log")).not_to_contain_text(f"{TASK} started")
    expect(page.locator("#link-notice")).to_be_hidden()
    expect(page.locator("#past-notice")).to_be_hidden()
    console.tab("Operate")
    expect(console.node("KeepStation")).to_have_attribute("data-status", "IDLE")
    console.tab("Trees")
    expect(page.locator("#tree-editor")).to_contain_text("Edited, not applied")
    expect(area).to_have_value(tree_of(HOLD))


def test_events_from_before_the_stream_are_loaded(visit, served):
    served.run_tree('<Say text="the first word"/>', '<Say text="more"/>' * 120, HOLD)
    browser.until(lambda: sum(each["text"] == "more" for each in served.get("events")) == 120)
    console = visit()
    console.tab("Data")
    console.page.get_by_label("Filter the log").fill("first word")
    expect(console.page.locator("#log li")).to_have_count(1)
