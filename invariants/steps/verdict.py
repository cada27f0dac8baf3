"""The entry for a single step, and what its acceptance proves."""

from dataclasses import dataclass
from fractions import Fraction

from invariants.certificate import Certificate, Run
from invariants.codec import encode
from invariants.derivation.constants import check_gamma_and_epsilon
from invariants.judge import Judge, show
from invariants.steps.certificate import (
    CoverStep,
    RoundStep,
    RunStep,
    StepCertificate,
    decode_step,
)
from invariants.steps.pair import check_pair
from invariants.steps.rounds import Rounds, constants_of
from invariants.verdict import at_most, in_full

_IN_WORDS = {
    "state": "a lawful state, whose initialization is light",
    "cover": "a subtour cover with (4) and (5)",
    "restart": "a restart from a significantly better initialization",
    "extension": "an extension of H, with (9), (10) and (11)",
    "run": "a run to the end, within the bound of Theorem 3 for this alpha",
}


@dataclass(frozen=True)
class StepVerdict:
    """What a step's certificate proves. It is about the pair inside, and about no tour.

    Attributes
    ----------
    kind
        "state", "cover", "restart", "extension", or "run" for all rounds that were left.
    gamma, epsilon
        The constants, which meet the paper's conditions.
    alpha
        The α that they give in Theorem 3. A large γ is lawful, but makes every bound weak.
    vertices, backbone
        How many vertices the pair has, and how many of them are in its backbone.
    earlier_rounds
        How many rounds led to the state before. They have been checked too.
    cost_of_h, components
        After the step: c(H), and the number of components of H with the backbone.
    """

    kind: str
    gamma: Fraction
    epsilon: Fraction
    alpha: Fraction
    vertices: int
    backbone: int
    earlier_rounds: int
    cost_of_h: Fraction
    components: int

    def to_dict(self) -> dict[str, str | int]:
        """Plain data for `json.dumps`. A rational is a string."""
        plain = {k: in_full(v) if isinstance(v, Fraction) else v for k, v in vars(self).items()}
        return {"verified": True} | plain

    def __str__(self) -> str:
        connected = ", which counts as connected" * bool(self.backbone)
        lines = [
            ("verdict", "one step of Svensson's algorithm, and no tour"),
            ("step", _IN_WORDS[self.kind]),
            ("pair", f"vertices: {self.vertices}, in the backbone: {self.backbone}{connected}"),
            ("constants", f"gamma = {show(self.gamma)}, epsilon = {show(self.epsilon)}"),
            ("alpha", at_most(self.alpha)),
            ("before", f"earlier rounds, all checked: {self.earlier_rounds}"),
            ("after", f"c(H) = {show(self.cost_of_h)}, components: {self.components}"),
        ]
        return "\n".join(f"{name:<13}{text}" for name, text in lines)


def verify_step(certificate: StepCertificate | Certificate) -> StepVerdict:
    """Check the certificate of a single step, with the pair and the state before it.

    It comes from a state, cover, step or run of `atsp_verified.paper`, or from `load`.
    The certificate of an answer, which `load` may also return, is refused.

    Returns
    -------
    StepVerdict
        Which step it is. It says nothing about a tour or a lower bound: for those, see `verify`.

    Raises
    ------
    CertificateError
        Unless the certificate is accepted.

    Examples
    --------
    >>> from invariants import load
    >>> verify_step(load("tests/invariants/steps/extension.json")).kind
    'extension'

    References
    ----------
    docs/steps.md shows how to make one, and docs/certificate.md lists the rules.
    """
    # One built in memory has not met the strict reader yet, on which the rules rely.
    return judge_step(decode_step(encode(certificate)), Judge())


def judge_step(certificate: StepCertificate, judge: Judge) -> StepVerdict:
    """As `verify_step`, for a certificate that comes straight from `decode_step` or `load`."""
    gamma, epsilon, stored = certificate.gamma, certificate.epsilon, certificate.pair
    with judge.labelled(stored.labels):
        check_gamma_and_epsilon(gamma, epsilon, judge)
        pair = check_pair(stored, judge)
        rounds = Rounds(pair, constants_of(gamma, epsilon), certificate.initialization, judge)
        judge.observe("run", pair=pair, start=rounds.start, run=_as_run(certificate, rounds))
        for round_ in certificate.history:
            rounds.check_round(round_)
        with judge.step("before"):
            rounds.check_state(certificate.before)
        kind = _check_step(certificate, rounds)
        with judge.step("after"):
            rounds.check_state(certificate.after)
            rounds.check_ledger()
        judge.observe("ledger", ledger=certificate.after.ledger, growth=rounds.growth)
    judge.conclude()
    sizes = len(stored.labels), len(stored.backbone), len(certificate.history)
    cost = Fraction(pair.cost(rounds.growth.arcs), stored.scale)
    alpha, components = rounds.constants.alpha, rounds.growth.count_components()
    return StepVerdict(kind, gamma, epsilon, alpha, *sizes, cost, components)


def _as_run(certificate: StepCertificate, rounds: Rounds) -> Run:
    """For reports, which follow a step as they follow a run."""
    step, after, listed = certificate.step, certificate.after, certificate.history
    if isinstance(step, RoundStep):
        listed += (step.round,)
    elif isinstance(step, RunStep):
        listed += step.rounds
    budget = rounds.start.budgets.total
    return Run(budget, certificate.initialization, listed, after.ledger, after.arcs)


def _check_step(certificate: StepCertificate, rounds: Rounds) -> str:
    step = certificate.step
    if isinstance(step, RoundStep):
        return "restart" if rounds.check_round(step.round) is None else "extension"
    if isinstance(step, CoverStep):
        rounds.check_cover(step.cover, step.circuits)
    elif isinstance(step, RunStep):
        for round_ in step.rounds:
            rounds.check_round(round_)
        rounds.require_connected()
    return step.kind
