"""The types of results. `python/tools/stubs.py` writes this from their JSON Schemas."""

# fmt: off
from __future__ import annotations

from typing import Any, Literal, TypeAlias

from ._records import Named, Record, Rows

MaybeNone: TypeAlias = Any
"""Marks what may be None, as an infinite figure is, without making every caller check."""


class Proof(Record):
    """What `optimal` or `infeasible` rests on. An optimum has also been evaluated from scratch."""

    method: Literal["bound", "dynamic_program", "milp", "decomposition", "branch_and_bound", "exhaustive"]
    """A proof that took several methods is named for the last of them in their list."""
    solver_answers: int
    """How many answers of HiGHS it uses. A second, differently configured run confirmed each."""
    overturned_answers: int
    """How many answers of HiGHS a second run overturned, after which the search went on."""
    neighbours: int
    """How many designs one step from the best were evaluated, and are no better or not valid."""


class Cost(Record):
    """A total and its five parts."""

    total: float | MaybeNone
    """The sum of the other five."""
    base: float | MaybeNone
    """Overheads, and the units that are needed at their cheapest grade."""
    quality: float | MaybeNone
    """What the grades of those units add."""
    redundancy: float | MaybeNone
    """The spare units and channels."""
    development: float | MaybeNone
    """One car's share of the development costs."""
    warranty: float | MaybeNone
    """The price of one car's failures."""


class Item(Record):
    """The part that fills an item of an assembly."""

    part: str
    """The part's name."""
    grade: str | MaybeNone
    """`None` for a part sold in one grade."""


class Units(Record):
    """Identical units of a block."""

    part: str
    """The part's name."""
    grade: str | MaybeNone
    """`None` for a part sold in one grade."""
    count: int
    """How many."""
    items: Named[Item] | MaybeNone
    """For an assembly, what fills each item, in the study's order."""
    mechanisms: list[str] | MaybeNone
    """For an assembly, the mechanisms that are fitted, in the study's order."""


class NetworkDesign(Record):
    """The bus and its timing."""

    bus: str
    """The bus's name."""
    channels: int
    """How many channels it has."""
    cycle_ms: float | MaybeNone
    """The TDMA cycle, or the period of a CAN bus's control frame."""


class Design(Record):
    """An answer to each choice of a study. It reads and writes as the `design` of a JSON result. ``` use bywire::{Design, Units}; let design = Design::default() .with_block(\"ecu\", [Units::new(2, \"core\").graded(\"S\")]) .with_network(\"flexray-shielded\", 2, 5.0); assert_eq!(design.blocks[\"ecu\"][0].to_string(), \"2 x core (S)\"); ```"""

    blocks: dict[str, Rows[Units]]
    """The units of each block that is there, by its name."""
    choices: dict[str, str] | MaybeNone
    """The label of each decision that is made, by its name."""
    network: NetworkDesign | MaybeNone
    """Present if the study has a network."""


class FaultClasses(Record):
    """The safety-related permanent faults, and the five classes that make them up."""

    total_fit: float | MaybeNone
    """All five."""
    safe_fit: float | MaybeNone
    """They do no harm."""
    single_point_fit: float | MaybeNone
    """They violate the goal alone, and nothing covers their mode."""
    residual_fit: float | MaybeNone
    """They violate it alone, since their coverage misses them."""
    detected_fit: float | MaybeNone
    """Multi-point faults that are detected."""
    latent_fit: float | MaybeNone
    """Multi-point faults that are not."""


class PmhfSplit(Record):
    """A PMHF by its causes. The first four add up to it."""

    residual_fit: float | MaybeNone
    """One single-point or residual fault."""
    dual_point_fit: float | MaybeNone
    """Two faults or more: all that no single event explains."""
    common_cause_fit: float | MaybeNone
    """One cause that strikes all units of a block."""
    transient_fit: float | MaybeNone
    """One transient fault."""
    annex_f_fit: float | MaybeNone
    """For comparison, the estimate of Annex F from the fault classes alone. It knows no repair, common cause or transient."""


class FunctionFigures(Record):
    """A function at the end of the lifetime."""

    reliability: float | MaybeNone
    """The probability that it is up."""
    unreliability: float | MaybeNone
    """The probability that it is not, with full precision however small."""
    mttf_h: float | MaybeNone
    """The mean time to failure; infinite if it may never fail. NaN if a result's `left_out` says so."""
    pmhf_per_h: float | MaybeNone
    """The probabilistic metric for random hardware failures. Like the SPFM, the LFM and what they are made of, it is NaN in a function that leaves a coverage or a common cause unstated."""
    spfm: float | MaybeNone
    """The single-point fault metric, from 0 to 1."""
    lfm: float | MaybeNone
    """The latent fault metric, from 0 to 1."""
    risk_per_h: float | MaybeNone
    """The PMHF, and what interference on the routes adds."""
    asil: Literal["QM", "A", "B", "C", "D"]
    """The highest ASIL whose hardware metrics it meets in every mission, and no more than its `capability`."""
    capability: Literal["QM", "A", "B", "C", "D"] | MaybeNone
    """What it can be trusted with against design faults. `None` if none of its parts has a level."""
    emergency_operation_h: float | MaybeNone
    """How long the car may drive on after a fault, by the second limit of ISO 26262-10. `None` with a safe state, without a limit on the PMHF, or where no single fault leaves it up and warned."""
    mttf_is_at_least: bool | MaybeNone
    """Whether `mttf_h` is only a lower bound, since it leaves out repair across blocks."""
    transient_spfm: float | MaybeNone
    """The SPFM of its transient faults, if it has any. An ASIL needs both SPFMs."""
    combined_spfm: float | MaybeNone
    """Then also that of permanent and transient faults together, as chip makers print it."""
    fault_classes: FaultClasses
    """What SPFM and LFM are made of. All zero in a saved result that lacks them."""
    pmhf_split: PmhfSplit
    """Likewise for the PMHF."""


class RouteFigures(Record):
    """One trip along a route."""

    failure_probability: float | MaybeNone
    """With all channels and replicas working."""
    failure_probability_degraded: float | MaybeNone
    """With one of each."""


class Timing(Record):
    """The control frame at the design's cycle."""

    replicas: int
    """How often it is sent in each cycle."""
    delay_ms: float | MaybeNone
    """The worst-case pure delay. `None` if it would be negative."""
    misfits: list[str]
    """Each reason why the cycle does not fit."""


class MissionFigures(Record):
    """A design under one mission."""

    functions: Named[FunctionFigures]
    """By name."""


class Allocated(Record):
    """One element."""

    element: str
    """A part, `assembly.mechanism`, or a task."""
    blocks: list[str]
    """The blocks that have it."""
    family: str | MaybeNone
    """`None` for a part that states none, and for a mechanism that is its own."""
    level: Literal["QM", "A", "B", "C", "D"]
    """What it was developed to. A mechanism's is at most what its coverage supports."""
    allocation: str
    """`D`, or below the goal's level `B(D)`."""
    relies_on: list[str]
    """The elements that must be independent of it."""


class ElementSet(Record):
    """Elements whose design faults together violate the goal."""

    elements: list[str]
    """Their names."""
    worth: Literal["QM", "A", "B", "C", "D"]
    """The sum over their families of the highest level in each, and at most D."""


class Allocation(Record):
    """A function's elements, and the sets of them whose independence it relies on."""

    goal: Literal["QM", "A", "B", "C", "D"]
    """The function's ASIL target, or else its capability."""
    elements: Rows[Allocated]
    """Each part, mechanism and task whose design fault can have a part in violating the goal."""
    sets: Rows[ElementSet]
    """Each minimal set that violates the goal and has an element below the goal's level."""
    sets_complete: bool
    """False if there may be more such sets, of over four elements."""


class DegradedState(Record):
    """A function that is still up after one fault, with the warning lit."""

    block: str
    """Where the fault is."""
    is_lost: bool
    """Whether that block is lost, so that others do its job. If not, it has lost a spare."""
    rate_per_h: float | MaybeNone
    """How often it happens."""
    risk_per_h: float | MaybeNone
    """The rate at which the goal is violated just afterwards."""


class Check(Record):
    """A target or a limit, beside what a design attains."""

    of: str
    """The function or route, `network`, `design`, `hosts`, or the decisions of a group under `apart`."""
    figure: str
    """The figure that it bounds, such as `asil_spfm`, `mttf_h` or `cost`."""
    level: str | MaybeNone
    """The level that asks for it, such as `ASIL D` or `SIL 3`."""
    limit: float | MaybeNone
    """What is asked for."""
    attained: float | MaybeNone
    """What the design has."""
    met: bool
    """The verdict."""
    mission: str | MaybeNone
    """For a function's target in a study with `missions`, the one in which it is hardest to meet: its name, or `mission`."""


class Input(Record):
    """One file that was read. What is built in has none."""

    file: str
    """Its path from the folder of the first file, or as it was given if it lies elsewhere."""
    revision: str | MaybeNone
    """A study's `revision`, or what follows `Revision` above a table or on a workbook's cover."""
    sha256: str | MaybeNone
    """Of its bytes. `None` for a pipe, which cannot be read twice."""


class EvaluatedFunctionFigures(Record):
    """A design, with `F` for each function and `R` for each route."""

    meets_targets: bool
    """Whether every target and limit is met, and the cycle fits."""
    asil: Literal["QM", "A", "B", "C", "D"]
    """The lowest among the functions with a target on their risk, or else among all."""
    risk_per_h: float | MaybeNone
    """The highest risk among the same functions."""
    cost: Cost
    """What it costs."""
    failures_per_car: float | MaybeNone
    """How often anything in one car fails within the lifetime, dangerously or not."""
    uses: dict[str, float | MaybeNone]
    """How much it uses of each resource."""
    design: Design
    """What was chosen."""
    functions: Named[FunctionFigures]
    """By name."""
    routes: Named[RouteFigures]
    """By name."""
    timing: Timing | MaybeNone
    """Present if the study has a network."""
    missions: Named[MissionFigures] | MaybeNone
    """Under each of the study's `missions`, by its name."""
    allocations: Named[Allocation] | MaybeNone
    """For each function whose parts have levels. A list of designs, such as a front, leaves it out."""
    degraded_states: dict[str, Rows[DegradedState]] | MaybeNone
    """For each function that one fault can leave up and warned, the riskiest first. A list of designs leaves it out."""
    targets: Rows[Check]
    """Every target and limit, beside what is attained."""
    assumptions: list[str]
    """What the verdict rests on, in words."""
    marks: list[str] | MaybeNone
    """On a front: `ASIL C` for the cheapest point of that level, and `knee`."""
    inputs: Rows[Input] | MaybeNone
    """The files that were read, unless a result that holds this one names them."""


class BestValue(Record):
    """The design that does best on one target."""

    value: Literal["QM", "A", "B", "C", "D"] | float | MaybeNone
    """What it attains."""
    proved: bool
    """Whether it is proved that no design betters it by a millionth."""
    targets: Rows[Check]
    """The target in that design: up to three entries for an ASIL, else one."""
    design: Design
    """The design."""


class InTheWay(Record):
    """What holds a figure back most."""

    figure: str | MaybeNone
    """The figure that is missed by most."""
    share: float | MaybeNone
    """From 0 to 1."""
    block: str | MaybeNone
    cause: str | MaybeNone
    route: str | MaybeNone
    zone: int | MaybeNone
    """From 1."""
    misfit: str | MaybeNone
    """Why, in words."""
    host: str | MaybeNone
    """The block's name."""
    function: str | MaybeNone
    """Its name."""
    elements: list[str] | MaybeNone
    """Their names."""
    worth: Literal["QM", "A", "B", "C", "D"] | MaybeNone
    """The sum over their families of the highest level in each, and at most D."""
    lacking: Literal["QM", "A", "B", "C", "D"] | MaybeNone
    """The level of an independent partner that would make up for it."""
    safe_failure_fraction: float | MaybeNone
    """From 0 to 1."""
    fault_tolerance: int | MaybeNone
    """0, 1, or 2 for two and more."""


class ConflictingTarget(Record):
    """One target of a conflict, and how near a design can come to it."""

    of: str
    """The function or route, `network` or `design`."""
    figure: str
    """The figure that it bounds. A function's ASIL is one target, `asil`."""
    limit: Literal["QM", "A", "B", "C", "D"] | float | MaybeNone
    """What the study asks for."""
    best_alone: BestValue | MaybeNone
    """With no other target or limit. `None` if no search for it ran or found a design."""
    best_with_others: BestValue | MaybeNone
    """The same with the rest of the conflict met."""
    in_the_way: InTheWay | MaybeNone
    """What holds the figure back most in the design of `best_with_others`."""


class Conflict(Record):
    """Targets that no design meets together. That much is always proved."""

    minimal: bool
    """Whether it is proved that some design meets the rest when any one is dropped."""
    targets: Rows[ConflictingTarget]
    """Limits first."""
    complete: bool
    """False if the time ran out. Fewer targets may then conflict, and best values be missing."""
    others: Rows[Conflict]
    """Further conflicts, which share no target with this one or with each other."""
    rest_is_met: bool
    """Whether it is proved that some design meets all the targets that are in none of them. If not, there may be more."""


class Solution(Record):
    """The result of `bywire optimize`."""

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    """What is proved."""
    lower_bound: float | MaybeNone
    """No valid design has a lower cost, or risk where that is the objective. `None` if none is valid."""
    proof: Proof | MaybeNone
    """What proved `optimal` or `infeasible`."""
    stopped_by: Literal["time_limit", "interrupted", "greedy", "too_large", "solver_failed", "precision", "check_failed"] | MaybeNone
    """Why there is no proof, or else why next-best designs are missing."""
    greedy: float | MaybeNone
    """The cost or risk that greedy steps alone reached, if they reached a valid design."""
    next_best: Rows[EvaluatedFunctionFigures]
    """The designs after it, as far as they were asked for. They differ in more than their cycle."""
    next_best_complete: bool
    """False if the search for those was cut short."""
    conflict: Conflict | MaybeNone
    """Why no design meets the targets, if that is proved and was asked for."""
    left_out: list[Literal["tie_break", "mttf", "values", "savings", "importance", "endurance", "uncertainty", "samples", "next_best", "conflict", "functions", "routes", "can", "chains", "front", "alternatives", "cheapest_by_asil", "safe_cycles"]] | MaybeNone
    """What the time did not allow."""
    inputs: Rows[Input] | MaybeNone
    """The files that were read."""
    meets_targets: bool | MaybeNone
    """Whether every target and limit is met, and the cycle fits."""
    asil: Literal["QM", "A", "B", "C", "D"] | MaybeNone
    """The lowest among the functions with a target on their risk, or else among all."""
    risk_per_h: float | MaybeNone
    """The highest risk among the same functions."""
    cost: Cost | MaybeNone
    """What it costs."""
    failures_per_car: float | MaybeNone
    """How often anything in one car fails within the lifetime, dangerously or not."""
    uses: dict[str, float | MaybeNone] | MaybeNone
    """How much it uses of each resource."""
    design: Design | MaybeNone
    """What was chosen."""
    functions: Named[FunctionFigures | MaybeNone] | MaybeNone
    """By name."""
    routes: Named[RouteFigures | MaybeNone] | MaybeNone
    """By name."""
    timing: Timing | MaybeNone
    """Present if the study has a network."""
    missions: Named[MissionFigures] | MaybeNone
    """Under each of the study's `missions`, by its name."""
    allocations: Named[Allocation] | MaybeNone
    """For each function whose parts have levels. A list of designs, such as a front, leaves it out."""
    degraded_states: dict[str, Rows[DegradedState]] | MaybeNone
    """For each function that one fault can leave up and warned, the riskiest first. A list of designs leaves it out."""
    targets: Rows[Check] | MaybeNone
    """Every target and limit, beside what is attained."""
    assumptions: list[str] | MaybeNone
    """What the verdict rests on, in words."""
    marks: list[str] | MaybeNone
    """On a front: `ASIL C` for the cheapest point of that level, and `knee`."""


class BlockFailure(Record):
    """A block that has failed."""

    block: str
    """Its name."""
    state: str
    """`down`, or `violated` where it must also go unnoticed."""


class SinglePoint(Record):
    """A block in which the failure of one unit, or one common cause, violates the goal."""

    block: str
    """Its name."""
    unprotected: bool
    """Whether any dangerous failure does it. If not, only an uncovered one or a common cause does."""


class CutSet(Record):
    """Failures that together violate the goal, and of which none can be spared."""

    blocks: Rows[BlockFailure]
    """The failures."""
    probability: float | MaybeNone
    """That all have happened by the end of the lifetime."""


class AssessedFunction(Record):
    """A function's figures, and how its safety goal is violated: by any loss, or with a safe state only by an unnoticed one."""

    reliability: float | MaybeNone
    """The probability that it is up."""
    unreliability: float | MaybeNone
    """The probability that it is not, with full precision however small."""
    mttf_h: float | MaybeNone
    """The mean time to failure; infinite if it may never fail. NaN if a result's `left_out` says so."""
    pmhf_per_h: float | MaybeNone
    """The probabilistic metric for random hardware failures. Like the SPFM, the LFM and what they are made of, it is NaN in a function that leaves a coverage or a common cause unstated."""
    spfm: float | MaybeNone
    """The single-point fault metric, from 0 to 1."""
    lfm: float | MaybeNone
    """The latent fault metric, from 0 to 1."""
    risk_per_h: float | MaybeNone
    """The PMHF, and what interference on the routes adds."""
    asil: Literal["QM", "A", "B", "C", "D"]
    """The highest ASIL whose hardware metrics it meets in every mission, and no more than its `capability`."""
    capability: Literal["QM", "A", "B", "C", "D"] | MaybeNone
    """What it can be trusted with against design faults. `None` if none of its parts has a level."""
    emergency_operation_h: float | MaybeNone
    """How long the car may drive on after a fault, by the second limit of ISO 26262-10. `None` with a safe state, without a limit on the PMHF, or where no single fault leaves it up and warned."""
    mttf_is_at_least: bool | MaybeNone
    """Whether `mttf_h` is only a lower bound, since it leaves out repair across blocks."""
    transient_spfm: float | MaybeNone
    """The SPFM of its transient faults, if it has any. An ASIL needs both SPFMs."""
    combined_spfm: float | MaybeNone
    """Then also that of permanent and transient faults together, as chip makers print it."""
    fault_classes: FaultClasses
    """What SPFM and LFM are made of. All zero in a saved result that lacks them."""
    pmhf_split: PmhfSplit
    """Likewise for the PMHF."""
    block_fault_classes: Named[FaultClasses]
    """What each of its blocks adds to its `fault_classes`."""
    critical_blocks: Rows[BlockFailure]
    """Every block whose own failure is enough."""
    single_points_of_failure: Rows[SinglePoint]
    """Those among them that one fault can bring down."""
    cut_set_count: float | MaybeNone
    """How many minimal cut sets can happen. `None` if the gates are too entangled to list them."""
    cut_sets: Rows[CutSet] | MaybeNone
    """The likeliest of them."""


class Assessment(Record):
    """A design, with `F` for each function and `R` for each route."""

    meets_targets: bool
    """Whether every target and limit is met, and the cycle fits."""
    asil: Literal["QM", "A", "B", "C", "D"]
    """The lowest among the functions with a target on their risk, or else among all."""
    risk_per_h: float | MaybeNone
    """The highest risk among the same functions."""
    cost: Cost
    """What it costs."""
    failures_per_car: float | MaybeNone
    """How often anything in one car fails within the lifetime, dangerously or not."""
    uses: dict[str, float | MaybeNone]
    """How much it uses of each resource."""
    design: Design
    """What was chosen."""
    functions: Named[AssessedFunction]
    """By name."""
    routes: Named[RouteFigures]
    """By name."""
    timing: Timing | MaybeNone
    """Present if the study has a network."""
    missions: Named[MissionFigures] | MaybeNone
    """Under each of the study's `missions`, by its name."""
    allocations: Named[Allocation] | MaybeNone
    """For each function whose parts have levels. A list of designs, such as a front, leaves it out."""
    degraded_states: dict[str, Rows[DegradedState]] | MaybeNone
    """For each function that one fault can leave up and warned, the riskiest first. A list of designs leaves it out."""
    targets: Rows[Check]
    """Every target and limit, beside what is attained."""
    assumptions: list[str]
    """What the verdict rests on, in words."""
    marks: list[str] | MaybeNone
    """On a front: `ASIL C` for the cheapest point of that level, and `knee`."""
    inputs: Rows[Input] | MaybeNone
    """The files that were read, unless a result that holds this one names them."""


class Front(Record):
    """The result of `bywire pareto`."""

    complete: bool
    """False if the search ended before the last point."""
    stopped_by: Literal["time_limit", "interrupted", "greedy", "too_large", "solver_failed", "precision", "check_failed"] | MaybeNone
    """Why it did."""
    left_out: list[Literal["tie_break", "mttf", "values", "savings", "importance", "endurance", "uncertainty", "samples", "next_best", "conflict", "functions", "routes", "can", "chains", "front", "alternatives", "cheapest_by_asil", "safe_cycles"]] | MaybeNone
    """What the time did not allow."""
    with_: str | MaybeNone
    """The resource that is a third objective, if one was asked for."""
    points: Rows[EvaluatedFunctionFigures]
    """Cheapest first. Without a third objective, each has less risk than the one before."""
    cheapest_by_asil: Named[EvaluatedFunctionFigures | MaybeNone]
    """The cheapest design that has at least each ASIL in every function that counts for its risk, under the front's own rules, whether or not it lies on the front. `None` if it is proved that there is none. A level is missing if the search for it ended early."""
    meeting_targets: bool
    """Whether it keeps to the designs that meet every target."""
    front_meeting_targets: Front | MaybeNone
    """The front of those designs, if both were asked for and it is another one. It has no `cheapest_by_asil`."""
    inputs: Rows[Input] | MaybeNone
    """The files that were read."""


class TargetName(Record):
    """Which target is meant."""

    of: str
    """The function or route, `network` or `design`."""
    figure: str
    """The figure that it bounds."""


class Reach(Record):
    """How far the mission can go before a target breaks."""

    status: Literal["limit", "at_least", "never"]
    """What `value` is."""
    value: float | MaybeNone
    """`None` if the targets hold nowhere."""
    then_breaks: TargetName | MaybeNone
    """The target that is missed just above a limit."""


class Utilization(Record):
    """A target, and how much of it a design uses."""

    of: str
    """The function or route, `network`, `design`, `hosts`, or the decisions of a group under `apart`."""
    figure: str
    """The figure that it bounds, such as `asil_spfm`, `mttf_h` or `cost`."""
    level: str | MaybeNone
    """The level that asks for it, such as `ASIL D` or `SIL 3`."""
    limit: float | MaybeNone
    """What is asked for."""
    attained: float | MaybeNone
    """What the design has."""
    met: bool
    """The verdict."""
    mission: str | MaybeNone
    """For a function's target in a study with `missions`, the one in which it is hardest to meet: its name, or `mission`."""
    utilization: float | MaybeNone
    """The share of the allowance that is used; above 1 the target is missed. For a reliability, SPFM or LFM the allowance is what is missing to 1, and for an MTTF its inverse."""


class Shortfall(Record):
    """Why a function misses its level against design faults."""

    function: str
    """Its name."""
    elements: list[str]
    """Their names."""
    worth: Literal["QM", "A", "B", "C", "D"]
    """The sum over their families of the highest level in each, and at most D."""
    lacking: Literal["QM", "A", "B", "C", "D"]
    """The level of an independent partner that would make up for it."""


class Step(Record):
    """A change to one block, and what comes of it."""

    blocks: list[str]
    """The block, then those that are `same_as` it."""
    units: Rows[Units]
    """The new units of each."""
    new_cycle_ms: float | MaybeNone
    """The cycle that serves the new design best, if that is another one."""
    extra_cost: float | MaybeNone
    """Negative for a saving."""
    risk_per_h: float | MaybeNone
    """The new design's risk."""
    meets_targets: bool
    """Whether the new design meets every target."""
    breaks: Rows[Utilization]
    """The targets that were met and no longer are, worst first."""
    shortfall: Shortfall | MaybeNone
    """Why, if one of those is a level against design faults."""


class Margin(Record):
    """A target, and whether it holds the design back."""

    of: str
    """The function or route, `network`, `design`, `hosts`, or the decisions of a group under `apart`."""
    figure: str
    """The figure that it bounds, such as `asil_spfm`, `mttf_h` or `cost`."""
    level: str | MaybeNone
    """The level that asks for it, such as `ASIL D` or `SIL 3`."""
    limit: float | MaybeNone
    """What is asked for."""
    attained: float | MaybeNone
    """What the design has."""
    met: bool
    """The verdict."""
    mission: str | MaybeNone
    """For a function's target in a study with `missions`, the one in which it is hardest to meet: its name, or `mission`."""
    utilization: float | MaybeNone
    """The share of the allowance that is used; above 1 the target is missed. For a reliability, SPFM or LFM the allowance is what is missing to 1, and for an MTTF its inverse."""
    margin: float | MaybeNone
    """One minus the utilization."""
    binds: bool | MaybeNone
    """Whether it stops one of the improving steps that break the fewest targets. `None` if the savings are left out."""
    stops: Step | MaybeNone
    """If it binds, the step that gains most among those."""


class Worth(Record):
    """A safety mechanism, and the step that takes it out."""

    mechanism: str
    """Its name."""
    without: Step
    """The design without it."""


class Upgrade(Record):
    """A step that lowers a function's risk."""

    blocks: list[str]
    """The block, then those that are `same_as` it."""
    units: Rows[Units]
    """The new units of each."""
    new_cycle_ms: float | MaybeNone
    """The cycle that serves the new design best, if that is another one."""
    extra_cost: float | MaybeNone
    """Negative for a saving."""
    risk_per_h: float | MaybeNone
    """The new design's risk."""
    meets_targets: bool
    """Whether the new design meets every target."""
    breaks: Rows[Utilization]
    """The targets that were met and no longer are, worst first."""
    shortfall: Shortfall | MaybeNone
    """Why, if one of those is a level against design faults."""
    gain_per_h: float | MaybeNone
    """The risk that goes."""
    gain_per_cost: float | MaybeNone
    """That, over the extra cost; infinite if it costs nothing more."""


class Contribution(Record):
    """What one block or route is to one function."""

    risk_per_h: float | MaybeNone
    """The risk that would go if it never failed."""
    share: float | MaybeNone
    """That, over the function's risk."""
    birnbaum: float | MaybeNone
    """Of a block: how much likelier the goal is violated with the block down than up."""
    upgrade: Upgrade | MaybeNone
    """The block's step that takes the most risk off the function for its cost."""
    block: str | MaybeNone
    cause: str | MaybeNone
    route: str | MaybeNone


class Alternative(Record):
    """The best design that has one label for one decision. The other decisions may differ too."""

    decision: str
    """The decision's name."""
    label: str
    """The alternative's label."""
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    """What is proved."""
    extra_cost: float | MaybeNone
    """What it costs more than the design that is explained."""
    conflict: Conflict | MaybeNone
    """Why it has no design, if that is proved."""
    meets_targets: bool | MaybeNone
    """Whether every target and limit is met, and the cycle fits."""
    asil: Literal["QM", "A", "B", "C", "D"] | MaybeNone
    """The lowest among the functions with a target on their risk, or else among all."""
    risk_per_h: float | MaybeNone
    """The highest risk among the same functions."""
    cost: Cost | MaybeNone
    """What it costs."""
    failures_per_car: float | MaybeNone
    """How often anything in one car fails within the lifetime, dangerously or not."""
    uses: dict[str, float | MaybeNone] | MaybeNone
    """How much it uses of each resource."""
    design: Design | MaybeNone
    """What was chosen."""
    functions: Named[FunctionFigures | MaybeNone] | MaybeNone
    """By name."""
    routes: Named[RouteFigures | MaybeNone] | MaybeNone
    """By name."""
    timing: Timing | MaybeNone
    """Present if the study has a network."""
    missions: Named[MissionFigures] | MaybeNone
    """Under each of the study's `missions`, by its name."""
    allocations: Named[Allocation] | MaybeNone
    """For each function whose parts have levels. A list of designs, such as a front, leaves it out."""
    degraded_states: dict[str, Rows[DegradedState]] | MaybeNone
    """For each function that one fault can leave up and warned, the riskiest first. A list of designs leaves it out."""
    targets: Rows[Check] | MaybeNone
    """Every target and limit, beside what is attained."""
    assumptions: list[str] | MaybeNone
    """What the verdict rests on, in words."""
    marks: list[str] | MaybeNone
    """On a front: `ASIL C` for the cheapest point of that level, and `knee`."""
    inputs: Rows[Input] | MaybeNone
    """The files that were read, unless a result that holds this one names them."""


class Odds(Record):
    """How often a target holds."""

    of: str
    """The function or route, `network` or `design`."""
    figure: str
    """The figure that it bounds."""
    probability: float | MaybeNone
    """The share of the samples in which it does."""


class Percentiles(Record):
    """By nearest rank, so that each is a figure that was drawn."""

    p5: float | MaybeNone
    """The 5th."""
    p50: float | MaybeNone
    """The median."""
    p95: float | MaybeNone
    """The 95th."""


class Spread(Record):
    """The percentiles of one function's figures."""

    unreliability: Percentiles
    """The probability that it is down at the end of the lifetime."""
    mttf_h: Percentiles | MaybeNone
    """`None` in a large study, unless it has a target."""
    pmhf_per_h: Percentiles
    """The probabilistic metric for random hardware failures."""
    spfm: Percentiles
    """The single-point fault metric."""
    lfm: Percentiles
    """The latent fault metric."""
    risk_per_h: Percentiles
    """The PMHF, and what the routes add."""


class Uncertainty(Record):
    """The outcome of drawing the rates that have an `error_factor`."""

    samples: int
    """How many were drawn: fewer than were asked for, if the time ran out."""
    seed: int
    """With the same seed and number of samples, the result is the same."""
    error_factors: dict[str, float | MaybeNone]
    """Of the design's parts, by name."""
    probability_all_met: float | MaybeNone
    """The share of the samples in which every target holds."""
    targets: Rows[Odds]
    """The same for each target."""
    functions: Named[Spread]
    """By name."""


class Explanation(Record):
    """The result of `bywire explain`."""

    longest_lifetime_h: Reach | MaybeNone
    """How long the mission can be, in hours. Every part keeps its rate."""
    largest_temperature_rise_k: Reach | MaybeNone
    """How much hotter each phase can be, in kelvin. Also `None` if fixed rates carry most of a function's risk."""
    fixed_rate_share: float | MaybeNone
    """The largest share of any function's PMHF that comes from rates which do not follow the temperature."""
    longest_repair_h: Reach | MaybeNone
    """How long every `repair` can be, in hours. Also `None` if no block of the design has one."""
    margins: Rows[Margin] | MaybeNone
    """One for each target."""
    savings: Rows[Step] | MaybeNone
    """Every step that lowers the cost: first those that break nothing, then the nearest misses."""
    mechanisms: Rows[Worth] | MaybeNone
    """What each mechanism that is fitted by choice buys. Empty if the savings are left out."""
    importance: dict[str, Rows[Contribution]] | MaybeNone
    """For each function, what its risk comes from, largest share first."""
    alternatives: Rows[Alternative] | MaybeNone
    """The price of each other alternative of the design's decisions."""
    uncertainty: Uncertainty | MaybeNone
    """Present if parts of the design have an `error_factor`."""
    left_out: list[Literal["tie_break", "mttf", "values", "savings", "importance", "endurance", "uncertainty", "samples", "next_best", "conflict", "functions", "routes", "can", "chains", "front", "alternatives", "cheapest_by_asil", "safe_cycles"]] | MaybeNone
    """What the time did not allow, in the search too."""
    status: Literal["optimal", "feasible", "infeasible", "unknown"] | MaybeNone
    """What is proved."""
    lower_bound: float | MaybeNone
    """No valid design has a lower cost, or risk where that is the objective. `None` if none is valid."""
    proof: Proof | MaybeNone
    """What proved `optimal` or `infeasible`."""
    stopped_by: Literal["time_limit", "interrupted", "greedy", "too_large", "solver_failed", "precision", "check_failed"] | MaybeNone
    """Why there is no proof, or else why next-best designs are missing."""
    greedy: float | MaybeNone
    """The cost or risk that greedy steps alone reached, if they reached a valid design."""
    next_best: Rows[EvaluatedFunctionFigures] | MaybeNone
    """The designs after it, as far as they were asked for. They differ in more than their cycle."""
    next_best_complete: bool | MaybeNone
    """False if the search for those was cut short."""
    conflict: Conflict | MaybeNone
    """Why no design meets the targets, if that is proved and was asked for."""
    inputs: Rows[Input] | MaybeNone
    """The files that were read."""
    meets_targets: bool | MaybeNone
    """Whether every target and limit is met, and the cycle fits."""
    asil: Literal["QM", "A", "B", "C", "D"] | MaybeNone
    """The lowest among the functions with a target on their risk, or else among all."""
    risk_per_h: float | MaybeNone
    """The highest risk among the same functions."""
    cost: Cost | MaybeNone
    """What it costs."""
    failures_per_car: float | MaybeNone
    """How often anything in one car fails within the lifetime, dangerously or not."""
    uses: dict[str, float | MaybeNone] | MaybeNone
    """How much it uses of each resource."""
    design: Design | MaybeNone
    """What was chosen."""
    functions: Named[FunctionFigures | MaybeNone] | MaybeNone
    """By name."""
    routes: Named[RouteFigures | MaybeNone] | MaybeNone
    """By name."""
    timing: Timing | MaybeNone
    """Present if the study has a network."""
    missions: Named[MissionFigures] | MaybeNone
    """Under each of the study's `missions`, by its name."""
    allocations: Named[Allocation] | MaybeNone
    """For each function whose parts have levels. A list of designs, such as a front, leaves it out."""
    degraded_states: dict[str, Rows[DegradedState]] | MaybeNone
    """For each function that one fault can leave up and warned, the riskiest first. A list of designs leaves it out."""
    targets: Rows[Check] | MaybeNone
    """Every target and limit, beside what is attained."""
    assumptions: list[str] | MaybeNone
    """What the verdict rests on, in words."""
    marks: list[str] | MaybeNone
    """On a front: `ASIL C` for the cheapest point of that level, and `knee`."""


class SweepPoint(Record):
    """One design at one value."""

    value: str
    """As it was given."""
    lifetime_h: float | MaybeNone
    """The operating time there."""
    design_file: str | MaybeNone
    """The name of a given design."""
    status: Literal["optimal", "feasible", "infeasible", "unknown"] | MaybeNone
    """Of the search; `None` for a given design."""
    lower_bound: float | MaybeNone
    """No valid design has a lower cost, or risk where that is the objective."""
    proof: Proof | MaybeNone
    """What proved `optimal` or `infeasible`."""
    stopped_by: Literal["time_limit", "interrupted", "greedy", "too_large", "solver_failed", "precision", "check_failed"] | MaybeNone
    """Why there is no proof."""
    conflict: Conflict | MaybeNone
    """Why an alternative has no design, if that is proved."""
    meets_targets: bool | MaybeNone
    """Whether every target and limit is met, and the cycle fits."""
    asil: Literal["QM", "A", "B", "C", "D"] | MaybeNone
    """The lowest among the functions with a target on their risk, or else among all."""
    risk_per_h: float | MaybeNone
    """The highest risk among the same functions."""
    cost: Cost | MaybeNone
    """What it costs."""
    failures_per_car: float | MaybeNone
    """How often anything in one car fails within the lifetime, dangerously or not."""
    uses: dict[str, float | MaybeNone] | MaybeNone
    """How much it uses of each resource."""
    design: Design | MaybeNone
    """What was chosen."""
    functions: Named[FunctionFigures | MaybeNone] | MaybeNone
    """By name."""
    routes: Named[RouteFigures | MaybeNone] | MaybeNone
    """By name."""
    timing: Timing | MaybeNone
    """Present if the study has a network."""
    missions: Named[MissionFigures] | MaybeNone
    """Under each of the study's `missions`, by its name."""
    allocations: Named[Allocation] | MaybeNone
    """For each function whose parts have levels. A list of designs, such as a front, leaves it out."""
    degraded_states: dict[str, Rows[DegradedState]] | MaybeNone
    """For each function that one fault can leave up and warned, the riskiest first. A list of designs leaves it out."""
    targets: Rows[Check] | MaybeNone
    """Every target and limit, beside what is attained."""
    assumptions: list[str] | MaybeNone
    """What the verdict rests on, in words."""
    marks: list[str] | MaybeNone
    """On a front: `ASIL C` for the cheapest point of that level, and `knee`."""
    inputs: Rows[Input] | MaybeNone
    """The files that were read, unless a result that holds this one names them."""


class Sweep(Record):
    """The result of `bywire sweep`."""

    over: str
    """What was varied: `lifetime`, `temperature`, `grade`, `asil`, a decision or a path into the study."""
    points: Rows[SweepPoint]
    """For each value the best design, or each of the given ones."""
    left_out: list[Literal["tie_break", "mttf", "values", "savings", "importance", "endurance", "uncertainty", "samples", "next_best", "conflict", "functions", "routes", "can", "chains", "front", "alternatives", "cheapest_by_asil", "safe_cycles"]] | MaybeNone
    """What the time did not allow."""
    inputs: Rows[Input] | MaybeNone
    """The files that were read."""


class Specification(Record):
    """One piece by itself, under `mission`."""

    fit: float | MaybeNone
    """Its whole permanent failure rate."""
    spfm: float | MaybeNone
    """Of its own diagnostics, with no credit for mechanisms around it. `None` if it states no coverages."""
    lfm: float | MaybeNone
    """The latent fault metric, counted in the same way."""
    transient_fit: float | MaybeNone
    """Its rate of transient faults, if it states one."""


class PartBudget(Record):
    """What to write into one part's specification."""

    part: str
    """Its name."""
    grade: str | MaybeNone
    """`None` for a part sold in one grade."""
    functions: list[str]
    """The functions that these figures are for."""
    weight: float | MaybeNone
    """Its claim on the slack."""
    factor: float | MaybeNone
    """What its rates, and the shares that its coverages miss, may be multiplied by."""
    held_by: TargetName | MaybeNone
    """The target that keeps the factor from being higher, if one does."""
    stated: Specification
    """What the study says of it."""
    budget: Specification
    """The worst that the design can take."""


class Budget(Record):
    """The result of `bywire budget`."""

    parts: Rows[PartBudget]
    """One for each grade of each part that the design buys, and for each set of functions that see it alike."""
    at_budget: EvaluatedFunctionFigures
    """The design with every part at its budget at once."""
    complete: bool
    """False if the time ran out. The budgets then hold too, but may be stricter than they need be."""
    inputs: Rows[Input] | MaybeNone
    """The files that were read."""


class BlockChoices(Record):
    """The choices of one block."""

    name: str
    """The block's name."""
    parts: list[str]
    """The parts or buses to choose from."""
    grades: list[str]
    """The grades to choose from."""
    min_count: int
    """The fewest units."""
    max_count: int
    """The most units."""
    need: int
    """How many must work."""


class DecisionChoices(Record):
    """The choices of one decision."""

    name: str
    """The decision's name."""
    labels: list[str]
    """The labels to choose from; one, if it is fixed."""
    uses: dict[str, float | MaybeNone]
    """For a task, what it takes of its host."""


class Message(Record):
    """An error, a warning or a note. Under `--format json`, each is one line of standard error."""

    severity: Literal["error", "warning", "note"]
    """Whether it ends the command."""
    file: str | MaybeNone
    """The file that it concerns, or the `--set` that gave the value."""
    line: int | MaybeNone
    """The line, or the row of a table, from 1."""
    column: int | MaybeNone
    """In characters, from 1. YAML and JSON have columns."""
    cause: str
    """What is wrong, or what a note tells."""
    remedy: str | MaybeNone
    """What to do about it, if anything."""
    message: str
    """All of that in one line, for people."""


class Summary(Record):
    """A study that has no errors: the result of `bywire check`."""

    name: str
    """The study's name."""
    lifetime_h: float | MaybeNone
    """The operating time."""
    blocks: Rows[BlockChoices]
    """What each block leaves to choose. The network, if there is one, is the last."""
    decisions: Rows[DecisionChoices] | MaybeNone
    """What each decision leaves to choose."""
    functions: list[str]
    """The functions' names."""
    routes: list[str]
    """The routes' names."""
    warnings: Rows[Message]
    """Likely slips, and keys that have no effect."""


class Phase(Record):
    """A share of the lifetime at one temperature."""

    share: float | MaybeNone
    """From 0 to 1."""
    at_c: float | MaybeNone
    """In degrees Celsius."""


class Cycles(Record):
    """Thermal cycles of one kind."""

    per_year: float | MaybeNone
    """How many there are in a year."""
    swing_k: float | MaybeNone
    """Of the air around the board, in kelvin."""
    start: bool
    """Whether the power comes on."""


class Mission(Record):
    """How long the system runs, and in what surroundings."""

    lifetime_h: float | MaybeNone
    """The operating time."""
    temperature: Rows[Phase]
    """The ambient temperatures, with shares that sum to one."""
    environment: str
    """The handbook's code, such as `GM`."""
    rate_margin: float | MaybeNone
    """It multiplies every failure rate."""
    service_h: float | MaybeNone
    """The time in service, with the power on or off, if the mission has a calendar. Rates count operating hours all the same."""
    cycles: Rows[Cycles] | MaybeNone
    """The calendar's thermal cycles."""


class Element(Record):
    """One summand of a part's rate."""

    name: str
    """Its name, or else its type."""
    type: str
    """A handbook's type, such as `sram`, or a model, such as `arrhenius`."""
    count: int
    """How many pieces."""
    fit: float | MaybeNone
    """Of all the pieces, in the part's grade, without the mission's margin."""
    section: str | MaybeNone
    """The handbook's section."""
    formula: str | MaybeNone
    """One piece's failures per million hours, in the symbols of `factors`."""
    factors: dict[str, float | MaybeNone]
    """What the rate rests on, by symbol."""
    handbook: str | MaybeNone
    """The handbook that it is rated by."""
    inputs: dict[str, float | MaybeNone] | MaybeNone
    """What the factors were worked out from: the rise by self-heating, stresses and constants."""
    confirmation: str | MaybeNone
    """How well the constants are confirmed, if the standard's own text did not give them."""
    source: str | MaybeNone
    """Where a supplier's rate comes from; for an item of an assembly, its part."""


class ModeRate(Record):
    """One failure mode of a part, as the functions without a `for` of their own see it."""

    name: str
    """Its name."""
    fit: float | MaybeNone
    """Its rate."""
    effect: Literal["violates", "multi_point", "safe", "unrelated"]
    """What it does."""
    coverage: float | MaybeNone
    """From 0 to 1."""
    latent_coverage: float | MaybeNone
    """From 0 to 1."""
    differs_for: list[str]
    """The functions that see it otherwise."""


class PartRate(Record):
    """One part in one grade."""

    part: str
    """The part's name."""
    grade: str | MaybeNone
    """None for a part that is sold in one grade."""
    fit: float | MaybeNone
    """Failures in 10⁹ operating hours, with the mission's margin; for wear-out, the mean over the lifetime."""
    calendar_fit: float | MaybeNone
    """The same failures over all hours in service, if the mission has a calendar."""
    dangerous_fit: float | MaybeNone
    """`fit` without the safe failures."""
    factor: float | MaybeNone
    """The grade's factor."""
    source: str | MaybeNone
    """Where the part's figures come from."""
    elements: Rows[Element]
    """Their rates add up to `fit` without the margin."""
    modes: Rows[ModeRate] | MaybeNone
    """Its failure modes, if it has any. Their rates add up to `fit`."""
    transient_fit: float | MaybeNone
    """Its transient faults, which are not in `fit`."""


class Block(Record):
    block: str
    units: str
    need: int
    cost: float | MaybeNone
    base: float | MaybeNone
    quality: float | MaybeNone
    redundancy: float | MaybeNone
    lost: float | MaybeNone
    """The probability that it is down at the end of the lifetime, and known to be."""
    violated: float | MaybeNone
    """That it is down unnoticed."""


class Purchase(Record):
    part: str
    grade: str | MaybeNone
    quantity: int
    price: float | MaybeNone
    cost: float | MaybeNone
    blocks: list[str]


class ChainState(Record):
    name: str
    condition: str
    """`up`, `lost` or `violated`."""


class Transition(Record):
    from_: int
    to: int
    rate_per_h: float | MaybeNone


class ReportChain(Record):
    blocks: list[str]
    states: Rows[ChainState]
    initial: int
    transitions: Rows[Transition]


class Conditions(Record):
    """The bus, and what disturbs it."""

    bitrate: float | MaybeNone
    """The nominal rate, in bit/s."""
    data_bitrate: float | MaybeNone
    """That of the data phase of CAN FD frames."""
    recovery_bits: int
    """The bit times that signalling one error takes."""
    bounded_errors: int
    """The errors at once that every response time allows for."""
    error_gap_ms: float | MaybeNone
    """The time after which it allows for one more."""
    error_rate_per_s: float | MaybeNone
    """The rate of random disturbances."""
    burst_share: float | MaybeNone
    """The share of them that are bursts."""
    burst_p: float | MaybeNone
    """A burst holds 2/p − 1 errors on average, unless its sizes are measured."""
    burst_sizes: list[list[int | float | MaybeNone]] | MaybeNone
    """Measured sizes of bursts, each with its share."""
    ber: float | MaybeNone
    """The bit error rate."""


class MessageTiming(Record):
    """One message and its worst case."""

    name: str
    """Its name."""
    id: int
    """Its identifier."""
    extended: bool
    """Whether that has 29 bits."""
    length: int
    """In bytes."""
    fd: bool
    """Whether it is marked as CAN FD."""
    fd_assumed: bool
    """Whether only its length makes it CAN FD."""
    sender: str | MaybeNone
    """The node that sends it."""
    period_ms: float | MaybeNone
    """Its period or least gap."""
    period_assumed: bool
    """Whether that is an assumed least gap."""
    deadline_ms: float | MaybeNone
    """From its event."""
    jitter_ms: float | MaybeNone
    """The longest time from its event until it is queued."""
    transmission_ms: float | MaybeNone
    """With every stuff bit."""
    response_ms: float | MaybeNone
    """From its event to the end of its frame, if that has a bound."""
    slack_ms: float | MaybeNone
    """The deadline less the response time."""
    schedulable: bool | MaybeNone
    """Whether it always meets its deadline, if that can be told."""
    proposed_id: int | MaybeNone
    """Its identifier in an order that meets every deadline, where the present one does not."""
    tolerated_errors: int | MaybeNone
    """The most errors with which it meets its deadline, if it does with none."""
    deadline_failure_probability: float | MaybeNone
    """The worst-case probability that one instance is late."""


class Node(Record):
    """A sender, and how long it stays on the bus."""

    name: str
    """Its name."""
    load: float | MaybeNone
    """The share of the time that its frames take."""
    frame_error_rate: float | MaybeNone
    """The share of its frames that are corrupted."""
    bus_off_mean_s: float | MaybeNone
    """The mean time to bus-off. It may be infinite."""
    bus_off_stddev_s: float | MaybeNone
    """The standard deviation of that time. It may be infinite."""


class Can(Record):
    """The result of `bywire can analyze`."""

    bus: str
    chosen: bool
    control_frame: str
    fault: str | MaybeNone
    """Why it cannot carry the control loop, if it cannot."""
    schedulable: bool
    """Whether there are deadlines, and each is shown to be met."""
    load: float | MaybeNone
    """The share of the time that the messages with a period need."""
    lowest_bitrate: float | MaybeNone
    """The lowest usual nominal rate, in bit/s, at which every deadline is met."""
    conditions: Conditions
    """What was assumed."""
    messages: Rows[MessageTiming]
    """In the order of the message set."""
    nodes: Rows[Node] | MaybeNone
    """The senders, under a bit error rate."""


class Point(Record):
    meets_targets: bool
    missed: Rows[Check]
    asil: Literal["QM", "A", "B", "C", "D"]
    risk_per_h: float | MaybeNone
    cost: Cost
    marks: list[str]
    design: Design


class Points(Record):
    complete: bool
    left_out: str | MaybeNone
    """Why the front was not traced: `declined`, `large study` or `greedy`."""
    points: Rows[Point]


class Faults(Record):
    block: str
    rate_per_h: float | MaybeNone
    single_point_per_h: float | MaybeNone
    latent_per_h: float | MaybeNone


class ModeFault(Record):
    """One mode of one piece, in all the units of a block, as one function sees it."""

    block: str
    piece: str
    """A part, an item with its part, or a mechanism."""
    mode: str
    transient: bool
    fit: float | MaybeNone
    mechanism: str | MaybeNone
    """What keeps it from violating the goal. `null` if it cannot do so alone."""
    coverage: float | MaybeNone
    """`null` if it cannot violate the goal alone, or a vote masks it."""
    residual_fit: float | MaybeNone
    """What violates the goal alone, as a single-point or a residual fault."""
    latent_fit: float | MaybeNone
    source: str
    """Where its figures come from."""


class Moment(Record):
    time_h: float | MaybeNone
    unreliability: float | MaybeNone
    violated: float | MaybeNone


class Pair(Record):
    """Two faults that violate a goal together. They may lie in one block."""

    first: str
    second: str
    probability: float | MaybeNone


class Function(Record):
    """A function's figures, and how its safety goal is violated: by any loss, or with a safe state only by an unnoticed one."""

    reliability: float | MaybeNone
    """The probability that it is up."""
    unreliability: float | MaybeNone
    """The probability that it is not, with full precision however small."""
    mttf_h: float | MaybeNone
    """The mean time to failure; infinite if it may never fail. NaN if a result's `left_out` says so."""
    pmhf_per_h: float | MaybeNone
    """The probabilistic metric for random hardware failures. Like the SPFM, the LFM and what they are made of, it is NaN in a function that leaves a coverage or a common cause unstated."""
    spfm: float | MaybeNone
    """The single-point fault metric, from 0 to 1."""
    lfm: float | MaybeNone
    """The latent fault metric, from 0 to 1."""
    risk_per_h: float | MaybeNone
    """The PMHF, and what interference on the routes adds."""
    asil: Literal["QM", "A", "B", "C", "D"]
    """The highest ASIL whose hardware metrics it meets in every mission, and no more than its `capability`."""
    capability: Literal["QM", "A", "B", "C", "D"] | MaybeNone
    """What it can be trusted with against design faults. `None` if none of its parts has a level."""
    emergency_operation_h: float | MaybeNone
    """How long the car may drive on after a fault, by the second limit of ISO 26262-10. `None` with a safe state, without a limit on the PMHF, or where no single fault leaves it up and warned."""
    mttf_is_at_least: bool | MaybeNone
    """Whether `mttf_h` is only a lower bound, since it leaves out repair across blocks."""
    transient_spfm: float | MaybeNone
    """The SPFM of its transient faults, if it has any. An ASIL needs both SPFMs."""
    combined_spfm: float | MaybeNone
    """Then also that of permanent and transient faults together, as chip makers print it."""
    fault_classes: FaultClasses
    """What SPFM and LFM are made of. All zero in a saved result that lacks them."""
    pmhf_split: PmhfSplit
    """Likewise for the PMHF."""
    block_fault_classes: Named[FaultClasses]
    """What each of its blocks adds to its `fault_classes`."""
    critical_blocks: Rows[BlockFailure]
    """Every block whose own failure is enough."""
    single_points_of_failure: Rows[SinglePoint]
    """Those among them that one fault can bring down."""
    cut_set_count: float | MaybeNone
    """How many minimal cut sets can happen. `None` if the gates are too entangled to list them."""
    cut_sets: Rows[CutSet] | MaybeNone
    """The likeliest of them."""
    faults: Rows[Faults]
    """What each of its blocks adds to SPFM and LFM."""
    modes: Rows[ModeFault]
    """Each mode that can do harm, largest residual first."""
    over_time: Rows[Moment]
    goal: str | MaybeNone
    fault_tolerant_time_ms: float | MaybeNone
    dual_point_cut_sets: Rows[Pair]
    """Likeliest first."""


class Zone(Record):
    zone: int
    name: str | MaybeNone
    duration_s: float | MaybeNone
    highest_loss: float | MaybeNone
    failure_probability: float | MaybeNone


class Cycle(Record):
    cycle_ms: float | MaybeNone
    tolerated_losses: int
    failure_probability: float | MaybeNone
    fits: bool
    meets_targets: bool


class LossMap(Record):
    cycles_ms: list[float | MaybeNone]
    losses: list[float | MaybeNone]
    failure_probabilities: list[list[float | MaybeNone]]
    """For each cycle, at each loss."""


class Trip(Record):
    """One trip along a route."""

    failure_probability: float | MaybeNone
    """With all channels and replicas working."""
    failure_probability_degraded: float | MaybeNone
    """With one of each."""
    target: float | MaybeNone
    every_h: float | MaybeNone
    zones: Rows[Zone]
    cycles: Rows[Cycle]
    """The route at other cycles, with the chosen bus and replicas."""
    map: LossMap | MaybeNone


class Report(Record):
    """The report as `bywire report` writes it to a JSON file."""

    name: str
    verdict: str
    author: str | MaybeNone
    revision: str | MaybeNone
    currency: str | MaybeNone
    status: Literal["optimal", "feasible", "infeasible", "unknown"] | MaybeNone
    """`null` if the design was given."""
    lower_bound: float | MaybeNone
    proof: Proof | MaybeNone
    stopped_by: Literal["time_limit", "interrupted", "greedy", "too_large", "solver_failed", "precision", "check_failed"] | MaybeNone
    uncertainty: Uncertainty | MaybeNone
    longest_lifetime_h: Reach | MaybeNone
    """How long the mission can be, in hours. Every part keeps its rate."""
    largest_temperature_rise_k: Reach | MaybeNone
    """How much hotter each phase can be, in kelvin. Also `None` if fixed rates carry most of a function's risk."""
    fixed_rate_share: float | MaybeNone
    """The largest share of any function's PMHF that comes from rates which do not follow the temperature."""
    longest_repair_h: Reach | MaybeNone
    """How long every `repair` can be, in hours. Also `None` if no block of the design has one."""
    margins: Rows[Margin] | MaybeNone
    """One for each target."""
    savings: Rows[Step] | MaybeNone
    """Every step that lowers the cost: first those that break nothing, then the nearest misses."""
    mechanisms: Rows[Worth] | MaybeNone
    """What each mechanism that is fitted by choice buys. Empty if the savings are left out."""
    importance: dict[str, Rows[Contribution]] | MaybeNone
    """For each function, what its risk comes from, largest share first."""
    conflict: Conflict | MaybeNone
    mission: Mission
    """What the rates hold under."""
    parts: Rows[PartRate]
    """One entry for each grade of each part. The grades of one part follow each other."""
    blocks: Rows[Block]
    bill_of_materials: Rows[Purchase]
    chains: Rows[ReportChain]
    can: Rows[Can]
    safe_cycles_ms: list[float | MaybeNone] | MaybeNone
    """The cycles that fit the design's hardware and meet the targets on routes and risks. `null` if there is no choice of cycle, or they were not worked out."""
    front: Points
    front_meeting_targets: Points
    cheapest_by_asil: Named[Point | MaybeNone]
    """As in the result of `pareto`. Empty if the fronts are left out."""
    left_out: list[Literal["tie_break", "mttf", "values", "savings", "importance", "endurance", "uncertainty", "samples", "next_best", "conflict", "functions", "routes", "can", "chains", "front", "alternatives", "cheapest_by_asil", "safe_cycles"]] | MaybeNone
    """What the time did not allow."""
    warnings: list[str]
    inputs: Rows[Input]
    """The files that were read."""
    bywire_version: str
    inputs_sha256: str
    """Of the resolved study, followed by the design if one was given."""
    resolved_study: str
    """The study as YAML that names no other file."""
    meets_targets: bool | MaybeNone
    """Whether every target and limit is met, and the cycle fits."""
    asil: Literal["QM", "A", "B", "C", "D"] | MaybeNone
    """The lowest among the functions with a target on their risk, or else among all."""
    risk_per_h: float | MaybeNone
    """The highest risk among the same functions."""
    cost: Cost | MaybeNone
    """What it costs."""
    failures_per_car: float | MaybeNone
    """How often anything in one car fails within the lifetime, dangerously or not."""
    uses: dict[str, float | MaybeNone] | MaybeNone
    """How much it uses of each resource."""
    design: Design | MaybeNone
    """What was chosen."""
    functions: Named[Function | MaybeNone] | MaybeNone
    """By name."""
    routes: Named[Trip | MaybeNone] | MaybeNone
    """By name."""
    timing: Timing | MaybeNone
    """Present if the study has a network."""
    missions: Named[MissionFigures] | MaybeNone
    """Under each of the study's `missions`, by its name."""
    allocations: Named[Allocation] | MaybeNone
    """For each function whose parts have levels. A list of designs, such as a front, leaves it out."""
    degraded_states: dict[str, Rows[DegradedState]] | MaybeNone
    """For each function that one fault can leave up and warned, the riskiest first. A list of designs leaves it out."""
    targets: Rows[Check] | MaybeNone
    """Every target and limit, beside what is attained."""
    assumptions: list[str] | MaybeNone
    """What the verdict rests on, in words."""
    marks: list[str] | MaybeNone
    """On a front: `ASIL C` for the cheapest point of that level, and `knee`."""


class LedgerEntry(Record):
    """The rows of one kind."""

    kind: Literal["violates", "multi_point", "safe", "unrelated", "transient", "component", "rated", "unrated", "not_fitted", "continued", "repeated", "total", "remark"]
    """What they were read as."""
    rows: list[int]
    """Their numbers in the file."""
    fit: float | MaybeNone
    """Their rate. None for rows that have none of their own."""


class Ledger(Record):
    """The rows and the FIT that came in, and where they went. The entries add up to both."""

    rows: int
    """The rows below the titles that are not empty."""
    fit: float | MaybeNone
    """The rate of all of them, each counted once."""
    entries: Rows[LedgerEntry]
    """One for each kind of row that the table has."""


class SheetMode(Record):
    """One row of a sheet."""

    row: int
    """Its number in the sheet."""
    component: str | MaybeNone
    """The component's name."""
    mode: str
    """The failure mode's."""
    transient: bool
    """Whether it is a transient fault."""
    fit: float | MaybeNone
    """The mode's own rate."""
    effect: Literal["violates", "multi_point", "safe", "unrelated"]
    """What its marks say."""
    mechanism: str | MaybeNone
    """What keeps it from violating the goal."""
    coverage: float | MaybeNone
    """From 0 to 1."""
    latent_mechanism: str | MaybeNone
    """What keeps it from being latent."""
    latent_coverage: float | MaybeNone
    """From 0 to 1."""
    residual_fit: float | MaybeNone
    """Its single-point or residual rate."""
    latent_fit: float | MaybeNone
    """Its latent rate."""
    share_of_pmhf: float | MaybeNone
    """Its share of Annex F's estimate of the PMHF, with transients added to that."""


class WrongSum(Record):
    """A result in the sheet that its inputs do not give."""

    row: int
    """The row that has it."""
    what: str
    """Which result, in words."""
    sheet_fit: float | MaybeNone
    """What the sheet says."""
    computed_fit: float | MaybeNone
    """What its inputs give."""


class Fmeda(Record):
    """A sheet as one unit with a safe state: the result of `bywire fmeda`."""

    name: str
    """The name of its file."""
    lifetime_h: float | MaybeNone
    """The operating time."""
    reliability: float | MaybeNone
    """The probability that it is up."""
    unreliability: float | MaybeNone
    """The probability that it is not, with full precision however small."""
    mttf_h: float | MaybeNone
    """The mean time to failure; infinite if it may never fail. NaN if a result's `left_out` says so."""
    pmhf_per_h: float | MaybeNone
    """The probabilistic metric for random hardware failures. Like the SPFM, the LFM and what they are made of, it is NaN in a function that leaves a coverage or a common cause unstated."""
    spfm: float | MaybeNone
    """The single-point fault metric, from 0 to 1."""
    lfm: float | MaybeNone
    """The latent fault metric, from 0 to 1."""
    risk_per_h: float | MaybeNone
    """The PMHF, and what interference on the routes adds."""
    asil: Literal["QM", "A", "B", "C", "D"]
    """The highest ASIL whose hardware metrics it meets in every mission, and no more than its `capability`."""
    capability: Literal["QM", "A", "B", "C", "D"] | MaybeNone
    """What it can be trusted with against design faults. `None` if none of its parts has a level."""
    emergency_operation_h: float | MaybeNone
    """How long the car may drive on after a fault, by the second limit of ISO 26262-10. `None` with a safe state, without a limit on the PMHF, or where no single fault leaves it up and warned."""
    mttf_is_at_least: bool | MaybeNone
    """Whether `mttf_h` is only a lower bound, since it leaves out repair across blocks."""
    transient_spfm: float | MaybeNone
    """The SPFM of its transient faults, if it has any. An ASIL needs both SPFMs."""
    combined_spfm: float | MaybeNone
    """Then also that of permanent and transient faults together, as chip makers print it."""
    fault_classes: FaultClasses
    """What SPFM and LFM are made of. All zero in a saved result that lacks them."""
    pmhf_split: PmhfSplit
    """Likewise for the PMHF."""
    unrelated_fit: float | MaybeNone
    """The rate of the rows that are not safety-related, which count nowhere."""
    ledger: Ledger
    """Where its rows and their rates went."""
    meets_targets: bool
    """Whether it reaches the ASIL that was asked for, if any."""
    targets: Rows[Check]
    """What that ASIL asks for, beside what is attained."""
    modes: Rows[SheetMode]
    """Every row; first those that add most to the PMHF."""
    differences: Rows[WrongSum]
    """Where the sheet's own results are kinder than its inputs give. A worse one is an error."""
    inputs: Rows[Input]
    """The sheet's file."""


class Line(Record):
    """Components that are alike."""

    row: int
    """Its row in the BOM."""
    designators: list[str]
    """With ranges written out."""
    quantity: int
    """How many components."""
    class_: str
    """Such as `capacitor-ceramic`."""
    value: str | MaybeNone
    """As the BOM has it."""
    footprint: str | MaybeNone
    """As the BOM has it."""
    part_number: str | MaybeNone
    """The BOM's first."""
    fit: float | MaybeNone
    """Of all its components. None if it has no rate, or is not fitted."""
    share: float | MaybeNone
    """Of the board's `rated_fit`, from 0 to 1."""
    rule: int | MaybeNone
    """The row of its rule, if it has one."""
    unrated: str | MaybeNone
    """Why a fitted line has no rate."""
    elements: Rows[Element]
    """How its rate comes about."""


class Board(Record):
    """The result of `bywire bom`."""

    name: str
    """That of its file."""
    mission: Mission
    """What the rates hold under."""
    fitted: int
    """The number of components on the board."""
    fit: float | MaybeNone
    """Failures in 10⁹ operating hours. None while a fitted line has no rate."""
    calendar_fit: float | MaybeNone
    """The same failures over all hours in service, if the mission has a calendar."""
    rated_fit: float | MaybeNone
    """The sum of the lines that have a rate."""
    lines: Rows[Line]
    """The fitted lines: those without a rate, and then the others, largest first."""
    not_fitted: Rows[Line]
    """The lines that are left off the board."""
    ledger: Ledger
    """Where the rows went."""
    inputs: Rows[Input]
    """The BOM, its rules, and any file of temperatures."""


class Chain(Record):
    """The result of `bywire markov`: how soon a chain reaches its target, in the chain's own unit."""

    states: int
    """How many the chain has."""
    transitions: int
    """As the file lists them, self-loops included."""
    initial: int
    """The state to start in, in the file's own numbering."""
    target: str
    """As it was given."""
    target_states: int
    """How many states that means."""
    time: float | MaybeNone
    """The time that `probability` is for."""
    probability: float | MaybeNone
    """Of reaching the target by then."""
    mean_time: float | MaybeNone
    """Infinite (`null` in JSON) if the target may never be reached; absent if it was not asked for."""


class CanAnalysis(Record):
    """The result of `bywire can analyze`."""

    schedulable: bool
    """Whether there are deadlines, and each is shown to be met."""
    load: float | MaybeNone
    """The share of the time that the messages with a period need."""
    lowest_bitrate: float | MaybeNone
    """The lowest usual nominal rate, in bit/s, at which every deadline is met."""
    conditions: Conditions
    """What was assumed."""
    messages: Rows[MessageTiming]
    """In the order of the message set."""
    nodes: Rows[Node] | MaybeNone
    """The senders, under a bit error rate."""


class SimulatedMessage(Record):
    """One message's response times. `low` and `high` are the ends of a 95 % confidence interval."""

    name: str
    """Its name."""
    id: int
    """Its identifier."""
    extended: bool
    """Whether that has 29 bits."""
    deadline_ms: float | MaybeNone
    """From its event."""
    sent: int
    """The instances that were sent."""
    mean_ms: float | MaybeNone
    """The mean response time."""
    mean_low_ms: float | MaybeNone
    """The low end of its interval."""
    mean_high_ms: float | MaybeNone
    """The high end."""
    percentile_ms: float | MaybeNone
    """The percentile of the response times."""
    percentile_low_ms: float | MaybeNone
    """The low end of its interval."""
    percentile_high_ms: float | MaybeNone
    """The high end."""
    max_ms: float | MaybeNone
    """The longest response time."""
    bound_ms: float | MaybeNone
    """The worst case without errors, by analysis."""
    misses: int
    """The instances that were late."""
    miss_rate: float | MaybeNone
    """Their share."""
    miss_rate_low: float | MaybeNone
    """The low end of its interval."""
    miss_rate_high: float | MaybeNone
    """The high end."""
    deadline_failure_probability: float | MaybeNone
    """The worst-case miss rate under an error rate, by analysis."""


class CanSimulation(Record):
    """The result of `bywire can simulate`."""

    duration_s: float | MaybeNone
    """Of all runs together."""
    runs: int
    """How often the senders started anew."""
    seed: int
    """The same seed gives the same result."""
    percentile: float | MaybeNone
    """The percentile that each message gives, as a share."""
    frames: int
    """The frames that got through."""
    error_frames: int
    """The errors."""
    load: float | MaybeNone
    """The share of the time in which the bus was busy."""
    misses: int
    """The deadlines that were missed."""
    conditions: Conditions
    """What was assumed."""
    messages: Rows[SimulatedMessage]
    """From the highest priority down."""


class Identifier(Record):
    """The frames of one identifier. Its gaps are those between data frames on one channel."""

    id: int
    """Its value."""
    extended: bool
    """Whether it has 29 bits."""
    name: str | MaybeNone
    """Its message in the database."""
    count: int
    """On all channels."""
    period_ms: float | MaybeNone
    """The mean gap."""
    jitter_ms: float | MaybeNone
    """The standard deviation of the gaps."""
    min_gap_ms: float | MaybeNone
    """The shortest gap."""
    max_gap_ms: float | MaybeNone
    """The longest gap."""


class Departure(Record):
    """How traffic departs from its database."""

    period_ms: float | MaybeNone
    """In the database."""
    max_gap_ms: float | MaybeNone
    """The longest such gap."""
    min_gap_ms: float | MaybeNone
    """The shortest gap before a frame too many."""
    expected: int | MaybeNone
    """In bytes."""
    seen: int | float | MaybeNone
    """The first wrong one."""
    signal: str | MaybeNone
    """Its name."""
    min: float | MaybeNone
    """The low end of its range."""
    max: float | MaybeNone
    """The high end."""


class Finding(Record):
    """One way in which the frames of one identifier were wrong."""

    kind: str
    """`unknown`, `missing`, `late`, `too_often`, `wrong_format`, `wrong_length` or `out_of_range`."""
    id: int
    """The identifier."""
    extended: bool
    """Whether it has 29 bits."""
    name: str | MaybeNone
    """Its message in the database."""
    count: int
    """How often it was so."""
    first_s: float | MaybeNone
    """When it first was, from the start of the log."""
    details: Departure
    """What was expected, and what was seen."""


class Delay(Record):
    """The delays on the bus from the oldest unanswered stimulus to each response."""

    stimulus: str
    """The event, as it was given."""
    response: str
    """The event that answers it."""
    stimuli: int
    """How often the stimulus came."""
    responses: int
    """How often a response came."""
    min_ms: float | MaybeNone
    """The shortest delay."""
    mean_ms: float | MaybeNone
    """The mean delay."""
    max_ms: float | MaybeNone
    """The longest delay."""
    bound_ms: float | MaybeNone
    """Navet and Song's bound from the stimulus itself, before it was sampled and sent."""
    unanswered_for_ms: float | MaybeNone
    """How long a stimulus had gone unanswered at the last frame of either message."""
    limit_ms: float | MaybeNone
    """The longest delay allowed."""
    over_limit: int | MaybeNone
    """The responses that came after it, and one that had not come by then when the log ended."""
    meets_limit: bool | MaybeNone
    """Whether there are responses, and none is over the limit."""


class Window(Record):
    """What a channel carried in one window of time."""

    start_s: float | MaybeNone
    """From the start of the log."""
    frames: int
    """Without error frames."""
    error_frames: int
    """The error frames."""
    load: float | MaybeNone
    """With the most stuff bits."""


class Channel(Record):
    """One bus of a log. Its loads need times and a bit rate."""

    name: str
    """As the log has it."""
    frames: int
    """Without error frames."""
    error_frames: int
    """The error frames."""
    load: float | MaybeNone
    """The mean load, with the most stuff bits."""
    load_unstuffed: float | MaybeNone
    """The same with none."""
    peak_load: float | MaybeNone
    """The highest load of any window."""
    windows: Rows[Window]
    """From the start of the log."""


class CanTrace(Record):
    """The result of `bywire can trace`."""

    format: str
    """The log's format, such as `candump`."""
    frames: int
    """Without error frames."""
    error_frames: int
    """The error frames."""
    remote_frames: int
    """The remote frames among `frames`."""
    duration_s: float | MaybeNone
    """From the first time to the last, if the log has times."""
    window_s: float | MaybeNone
    """The length of each channel's windows."""
    ids: Rows[Identifier]
    """From the highest priority down."""
    findings: Rows[Finding] | MaybeNone
    """Where the traffic departs from the database, if one is given. By identifier."""
    delay: Delay | MaybeNone
    """From a stimulus to its response, if those are given."""
    channels: Rows[Channel]
    """In the order in which they appear."""
    dropped_frames: int
    """The frames that the logger says it lost."""
    passes: bool
    """Whether there is no finding, and any limit on the delay is met."""


class Link(Record):
    """How a network carries a frame."""

    susceptibility: float | MaybeNone
    """Scales every loss probability."""
    channels: int
    """Each carries the frame."""
    diversity: float | MaybeNone
    """How independently they are disturbed."""
    producer_loss: float | MaybeNone
    """The chance that a producer misses its slot."""
    replicas: int
    """The producers."""
    producer_diversity: float | MaybeNone
    """How independently they miss their slots."""


class TripZone(Record):
    """One zone of a trip."""

    zone: int
    """From 1."""
    name: str | MaybeNone
    """If it has one."""
    duration_s: float | MaybeNone
    """The time that it takes to cross."""
    peak_loss: float | MaybeNone
    """Its highest reference loss."""
    cycles: int
    """How many it spans."""
    tolerated_losses: int
    """The lost cycles in a row that the function survives."""
    failure_probability: float | MaybeNone
    """For one trip."""
    failure_probability_degraded: float | MaybeNone
    """The same with one channel and one replica."""


class EmiRoute(Record):
    """The result of `bywire emi route`: one route at one cycle."""

    route: str
    """The route's name."""
    meets_targets: bool
    """The verdict."""
    target: float | MaybeNone
    """The highest failure probability for one trip."""
    failure_probability: float | MaybeNone
    """For one trip."""
    failure_probability_degraded: float | MaybeNone
    """The same with one channel and one replica."""
    cycle_ms: float | MaybeNone
    """The TDMA cycle."""
    tolerated_losses: int
    """The lost cycles in a row that the function survives."""
    delay_ms: float | MaybeNone
    """The worst-case pure delay, unless it would be negative."""
    fits: bool
    """Whether that is within its bounds."""
    link: Link
    """The network."""
    zones: Rows[TripZone]
    """In the route's order."""


class SweptCycle(Record):
    """One cycle of a sweep."""

    cycle_ms: float | MaybeNone
    """The TDMA cycle."""
    cycles: int
    """How many the longest zone spans."""
    tolerated_losses: int
    """The lost cycles in a row that the function survives."""
    delay_ms: float | MaybeNone
    """The worst-case pure delay, unless it would be negative."""
    failure_probability: float | MaybeNone
    """For one trip."""
    fits: bool
    """Whether that is within its bounds."""
    meets_targets: bool
    """The verdict."""
    recommended: bool
    """Whether it is the one to take."""
    zones: list[float | MaybeNone] | MaybeNone
    """Each zone's failure probability, if that was asked for."""


class EmiSweep(Record):
    """The result of `bywire emi sweep`: one route at many cycles."""

    route: str
    """The route's name."""
    meets_targets: bool
    """The verdict."""
    target: float | MaybeNone
    """The highest failure probability for one trip."""
    recommended_cycle_ms: float | MaybeNone
    """The longest that meets the target; with no target, the safest."""
    link: Link
    """The network."""
    points: Rows[SweptCycle]
    """Shortest first."""


class MapPoint(Record):
    """One cycle at one loss."""

    cycle_ms: float | MaybeNone
    """The TDMA cycle."""
    tolerated_losses: int
    """The lost cycles in a row that the function survives."""
    loss: float | MaybeNone
    """The route's highest loss, with all others in proportion."""
    failure_probability: float | MaybeNone
    """For one trip."""
    meets_targets: bool
    """The verdict."""


class EmiMap(Record):
    """The result of `bywire emi map`: one route over cycles and losses."""

    route: str
    """The route's name."""
    target: float | MaybeNone
    """The highest failure probability for one trip."""
    link: Link
    """The network."""
    points: Rows[MapPoint]
    """Cycle by cycle."""


class EmiLimits(Record):
    """The result of `bywire emi limits`. An answer is `None` if it was not asked for, or there is none."""

    route: str
    """The route's name."""
    meets_targets: bool
    """The verdict."""
    target: float | MaybeNone
    """The highest failure probability for one trip."""
    cycle_ms: float | MaybeNone
    """The TDMA cycle."""
    tolerated_losses: int | MaybeNone
    """As given."""
    peak_loss: float | MaybeNone
    """As given."""
    failure_probability: float | MaybeNone
    """For one trip, with both as given."""
    largest_loss: float | MaybeNone
    """The most that the highest loss may be."""
    least_tolerated_losses: int | MaybeNone
    """The fewest that the function must survive."""
    least_tolerated_outage_ms: float | MaybeNone
    """The same as a time."""
    least_diversity: float | MaybeNone
    """The least that meets the target."""
    least_diversity_channels: int | MaybeNone
    """The channels that it is for."""
    link: Link
    """The network."""


class RouteRisk(Record):
    """One route of a mix."""

    route: str
    """The route's name."""
    every_h: float | MaybeNone
    """The operating time between trips."""
    failure_probability: float | MaybeNone
    """For one trip."""
    risk_per_h: float | MaybeNone
    """What it adds."""
    meets_targets: bool
    """The verdict."""


class EmiRisk(Record):
    """The result of `bywire emi risk`: a mix of routes."""

    meets_targets: bool
    """The verdict."""
    risk_per_h: float | MaybeNone
    """Of all together."""
    sil: int | MaybeNone
    """The highest SIL whose band holds it."""
    cycle_ms: float | MaybeNone
    """The TDMA cycle."""
    tolerated_losses: int
    """The lost cycles in a row that the function survives."""
    link: Link
    """The network."""
    routes: Rows[RouteRisk]
    """As they were given."""


class RecordedZone(Record):
    """One zone of a drive."""

    zone: int
    """From 1."""
    start_s: float | MaybeNone
    """From the first sample."""
    duration_s: float | MaybeNone
    """The time that it takes to cross."""
    peak_field_v_per_m: float | MaybeNone
    """Its strongest field."""
    peak_loss: float | MaybeNone
    """Its highest loss."""
    stretches: int
    """How many were joined."""


class EmiRecording(Record):
    """The result of `bywire emi recording`: the zones in a drive."""

    samples: int
    """The rows of the table."""
    duration_s: float | MaybeNone
    """Of the whole drive."""
    threshold_v_per_m: float | MaybeNone
    """Zones are where the field exceeds it."""
    join_ms: float | MaybeNone
    """Stretches this close are one zone."""
    zones: Rows[RecordedZone]
    """In order of time."""


class Parameter(Record):
    """One figure of a model, with its confidence interval."""

    name: str
    """As a study calls it."""
    unit: str | MaybeNone
    """`None` for a pure number."""
    estimate: float | MaybeNone
    """`None` if no event was seen, so that there is only the bound `high`."""
    low: float | MaybeNone
    """The low end of its interval."""
    high: float | MaybeNone
    """The high end."""


class Goodness(Record):
    """Pearson's test of a model against its data."""

    chi_squared: float | MaybeNone
    """The statistic."""
    degrees_of_freedom: int
    """Of its distribution."""
    p_value: float | MaybeNone
    """How often data from the model itself would fit as badly."""


class EmiFit(Record):
    """The result of `bywire emi fit`."""

    model: str
    """`constant`, `radio`, `radar` or `arrhenius`."""
    confidence: float | MaybeNone
    """The level of the intervals."""
    parameters: Rows[Parameter]
    """By maximum likelihood."""
    goodness_of_fit: Goodness | MaybeNone
    """`None` if the events are too few to test the model."""
    yaml: str
    """The model as a study takes it."""
