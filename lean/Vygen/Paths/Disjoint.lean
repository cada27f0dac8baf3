import Vygen.Paths.Laminar
import Vygen.Paths.Menger

/-! # Two nice paths that share no set

Contract the maximal sets, take two paths by Menger's theorem, and expand them. -/

namespace Vygen.Instance
variable {V : Type} [FiniteType V] {I : Instance V} {s t u v w : V} {L : WeightedSet V}

/-- `I.Top u` is the maximal set around `u`, or else `u` alone. -/
def Top (I : Instance V) (u v : V) : Prop := u = v ∨ ∃ L ∈ I.𝓛, u ∈ L.set ∧ v ∈ L.set

theorem Top.symm (h : I.Top u v) : I.Top v u := h.imp .symm (.imp fun _ h => ⟨h.1, h.2.symm⟩)

theorem Top.trans (h : I.Top u v) (k : I.Top v w) : I.Top u w := by
  rcases h with rfl | ⟨L, hL, hu, hv⟩
  · exact k
  rcases k with rfl | ⟨M, hM, hv', hw⟩
  · exact .inr ⟨L, hL, hu, hv⟩
  rcases I.laminar L hL M hM with sub | sub | disjoint
  · exact .inr ⟨M, hM, sub hu, hw⟩
  · exact .inr ⟨L, hL, hu, sub hw⟩
  · exact absurd hv' (disjoint v hv)

theorem top_eq : I.Top u = I.Top v ↔ I.Top u v :=
  ⟨fun eq => eq ▸ .inl rfl, fun h => funext fun _ => propext ⟨h.symm.trans, h.trans⟩⟩

theorem exists_top (hL : L ∈ I.𝓛) (hu : u ∈ L.set) : ∃ K ∈ I.𝓛, ∀ v, I.Top u v → v ∈ K.set := by
  have ⟨K, hK, largest⟩ := exists_max (fun K : WeightedSet V => (count (· ∈ K.set) : Rat))
    (List.ne_nil_of_mem (mem_select (P := (u ∈ ·.set)).2 ⟨hL, hu⟩))
  have ⟨hK, around⟩ := mem_select.1 hK
  refine ⟨K, hK, fun v h => h.elim (· ▸ around) fun ⟨M, hM, hu, hv⟩ =>
    Classical.byContradiction fun outside => ?_⟩
  rcases I.laminar K hK M hM with sub | sub | disjoint
  · exact Rat.not_lt.2 (largest M (mem_select.2 ⟨hM, hu⟩))
      (Rat.natCast_lt_natCast.2 (count_lt (P := (· ∈ K.set)) (fun _ => (sub ·)) hv outside))
  · exact outside (sub hv)
  · exact disjoint u around hu

theorem covered_add {A B : V → Prop} (apart : ∀ L ∈ I.𝓛, ∀ u ∈ L.set, ∀ v ∈ L.set, A u → ¬ B v) :
    I.covered A + I.covered B = I.covered fun v => A v ∨ B v := by
  rw [covered, covered, ← sum_add]
  refine sum_congr fun L hL => ?_
  have : ¬ ((∃ v ∈ L.set, A v) ∧ ∃ v ∈ L.set, B v) := fun ⟨⟨u, hu, a⟩, v, hv, b⟩ => apart L hL u hu v hv a b
  simp only [and_or_left, exists_or]
  generalize (∃ v ∈ L.set, A v) = a at *; generalize (∃ v ∈ L.set, B v) = b at *
  clear apart; grind only [when]

/-- The sets around two visited vertices are covered, also those that the region `W` leaves out. -/
theorem heights_le {S : V → Prop} (W : List V) (hu : S u) (hv : S v) :
    I.height u + I.height v + I.coverage W S ≤ I.depth W u + I.depth W v + I.covered S := by
  simp only [height, coverage, depth, covered, ← sum_add]
  refine sum_le fun L hL => ?_
  have : u ∈ L.set ∨ v ∈ L.set → ∃ w ∈ L.set, S w := (·.elim (⟨u, ·, hu⟩) (⟨v, ·, hv⟩))
  have := I.y_nonneg L hL
  generalize (∃ w ∈ L.set, S w) = met at *
  grind only [when]

/-- With the sets around its ends, the walk costs no more than it covers. -/
def Nice (I : Instance V) (u : V) (P : List (Arc V)) (v : V) : Prop :=
  I.height u + I.cost P + I.height v ≤ I.covered (· ∈ vertices u P)

namespace ForPath
variable (h : I.ForPath s t)
include h

theorem nice_within (same : I.Top u v) :
    ∃ P, WalkIn (forward I.E s) u P v ∧ (∀ w ∈ vertices u P, I.Top u w) ∧ I.Nice u P v := by
  rcases same with rfl | ⟨L, hL, hu, hv⟩
  · refine ⟨[], .nil, fun _ k => .inl (mem_vertices_nil.1 k).symm, ?_⟩
    simp only [Nice, cost, sum_nil, Rat.add_zero, height, covered, ← sum_add, mem_vertices_nil,
      exists_eq_right]
    exact sum_le fun L _ => by grind only [when]
  have ⟨P, inside, walk, cheap⟩ := Region.cheap_walk (.inl ⟨L, hL, rfl⟩) h.strong hu hv
  refine ⟨P, ⟨h.inside_set hL inside, walk⟩, fun w k => .inr ⟨L, hL, hu,
    (mem_vertices.1 k).elim (· ▸ hu) fun ⟨e, he, eq⟩ => eq ▸ (inside e he).2.2⟩, ?_⟩
  have := I.heights_le (S := (· ∈ vertices u P)) L.set start_mem walk.end_mem
  rw [walk.visits] at cheap; unfold Nice; grind only

/-- A path of the contracted graph expands to a nice walk. -/
theorem expand {C : List (Arc (V → Prop))}
    (arcs : C ⊆ (forward I.E s).map fun e => (I.Top e.1, I.Top e.2)) (path : Path (I.Top u) C (I.Top v)) :
    ∃ P, WalkIn (forward I.E s) u P v ∧ (∀ w ∈ vertices u P, I.Top w ∈ vertices (I.Top u) C) ∧
      I.Nice u P v := by
  induction C generalizing u with
  | nil =>
    exact (h.nice_within (top_eq.1 path.1)).imp fun _ k =>
      ⟨k.1, fun w hw => mem_vertices_nil.2 (top_eq.2 (k.2.1 w hw)).symm, k.2.2⟩
  | cons a C ih =>
    obtain ⟨e, he, rfl⟩ := List.mem_map.1 (arcs List.mem_cons_self)
    have ⟨fresh, nodup⟩ := List.nodup_cons.1 path.2
    have ⟨Q, rest, later, niceQ⟩ := ih (u := e.2) (List.subset_of_cons_subset arcs) ⟨path.1.2, nodup⟩
    have ⟨P, walk, here, niceP⟩ := h.nice_within (top_eq.1 path.1.1.symm)
    have apart (L) (hL : L ∈ I.𝓛) (a) (ha : a ∈ L.set) (b) (hb : b ∈ L.set) (onP : a ∈ vertices u P) :
        b ∉ vertices e.2 Q := fun onQ =>
      fresh (top_eq.2 ((here a onP).trans (.inr ⟨L, hL, ha, hb⟩)) ▸ later b onQ)
    have visits (w : V) : w ∈ vertices u (P ++ e :: Q) ↔ w ∈ vertices u P ∨ w ∈ vertices e.2 Q := by
      rw [walk.2.mem_append, mem_vertices_cons, ← or_assoc]
      exact or_congr_left (or_iff_left_of_imp (· ▸ walk.2.end_mem))
    refine ⟨_, walk.append (.cons he rest), fun w hw => mem_vertices_cons.2
      (((visits w).1 hw).imp (fun k => (top_eq.2 (here w k)).symm) (later w)), ?_⟩
    simp only [Nice, visits, cost, sum_append, sum_cons] at niceP niceQ ⊢
    rw [← covered_add apart, I.c_eq_heights fun L hL k => apart L hL _ k.1 _ k.2 walk.2.end_mem start_mem]
    clear ih apart visits later here fresh nodup arcs; grind only

/-- Two paths cost no more together than they cover together. -/
theorem two_paths : ∃ P Q, WalkIn (forward I.E s) s P t ∧ WalkIn (forward I.E s) s Q t ∧
    I.cost P + I.cost Q ≤ I.covered fun v => v ∈ vertices s P ∨ v ∈ vertices s Q := by
  let arc (e : Arc V) : Arc (V → Prop) := (I.Top e.1, I.Top e.2)
  have contract {u P} (walk : WalkIn (forward I.E s) u P t) :
      WalkIn ((forward I.E s).map arc) (I.Top u) (P.map arc) (I.Top t) := by
    induction walk using WalkIn.induction with
    | nil => exact .nil
    | cons e P he _ ih => exact WalkIn.cons (e := arc e) (List.mem_map_of_mem he) ih
  have ⟨C, D, first, second, apart⟩ := menger (Guarded := fun N => ∃ L ∈ I.𝓛, ∃ v ∈ L.set, N = I.Top v)
    (fun eq => (top_eq.1 eq).elim h.different fun ⟨_, hL, k⟩ => h.source_free hL k.1)
    ((h.chain.start t).elim fun _ walk => ⟨_, contract walk⟩) fun N ⟨L, hL, v, hv, eq⟩ =>
      have ⟨K, hK, top⟩ := exists_top hL hv
      have ⟨P, walk, avoids⟩ := h.avoidable K hK
      ⟨_, contract walk, fun mem =>
        have ⟨w, hw, same⟩ := List.mem_map.1 (show N ∈ (vertices s P).map I.Top by
          simpa only [vertices, List.map_cons, List.map_map, Function.comp_def] using mem)
        avoids w (top w (top_eq.1 (same.trans eq).symm)) hw⟩
  have lift {C} (walk : WalkIn ((forward I.E s).map arc) (I.Top s) C (I.Top t)) :
      ∃ P, WalkIn (forward I.E s) s P t ∧ (∀ w ∈ vertices s P, I.Top w ∈ vertices (I.Top s) C) ∧
        I.cost P ≤ I.covered (· ∈ vertices s P) :=
    have ⟨_, sub, path⟩ := walk.2.exists_path
    (h.expand (sub.trans walk.1) path).imp fun _ k => ⟨k.1, fun w hw => vertices_mono sub (k.2.1 w hw), by
      simpa only [Nice, h.height_ends, Rat.zero_add, Rat.add_zero] using k.2.2⟩
  have ⟨P, walkP, onC, cheapP⟩ := lift first
  have ⟨Q, walkQ, onD, cheapQ⟩ := lift second
  refine ⟨P, Q, walkP, walkQ, ?_⟩
  rw [← covered_add fun L hL u hu v hv a b =>
    apart _ ⟨L, hL, u, hu, rfl⟩ (onC u a) (top_eq.2 (.inr ⟨L, hL, hv, hu⟩) ▸ onD v b)]
  exact Rat.le_trans (Rat.add_le_add_right.2 cheapP) (Rat.add_le_add_left.2 cheapQ)

end ForPath
end Vygen.Instance
