import Checker.Internal.Bounds

/-! # From what a proof establishes to a verdict, and its comparison with the claim -/

namespace Checker

/-- What the rules of a problem work out. In its place, `none` says that there is no solution. -/
structure Established where
  solution : Solution
  cost : Rat
  bounds : LowerBounds
  hasDerivation : Bool

/-- The result does not rule out a solution of this cost. -/
def Allows : Option Established → Rat → Prop
  | none, _ => False
  | some e, cost => e.bounds.Below cost

theorem Allows.mono {result : Option Established} {cost more : Rat} (h : Allows result cost)
    (le : cost ≤ more) : Allows result more := by
  cases result with
  | none => exact h
  | some e => exact LowerBounds.Below.mono h le

/-- The result is true of the question, and its solution is the one that is written. -/
structure Settles (g : Graph) (q : Question) (written : WrittenRoutes) (result : Option Established) :
    Prop where
  bounds : ∀ solution, Admits g q solution → Allows result (costOf g q solution)
  solved : ∀ e, result = some e →
    Admits g q e.solution ∧ costOf g q e.solution = e.cost ∧ written = e.solution.written

theorem Settles.of_some {g : Graph} {q : Question} {written : WrittenRoutes} {e : Established}
    (admits : Admits g q e.solution) (cost : costOf g q e.solution = e.cost)
    (same : written = e.solution.written)
    (bounds : ∀ solution, Admits g q solution → e.bounds.Below (costOf g q solution)) :
    Settles g q written (some e) :=
  ⟨bounds, by rintro _ ⟨⟩; exact ⟨admits, cost, same⟩⟩

def checkClaim (claim : Claim) (cost lowerBound bestBound : Option Rat) (hasDerivation : Bool) :
    Checked Unit := do
  let spelled (value : Option Rat) := value.elim "null" toString
  require "claim.cost" (claim.cost = cost) s!"the cost must be {spelled cost}"
  require "claim.bound" (claim.lowerBound = lowerBound)
    s!"the lower bound must be {spelled lowerBound}"
  require "claim.ratio" (claim.ratio.isSome = hasDerivation)
    "there must be a ratio exactly if there is a derivation"
  require "claim.best-bound" (∀ bound ∈ claim.bestBound, bound = bestBound)
    s!"the best bound must be {spelled bestBound}"

def conclude (claim : Claim) : Option Established → Checked Verdict
  | none => do checkClaim claim none none none false; return .infeasible
  | some ⟨solution, cost, ⟨lowerBound, bestBound⟩, hasDerivation⟩ => do
    checkClaim claim cost lowerBound bestBound hasDerivation
    require "claim.ratio" (∀ r ∈ claim.ratio, 1 ≤ r ∧ cost ≤ r * lowerBound)
      "the ratio is below 1, or the cost is above the ratio times the lower bound"
    return .solved
      { solution, cost, lowerBound, bestBound, ratio := claim.ratio, optimal := cost = bestBound }

theorem conclude_sound {c : Certificate} {result : Option Established} {v : Verdict}
    (h : conclude c.claim result = .ok v) (settles : Settles c.graph c.question c.proof.written result) :
    v.Holds c.graph c.question ∧ c.Claims v := by
  obtain _ | ⟨solution, cost, ⟨lowerBound, bestBound⟩, hasDerivation⟩ := result <;> passed conclude at h
  · obtain ⟨claimed, rfl⟩ := h
    passed checkClaim at claimed
    exact ⟨settles.bounds, by simpa [Certificate.Claims] using claimed⟩
  · obtain ⟨claimed, within, rfl⟩ := h
    passed checkClaim at claimed
    obtain ⟨admits, costs, written⟩ := settles.solved _ rfl
    have best other (h : Admits c.graph c.question other) := (settles.bounds other h).2
    exact ⟨⟨admits, costs, fun other h => (settles.bounds other h).1, best,
        fun same => (of_decide_eq_true same : cost = bestBound) ▸ best, within⟩,
      written, claimed.1, claimed.2.1, rfl, claimed.2.2.2⟩

end Checker
