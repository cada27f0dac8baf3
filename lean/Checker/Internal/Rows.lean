import Checker.Internal.Circulation

/-!
# The rows of a search, and their limits

Row `v` is out(v), row `n + v` is out(v) − in(v), and row `2n + i` is the certificate's `rows[i]`.
-/

namespace Checker

/-- The pairs of a row and its multiplier. -/
def Combination.terms (c : Combination) : List (Nat × Int) := c.rows.zip c.multipliers

/-- The plain definition of an arc's coefficient in a row. The checker works these out more quickly,
in `Pricing.lean`. -/
def coefficient (n : Nat) (cuts : Array Cut) (row : Nat) (arc : Arc) : Int :=
  if row < n then ind (arc.tail = row)
  else if row < 2 * n then ind (arc.tail = row - n) - ind (arc.head = row - n)
  else match cuts[row - 2 * n]? with
    | none => 0
    | some (.set members) => ind (arc.tail ∈ members ∧ arc.head ∉ members)
    | some (.round c) => ceilDiv (k := c.divisor) <|
      sum c.terms fun term => if term.1 < row then term.2 * coefficient n cuts term.1 arc else 0

/-- An arc's coefficient in a sum of multiples of rows. -/
def combined (n : Nat) (cuts : Array Cut) (terms : List (Nat × Int)) (arc : Arc) : Int :=
  sum terms fun term => term.2 * coefficient n cuts term.1 arc

theorem sum_combined (n : Nat) (cuts : Array Cut) (terms : List (Nat × Int)) (arcs : List Arc) :
    sum arcs (combined n cuts terms) =
      sum terms fun term => term.2 * sum arcs (coefficient n cuts term.1) := by
  unfold combined
  rw [sum_comm]
  simp only [sum_mul]

/-- The combination is in order, and names only rows below `count`. -/
abbrev Combination.Shaped (c : Combination) (count : Nat) : Prop :=
  0 < c.divisor ∧ c.rows.length = c.multipliers.length ∧ rising c.rows ∧ ∀ row ∈ c.rows, row < count

def Cut.Shaped (n row : Nat) : Cut → Prop
  | .set members => rising members ∧ (∀ v ∈ members, v < n) ∧ members ≠ [] ∧ members.length < n
  | .round c => c.Shaped row

def CutsShaped (n : Nat) (cuts : Array Cut) : Prop :=
  ∀ (i : Nat) (cut : Cut), cuts[i]? = some cut → cut.Shaped n (2 * n + i)

variable {n : Nat} {cuts : Array Cut}

theorem coefficient_set {i : Nat} {members : List Nat} (h : cuts[i]? = some (.set members))
    (arc : Arc) :
    coefficient n cuts (2 * n + i) arc = ind (arc.tail ∈ members ∧ arc.head ∉ members) := by
  rw [coefficient, if_neg (by omega), if_neg (by omega), Nat.add_sub_cancel_left, h]

theorem coefficient_round (shaped : CutsShaped n cuts) {i : Nat} {c : Combination}
    (h : cuts[i]? = some (.round c)) (arc : Arc) :
    coefficient n cuts (2 * n + i) arc = ceilDiv (combined n cuts c.terms arc) c.divisor := by
  rw [coefficient, if_neg (by omega), if_neg (by omega), Nat.add_sub_cancel_left, h]
  refine congrArg (ceilDiv · _) (sum_congr fun term mem => if_pos ?_)
  exact (shaped i _ h).2.2.2 _ (List.of_mem_zip (b := term.2) mem).1

/-- The interval of a row. -/
structure Limits where
  lower : Int
  upper : Option Int

def Limits.Contain (l : Limits) (value : Int) : Prop := l.lower ≤ value ∧ ∀ u ∈ l.upper, value ≤ u

/-- Each row's value on the arcs lies in its interval. -/
def WithinLimits (n : Nat) (cuts : Array Cut) (limits : Array Limits) (arcs : List Arc) : Prop :=
  ∀ (row : Nat) (l : Limits), limits[row]? = some l → l.Contain (sum arcs (coefficient n cuts row))

/-- Adds to `total` the least value that the limits allow for a sum of multiples of rows. -/
def leastValue (limits : Array Limits) (total : Int) : List (Nat × Int) → Checked Int
  | [] => .ok total
  | (row, y) :: rest =>
    match limits[row]?.bind fun l => if 0 ≤ y then some l.lower else l.upper with
    | some limit => leastValue limits (total + y * limit) rest
    | none => .error ⟨"search.sign", s!"row {row} has no upper limit, but the multiplier {y}"⟩

theorem leastValue_sound {limits : Array Limits} {arcs : List Arc} {terms : List (Nat × Int)}
    {total least : Int} (h : leastValue limits total terms = .ok least)
    (within : WithinLimits n cuts limits arcs) :
    least ≤ total + sum arcs (combined n cuts terms) := by
  rw [sum_combined]
  fun_induction leastValue limits total terms with
  | case1 => simp_all
  | case2 total row y rest limit found ih =>
    obtain ⟨l, atRow, side⟩ := Option.bind_eq_some_iff.mp found
    obtain ⟨above, below⟩ := within row l atRow
    have : y * limit ≤ y * sum arcs (coefficient n cuts row) := by
      split at side
      · exact Int.mul_le_mul_of_nonneg_left (by simp_all) ‹_›
      · exact Int.mul_le_mul_of_nonpos_left (by omega) (below limit side)
    have := ih h
    simp only [sum_cons]; omega
  | case3 => cases h

/-- What a kind of solution is known to do: how often it leaves each vertex, and at least how often
it leaves a set. -/
structure Needs where
  degree : Nat → Limits
  exits : List Nat → Int

structure Needs.MetBy (needs : Needs) (n : Nat) (arcs : List Arc) : Prop where
  balanced : ∀ f : Nat → Int, sum arcs (f ·.head) = sum arcs (f ·.tail)
  degree : ∀ v < n, (needs.degree v).Contain (sum arcs fun arc => ind (arc.tail = v))
  exits : ∀ members : List Nat, (∃ u < n, u ∈ members) → (∃ v < n, v ∉ members) →
    needs.exits members ≤ sum arcs fun arc => ind (arc.tail ∈ members ∧ arc.head ∉ members)

/-- Those of a walk through all vertices. -/
def Problem.needs (p : Problem) : Needs := ⟨fun _ => ⟨1, if p.once then some 1 else none⟩, fun _ => 1⟩

theorem Circulation.meets {p : Problem} {arcs : List Arc} (h : Circulation n p.once arcs)
    (two : 2 ≤ n) : p.needs.MetBy n arcs :=
  ⟨h.balanced, fun v hv => ⟨h.at_least_once two hv, by
    have := (h.at_most_once · v)
    cases once : p.once <;> simp_all [Problem.needs]⟩, fun members => h.leaves (· ∈ members)⟩

def builtInLimits (n : Nat) (needs : Needs) : Array Limits :=
  .ofFn (n := 2 * n) fun row => if row < n then needs.degree row else ⟨0, some 0⟩

theorem Needs.MetBy.within_builtIn {needs : Needs} {arcs : List Arc} (h : needs.MetBy n arcs) :
    WithinLimits n cuts (builtInLimits n needs) arcs := by
  intro row l found
  simp only [builtInLimits, Array.getElem?_ofFn, Option.dite_none_right_eq_some,
    Option.some.injEq] at found
  obtain ⟨row_lt, rfl⟩ := found
  split
  next out =>
    rw [sum_congr (g := fun arc => ind (arc.tail = row)) fun _ _ => by rw [coefficient, if_pos out]]
    exact h.degree row out
  next balance =>
    rw [sum_congr (g := fun arc => ind (arc.tail = row - n) - ind (arc.head = row - n))
      fun _ _ => by rw [coefficient, if_neg balance, if_pos row_lt],
      sum_sub, h.balanced fun v => ind (v = row - n)]
    simp [Limits.Contain]

def Cut.lowerLimit (needs : Needs) (earlier : Array Limits) : Cut → Checked Int
  | .set members => pure (needs.exits members)
  | .round c => do return ceilDiv (← leastValue earlier 0 c.terms) c.divisor

theorem Cut.lowerLimit_sound {needs : Needs} {arcs : List Arc} {earlier : Array Limits} {cut : Cut}
    {lower : Int} {i : Nat} (h : cut.lowerLimit needs earlier = .ok lower) (found : cuts[i]? = some cut)
    (shaped : CutsShaped n cuts) (met : needs.MetBy n arcs)
    (within : WithinLimits n cuts earlier arcs) :
    lower ≤ sum arcs (coefficient n cuts (2 * n + i)) := by
  cases cut with
  | set members =>
    obtain rfl : needs.exits members = lower := pure_ok.mp h
    obtain ⟨-, below, nonempty, few⟩ := shaped i _ found
    obtain ⟨u, inside⟩ := List.exists_mem_of_ne_nil _ nonempty
    have outside : ∃ v < n, v ∉ members := Classical.byContradiction fun none => by
      have := List.Nodup.length_le_of_subset (List.nodup_range (n := n)) (l₂ := members) (by grind)
      simp only [List.length_range] at this; omega
    rw [sum_congr fun arc _ => coefficient_set found arc]
    exact met.exits members ⟨u, below u inside, inside⟩ outside
  | round c =>
    -- Coefficients may be rounded up, since no arc counts negatively. The left side is then an
    -- integer, so the right side may be rounded up too.
    passed lowerLimit at h
    obtain ⟨least, evaluated, rfl⟩ := h
    have positive := (shaped i _ found).1
    rw [ceilDiv_le positive, ← sum_mul]
    refine Int.le_trans (leastValue_sound evaluated within) ?_
    rw [Int.zero_add]
    exact sum_le_sum fun arc _ => coefficient_round shaped found arc ▸ le_mul_ceilDiv _ positive

def addLimits (needs : Needs) (limits : Array Limits) : List Cut → Checked (Array Limits)
  | [] => pure limits
  | cut :: rest => do addLimits needs (limits.push ⟨← cut.lowerLimit needs limits, none⟩) rest

/-- The intervals of all rows, before any branch. -/
def initialLimits (n : Nat) (needs : Needs) (cuts : Array Cut) : Checked (Array Limits) :=
  addLimits needs (builtInLimits n needs) cuts.toList

theorem initialLimits_sound {needs : Needs} {arcs : List Arc} {limits : Array Limits}
    (h : initialLimits n needs cuts = .ok limits) (shaped : CutsShaped n cuts)
    (met : needs.MetBy n arcs) : WithinLimits n cuts limits arcs := by
  suffices onwards : ∀ rest i earlier, addLimits needs earlier rest = .ok limits →
      cuts.toList.drop i = rest → earlier.size = 2 * n + i → WithinLimits n cuts earlier arcs →
      WithinLimits n cuts limits arcs from
    onwards _ 0 _ h rfl (by simp [builtInLimits]) met.within_builtIn
  intro rest
  induction rest with
  | nil => intro _ _ h _ _ within; exact pure_ok.mp h ▸ within
  | cons cut rest ih =>
    intro i earlier h remaining size within
    passed addLimits at h
    obtain ⟨lower, limit, h⟩ := h
    have found : cuts[i]? = some cut := by
      simpa only [List.head?_drop, Array.getElem?_toList, List.head?_cons]
        using congrArg List.head? remaining
    have := Cut.lowerLimit_sound limit found shaped met within
    refine ih (i + 1) _ h (by simpa using congrArg List.tail remaining) (by simp; omega) ?_
    intro row l atRow
    rw [Array.getElem?_push] at atRow
    split at atRow
    · cases atRow; simp_all [Limits.Contain]
    · exact within row l atRow

end Checker
