import Checker.Internal.Search

/-! # From sums of entries to true costs, and to the two lower bounds of a verdict -/

namespace Checker

/-- The true cost that a sum of entries stands for, if each was multiplied by `scale`. -/
def amount (denominator : Nat) (entries : Int) (scale : Nat := 1) : Rat :=
  entries / (scale * denominator : Nat)

theorem Graph.cost_eq (g : Graph) (w : Walk) : g.cost w = amount g.denominator (total w.arcs) := by
  rw [cost, amount, total, sum_natCast, Nat.one_mul, Rat.intCast_natCast]

variable {denominator scale gcd : Nat} {a b : Int}

theorem amount_add : amount denominator (a + b) = amount denominator a + amount denominator b := by
  simp only [amount, Rat.div_def, Rat.intCast_add, Rat.add_mul]

theorem amount_le (positive : 0 < denominator) (scaled : 0 < scale) (h : a ≤ scale * b) :
    amount denominator a scale ≤ amount denominator b := by
  rw [amount, amount, ← Rat.not_lt, Rat.lt_div_iff (Rat.natCast_pos.mpr (Nat.mul_pos scaled positive)),
    Nat.one_mul, Rat.natCast_mul, Rat.mul_comm scale, ← Rat.mul_assoc,
    Rat.div_mul_cancel (Rat.ne_of_gt (Rat.natCast_pos.mpr positive)), Rat.not_lt, Rat.mul_comm,
    ← Rat.intCast_natCast, ← Rat.intCast_mul]
  exact Rat.intCast_le_intCast.mpr h

theorem amount_mono (positive : 0 < denominator) (h : a ≤ b) :
    amount denominator a ≤ amount denominator b :=
  amount_le positive Nat.one_pos (by omega)

theorem Graph.gcd_dvd_total {g : Graph} {arcs : List Arc} (exist : ∀ arc ∈ arcs, arc ∈ g.arcs) :
    (g.gcd : Int) ∣ total arcs :=
  dvd_sum fun arc mem => Int.natCast_dvd_natCast.mpr (gcd_dvd (exist arc mem))

structure LowerBounds where
  (lower best : Rat)

namespace LowerBounds

def Below (bounds : LowerBounds) (cost : Rat) : Prop := bounds.lower ≤ cost ∧ bounds.best ≤ cost

theorem Below.mono {bounds : LowerBounds} {cost more : Rat} (h : bounds.Below cost)
    (le : cost ≤ more) : bounds.Below more :=
  ⟨Rat.le_trans h.1 le, Rat.le_trans h.2 le⟩

/-- The bound `value / scale`. If every solution costs a multiple of `gcd`, it may be rounded up. -/
def rounded (denominator gcd : Nat) (value : Int) (scale : Nat) : LowerBounds :=
  let exact := amount denominator value scale
  ⟨exact, if gcd = 0 then exact else amount denominator (gcd * ceilDiv value (scale * gcd))⟩

theorem rounded_below (positive : 0 < denominator) (scaled : 0 < scale) (multiple : (gcd : Int) ∣ b)
    (h : a ≤ scale * b) : (rounded denominator gcd a scale).Below (amount denominator b) := by
  have exact := amount_le positive scaled h
  refine ⟨exact, ?_⟩
  simp only [rounded]
  split
  · exact exact
  · obtain ⟨k, rfl⟩ := multiple
    refine amount_mono positive (Int.mul_le_mul_of_nonneg_left ?_ (by omega))
    rwa [ceilDiv_le (Nat.mul_pos scaled (by omega)), Int.natCast_mul, Int.mul_assoc]

def larger (first second : LowerBounds) : LowerBounds :=
  ⟨max first.lower second.lower, max first.best second.best⟩

theorem Below.larger {first second : LowerBounds} {cost : Rat} (one : first.Below cost)
    (other : second.Below cost) : (first.larger second).Below cost := by
  grind [Below, LowerBounds.larger]

/-- Raises the best bound to what a search proves, if there is one. -/
def raise (bounds : LowerBounds) (prove : Search → Checked Rat) : Option Search → Checked LowerBounds
  | none => pure bounds
  | some search => do return { bounds with best := max bounds.best (← prove search) }

theorem Below.raise {bounds raised : LowerBounds} {prove : Search → Checked Rat} {cost : Rat}
    {search : Option Search} (below : bounds.Below cost) (h : bounds.raise prove search = .ok raised)
    (sound : ∀ search bound, prove search = .ok bound → bound ≤ cost) : raised.Below cost := by
  cases search <;> passed LowerBounds.raise at h
  · exact h ▸ below
  · obtain ⟨bound, proved, rfl⟩ := h
    have := sound _ _ proved
    grind [Below]

end LowerBounds

variable {g : Graph} {p : Problem} {needs : Needs} {search : Search} {cost : Int}

def searchBound (g : Graph) (p : Problem) (needs : Needs) (search : Search) : Checked Rat := do
  let unit := max g.gcd 1
  return amount g.denominator (unit * (← checkSearch g p needs unit search))

theorem searchBound_sound {bound : Rat} (h : searchBound g p needs search = .ok bound)
    (posed : WellPosed g p) (attains : Attains g p needs cost) :
    bound ≤ amount g.denominator cost := by
  passed searchBound at h
  obtain ⟨units, searched, rfl⟩ := h
  obtain ⟨arcs, bounded, no_dearer⟩ := checkSearch_sound searched posed attains
  refine amount_mono posed.denominator_pos (Int.le_trans
    (Int.mul_le_mul_of_nonneg_left bounded (by omega)) (Int.le_trans ?_ no_dearer))
  rw [searchCost, ← sum_mul]
  exact sum_le_sum fun arc _ => Int.ofNat_le.mpr (Nat.mul_div_le ..)

/-- With all costs 0, a bound of 1 leaves no room for a solution. -/
def checkInfeasible (g : Graph) (p : Problem) (needs : Needs) (search : Search) : Checked Unit := do
  let bound ← checkSearch g p needs 0 search
  require "search.infeasible" (1 ≤ bound) s!"the search proves only the bound {bound}"

theorem checkInfeasible_sound (h : checkInfeasible g p needs search = .ok ()) (posed : WellPosed g p) :
    ¬ Attains g p needs cost := by
  passed checkInfeasible at h
  obtain ⟨bound, searched, positive⟩ := h
  intro attains
  obtain ⟨arcs, bounded, -⟩ := checkSearch_sound searched posed attains
  have : bound ≤ 0 := by simpa [searchCost] using bounded
  omega

end Checker
