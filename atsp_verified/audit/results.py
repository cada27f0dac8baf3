"""Each result of the paper, and what supports it.

The audit runs neither Lean nor the checker. Tests hold the names here to the theorems in each
Statements.lean, to the checker's rules and to the table in proofs_notes/README.md.
"""

import re
from dataclasses import dataclass
from fnmatch import fnmatchcase

from atsp_verified.audit.obligation import Obligation
from atsp_verified.errors import InputError


@dataclass(frozen=True)
class Result:
    """`lean` names theorems, `obligations` holds patterns of names, and `rules` are the checker's.

    `caveat` says what a proof assumes, or how it departs from the paper. `page` is its written
    proof in proofs_notes/, and `rests_on` names the results which that proof uses or repeats.
    """

    name: str
    statement: str
    lean: tuple[str, ...] = ()
    caveat: str | None = None
    obligations: tuple[str, ...] = ()
    rules: tuple[str, ...] = ()
    page: str = ""
    rests_on: tuple[str, ...] = ()
    errata: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        """Its name on the command line, such as lemma-6."""
        return self.name.lower().replace(" ", "-")

    def uses(self, obligation: Obligation) -> bool:
        return any(fnmatchcase(obligation.name, pattern) for pattern in self.obligations)

    @property
    def proof(self) -> str:
        """How the result is known to hold for all graphs."""
        how = f"proved in Lean ({', '.join(self.lean)})" if self.lean else "written proof only"
        return f"{how}; {self.caveat}" if self.caveat else how


_REPAIRED = "uses the repaired Step 2"
_EXISTS = "shows that the tour exists, not how fast it is found"

RESULTS = (
    Result(
        "Theorem 1",
        "there is a tour within (9 + α)·LP, and within α·LP at unit costs",
        page="theorem-1.md",
        rests_on=("Theorem 2", "Theorem 3"),
        lean=("theorem1",),
        caveat=_EXISTS,
        obligations=("theorem-1.*",),
        rules=("rounding.ratio(T1)",),
    ),
    Result(
        "Theorem 2",
        "solving vertebrate pairs with η gives a tour within (8 + η)·LP",
        page="theorem-2.md",
        lean=("theorem2",),
        caveat="assumes that all tight pairs can be solved, not only the strongly laminar ones",
        obligations=("theorem-2.*", "lp.uncrossing*", "laminar.*"),
        rules=("laminar.tight", "call.bound(T2)"),
    ),
    Result(
        "Theorem 3",
        "vertebrate pairs can be solved with η = α + 1, for every α > 3 + 2√2",
        page="theorem-3.md",
        rests_on=("Termination", "Proposition 9", "Lemma 10"),
        errata=("zero-budgets",),
        lean=("theorem3", "algorithm_correct"),
        caveat=_REPAIRED,
        obligations=("theorem-3.*", "choice.*", "budgets.*"),
        rules=("ledger.bound(14)", "run.bound(T3)"),
    ),
    Result(
        "Theorem 4",
        "there is a subtour cover with (4) and (5)",
        page="theorem-4.md",
        errata=("cover-definition", "finished-cover"),
        lean=("theorem4",),
        caveat="only for a local, unfinished H outside the backbone, as in the algorithm",
        obligations=("theorem-4.*",),
        rules=("cover.local", "cover.cost(4)", "cover.degree(5)"),
    ),
    Result(
        "Lemma 5",
        "a local circuit with (6) gives a significantly better initialization",
        page="lemma-5.md",
        rests_on=("Lemma 6", "Lemma 7"),
        lean=("lemma5",),
        rules=("restart.costly(6)", "restart.potential(8)"),
    ),
    Result(
        "Lemma 6",
        "a subgraph with (7) gives a light Eulerian multiset with (8)",
        page="lemma-6.md",
        errata=("lemma-6-locality", "lemma-6-repeat"),
        lean=("lemma6",),
        obligations=("lemma-6.*", "powers.*"),
        rules=("restart.merged(13)", "restart.potential(8)"),
    ),
    Result(
        "Lemma 7",
        "a local circuit with (6) gives a subgraph with (7)",
        page="lemma-7.md",
        errata=("lemma-6-repeat",),
        lean=("lemma7",),
        obligations=("lemma-7.*",),
        rules=("restart.slack(7)",),
    ),
    Result(
        "Theorem 8",
        "a cover that causes no restart satisfies (9) and (10)",
        page="theorem-8.md",
        rests_on=("Theorem 4", "Lemma 5", "Lemma 6"),
        errata=("theorem-8", "theorem-8-all-local", "dropped-circuits"),
        lean=("theorem8",),
        caveat=f"{_REPAIRED}, and is false as printed",
        obligations=("theorem-8.*",),
        rules=("step2.slack(9)", "step2.index(10)"),
    ),
    Result(
        "Proposition 9",
        "the initialization's slack pays for all arcs from X",
        page="proposition-9.md",
        lean=("proposition9",),
        obligations=("proposition-9.*",),
        rules=("ledger.connectors-once(P9)", "ledger.connectors(P9)"),
    ),
    Result(
        "Lemma 10",
        "the arcs from covers cost at most (10) once for each index, and (4) once",
        page="lemma-10.md",
        rests_on=("Theorem 4", "Theorem 8"),
        lean=("lemma10",),
        caveat=_REPAIRED,
        obligations=("lemma-10.second-payment", "lemma-10.sum"),
        rules=("ledger.circuits-once(L10)", "ledger.circuits(L10)"),
    ),
    Result(
        "Termination",
        "there are polynomially many restarts and rounds, and the algorithm is never stuck",
        page="theorem-3.md",
        rests_on=("Theorem 4", "Lemma 5", "Lemma 6"),
        lean=("termination", "progress"),
        caveat="the time of a step is not bounded",
        rules=("restart.potential(8)", "step3.progress"),
    ),
    Result(
        "Remark",
        "the ratio for tours is below 14.7",
        page="remark.md",
        rests_on=("Theorem 2", "Theorem 3"),
        lean=("remark",),
        caveat=_EXISTS,
        obligations=("remark.*",),
        rules=("constants.rho", "call.choice"),
    ),
    Result(
        "Section 5.1",
        "Lemma 10 still holds with a smaller threshold in Step 3",
        page="lemma-10.md",
        rests_on=("Lemma 10",),
        obligations=("lemma-10.smaller-threshold", "lemma-10.threshold-saves"),
    ),
    Result(
        "Paths",
        "there is an s–t walk within 14.696·LP",
        page="paths.md",
        rests_on=("Theorem 2", "Theorem 3"),
        lean=("path_ratio",),
        caveat="our claim: section 5.2 of the paper has 15",
        obligations=("paths.*",),
        rules=("path.bound",),
    ),
    Result(
        "Unit-cost paths",
        "at unit costs there is an s–t walk within (2α − 1)·LP (section 5.2)",
        page="equal-cost-paths.md",
        rests_on=("Theorem 3",),
        lean=("unit_path_ratio",),
        obligations=("equal-cost-paths.*",),
        rules=("path.merged",),
    ),
    Result(
        "Routing",
        "a ratio ρ for tours gives ρ + 2 for capacitated routing (section 5.2)",
        page="routing.md",
        rests_on=("Theorem 1",),
        lean=("routing_ratio", "routing_from_tour"),
        caveat="the paper names no ratio",
        obligations=("routing.*",),
        rules=("routing.split", "problem.ratio"),
    ),
    Result(
        "Prizes",
        "a ratio ρ for tours gives ρ + 1 for prize collecting (section 5.2)",
        page="prizes.md",
        rests_on=("Theorem 1",),
        lean=("prize_ratio", "prizes_from_tours"),
        caveat="the paper names no ratio",
        obligations=("prizes.*",),
        rules=("prizes.skipped", "problem.ratio"),
    ),
    Result(
        "Priced rounding",
        "there are tours and s–t walks within 12.32·LP",
        page="priced.md",
        rests_on=("Theorem 2", "Theorem 3"),
        lean=("Priced.ratio", "Priced.path_ratio"),
        caveat="not in the paper; that the algorithm finds them has only a written proof",
        obligations=("priced.*",),
        rules=("priced.cover(4)", "priced.rest(T3)", "priced.child", "priced.gain"),
    ),
)


def result_named(name: str) -> Result:
    """Case, spaces and hyphens do not count, and the name of the result's page serves too."""

    def plain(text: str) -> str:
        return re.sub(r"[\s_-]|\.md$", "", text.lower())

    spellings = [(r.name, r) for r in RESULTS] + [(r.page, r) for r in RESULTS]
    for spelling, result in spellings:
        if plain(spelling) == plain(name):
            return result
    keys = ", ".join(result.key for result in RESULTS)
    raise InputError(f"there is no result {name!r}; the results are {keys}")
