import Checker.Internal.Distances
import Checker.Internal.Gates

/-!
# Prize collecting: the cost, the LP and the search

Costs are counted over the product of the two denominators, that of the arcs and that of the penalties.
-/

namespace Checker

variable {g d : Graph} {p : Prizes} {w : Walk} {stops : List Nat}

namespace Prizes

def missed (p : Prizes) (vertices : List Nat) : Int :=
  let visited := Std.HashSet.ofList vertices
  sum p.listed fun v => if visited.contains v then 0 else p.penalty v

theorem missed_eq (p : Prizes) (vertices : List Nat) :
    p.missed vertices = sum p.listed fun v => ind (v ∉ vertices) * p.penalty v :=
  sum_congr fun v _ => by by_cases met : v ∈ vertices <;> simp [ind, met]

/-- Travel and penalties, over the common denominator. -/
def combine (p : Prizes) (g : Graph) (travel penalties : Int) : Int :=
  travel * p.denominator + penalties * g.denominator

def cost (p : Prizes) (g : Graph) (w : Walk) : Rat :=
  amount (g.denominator * p.denominator) (p.combine g (total w.arcs) (p.missed w.vertices))

theorem combine_mono {a b c e : Int} (travel : a ≤ b) (penalties : c ≤ e) :
    p.combine g a c ≤ p.combine g b e :=
  Int.add_le_add (Int.mul_le_mul_of_nonneg_right travel (Int.natCast_nonneg _))
    (Int.mul_le_mul_of_nonneg_right penalties (Int.natCast_nonneg _))

theorem costOf_eq (arcs : 0 < g.denominator) (penalties : 0 < p.denominator) :
    costOf g (.prizes p) (.walk w) = p.cost g w := by
  have paid : p.paid w = amount p.denominator (p.missed w.vertices) := by
    rw [Prizes.paid, amount, Nat.one_mul, ← Rat.intCast_natCast (List.sum _), ← sum_natCast, missed_eq,
      ← sum_filter (l := p.listed) (keep := (· ∉ w.vertices)) (by simp +contextual [ind])]
    congr 2
    exact sum_congr fun v mem => by simp_all [ind]
  have := Rat.ne_of_gt (Rat.natCast_pos.mpr arcs)
  have := Rat.ne_of_gt (Rat.natCast_pos.mpr penalties)
  simp only [costOf, g.cost_eq, paid, cost, combine, amount, Nat.one_mul, Rat.intCast_add,
    Rat.intCast_mul, Rat.natCast_mul, Rat.intCast_natCast]
  grind

/-- A walk that keeps all visits to the stops pays no more penalties. -/
theorem skipped_le (nodup : stops.Nodup) (perm : stops.Perm (p.root :: p.listed))
    (joins : g.Joins w p.root p.root) {visited : List Nat}
    (keeps : ∀ v ∈ stops, v ∈ w.vertices → stops.idxOf v ∈ visited) :
    skipped stops.length (p.penalty stops.toArray[·]!) visited ≤ p.missed w.vertices := by
  have root : p.root ∈ w.vertices := joins.starts ▸ List.mem_cons_self
  have all : p.missed w.vertices = sum stops fun v => ind (v ∉ w.vertices) * p.penalty v := by
    simp [sum_perm perm, missed_eq, ind, root]
  rw [all, ← sum_by_position stops]
  refine sum_le_sum fun i mem => ?_
  obtain ⟨v, hv, rfl⟩ := exists_idxOf nodup (List.mem_range.mp mem)
  simp only [List.getElem!_toArray, getElem!_idxOf hv]
  exact Int.mul_le_mul_of_nonneg_right (ind_mono (mt (keeps v hv))) (Int.natCast_nonneg _)

def penaltyGcd (p : Prizes) : Nat := p.listed.foldl (fun k v => k.gcd (p.penalty v)) 0

/-- Each walk of `d`, with any of the penalties, costs a multiple of this. -/
def gcd (p : Prizes) (d : Graph) : Nat :=
  (d.gcd * p.denominator).gcd (p.penaltyGcd * d.denominator)

theorem gcd_dvd {arcs : List Arc} (exist : ∀ arc ∈ arcs, arc ∈ d.arcs) (vertices : List Nat) :
    (p.gcd d : Int) ∣ p.combine d (total arcs) (p.missed vertices) := by
  have penalties : (p.penaltyGcd : Int) ∣ p.missed vertices :=
    p.missed_eq _ ▸ dvd_sum fun v mem =>
      Int.dvd_mul_of_dvd_right (Int.natCast_dvd_natCast.mpr ((foldl_gcd_dvd ..).2 v mem))
  exact Int.dvd_add
    (Int.dvd_trans (Int.natCast_dvd_natCast.mpr (Nat.gcd_dvd_left ..))
      (Int.mul_dvd_mul_right _ (Graph.gcd_dvd_total exist)))
    (Int.dvd_trans (Int.natCast_dvd_natCast.mpr (Nat.gcd_dvd_right ..))
      (Int.mul_dvd_mul_right _ penalties))

end Prizes

def prizeBounds (g : Graph) (p : Prizes) (stops : List Nat) (dual : PrizeDual) :
    Checked LowerBounds := do
  let d ← distanceGraph g stops
  checkGraph d .tour
  let named := stops.toArray
  let value ← checkShares d (stops.idxOf p.root) (p.penalty named[·]!) p.denominator dual
  return .rounded (d.denominator * p.denominator) (p.gcd d) (value * (d.denominator * p.denominator))
    dual.scale

theorem prizeBounds_sound {dual : PrizeDual} {bounds : LowerBounds}
    (h : prizeBounds g p stops dual = .ok bounds) (positive : 0 < p.denominator) (nodup : stops.Nodup)
    (perm : stops.Perm (p.root :: p.listed)) (joins : g.Joins w p.root p.root) :
    bounds.Below (p.cost g w) := by
  passed prizeBounds at h
  obtain ⟨d, measured, posed, value, shared, rfl⟩ := h
  have shortens := distanceGraph_sound measured
  have posed := checkGraph_sound posed
  have positive := Nat.mul_pos posed.denominator_pos positive
  have root : p.root ∈ stops := perm.mem_iff.mpr List.mem_cons_self
  obtain ⟨arcs, short, no_dearer, keeps⟩ := shortens.walk joins root root
  obtain ⟨scaled, weak_duality⟩ := checkShares_sound shared posed short
  have fewer := shortens.size_eq ▸ Prizes.skipped_le nodup perm joins keeps
  refine (LowerBounds.rounded_below positive scaled (Prizes.gcd_dvd short.arcs_exist w.vertices)
    (Int.le_trans weak_duality (Int.mul_le_mul_of_nonneg_left
      (Prizes.combine_mono (Int.le_refl _) fewer) (Int.natCast_nonneg _)))).mono ?_
  rw [Prizes.cost, Prizes.combine, Prizes.combine, ← shortens.denominator_eq]
  exact amount_mono positive (Prizes.combine_mono no_dearer (Int.le_refl _))

theorem exists_one_of_each (l : List Nat) :
    ∃ kept : List Nat, kept.Sublist l ∧ kept.Nodup ∧ l ⊆ kept := by
  induction l with
  | nil => exact ⟨[], .slnil, .nil, by simp⟩
  | cons v rest ih =>
    obtain ⟨kept, sub, nodup, all⟩ := ih
    by_cases again : v ∈ kept
    · exact ⟨kept, sub.cons _, nodup, List.cons_subset.mpr ⟨again, all⟩⟩
    · exact ⟨v :: kept, sub.cons_cons _, List.nodup_cons.mpr ⟨again, nodup⟩, List.cons_subset_cons _ all⟩

/-- Cut the walk at one visit to each listed vertex that it meets. -/
theorem Prizes.exists_legs (root : p.root ∉ p.listed) (joins : g.Joins w p.root p.root) :
    ∃ legs, (∀ leg ∈ legs, leg ∈ (g.legs (fun _ => true) (p.root :: p.listed)).arcs) ∧ Leads 0 legs 0 ∧
      (legs.map (·.head)).Nodup ∧ total legs ≤ total w.arcs ∧
      ∀ v ∈ p.root :: p.listed, v ∈ w.vertices →
        (p.root :: p.listed).idxOf v ∈ Walk.vertices ⟨0, legs⟩ := by
  obtain ⟨kept, sub, nodup, all⟩ := exists_one_of_each ((w.arcs.map (·.head)).filter (· ∈ p.listed))
  have listed : kept ⊆ p.listed := fun v mem => of_decide_eq_true (List.mem_filter.mp (sub.subset mem)).2
  obtain ⟨legs, ⟨exist, -, leads, visits, only⟩, le⟩ := joins.legs (passable := fun _ => true)
    (sub.trans List.filter_sublist) (List.subset_cons_of_subset p.root listed) (by simp)
    List.mem_cons_self List.mem_cons_self
  rw [List.idxOf_cons_self] at leads visits
  have distinct : (kept ++ [p.root]).Nodup :=
    (List.perm_append_singleton ..).nodup_iff.mpr (List.nodup_cons.mpr ⟨mt (listed ·) root, nodup⟩)
  refine ⟨legs, exist, leads, (List.pairwise_map.mp (distinct.sublist only)).imp (mt (congrArg _)), le,
    fun v hv met => visits v ?_⟩
  by_cases home : v = p.root
  · simp [home]
  · exact List.mem_append_left _ (all (List.mem_filter.mpr
      ⟨(List.mem_cons.mp met).resolve_left (joins.starts ▸ home), by simpa [home] using hv⟩))

def gateBound (g : Graph) (p : Prizes) (search : Search) : Checked Rat := do
  let stops := p.root :: p.listed
  checkLimit stops
  let legs := g.legs (fun _ => true) stops
  checkGraph legs .tour
  let named := stops.toArray
  let gates := legs.withGates p.denominator (p.penalty named[·]!)
  checkGraph gates .cycle
  checkNumbering "problem.numbering" gates search.named
  searchBound gates .cycle Problem.cycle.needs search

theorem gateBound_sound {search : Search} {bound : Rat} (h : gateBound g p search = .ok bound)
    (nodup : (p.root :: p.listed).Nodup) (joins : g.Joins w p.root p.root) : bound ≤ p.cost g w := by
  passed gateBound at h
  obtain ⟨-, simple, posed, -, searched⟩ := h
  have posed := checkGraph_sound posed
  obtain ⟨legs, exist, leads, distinct, no_dearer, keeps⟩ :=
    Prizes.exists_legs (List.nodup_cons.mp nodup).1 joins
  obtain ⟨tour, solves, cost⟩ := leads.through_gates (stretch := p.denominator)
    (penalty := (p.penalty (p.root :: p.listed).toArray[·]!)) (by simp [Graph.size_legs]) exist
    (checkGraph_sound simple).head_lt distinct
  refine Rat.le_trans (searchBound_sound searched posed (solves.attains posed))
    (amount_mono posed.denominator_pos ?_)
  rw [cost, Graph.size_legs]
  exact Prizes.combine_mono (g := g) no_dearer (Prizes.skipped_le nodup (.refl _) joins keeps)

def checkPrizes (g : Graph) (p : Prizes) (proof : PrizeProof) : Checked (Option Established) := do
  checkGraph g .tour
  require "prizes.list" (0 < p.denominator) "the denominator is 0"
  let stops ← checkTerminals "prizes.list" p.root p.listed
  let w ← checkJoins g (some (p.root, p.root)) proof.walk
  let bounds ← (← prizeBounds g p stops proof.dual).raise (gateBound g p) proof.search
  return some ⟨.walk w, p.cost g w, bounds, proof.rounded.isSome⟩

theorem checkPrizes_sound {proof : PrizeProof} {result : Option Established}
    (h : checkPrizes g p proof = .ok result) : Settles g (.prizes p) [(proof.walk, [])] result := by
  passed checkPrizes at h
  obtain ⟨posed, positive, stops, listed, w, walked, lp, priced, bounds, raised, rfl⟩ := h
  have costs {w} := Prizes.costOf_eq (w := w) (checkGraph_sound posed).denominator_pos positive
  obtain ⟨nodup, perm⟩ := checkTerminals_sound listed
  obtain ⟨joins, vertices⟩ := checkJoins_sound walked
  refine .of_some joins costs (by rw [← vertices]; rfl) ?_
  rintro (other | _) joins
  · rw [costs]
    exact (prizeBounds_sound priced positive (perm.nodup_iff.mpr nodup) perm joins).raise raised
      fun _ _ searched => gateBound_sound searched nodup joins
  · exact joins.elim

end Checker
