"""One HTML file that holds its style, its scripts and its data, and may load nothing else."""

import base64
import hashlib
import html
import json
from fractions import Fraction
from importlib.resources import files
from itertools import pairwise
from string import Template

from atsp_verified.explain import overview, rejection
from atsp_verified.explain.comparisons import Data
from atsp_verified.explain.cuts import search_data
from atsp_verified.explain.evidence import Evidence, Part
from atsp_verified.explain.figures import figure
from atsp_verified.explain.plain_text import report
from atsp_verified.explain.scene import pair_scene, scene
from atsp_verified.explain.single_step import StepEvidence
from atsp_verified.writers.answer import Trip, trips_of
from atsp_verified.writers.text import printable
from invariants import RejectedError, Verdict
from invariants.derivation.bounds import KAPPA
from invariants.judge import show
from invariants.problems.statement import statement
from invariants.rules import RULES
from invariants.verdict import figures, percent

# In this order, they make one script.
_SCRIPTS = (
    "dom",
    "graph",
    "map",
    "checks",
    "rejection",
    "overview",
    "itinerary",
    "trees",
    "pair",
    "cuts",
    "search",
    "potential",
    "narration",
    "ledger",
    "stepper",
    "symbols",
    "rules",
    "main",
)


def page(evidence: Evidence | StepEvidence, title: str) -> str:
    style = _asset("page.css")
    script = '"use strict";\n' + "\n".join(_asset(f"{name}.js") for name in _SCRIPTS)
    # Without "<", no name from the input can end the element that holds the data.
    data = json.dumps(page_data(evidence), separators=(",", ":")).replace("<", "\\u003c")
    return Template(_asset("page.html")).substitute(
        title=html.escape(printable(title)),
        report=html.escape(report(evidence)),
        style=style,
        style_hash=_hash(style),
        script=script,
        script_hash=_hash(script),
        data=data,
    )


def page_data(evidence: Evidence | StepEvidence) -> Data:
    data = _step(evidence) if isinstance(evidence, StepEvidence) else _answer(evidence)
    if isinstance(evidence.outcome, RejectedError):
        entries = rejection.entries(evidence, evidence.outcome)
        data["rejection"] = {name: printable(text) for name, text in entries}
    else:
        data["rules"] = [_rule(tally) for tally in overview.tallies(evidence)]
    data["checks"] = evidence.counts.total()
    if evidence.record is not None and evidence.record.constants is not None:
        constants = vars(evidence.record.constants) | {"kappa": Fraction(KAPPA)}
        data["constants"] = {k: overview.constant(x) for k, x in constants.items() if x is not None}
    return data


def _answer(evidence: Evidence) -> Data:
    outcome, labels = evidence.outcome, evidence.certificate.instance.labels
    if isinstance(outcome, Verdict):
        return _accepted(evidence, outcome) | {"scene": scene(evidence)}
    if outcome.rule.startswith("instance."):
        return {}
    return {"scene": scene(evidence) | {"marks": rejection.marks(evidence, labels, outcome.place)}}


def _step(evidence: StepEvidence) -> Data:
    outcome, record = evidence.outcome, evidence.record
    if record is None:  # the pair itself is rejected
        return {}
    data: Data = {"scene": pair_scene(evidence.comparisons, record)}
    data["step"] = {"round": len(evidence.certificate.history)}
    if isinstance(outcome, RejectedError):
        data["scene"]["marks"] = rejection.marks(evidence, record.graph.labels, outcome.place)
    else:
        data["step"]["lines"] = [line.split(maxsplit=1) for line in str(outcome).splitlines()]
    return data


def _rule(tally: overview.RuleTally) -> Data:
    rule, checks, case = tally
    return {"rule": rule, "demands": RULES[rule], "checks": checks, "nearest": case and case.data()}


def _accepted(evidence: Evidence, verdict: Verdict) -> Data:
    levels = overview.chain(verdict, evidence.search)
    top = max((level.value for level in levels), default=1)
    certificate = evidence.certificate
    sentence, entries = statement(certificate.instance, certificate.claim.problem)
    return {
        "verdict": {"problem": printable(sentence), "entries": printable(", ".join(entries))}
        | ({"infeasible": True} if verdict.infeasible else _tiles(verdict)),
        "chain": [
            {
                "value": figure(value),
                "exact": show(value),
                "name": name,
                "reason": reason,
                "used": float(value / top) if value > 0 else 0,
            }
            for value, name, reason in levels
        ],
        "trips": [_trip(trip) for trip in trips_of(certificate)],
        "bill": _bill(overview.bill(certificate)),
        "search": evidence.search and search_data(evidence, evidence.search),
        "parts": [_part(part) for part in overview.parts(evidence)],
        "facts": overview.facts(evidence),
    }


def _tiles(verdict: Verdict) -> Data:
    cost, _, best_bound = figures(verdict)
    gap = "unbounded" if verdict.best_gap is None else f"≤ {percent(verdict.best_gap)}"
    return {
        "cost": figure(cost),
        "bound": figure(best_bound),
        "gap": "optimal" if verdict.optimal else gap,
        "guarantee": None if verdict.guarantee is None else figure(verdict.guarantee),
    }


def _trip(trip: Trip) -> Data:
    return {
        "walk": trip.walk,
        "halts": trip.halts,
        "words": trip.in_words(),
        "costs": [figure(after - before) for before, after in pairwise(trip.totals)],
        "totals": [figure(total) for total in trip.totals[1:]],
    }


def _bill(bill: overview.Bill | None) -> Data | None:
    if bill is None:
        return None
    skipped = [(vertex, figure(penalty)) for vertex, penalty in bill.skipped.items()]
    return {"travel": figure(bill.travel), "penalties": figure(bill.penalties), "skipped": skipped}


def _part(part: Part) -> Data:
    words = {} if part.limit is None else {"symbols": None, "limit": part.limit}
    return part.comparison.data() | {"name": part.name} | words


def _asset(name: str) -> str:
    return (files(__package__) / "web" / name).read_text(encoding="utf-8")


def _hash(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
