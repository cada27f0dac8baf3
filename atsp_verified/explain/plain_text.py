"""The derivation as plain text, in ASCII apart from the input's own names."""

from collections.abc import Sequence
from itertools import islice
from textwrap import fill

from atsp_verified.explain import overview, rejection
from atsp_verified.explain.bounds import Bound, SearchRecord
from atsp_verified.explain.evidence import Evidence, Work
from atsp_verified.explain.figures import counted, figure, percentage
from atsp_verified.explain.single_step import StepEvidence
from atsp_verified.writers.text import brief, printable, rows
from invariants import RejectedError, Verdict

_WIDTH = 100
_LONGEST_PROBLEM = 400  # it lists every stop, demand or penalty
_MOST_CASES = 20
_ROOM = (
    "Room is the distance between the two sides, as a share of the larger, in the nearest case "
    "other than 0 <= 0. A rule that is tight by construction has none."
)


def report(evidence: Evidence | StepEvidence) -> str:
    if isinstance(evidence.outcome, RejectedError):
        lines = rejection.entries(evidence, evidence.outcome)
        return f"REJECTED: this certificate proves nothing\n{rows(lines)}"
    if isinstance(evidence, StepEvidence):
        sections = [f"ACCEPTED, for the pair inside the certificate\n{evidence.outcome}"]
    else:
        sections = _answer(evidence, evidence.outcome)
    return "\n\n".join([*sections, *_rules(evidence)])


def _answer(evidence: Evidence, outcome: Verdict) -> list[str]:
    verdict = brief(outcome, evidence.certificate, _LONGEST_PROBLEM, "`check` prints it whole")
    sections = [
        f"ACCEPTED, for the instance inside the certificate\n{verdict}",
        *([] if outcome.infeasible else [_chain(outcome, evidence)]),
        f"The proof\n{rows(overview.facts(evidence))}",
    ]
    if evidence.search is not None:
        sections.append(_search(evidence.search, outcome.infeasible))
    if parts := overview.parts(evidence):
        table = [(name, str(case), limit or case.rule) for name, case, limit in parts]
        sections.append(f"Where the ratio comes from\n{_table(table, '<<<')}")
    return sections


def _chain(verdict: Verdict, evidence: Evidence) -> str:
    table = [
        ("<=" if number else "", figure(value), name, reason)
        for number, (value, name, reason) in enumerate(overview.chain(verdict, evidence.search))
    ]
    return f"From the LP to the cost\n{_table(table, '<<<<')}"


def _search(record: SearchRecord, infeasible: bool) -> str:
    def row(name: str, bound: Bound, remark: str) -> tuple[str, ...]:
        proved = figure(bound.proved)
        if infeasible:
            proved = "no solution" if bound.proved == record.target else "open"
        return name, proved, str(len(record.cuts_of(bound.dual))), remark

    table: list[tuple[str, ...]] = [("", "bound", "cuts used", "")]
    for number, stage in enumerate(record.stages, start=1):
        left = f"leaves {counted(stage.arcs, 'arc')}" if stage.arcs else ""
        table.append(row(f"stage {number}", stage, left))
    for number, (node, conditions) in enumerate(islice(record.cases(), _MOST_CASES), start=1):
        table.append(row(f"case {number}", record.leaves[node], "; ".join(conditions)))
    if len(record.leaves) > _MOST_CASES:
        table.append(("...", "", "", f"the page has all {record.tree}"))
    title = "there is no solution" if infeasible else f"nothing costs less than {_proved(record)}"
    return f"Why {title}\n{_table(table, '<>><')}"


def _proved(record: SearchRecord) -> str:
    return figure(min((leaf.proved for leaf in record.leaves.values()), default=record.target))


def _rules(evidence: Work) -> list[str]:
    tallies = overview.tallies(evidence)
    table = [("rule", "checks", "room", "nearest case", "at")] + [
        (rule, str(checks), percentage(case.room), str(case), " > ".join(case.place.steps))
        for rule, checks, case in tallies
        if case is not None
    ]
    plain = _by_family([(rule, checks) for rule, checks, case in tallies if case is None])
    return [
        f"Inequalities\n{_table(table, '<>><<')}\n{_paragraph(_ROOM)}",
        f"Rules that just hold or fail, with their checks\n{plain}",
        f"{counted(evidence.counts.total(), 'check')} of {len(tallies)} rules; none failed.",
    ]


def _by_family(counts: list[tuple[str, int]]) -> str:
    """Such as "cover.{eulerian 3, local 3}", with no line break between a name and its count."""
    families: dict[str, list[str]] = {}
    for rule, checks in counts:
        family, _, name = rule.partition(".")
        families.setdefault(family, []).append(f"{name}={checks}")
    text = "  ".join(f"{family}.{{{', '.join(names)}}}" for family, names in families.items())
    return _paragraph(text).replace("=", " ")


def _paragraph(text: str) -> str:
    return fill(text, _WIDTH, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False)


def _table(table: Sequence[Sequence[str]], alignments: str) -> str:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = (
        "".join(f"  {c:{a}{w}}" for c, a, w in zip(row, alignments, widths, strict=True))
        for row in table
    )
    return "\n".join(printable(line.rstrip()) for line in lines)
