"""How to solve, as opposed to what: the options that all problems share."""

from dataclasses import dataclass, field

from atsp_verified.model.clock import Clock
from invariants.certificate import Constants


@dataclass(frozen=True)
class Options:
    constants: Constants
    improve: bool = True
    seed: int = 0
    clock: Clock = field(default_factory=Clock)
    exact: bool | None = None  # branch and cut: to the end, not at all, or for a bounded work

    def wants_search(self, affordable: bool = True) -> bool:
        """Whether branch and cut should run. `exact` asks for it even if it is not affordable."""
        return self.improve and (affordable if self.exact is None else self.exact)
