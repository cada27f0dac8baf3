import Vygen.Stops.Distances
import Vygen.Stops.SplittingOff

/-! # Prize collecting: visit the stops with `z ≥ ρ / (ρ + 1)`, and pay for the others -/

namespace Vygen
variable {V T : Type} [FiniteType V] [FiniteType T] {E P : List (Arc V)} {c : Arc V → Rat} {stop : T → V}
  {root : T} {penalty z : T → Rat} {x : Arc T → Rat} {Kept : T → Prop} {k ρ : Rat}

/-- The ratio `ρ` holds for the tours of all digraphs. -/
def ToursWithin (ρ : Rat) : Prop :=
  ∀ (V : Type) [FiniteType V] (E : List (Arc V)) (c : Arc V → Rat),
    StronglyConnected E (fun _ => True) → (∀ e ∈ E, 0 ≤ c e) → TourWithin ρ E c

theorem ToursWithin.legs (tours : ToursWithin ρ) (nonneg : ∀ e ∈ E, 0 ≤ c e)
    (feasible : Feasible (legs E stop) x) :
    TourWithin ρ (legs E stop) (legCost E c stop) :=
  tours T _ _ (stronglyConnected_iff.2 feasible.reach) (legCost_nonneg nonneg)

theorem WalkIn.relax_prizes (walk : WalkIn E (stop root) P (stop root)) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    ∃ x z, PrizeFeasible (legs E stop) root x z ∧
      value (legCost E c stop) x + (∑ i, penalty i * (1 - z i)) ≤ prizeCost c stop root penalty P := by
  have ⟨Q, short, cheaper, visits⟩ := walk.shortcut nonneg
  have arcs := onArcs_copies short.1
  refine ⟨copies Q, fun i => when (stop i ∈ vertices (stop root) P) 1, ⟨arcs, fun i => ?_, fun i => ?_,
    fun S i inside outside => ?_⟩, ?_⟩
  · clear visits nonneg; grind only [when]
  · have := short.2.conserved i; clear visits nonneg; grind only
  · by_cases visited : stop i ∈ vertices (stop root) P
    · rw [when_pos visited, Rat.mul_one]; exact short.2.crosses outside outside (visits i visited) inside
    · rw [when_neg visited, Rat.mul_zero]; exact cut_nonneg arcs.1
  · rw [value_copies]
    exact Rat.le_trans (Rat.add_le_add_right.2 cheaper)
      (Rat.add_le_add_left.2 (sum_le fun i _ => by
        by_cases visited : stop i ∈ vertices (stop root) P <;>
          simp [visited, Rat.sub_self, Rat.sub_eq_add_neg (b := 0), Rat.add_zero]))

open Classical in
noncomputable local instance : FiniteType (Subtype Kept) :=
  .ofCover (all.filterMap fun v => if h : Kept v then some ⟨v, h⟩ else none) fun v =>
    List.mem_filterMap.2 ⟨v, FiniteType.complete _, dif_pos v.2⟩

theorem sum_subtype (f : T → Rat) : sum all (fun v : Subtype Kept => f v) = ∑ v with Kept v, f v := by
  have := sum_group all (Subtype.val (p := Kept)) (fun _ => 1) f
  simp only [Rat.one_mul] at this
  refine this.trans (sum_congr fun v _ => ?_)
  by_cases kept : Kept v
  · rw [sum_only (⟨v, kept⟩ : Subtype Kept) fun b other => when_neg (other ∘ Subtype.ext), when_pos rfl,
      when_pos kept, Rat.one_mul]
  · rw [sum_eq_zero fun (b : Subtype Kept) _ => when_neg fun eq : b.1 = v => kept (eq ▸ b.2), when_neg kept,
      Rat.zero_mul]

/-- A circulation that bypasses the other stops solves (1) on the kept ones. -/
theorem Links.restrict (h : Links Kept k x) (pos : 0 < k) (nonneg : ∀ e ∈ E, 0 ≤ c e)
    (support : ∀ e, 0 < x e → Reach E (stop e.1) (stop e.2) ∧ (e.1 ≠ e.2 → Kept e.2)) :
    ∃ y, Feasible (legs E fun v : Subtype Kept => stop v) y ∧
      k * value (legCost E c fun v : Subtype Kept => stop v) y = dot x (legCost E c stop) := by
  classical
  have unused {e : Arc T} (none : ¬ 0 < x e) : x e = 0 := Rat.le_antisymm (Rat.not_lt.1 none) (h.nonneg e)
  have tail_kept (e : Arc T) (used : 0 < x e) (ne : e.1 ≠ e.2) : Kept e.1 :=
    Classical.byContradiction fun dropped =>
    have ⟨f, used, tail, head⟩ := h.exists_return (X := (· = e.1)) used rfl ne.symm
    dropped (head ▸ (support f used).2 fun eq => tail (eq.trans head))
  let y (e : Arc (Subtype Kept)) := when (e.1.1 ≠ e.2.1) (x (e.1, e.2)) / k
  have total (g : Arc T → Rat) (loops : ∀ v, g (v, v) = 0) : k * (dot y fun e => g (e.1, e.2)) = dot x g := by
    have cancel (q : Rat) : k * (q / k) = q := Rat.mul_comm .. ▸ Rat.div_mul_cancel (Rat.ne_of_gt pos)
    simp only [dot, ← sum_mul_left, ← Rat.mul_assoc, y, cancel]
    rw [sum_prod, sum_prod, sum_subtype (Kept := Kept) fun a => sum all fun b : Subtype Kept =>
      when (a ≠ b) (x (a, b)) * g (a, b)]
    refine sum_congr fun a _ => ?_
    rw [sum_subtype fun b => when (a ≠ b) (x (a, b)) * g (a, b), when_sum]
    refine sum_congr fun b _ => ?_
    by_cases loop : a = b
    · simp [loop, loops]
    by_cases used : 0 < x (a, b)
    · rw [when_pos (tail_kept _ used loop), when_pos ((support _ used).2 loop), when_pos loop]
    · simp [unused used]
  refine ⟨y, ⟨fun e => div_nonneg (when_nonneg fun _ => h.nonneg _) pos, fun e absent => ?_,
    Circulation.conserved fun φ => ?_, fun S ⟨a, inside⟩ ⟨b, outside⟩ => ?_⟩, ?_⟩
  · by_cases loop : e.1.1 = e.2.1
    · simp [y, loop, Rat.div_def]
    · simp [y, Rat.div_def, unused fun used =>
        absent (mem_legs.2 ⟨loop ∘ congrArg _, (support (e.1, e.2) used).1⟩)]
  · have := (total _ fun _ => Rat.sub_self).trans (h.circulation fun v => if h : Kept v then φ ⟨v, h⟩ else 0)
    simp only [id, Subtype.property, dite_true] at this
    exact (Rat.mul_eq_zero.1 this).resolve_left (Rat.ne_of_gt pos)
  · have enough := h.cuts (fun v => ∃ h, S ⟨v, h⟩) ⟨⟨a, a.2, a.2, inside⟩, b, b.2, (outside ·.2)⟩
    rw [cut_eq_dot, ← total _ (by simp [Crosses]), Rat.mul_comm] at enough
    rw [cut_eq_dot]
    simpa only [Crosses, Subtype.property, exists_true_left] using Rat.le_of_mul_le_mul_left enough pos
  · rw [value_eq_dot, dot_comm]; exact total (legCost E c stop) fun _ => dist_self nonneg _

/-- The stops with `z ≥ τ` have a solution of (1) that costs at most `c · x / τ`. -/
theorem PrizeFeasible.threshold (h : PrizeFeasible (legs E stop) root x z) (nonneg : ∀ e ∈ E, 0 ≤ c e)
    {τ : Rat} (pos : 0 < τ) (kept : ∀ i, Kept i → i = root ∨ τ ≤ z i) :
    ∃ y, Feasible (legs E fun v : Subtype Kept => stop v) y ∧
      τ * value (legCost E c fun v : Subtype Kept => stop v) y ≤ value (legCost E c stop) x := by
  have ⟨scale, positive, wholeτ, whole⟩ := exists_scale τ x
  have scaled (g : Arc T → Rat) : dot (scale * x ·) g = scale * dot x g := by
    simp only [dot, Rat.mul_assoc, sum_mul_left]
  have side (X : T → Prop) (some : ∃ a, Kept a ∧ X a) (outside : ¬ X root) : 2 * τ ≤ cut x X :=
    some.elim fun a k => Rat.le_trans (Rat.mul_le_mul_of_nonneg_left
      ((kept a k.1).resolve_left fun eq => outside (eq ▸ k.2)) (by decide)) (h.cuts X a k.2 outside)
  have links : Links Kept (scale * τ) (scale * x ·) := by
    refine ⟨fun e => Rat.mul_nonneg (Rat.le_of_lt positive) (h.arcs.1 e), fun φ => ?_, fun X separates => ?_⟩
    · rw [climb, scaled, ← climb, climb_flows]; simp [h.conserved, Rat.sub_self]
    · rw [cut_eq_dot, scaled, ← cut_eq_dot, ← Rat.mul_assoc, Rat.mul_comm 2, Rat.mul_assoc]
      exact Rat.mul_le_mul_of_nonneg_left (Classical.byCases
        (fun rooted : X root => cut_compl x X ▸ side _ separates.2 (not_not_intro rooted))
          (side X separates.1))
        (Rat.le_of_lt positive)
  have ⟨x', links, cheaper, support⟩ := links.exists_bypass whole wholeτ (d := legCost E c stop)
    (Joins := fun e => Reach E (stop e.1) (stop e.2)) (fun _ _ _ a b => ⟨a.trans b, a.triangle nonneg b⟩)
    fun e used => (mem_legs.1 (h.arcs.mem ((Rat.mul_pos_iff_of_pos_left positive).1 used))).2
  refine (links.restrict (Rat.mul_pos positive pos) nonneg support).imp fun y ⟨feasible, cost⟩ =>
    ⟨feasible, Rat.le_of_mul_le_mul_left ?_ positive⟩
  rwa [← Rat.mul_assoc, cost, value_eq_dot, dot_comm _ x, ← scaled]

/-- Tours within `ρ` give a walk within `ρ + 1`. Take a tour of each set of stops, and keep the best. -/
theorem ToursWithin.prizes (tours : ToursWithin ρ) (positive : 0 < ρ) (nonneg : ∀ e ∈ E, 0 ≤ c e)
    (penalties : ∀ i, 0 ≤ penalty i) : PrizesWithin (ρ + 1) E c stop root penalty := by
  have ⟨walk, walks⟩ := Classical.axiomOfChoice fun Kept : T → Prop =>
    show ∃ P, WalkIn E (stop root) P (stop root) ∧ ∀ y, Kept root →
      Feasible (Vygen.legs E fun v : Subtype Kept => stop v) y →
        (∀ i, Kept i → stop i ∈ vertices (stop root) P) ∧
        sum P c ≤ ρ * value (legCost E c fun v : Subtype Kept => stop v) y by
      by_cases possible : Kept root ∧ ∃ y, Feasible (Vygen.legs E fun v : Subtype Kept => stop v) y
      · have ⟨rooted, _, feasible⟩ := possible
        exact ((tours.legs nonneg feasible).expand nonneg ⟨root, rooted⟩).imp fun _ h =>
          ⟨h.1.1, fun y _ k => ⟨fun i kept => h.1.2 ⟨i, kept⟩, h.2 y k⟩⟩
      · exact ⟨[], .nil, fun y a b => absurd ⟨a, y, b⟩ possible⟩
  have ⟨best, _, least⟩ := exists_greatest (fun Kept => -prizeCost c stop root penalty (walk Kept))
    (P := fun _ => True) ⟨fun _ => True, trivial⟩
  refine ⟨walk best, (walks best).1, fun x z h => ?_⟩
  have more : 0 < ρ + 1 := by clear walks least; grind only
  have ⟨τ, pos, threshold⟩ : ∃ τ, 0 < τ ∧ τ * (ρ + 1) = ρ :=
    ⟨_, div_pos positive more, Rat.div_mul_cancel (Rat.ne_of_gt more)⟩
  have ⟨y, feasible, cheap⟩ := h.threshold (Kept := fun i => i = root ∨ τ ≤ z i) nonneg pos fun _ => id
  have ⟨visits, travel⟩ := (walks _).2 y (.inl rfl) feasible
  refine Rat.le_trans (Rat.neg_le_neg_iff.1 (least (fun i => i = root ∨ τ ≤ z i) trivial)) ?_
  rw [Rat.mul_add, ← sum_mul_left]
  refine Rat.le_trans (Rat.add_le_add_right.2 (Rat.le_trans travel ?_))
    (Rat.add_le_add_left.2 (sum_le fun i _ => ?_))
  · have := Rat.mul_le_mul_of_nonneg_left cheap (Rat.le_of_lt more)
    rwa [← Rat.mul_assoc, Rat.mul_comm _ τ, threshold] at this
  by_cases kept : τ ≤ z i
  · rw [when_neg (not_not_intro (visits i (.inr kept)))]
    exact Rat.mul_nonneg (Rat.le_of_lt more)
      (Rat.mul_nonneg (penalties i) ((Rat.le_iff_sub_nonneg ..).1 (h.extent i).2))
  · have := Rat.mul_le_mul_of_nonneg_left (Rat.mul_le_mul_of_nonneg_right (Rat.le_of_lt (Rat.not_le.1 kept))
      (Rat.le_of_lt more)) (penalties i)
    rw [threshold] at this
    refine Rat.le_trans (when_le (Q := True) (penalties i) fun _ => trivial) ?_
    rw [when_true]; clear walks least visits travel cheap feasible threshold penalties nonneg; grind only

/-- Without its loops, a solution on the digraph is one on the distances among all its vertices. -/
theorem PrizeFeasible.on_legs {root : V} {x : Arc V → Rat} {z : V → Rat}
    (h : PrizeFeasible E root x z) (nonneg : ∀ e ∈ E, 0 ≤ c e) :
    ∃ y, PrizeFeasible (legs E id) root y z ∧ value (legCost E c id) y ≤ value c x := by
  have split (e : Arc V) : when (e.1 ≠ e.2) (x e) = x e - when (e.1 = e.2) (x e) := by
    clear h nonneg; grind only [when]
  refine ⟨fun e => when (e.1 ≠ e.2) (x e), ⟨⟨fun e => when_nonneg fun _ => h.arcs.1 e, fun e absent => ?_⟩,
    h.extent, fun i => ?_, fun S i inside outside => ?_⟩, ?_⟩
  · by_cases he : e ∈ E
    · exact when_neg fun other => absent (mem_legs.2 ⟨other, .arc he⟩)
    · simp [h.arcs.2 e he]
  · simp only [split]
    simp only [inflow, outflow, sum_sub, sum_eq_left, sum_eq_right]
    exact congrArg (· - _) (h.conserved i)
  · refine Rat.le_trans (h.cuts S i inside outside) (Std.le_of_eq (sumArcs_congr fun e => ?_))
    by_cases loop : e.1 = e.2 <;> simp [Crosses, loop]
  · simp only [value_eq_dot]
    refine sum_le fun e _ => ?_
    by_cases he : e ∈ E
    · by_cases loop : e.1 = e.2
      · simpa [loop] using Rat.mul_nonneg (nonneg e he) (h.arcs.1 e)
      · simpa [loop] using Rat.mul_le_mul_of_nonneg_right (legCost_le nonneg he) (h.arcs.1 e)
    · simp [h.arcs.2 e he]

end Vygen
