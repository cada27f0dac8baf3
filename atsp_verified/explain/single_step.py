"""The certificate of a single step, followed as a run on its own pair that may stop early."""

from dataclasses import dataclass, field, replace
from typing import Any

from atsp_verified.explain.comparisons import Comparison
from atsp_verified.explain.derivation import RoundingRecord
from atsp_verified.explain.evidence import Watcher, Work
from invariants import RejectedError, StepCertificate, StepVerdict
from invariants.certificate import Round
from invariants.steps.certificate import CoverStep
from invariants.steps.pair import optimum_of
from invariants.steps.rounds import constants_of
from invariants.steps.verdict import judge_step


@dataclass
class StepEvidence(Work):
    certificate: StepCertificate
    outcome: StepVerdict | RejectedError = field(init=False)


def examine_step(certificate: StepCertificate) -> StepEvidence:
    """The certificate must come from `load` or `decode_step`."""
    evidence = StepEvidence(certificate)
    evidence.outcome = _StepWatcher(evidence).watch(lambda judge: judge_step(certificate, judge))
    return evidence


class _StepWatcher(Watcher):
    def __init__(self, evidence: StepEvidence) -> None:
        super().__init__(evidence)
        self._certificate = evidence.certificate
        self._cut_short: tuple[Round, ...] = ()  # a cover alone is a round of which nothing comes
        if isinstance(step := self._certificate.step, CoverStep):
            self._cut_short = (Round(step.cover, step.circuits, (), None),)

    def hear(self, event: str, since: list[Comparison], facts: dict[str, Any]) -> None:
        if event == "laminar":
            stored = self._certificate
            constants = constants_of(stored.gamma, stored.epsilon)
            lp = optimum_of(stored.pair)
            self.work.record = RoundingRecord(facts["graph"], None, lp, constants, None)
        elif event == "run":
            facts["run"] = replace(facts["run"], rounds=facts["run"].rounds + self._cut_short)
        elif event == "ledger":
            for round_ in self._cut_short:
                super().hear("cover", since, {"round": round_, "growth": facts["growth"]})
        super().hear(event, since, facts)
