"""The package response-time-analysis on a CAN bus. A tick is one bit."""

from response_time_analysis import fp
from response_time_analysis.model import (
    WCET,
    Deadline,
    FullyNonPreemptive,
    IdealProcessor,
    Periodic,
    Priority,
    Task,
    taskset,
)

from . import timed


def response_times(messages: list[tuple[int, int]]) -> tuple[float, list[int]]:
    """`messages` are (length, period), most urgent first, and the last is among the longest.

    The package lets a lower frame block for one tick less than its length, and CAN's analysis for
    all of it. An added lowest frame that is one bit longer makes up for that.
    """

    def task(length: int, period: int, priority: int) -> Task:
        execution = FullyNonPreemptive(WCET(length))
        return Task(Periodic(period=period), execution, Deadline(period), Priority(priority))

    *upper, lowest = [task(*message, len(messages) - at) for at, message in enumerate(messages)]
    length, period = messages[-1]
    blocked, plain = taskset(*upper, lowest, task(length + 1, period, 0)), taskset(*upper, lowest)
    cases = [(blocked, each) for each in upper] + [(plain, lowest)]
    return timed(lambda: [fp.rta(*case, IdealProcessor()).response_time_bound for case in cases])
