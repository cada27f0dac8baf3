import Checker.Internal.Bounds

/-!
# The dual of the prize LP: weak duality

A closed walk pays for the shares of the vertices that it visits, since it leaves their sets. The
penalties of the other vertices pay for the rest.
-/

namespace Checker

def SharedCut.weight (cut : SharedCut) : Int := sum cut.shares (·.2)

namespace PrizeDual

def shares (dual : PrizeDual) : List (Nat × Nat) := dual.cuts.flatMap (·.shares)

/-- For each vertex, the sum of its shares. -/
def charges (dual : PrizeDual) (n : Nat) : Table Int n :=
  (Table.fill n 0).scatter dual.shares (·.1) fun share charge => charge + share.2

/-- For each arc, the weight of the sets that it leaves. All arcs share one empty column. -/
def prices (dual : PrizeDual) (n : Nat) : Prices n 1 :=
  dual.cuts.foldl (fun prices cut => prices.addSet cut.members (.ofInt cut.weight))
    ⟨.fill _ 0, .fill _ 0, .fill _ [], .fill _ 0⟩

theorem get_charges (dual : PrizeDual) {n v : Nat} (h : v < n) :
    (dual.charges n).get v = sum dual.shares fun share => ind (share.1 = v) * share.2 := by
  simpa [charges, Table.get_fill _ h] using
    Table.measure_scatter id (fun share : Nat × Nat => share.2) (key := (·.1))
      (update := fun share charge => charge + share.2) (fun _ _ => rfl) (.fill n 0) dual.shares h

theorem get_prices (dual : PrizeDual) (nodup : ∀ cut ∈ dual.cuts, cut.members.Nodup) {n : Nat}
    {arc : Arc} (tail_lt : arc.tail < n) (head_lt : arc.head < n) :
    ((dual.prices n).get 0 arc).toInt =
      sum dual.cuts fun cut => cut.weight * ind (arc.tail ∈ cut.members ∧ arc.head ∉ cut.members) := by
  suffices onwards : ∀ (cuts : List SharedCut) (start : Prices n 1), (∀ cut ∈ cuts, cut.members.Nodup) →
      ((cuts.foldl (fun prices cut => prices.addSet cut.members (.ofInt cut.weight))
          start).get 0 arc).toInt =
        (start.get 0 arc).toInt +
          sum cuts fun cut => cut.weight * ind (arc.tail ∈ cut.members ∧ arc.head ∉ cut.members) by
    rw [prices, onwards _ _ nodup]
    simp [Prices.get, Table.get_fill _ tail_lt, Table.get_fill _ head_lt, Table.get_fill _ Nat.one_pos,
      Prices.leaving]
  intro cuts
  induction cuts with
  | nil => simp
  | cons cut rest ih =>
    intro start nodup
    obtain ⟨first, nodup⟩ := List.forall_mem_cons.mp nodup
    rw [List.foldl_cons, ih _ nodup, Prices.get_addSet _ first _ _ tail_lt, sum_cons,
      Difference.toInt_ofInt, Int.add_assoc]

end PrizeDual

/-- The sum of all shares. The penalty of `v` is `penalty v / denominator`. -/
def checkShares (d : Graph) (root : Nat) (penalty : Nat → Nat) (denominator : Nat) (dual : PrizeDual) :
    Checked Int := do
  let n := d.size
  require "prizes.dual-feasible" (0 < dual.scale) "the scale is 0"
  require "prizes.numbering" (dual.potentials.size = n ∧ ∀ cut ∈ dual.cuts, ∀ v ∈ cut.members, v < n)
    s!"the dual must be about {n} vertices"
  requireAll "prizes.dual-cuts" dual.cuts
    (fun cut => rising cut.members ∧ root ∉ cut.members ∧ ∀ share ∈ cut.shares, share.1 ∈ cut.members)
    fun _ => "a set must rise, miss the root, and hold the vertices of its shares"
  let charges := dual.charges n
  requireAll "prizes.dual-penalty" (List.range n)
    (fun v => charges.get v * denominator ≤ dual.scale * penalty v)
    (s!"the shares of vertex {·} are above its penalty")
  let prices := dual.prices n
  (List.range n).forM fun tail =>
    requireAll "prizes.dual-feasible" (d.arcsFrom tail)
      (fun arc =>
        ((prices.get 0 arc).toInt + (dual.potentials[arc.head]! - dual.potentials[arc.tail]!)) *
        d.denominator ≤ dual.scale * arc.entry)
      fun arc => s!"the dual overprices the arc from {arc.tail} to {arc.head}"
  return sum dual.shares (·.2)

/-- The penalties of those of the `n` vertices that are not among the `visited`. -/
def skipped (n : Nat) (penalty : Nat → Nat) (visited : List Nat) : Int :=
  sum (List.range n) fun v => ind (v ∉ visited) * penalty v

theorem checkShares_sound {d : Graph} {p : Problem} {root denominator : Nat} {penalty : Nat → Nat}
    {dual : PrizeDual} {value : Int} {arcs : List Arc}
    (h : checkShares d root penalty denominator dual = .ok value) (posed : WellPosed d p)
    (joins : d.Joins ⟨root, arcs⟩ root root) :
    0 < dual.scale ∧ value * (d.denominator * denominator) ≤ dual.scale *
      (total arcs * denominator +
        skipped d.size penalty (Walk.vertices ⟨root, arcs⟩) * d.denominator) := by
  passed checkShares at h
  obtain ⟨scaled, ⟨-, inside⟩, shaped, affordable, feasible, rfl⟩ := h
  generalize visits : Walk.vertices ⟨root, arcs⟩ = visited
  let price (arc : Arc) :=
    sum dual.cuts fun cut => cut.weight * ind (arc.tail ∈ cut.members ∧ arc.head ∉ cut.members)
  have prices_paid : sum arcs price * d.denominator ≤ dual.scale * total arcs := by
    have each (arc : Arc) (mem : arc ∈ arcs) :
        d.denominator * (price arc + (dual.potentials[arc.head]! - dual.potentials[arc.tail]!)) ≤
          dual.scale * arc.entry := by
      have mem := joins.arcs_exist arc mem
      obtain ⟨tail_lt, inRow⟩ := Graph.mem_arcs.mp mem
      have := requireAll_ok.mp (forM_ok feasible _ (List.mem_range.mpr tail_lt)) arc inRow
      rwa [dual.get_prices (fun cut mem => nodup_of_rising (shaped cut mem).1) tail_lt
        (posed.head_lt arc mem), Int.mul_comm] at this
    have := sum_le_sum each
    rwa [sum_mul, sum_mul, sum_add, sum_sub, joins.leads.telescope (dual.potentials[·]!), Int.sub_self,
      Int.add_zero, Int.mul_comm] at this
  have by_walk : sum dual.shares (fun share => ind (share.1 ∈ visited) * share.2) ≤ sum arcs price := by
    rw [PrizeDual.shares, sum_flatMap, sum_comm]
    refine sum_le_sum fun cut among => ?_
    obtain ⟨-, outside, members⟩ := shaped cut among
    rw [sum_mul, Int.mul_comm, SharedCut.weight, ← sum_mul]
    refine sum_le_sum fun share mem => Int.mul_le_mul_of_nonneg_right ?_ (Int.natCast_nonneg _)
    by_cases met : share.1 ∈ visited
    · rw [ind, if_pos met]
      exact joins.leads.leaves (· ∈ cut.members) (visits ▸ met) List.mem_cons_self
        (by simp [outside, members share mem])
    · rw [ind, if_neg met]
      exact sum_nonneg fun _ _ => ind_nonneg _
  have by_penalties : sum dual.shares (fun share => ind (share.1 ∉ visited) * share.2) * denominator ≤
      dual.scale * skipped d.size penalty visited := by
    have by_vertex : sum dual.shares (fun share => ind (share.1 ∉ visited) * share.2) =
        sum (List.range d.size) fun v => ind (v ∉ visited) * (dual.charges d.size).get v := by
      rw [sum_congr (l := .range _) fun v mem => by
        rw [dual.get_charges (List.mem_range.mp mem), ← sum_mul], sum_comm]
      refine sum_congr fun share mem => ?_
      obtain ⟨cut, among, mem⟩ := List.mem_flatMap.mp mem
      have picked :=
        sum_pick (List.nodup_range (n := d.size)) share.1 fun v => ind (v ∉ visited) * share.2
      rw [ind, if_pos (List.mem_range.mpr (inside cut among _ ((shaped cut among).2.2 share mem))),
        Int.one_mul] at picked
      exact picked ▸ sum_congr fun v _ => by simp only [eq_comm (a := v), Int.mul_left_comm]
    rw [by_vertex, skipped, Int.mul_comm, ← sum_mul, ← sum_mul]
    refine sum_le_sum fun v mem => ?_
    have := affordable v mem
    unfold ind; split <;> simp [Int.mul_comm (denominator : Int), this]
  have parts : sum dual.shares (·.2) = sum dual.shares (fun share => ind (share.1 ∈ visited) * share.2) +
      sum dual.shares fun share => ind (share.1 ∉ visited) * share.2 := by
    rw [← sum_add]
    exact sum_congr fun share _ => by by_cases met : share.1 ∈ visited <;> simp [ind, met]
  have first := Int.mul_le_mul_of_nonneg_right
    (Int.le_trans (Int.mul_le_mul_of_nonneg_right by_walk (Int.natCast_nonneg _)) prices_paid)
    (Int.natCast_nonneg denominator)
  have second := Int.mul_le_mul_of_nonneg_right by_penalties (Int.natCast_nonneg d.denominator)
  refine ⟨scaled, ?_⟩
  rw [parts, Int.add_mul, Int.mul_add]
  refine Int.add_le_add (by simpa only [Int.mul_assoc] using first) ?_
  simpa only [Int.mul_assoc, Int.mul_comm (d.denominator : Int)] using second

end Checker
