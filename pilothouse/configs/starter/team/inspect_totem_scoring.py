"""How the simulator's referee scores the task. It sees the truth, so no skill may import it."""

from pilothouse.scoring import CourseInfo, Moment, Points, Rule, Tally


class InspectTotemRule(Rule):
    scores = "inspect_totem"

    # The fields of the task's entry in a course file.
    totem: str
    reach: float = 14.0

    def check(self, course: CourseInfo) -> None:
        course.get(self.totem, "totem", "totem")

    def briefing(self, course: CourseInfo) -> dict[str, object]:
        """What the boat is told: the place, to the nearest 10 m."""
        near = [round(each, -1) for each in course.afloat(self.totem).point]
        return {"settings": {"near": near}}

    def start(self, course: CourseInfo) -> Tally:
        return {"color": course.afloat(self.totem).color, "named": False, "circled": False}

    def watch(self, moment: Moment, tally: Tally) -> str | None:
        if (report := moment.reported("totem")) is not None:
            tally["named"] = report.get("color") == tally["color"]
            return f"the colour is {'right' if tally['named'] else 'wrong'}"
        if moment.went_round(tally, self.totem, clockwise=True, within=self.reach):
            tally["circled"] = True
            return "the totem circled"
        return None

    def result(self, tally: Tally) -> Points:
        return Points(50 * tally["named"] + 50 * tally["circled"], 100)
