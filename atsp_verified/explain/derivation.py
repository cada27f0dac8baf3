"""What the checker saw of one walk's proof: the laminar family, the calls and their runs."""

from dataclasses import dataclass, field
from typing import Any

from atsp_verified.explain.comparisons import Comparison
from atsp_verified.explain.steps import RunRecord
from invariants import RejectedError
from invariants.certificate import (
    Child,
    Constants,
    Ends,
    Graph,
    LaminarPath,
    LaminarTour,
    LpCertificate,
    Rounding,
    Walk,
)
from invariants.derivation.laminar import Laminar
from invariants.derivation.recursion import Task
from invariants.family import Region


@dataclass
class CallRecord:
    """One call of augment. A proof without recursion has one that stands for its only run."""

    steps: tuple[str, ...]
    task: Task | None = None
    missed: list[Region] = field(default_factory=list)
    backbone: Walk = ()
    origin: str = "empty"  # of the backbone; or "fresh", "inherited", "path"
    run: RunRecord | None = None

    @property
    def caller(self) -> int | None:
        return None if self.task is None else self.task.caller


@dataclass
class RoundingRecord:
    graph: Graph
    ends: Ends | None
    lp: LpCertificate
    constants: Constants | None  # None if there is no rounding
    rounding: Rounding | None  # and also for a single step
    laminar: Laminar | None = None
    calls: list[CallRecord] = field(default_factory=list)
    _children: dict[Region, Child] = field(default_factory=dict)

    @property
    def priced(self) -> bool:
        """Whether passages have prices. Without a recursion, both roundings take the same steps."""
        recursive = isinstance(self.rounding, LaminarTour | LaminarPath)
        return recursive and self.constants is not None and self.constants.theta is not None

    @property
    def runs(self) -> list[RunRecord]:
        return [call.run for call in self.calls if call.run is not None]

    def observe(
        self, event: str, steps: tuple[str, ...], since: list[Comparison], facts: dict[str, Any]
    ) -> None:
        if self.constants is None:
            return
        if event == "laminar":
            self.laminar = facts["laminar"]
        elif event == "call":
            self._begin_call(steps, facts["task"], list(facts["missed"]))
        elif event == "run":
            if not self.calls:
                self.calls.append(CallRecord(steps))
            self.calls[-1].run = RunRecord(self.constants, facts["start"], facts["run"], since)
        elif self.calls and self.calls[-1].run is not None:
            self.calls[-1].run.observe(event, since, facts)

    def _begin_call(self, steps: tuple[str, ...], task: Task, missed: list[Region]) -> None:
        rounding = self.rounding
        if not isinstance(rounding, LaminarTour | LaminarPath):
            raise TypeError("a call in a derivation without calls")
        self._children.update(zip(missed, rounding.calls[len(self.calls)].children, strict=True))
        child = self._children.get(task.region)
        if child is None:
            backbone = rounding.backbone
            origin = "fresh" if isinstance(rounding, LaminarTour) else "path"
        elif child.fresh_backbone is None:
            backbone, origin = child.passage, "inherited"
        else:
            backbone, origin = child.fresh_backbone, "fresh"
        self.calls.append(CallRecord(steps, task, missed, backbone, origin))

    def fail(self, rejection: RejectedError, failed: Comparison | None) -> None:
        """A run that was under way ends with the broken rule."""
        if self.calls and (run := self.calls[-1].run) is not None and not run.ledger:
            run.fail(rejection.place, failed)
