import Priced.Definitions
import Priced.Cover.Rounding
import Vygen.Cover.Witness

/-! # A subtour cover within `2 LP`

The witness flow, doubled, is the lower layer, and the rest of `2 x` is the upper one. A *cell* is a
set of vertices in one component of `H`, with one value of the witness flow's potential `π`. Each
cell serves as a core. -/

namespace Priced
open Vygen
variable {V : Type} [FiniteType V] {P : Pair V} {H : List (Arc V)} {π : V → Rat} {f : Arc V → Rat}
  {cell : V → V} {A : Bool → List (Arc V)} {Y : V → Prop} {β : Bool} {e : Arc V}

def layers (P : Pair V) (f : Arc V → Rat) : Bool → Arc V → Rat
  | true, e => 2 * P.x e - 2 * f e
  | false, e => 2 * f e.swap

theorem c_swap (e : Arc V) : P.c e.swap = P.c e :=
  sum_congr fun _ _ => congrArg (when · _) (propext (not_congr Iff.comm))

theorem layered (witness : P.Witness f) (tight : P.Tight) (backbone : ∃ b, b ∈ P.B)
    (free : ∀ u v, cell u = cell v → v ∉ P.B → u ∉ P.B) :
    Layered cell (· ∉ P.B) (0 < P.y ·) (layers P f) := by
  have twice (g : Arc V → Rat) (φ) : climb id (2 * g ·) φ = 2 * climb id g φ := by
    simp only [climb_def, Rat.mul_assoc, sum_mul_left]
  have climbs (β φ) : climb id (layers P f β) φ = -(2 * climb id f φ) := by
    cases β
    · exact (climb_swap (g := (2 * f ·))).trans (by rw [twice])
    · exact climb_sub.trans (by rw [twice, twice, P.feasible.circulation]; arith)
  have absorbs (β v) (hv : v ∉ P.B) : 0 ≤ climb id (layers P f β) fun u => when (u = v) 1 := by
    rw [climbs]; arith [witness.passes v hv]
  refine ⟨?_, ?_, fun β φ => by rw [climbs, climbs], free, absorbs true, fun S ⟨v, hv⟩ sub => ?_,
    fun β v heavy => ?_⟩
  · rintro (_ | _) e <;> rw [layers] <;> arith [witness.bounds e, witness.bounds e.swap]
  · rintro (_ | _) v <;> simp only [layers, Prod.swap] <;> arith [witness.bounds (v, v), P.x_loop v]
  · have ⟨b, hb⟩ := backbone
    have lower := climb_set_nonneg fun v h => absorbs false v (sub v h)
    have both : entering id (layers P f true) S + entering id (layers P f false ·.swap) S
        = 2 * entering id P.x S := by
      simp only [entering_def, ← sum_add, ← sum_mul_left, layers, Prod.swap_swap]
      exact sum_congr fun _ _ => by arith
    rw [climb_set] at lower
    rw [sum_bool]; arith [lower, both, P.feasible.one_le_entering hv (sub b · hb)]
  · have one := P.inflow_eq_one tight heavy
    rw [through_id, ← Rat.mul_one 2]
    cases β
    · rw [← one, P.feasible.conserved, ← sum_mul_left]
      exact sum_le fun u _ => by simp only [layers, Prod.swap]; arith [witness.bounds (v, u)]
    · rw [← one, inflow.eq_1 P.x, ← sum_mul_left]
      exact sum_le fun u _ => by rw [layers]; arith [witness.bounds (u, v)]

/-- The rounded layers, with all that is known about them. -/
structure Rounded (P : Pair V) (H : List (Arc V)) (f : Arc V → Rat) (π : V → Rat) (cell : V → V)
    (A : Bool → List (Arc V)) : Prop
    extends Integral cell (· ∉ P.B) (0 < P.y ·) P.c (layers P f) A where
  witness : P.LeastWitness H f π
  cells : ∀ u v, cell u = cell v ↔ Connected H u v ∧ π u = π v
  isLocal : ∀ e ∈ H, P.Local e

namespace Rounded
variable (R : Rounded P H f π cell A)
include R

theorem arc (he : e ∈ A β) : (bif β then e else e.swap) ∈ P.E := Classical.byContradiction fun absent => by
  have usable := R.usable β e he
  have zero := P.feasible.support _ absent
  cases β <;> simp only [layers, Bool.not_true, Bool.not_false, Prod.swap_swap, cond] at usable zero <;>
    arith [usable, zero, R.witness.bounds e, R.witness.bounds e.swap]

/-- No arc of a layer leads to a higher level. On one level, an arc of the lower layer, or one
within a component of `H`, stays in its cell or lowers `π`. -/
theorem descends (he : e ∈ A β) : level P.𝓛 e.2 ≤ level P.𝓛 e.1 ∧
    (level P.𝓛 e.1 = level P.𝓛 e.2 → (β = true → Connected H e.1 e.2) →
      π e.2 ≤ π e.1 ∧ (π e.1 = π e.2 → Connected H e.1 e.2)) := by
  rcases R.usable β e he with pos | ⟨same, _⟩
  · cases β <;> rw [layers] at pos
    · have falling := R.witness.falling e.swap
      have used := R.witness.used e.swap
      simp only [P.local_iff, Prod.fst_swap, Prod.snd_swap] at falling used
      arith [pos, falling, used, Connected.symm (F := H) (u := e.2) (v := e.1)]
    · have room := R.witness.room e
      rw [P.local_iff] at room
      arith [pos, room, R.witness.rising e]
  · have ⟨joined, flat⟩ := (R.cells _ _).1 same
    refine ⟨level_le fun L hL large => (joined.closed (S := (· ∈ L.set)) fun e he =>
      Classical.not_not.1 (R.isLocal e he L hL large)).2, fun _ _ => ⟨flat ▸ Rat.le_refl, fun _ => joined⟩⟩

/-- In a closed set away from the backbone all arcs are local. They even stay in their cells, if
the layer is the lower one, or if the set lies in one component of `H`. -/
theorem sealed (closed : Closed (A β) Y) (free : ∀ v, Y v → v ∉ P.B) (he : e ∈ A β) (inside : Y e.1) :
    level P.𝓛 e.1 = level P.𝓛 e.2 ∧
      ((β = true → ∀ u v, Y u → Y v → Connected H u v) → cell e.1 = cell e.2) := by
  have flat (φ : V → Rat) (falls : ∀ e ∈ A β, Y e.1 → φ e.2 ≤ φ e.1) (e) (he : e ∈ A β) (inside : Y e.1) :
      φ e.1 = φ e.2 := by
    arith [(eulerian_induced closed fun v h => R.absorbs β v (free v h)).flat (S := fun _ => True)
      (fun _ _ => .rfl) (-φ ·) (fun e he _ => Rat.neg_le_neg (falls e (mem_induced.1 he).1 (mem_induced.1 he).2.1))
      (mem_induced.2 ⟨he, inside, (closed e he).1 inside⟩) trivial]
  have levels (e he inside) := Rat.natCast_inj.1
    (flat (level P.𝓛 ·) (fun e he _ => Rat.natCast_le_natCast.2 (R.descends he).1) e he inside)
  refine ⟨levels e he inside, fun stays => ?_⟩
  have falls (e) (he : e ∈ A β) (inside : Y e.1) :=
    (R.descends he).2 (levels e he inside) (stays · _ _ inside ((closed e he).1 inside))
  have same := flat π (fun e he inside => (falls e he inside).1) e he inside
  exact (R.cells _ _).2 ⟨(falls e he inside).2 same, same⟩

omit R in
theorem cost_layers : (∑ β, dot (layers P f β) P.c) = 2 * P.LP := by
  rw [sum_bool, dot, ← sum_swapped, dot, ← sum_add, Instance.LP, sumArcs_eq, ← sum_mul_left]
  exact sum_congr fun e _ => by simp only [layers, Prod.swap_swap, c_swap]; arith

/-- Drop the lower arcs that are not connected to the backbone. They leave no cell. -/
theorem cover (outside : P.Outside H) : ∃ F, Cover P H F := by
  have ⟨Z, inZ⟩ : ∃ Z : V → Prop, ∀ v, Z v ↔ P.Avoids (A true ++ A false) v := ⟨_, fun _ => .rfl⟩
  have free (v) (h : Z v) : v ∉ P.B := ((inZ v).1 h).not_mem
  have closed (β) : Closed (A β) Z := fun e he => by
    have : Connected (A true ++ A false) e.1 e.2 := .arc (by cases β <;> simp [he])
    simp only [inZ, Pair.Avoids, this.same]
  have ⟨F, mem, total⟩ : ∃ F : List (Arc V), (∀ e, e ∈ F ↔ e ∈ A true ∨ e.swap ∈ A false ∧ ¬ Z e.2) ∧
      ∀ g, sum F g = sum (A true) g + ∑ e ∈ A false with ¬ Z e.1, g e.swap :=
    ⟨A true ++ (select (¬ Z ·.1) (A false)).map Prod.swap, fun (u, v) => by
      simp only [List.mem_append, List.mem_map, mem_select]
      exact or_congr_right ⟨by rintro ⟨⟨_, _⟩, h, ⟨⟩⟩; exact h, fun h => ⟨_, h, rfl⟩⟩,
      fun g => by rw [sum_append, sum_map, sum_select]⟩
  have kept (e) (he : e ∈ A false) (h : ¬ Z e.1) : e.swap ∈ F := (mem _).2 (.inr ⟨he, h⟩)
  have avoids (v) (h : P.Avoids F v) : Z v := Classical.byContradiction fun joined => joined <| (inZ v).2
    fun b hb c => h b hb (c.within (S := (¬ Z ·)) (fun e he => not_congr
      ((List.mem_append.1 he).elim (closed _ e) (closed _ e))) joined fun e he tail _ =>
        (List.mem_append.1 he).elim (fun he => .arc ((mem e).2 (.inl he)))
          fun he => (Connected.arc (kept e he tail)).symm)
  have degrees (v) : indegree F v = indegree (A true) v + when (¬ Z v) (outdegree (A false) v) ∧
      outdegree F v = outdegree (A true) v + when (¬ Z v) (indegree (A false) v) := by
    simp only [indegree, outdegree, total, when_sum, Prod.fst_swap, Prod.snd_swap]
    constructor <;> exact congrArg _ (sum_congr fun e he => by arith [closed _ e he])
  refine ⟨F, fun e he => ((mem e).1 he).elim R.arc (R.arc ·.1), fun v => ?eulerian, fun v hv => ?crosses,
    fun e he h => ?isLocal, ?cost, fun v h heavy => ?degree, fun v hv heavy => ?visits⟩
  case eulerian =>
    have same := R.same false fun u => when (u = v) 1
    rw [gain_vertex, gain_vertex] at same
    have dropped (h : Z v) : indegree (A false) v = outdegree (A false) v := by
      have := eulerian_induced (closed false) (fun v h => R.absorbs _ v (free v h)) v
      simp only [indegree, outdegree, induced, sum_select] at this
      refine (sum_congr fun e he => ?_).trans (this.trans (sum_congr fun e he => ?_)) <;>
        arith [h, closed _ e he]
    arith [same, dropped, degrees v]
  case crosses =>
    refine Classical.byContradiction fun none => ?_
    have stays : Closed F (Connected H v) := fun e he => Classical.not_not.1 fun h => none ⟨e, he, h⟩
    have sealed : ∀ β, Closed (A β) (Connected H v)
      | true, e, he => stays e ((mem e).2 (.inl he))
      | false, e, he => Classical.byCases (fun h : Z e.1 =>
          ((R.cells _ _).1 ((R.sealed (closed _) free he h).2 nofun)).1.closed closed_component)
        fun h => (stays _ (kept e he h)).symm
    have ⟨β, leaves⟩ := R.leaves v hv
    refine leaves fun e he => ?_
    have same (h) := (R.sealed (sealed β) (fun u c hu => outside.avoids hv u hu c) he h).2
      fun _ _ _ a b => a.symm.trans b
    exact ⟨fun h => (same ((R.cells _ _).1 h).1.symm).symm.trans h,
      fun h => (same ((sealed β e he).2 ((R.cells _ _).1 h).1.symm)).trans h⟩
  case isLocal =>
    rcases (mem e).1 he with upper | ⟨lower, joined⟩
    · exact P.local_iff.2 (R.sealed (closed _) free upper (avoids _ h)).1
    · exact absurd ((closed _ _ lower).2 (avoids _ h)) joined
  case cost =>
    have := R.cost
    rw [cost_layers, sum_bool] at this
    simp only [Instance.cost, total, c_swap]
    arith [this, sum_when_le (l := A false) (P := (¬ Z ·.1)) fun e _ => P.c_nonneg e]
  case degree => arith [degrees v, avoids v h, R.load true v h.not_mem heavy]
  case visits =>
    arith [degrees v, R.load true v hv heavy, R.load false v hv heavy, R.absorbs false v hv]

end Rounded

theorem exists_cover (backbone : P.B ≠ []) (outside : P.Outside H) (isLocal : ∀ e ∈ H, P.Local e) :
    ∃ F, Cover P H F := by
  have ⟨f, π, witness⟩ := P.exists_leastWitness (P.tight backbone) H
  have ⟨cell, cells⟩ : ∃ cell : V → V, ∀ u v, cell u = cell v ↔ Connected H u v ∧ π u = π v := by
    refine ⟨leader (select (fun e => Connected H e.1 e.2 ∧ π e.1 = π e.2) all), fun u v =>
      leader_eq_iff.trans ⟨fun h => ⟨h.bind fun _ he => (mem_select.1 he).2.1, ?_⟩,
        fun h => .arc (e := (u, v)) (mem_select.2 ⟨FiniteType.complete _, h⟩)⟩⟩
    exact (h.closed (S := (π u = π ·)) fun e he => by simp only [(mem_select.1 he).2.2]).1 rfl
  have ⟨A, integral⟩ := (layered witness.toWitness (P.tight backbone) (List.exists_mem_of_ne_nil _ backbone)
    fun u v same hv hu => outside.avoids hv u hu ((cells u v).1 same).1.symm).exists_integral P.c_nonneg c_swap
  exact Rounded.cover ⟨integral, witness, cells, isLocal⟩ outside

end Priced
