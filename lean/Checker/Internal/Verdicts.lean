import Checker.Internal.LpBound
import Checker.Internal.Search

/-! # From the bounds to a verdict, and its comparison with the claim -/

namespace Checker

/-- The true cost that a sum of entries stands for, if each was multiplied by `scale`. -/
def Graph.amount (g : Graph) (entries : Int) (scale : Nat := 1) : Rat :=
  entries / (scale * g.denominator : Nat)

theorem Graph.cost_eq (g : Graph) (w : Walk) : g.cost w = g.amount (sum w.arcs (·.entry)) := by
  rw [cost, amount, sum_natCast, Nat.one_mul, Rat.intCast_natCast]

theorem Graph.amount_le {g : Graph} {a b : Int} {scale : Nat} (positive : 0 < g.denominator)
    (scaled : 0 < scale) (h : a ≤ scale * b) : g.amount a scale ≤ g.amount b := by
  rw [amount, amount, ← Rat.not_lt, Rat.lt_div_iff (Rat.natCast_pos.mpr (Nat.mul_pos scaled positive)),
    Nat.one_mul, Rat.natCast_mul, Rat.mul_comm scale, ← Rat.mul_assoc,
    Rat.div_mul_cancel (Rat.ne_of_gt (Rat.natCast_pos.mpr positive)), Rat.not_lt, Rat.mul_comm,
    ← Rat.intCast_natCast, ← Rat.intCast_mul]
  exact Rat.intCast_le_intCast.mpr h

/-- Every walk costs a multiple of `gcd`, so the dual's value may be rounded up to one. -/
def roundedBound (g : Graph) (gcd : Nat) (value : Int) (scale : Nat) : Rat :=
  if gcd = 0 then g.amount value scale else g.amount (gcd * ceilDiv value (scale * gcd))

def bestBound (g : Graph) (p : Problem) (proof : WalkProof) (value : Int) : Checked Rat :=
  let gcd := g.gcd
  let rounded := roundedBound g gcd value proof.dual.scale
  match proof.search with
  | none => pure rounded
  | some search => do
    let unit := max gcd 1
    let searched := g.amount (unit * (← checkSearch g p unit search))
    return if rounded ≤ searched then searched else rounded

theorem bestBound_sound {g : Graph} {p : Problem} {proof : WalkProof} {value : Int} {bound : Rat}
    {w : Walk} (h : bestBound g p proof value = .ok bound) (posed : WellPosed g p)
    (solves : Solves g p w) (scaled : 0 < proof.dual.scale)
    (dual : value ≤ proof.dual.scale * sum w.arcs (·.entry)) : bound ≤ g.cost w := by
  have below {a : Int} (h : a ≤ sum w.arcs (·.entry)) : g.amount a ≤ g.cost w :=
    g.cost_eq w ▸ Graph.amount_le posed.denominator_pos Nat.one_pos (by omega)
  have rounded : roundedBound g g.gcd value proof.dual.scale ≤ g.cost w := by
    unfold roundedBound
    split
    next => exact g.cost_eq w ▸ Graph.amount_le posed.denominator_pos scaled dual
    next nonzero =>
      have multiple : sum w.arcs (·.entry) = g.gcd * searchCost g.gcd w.arcs := by
        rw [searchCost, ← sum_mul]
        refine sum_congr fun arc mem => ?_
        rw [← Int.natCast_mul, Nat.mul_div_cancel' (Graph.gcd_dvd (solves.arcs_exist arc mem))]
      refine below (multiple ▸ Int.mul_le_mul_of_nonneg_left ?_ (by omega))
      rwa [ceilDiv_le (Nat.mul_pos scaled (by omega)), Int.natCast_mul, Int.mul_assoc, ← multiple]
  simp only [bestBound] at h
  split at h
  · exact pure_ok.mp h ▸ rounded
  · simp only [bind_ok, pure_ok] at h
    obtain ⟨units, searched, rfl⟩ := h
    split
    · refine below (Int.le_trans
        (Int.mul_le_mul_of_nonneg_left (checkSearch_sound searched posed solves) (by omega)) ?_)
      rw [searchCost, ← sum_mul]
      exact sum_le_sum fun arc _ => Int.ofNat_le.mpr (Nat.mul_div_le ..)
    · exact rounded

def checkWalkProof (g : Graph) (p : Problem) (ratio : Option Rat) (proof : WalkProof) :
    Checked Answer := do
  let w ← checkWalk g p proof.walk
  let value ← checkLpDual g p proof.dual
  let best ← bestBound g p proof value
  let cost := g.amount (sum w.arcs (·.entry))
  let lowerBound := g.amount value proof.dual.scale
  require "claim.ratio" (ratio.isSome = proof.hasDerivation)
    "there must be a ratio exactly if there is a derivation"
  require "claim.ratio" (∀ r ∈ ratio, 1 ≤ r ∧ cost ≤ r * lowerBound)
    "the ratio is below 1, or the cost is above the ratio times the lower bound"
  return { vertices := proof.walk, cost, lowerBound, bestBound := best, ratio, optimal := cost = best }

theorem checkWalkProof_sound {g : Graph} {p : Problem} {ratio : Option Rat} {proof : WalkProof}
    {a : Answer} (h : checkWalkProof g p ratio proof = .ok a) (posed : WellPosed g p) :
    a.Holds g (.fixed p) ∧ proof.walk = a.vertices := by
  passed checkWalkProof at h
  obtain ⟨w, walked, value, priced, best, bounded, -, within, rfl⟩ := h
  obtain ⟨solves, vertices⟩ := checkWalk_sound walked
  obtain ⟨scaled, dual⟩ := checkLpDual_sound priced posed
  have best_le (other : Walk) (solves : Solves g p other) : best ≤ g.cost other :=
    bestBound_sound bounded posed solves scaled (dual other solves)
  refine ⟨⟨⟨w, solves, vertices, g.cost_eq w⟩, fun other solves => ?_, best_le, fun same => ?_, within⟩,
    rfl⟩
  · exact g.cost_eq other ▸ Graph.amount_le posed.denominator_pos scaled (dual other solves)
  · exact (of_decide_eq_true same).symm ▸ best_le

/-- With all costs 0, a bound of 1 leaves no room for a solution. -/
def checkInfeasible (g : Graph) (p : Problem) (search : Search) : Checked Unit := do
  let bound ← checkSearch g p 0 search
  require "search.infeasible" (1 ≤ bound) s!"the search proves only the bound {bound}"

theorem checkInfeasible_sound {g : Graph} {p : Problem} {search : Search}
    (h : checkInfeasible g p search = .ok ()) (posed : WellPosed g p) (w : Walk) : ¬ Solves g p w := by
  passed checkInfeasible at h
  obtain ⟨bound, searched, positive⟩ := h
  intro solves
  have : bound ≤ 0 := by simpa [searchCost] using checkSearch_sound searched posed solves
  omega

def checkClaim (claim : Claim) (cost lowerBound bestBound ratio : Option Rat) : Checked Unit := do
  let spelled (value : Option Rat) := value.elim "null" toString
  require "claim.cost" (claim.cost = cost) s!"the cost must be {spelled cost}"
  require "claim.bound" (claim.lowerBound = lowerBound)
    s!"the lower bound must be {spelled lowerBound}"
  require "claim.ratio" (claim.ratio = ratio) s!"the ratio must be {spelled ratio}"
  require "claim.best-bound" (∀ bound ∈ claim.bestBound, bound = bestBound)
    s!"the best bound must be {spelled bestBound}"

def checkVerdict (claim : Claim) : Verdict → Checked Unit
  | .solved a => checkClaim claim a.cost a.lowerBound a.bestBound a.ratio
  | .infeasible => checkClaim claim none none none none

theorem checkVerdict_sound {c : Certificate} {v : Verdict} (h : checkVerdict c.claim v = .ok ())
    (walk : ∀ a, v = .solved a → c.walk = a.vertices) : c.Claims v := by
  cases v <;> rw [checkVerdict] at h <;> passed checkClaim at h
  · exact ⟨walk _ rfl, h⟩
  · exact h

def checkProof (g : Graph) (p : Problem) (ratio : Option Rat) (proof : Proof) : Checked Verdict := do
  checkGraph g p
  match proof with
  | .walk proof => return .solved (← checkWalkProof g p ratio proof)
  | .infeasible search => checkInfeasible g p search; return .infeasible

theorem checkProof_sound {g : Graph} {p : Problem} {ratio : Option Rat} {proof : Proof} {v : Verdict}
    (h : checkProof g p ratio proof = .ok v) :
    v.Holds g (.fixed p) ∧ ∀ a, v = .solved a → proof.vertices = a.vertices := by
  cases proof <;> passed checkProof at h
  · obtain ⟨posed, a, checked, rfl⟩ := h
    obtain ⟨holds, walk⟩ := checkWalkProof_sound checked (checkGraph_sound posed)
    exact ⟨holds, by rintro _ ⟨⟩; exact walk⟩
  · obtain ⟨posed, checked, rfl⟩ := h
    exact ⟨checkInfeasible_sound checked (checkGraph_sound posed), by simp⟩

end Checker
