import math

from pilothouse.executive.skill import TaskNode
from pilothouse.executive.tree import Decorator, Input, Output, Status
from pilothouse.world.geometry import Point, Pose


class ForEachPose(TaskNode, Decorator):
    """Runs its child at each pose in turn, but for those that the task has already dealt with.

    Fails if the child fails, and succeeds when no pose is left.
    """

    poses = Input(list[Pose], "the poses, in order")
    place = Output(Point, "the present one's position")
    heading_deg = Output(float, "the present one's heading")

    def update(self) -> Status:
        visited = self.task.notes.get("poses", [])
        pose = next((each for each in self.poses if each not in visited), None)
        if pose is None:
            return Status.SUCCESS
        self.place, self.heading_deg = pose.point, math.degrees(pose.heading)
        status = self.child.step()
        if status is Status.RUNNING or status is Status.FAILURE:
            return status
        self.task.remember("poses", [*visited, pose])
        return Status.RUNNING
