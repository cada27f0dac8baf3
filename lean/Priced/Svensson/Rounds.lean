import Priced.Svensson.Step3
import Priced.Cover.Cover

/-! # Lemma 10 and Theorem 3, in prices

A vertex pays for the circuits of one cover, in the round that *settles* it. The last cover is paid
by the LP, and by four times the peaks. -/

namespace Priced
open Vygen
variable {V : Type} [FiniteType V] {P : Pair V} {excess : List (Arc V) → V → Rat} {γ κ α : Rat}
  {K K' X 𝓕 : List (List (Arc V))} {H F : List (Arc V)} {v z : V} {peak : V → Rat}

theorem Cover.price_le (cover : Cover P H F) (E : Excess P excess) (parts : Decomposition F 𝓕)
    (peaks : Peaks excess 𝓕 peak) :
    sum 𝓕 (circuitPrice P excess) ≤ 2 * P.LP + 4 * ∑ v with v ∉ P.B, peak v := by
  unfold circuitPrice
  rw [sum_add, ← P.cost_flatten, Instance.cost, sum_perm parts.2, sum_swap, ← sum_mul_left]
  refine add_le_add cover.cost (sum_le fun v _ => ?_)
  by_cases heavy : v ∉ P.B ∧ 0 < P.y v
  · refine Rat.le_trans ?_ (Rat.mul_le_mul_of_nonneg_right (cover.visits v heavy.1 heavy.2)
      (when_nonneg fun _ => (peaks v).1))
    rw [← sum_visits parts, ← sum_mul_right, when_pos heavy.1]
    exact sum_le fun C hC => by rw [when_mul]; arith [E.support C v, (peaks v).2 C hC]
  · rw [sum_eq_zero fun C _ => by arith [E.support C v, E.nonneg C v, heavy]]; arith [(peaks v).1]

namespace Start
variable (σ : Start P excess γ κ (· ∉ P.B))

/-- Every local circuit with the index of `v` lies within one component of `K`. -/
def Settled (K : List (List (Arc V))) (v : V) : Prop := v ∉ P.B ∧ ∀ C, Free P C →
  ∀ u, verts C u → σ.idx u = σ.idx v → (∀ w, verts C w → σ.idx v ≤ σ.idx w) → ∀ w, verts C w → Linked K u w

/-- The circuits `K` after some rounds that have not reached the backbone. -/
structure Run (K : List (List (Arc V))) : Prop where
  grown : σ.K ⊆ K
  free : ∀ C ∈ K, Free P C
  price : ∀ peak, Peaks excess K peak → sum K (circuitPrice P excess) ≤ sum σ.K (circuitPrice P excess)
    + (∑ r with σ.Absorbed K r, σ.pay r) + 2 * κ * ∑ v with σ.Settled K v, (2 * P.y v + peak v)

/-- By (5) and (11), the circuits of a cover that avoid the backbone are paid by the vertices that
give them their indices. -/
theorem price_new (E : Excess P excess) (nonneg : 0 ≤ κ) (cover : Cover P H F) (parts : Decomposition F 𝓕)
    {New : List (Arc V) → Prop} {Pays : V → Prop} (peaks : Peaks excess (select New 𝓕) peak)
    (new : ∀ C ∈ 𝓕, New C → Free P C ∧ ∀ v, verts C v → P.Avoids F v ∧
      ((∀ w, verts C w → σ.idx v ≤ σ.idx w) → Pays v)) :
    (∑ C ∈ 𝓕 with New C, circuitPrice P excess C) ≤ 2 * κ * ∑ v with Pays v, (2 * P.y v + peak v) := by
  have each (C) (hC : C ∈ 𝓕) : when (New C) (circuitPrice P excess C) ≤
      κ * ∑ v, when (verts C v) 1 * when (P.Avoids F v ∧ 0 < P.y v ∧ Pays v) (2 * P.y v + peak v) := by
    simp only [when_mul, Rat.one_mul]
    by_cases h : New C
    · have ⟨free, on⟩ := new C hC h
      have ⟨u, hu, first⟩ := exists_least σ.idx free.circuit.exists_vertex
      rw [when_pos h]
      refine Rat.le_trans (σ.eleven C free u (free.outside.not_mem hu) hu first)
        (Rat.mul_le_mul_of_nonneg_left (sum_le fun v _ => ?_) nonneg)
      arith [fun hv => (on v hv).1, fun hv (same : σ.idx v = σ.idx u) => (on v hv).2 (same ▸ first),
        (peaks v).1, (peaks v).2 C (mem_select.2 ⟨hC, h⟩), E.support C v, P.y_vertex_nonneg v]
    · rw [when_neg h]
      exact Rat.mul_nonneg nonneg (sum_nonneg fun v _ => when_nonneg fun _ => when_nonneg fun _ =>
        weight_nonneg (peaks v).1)
  refine Rat.le_trans (sum_le each) ?_
  rw [sum_mul_left, sum_swap, Rat.mul_comm 2 κ, Rat.mul_assoc, ← sum_mul_left (q := 2)]
  refine Rat.mul_le_mul_of_nonneg_left (sum_le fun v _ => ?_) nonneg
  have weight := weight_nonneg (P := P) (v := v) (peaks v).1
  rw [sum_mul_right, sum_visits parts]
  by_cases h : P.Avoids F v ∧ 0 < P.y v ∧ Pays v
  · rw [when_pos h, when_pos h.2.2]; exact Rat.mul_le_mul_of_nonneg_right (cover.degree v h.1 h.2.1) weight
  · rw [when_neg h, Rat.mul_zero]; arith [weight]

variable {σ}

/-- A round that ends away from the backbone connects its final component `Z`. -/
theorem Run.round (run : σ.Run K) (E : Excess P excess) (nonneg : 0 ≤ κ) (cover : Cover P K.flatten F)
    (parts : Decomposition F 𝓕) (paid : σ.Paid (𝓕 ++ K) X) (early : z ∉ P.B)
    (first : ∀ v, Linked (X ++ (𝓕 ++ K)) z v → σ.idx z ≤ σ.idx v)
    (stopped : ∀ C, Free P C → (∀ v, verts C v → σ.idx z ≤ σ.idx v) → ∀ a b, verts C a → verts C b →
      Linked (X ++ (𝓕 ++ K)) z a → Linked (X ++ (𝓕 ++ K)) z b) :
    ∃ K', σ.Run K' ∧ K ⊆ K' ∧ ∀ v, Linked (X ++ (𝓕 ++ K)) z v → Linked K' z v := by
  let Inside (C : List (Arc V)) := ∀ v, verts C v → Linked (X ++ (𝓕 ++ K)) z v
  let New (C : List (Arc V)) := Inside C ∧ ∀ u, verts C u → ¬ ∀ w, verts C w → Linked K u w
  obtain ⟨K', eq⟩ : ∃ K', K' = select Inside X ++ (select New 𝓕 ++ K) := ⟨_, rfl⟩
  have old : K ⊆ K' := fun C h => by simp [eq, h]
  have before : K ⊆ X ++ (𝓕 ++ K) := fun C h => by simp [h]
  have circuits : ∀ C ∈ X ++ (𝓕 ++ K), Circuit C := List.forall_mem_append.2
    ⟨fun C h => (paid.free C h).circuit, List.forall_mem_append.2 ⟨parts.1, fun C h => (run.free C h).circuit⟩⟩
  have joins (v) (h : Linked (X ++ (𝓕 ++ K)) z v) : Linked K' z v :=
    h.within closed_component (.refl z) fun e he tail _ => by
      have ⟨C, hC, he⟩ := List.mem_flatten.1 he
      have inside : Inside C := fun v hv => tail.trans (linked_of_circuit (circuits C hC) hC (verts_tail he) hv)
      have added (h : C ∈ K') : Linked K' e.1 e.2 := .arc (List.mem_flatten.2 ⟨C, h, he⟩)
      simp only [List.mem_append] at hC
      rcases hC with hC | hC | hC
      · exact added (by simp [eq, hC, inside])
      · refine Classical.byCases (fun h : New C => added (by simp [eq, hC, h])) fun dropped => ?_
        refine Classical.byContradiction fun apart => dropped ⟨inside, fun u _ h => apart ?_⟩
        exact Linked.grow ((h _ (verts_tail he)).symm.trans (h _ (verts_head he))) old
      · exact added (old hC)
  have avoids (v) (h : Linked (X ++ (𝓕 ++ K)) z v) : P.Avoids F v := fun b hb c =>
    (σ.idx_pos b).1 (Nat.lt_of_lt_of_le ((σ.idx_pos z).2 early) (first b (h.trans (c.mono fun e he => by
      simp [parts.2.mem_iff, he])))) hb
  have free (C) (hC : C ∈ 𝓕) (inside : Inside C) : Free P C :=
    have mem (e) (he : e ∈ C) := parts.2.subset (List.mem_flatten.2 ⟨C, hC, he⟩)
    ⟨parts.1 C hC, fun e he => ⟨cover.arcs (mem e he), (avoids _ (inside _ (verts_tail he))).not_mem,
      (avoids _ (inside _ (verts_head he))).not_mem⟩,
      fun e he => cover.isLocal e (mem e he) (avoids _ (inside _ (verts_tail he)))⟩
  have settles (v) (h : Linked (X ++ (𝓕 ++ K)) z v) : σ.Settled K' v :=
    ⟨(avoids v h).not_mem, fun C free u hu same later w hw =>
      have inside := h.trans ((σ.linked v u (avoids v h).not_mem same.symm).grow (run.grown.trans before))
      (joins u inside).symm.trans (joins w
        (stopped C free (fun a ha => Nat.le_trans (first v h) (later a ha)) u w hu hw inside))⟩
  refine ⟨K', ⟨run.grown.trans old, eq ▸ List.forall_mem_append.2 ⟨fun C h => paid.free C (mem_select.1 h).1,
    List.forall_mem_append.2 ⟨fun C h => free C (mem_select.1 h).1 (mem_select.1 h).2.1, run.free⟩⟩,
    fun peak peaks => ?_⟩, old, joins⟩
  have connectors : (∑ r with σ.Absorbed K r, σ.pay r) + (∑ C ∈ X with Inside C, circuitPrice P excess C)
      ≤ ∑ r with σ.Absorbed K' r, σ.pay r :=
    sum_pays_once Rat.le_refl (Rat.le_trans (paid.price _ fun _ _ link h => Connected.trans h link)
      (sum_le fun r _ => when_le (σ.pay_nonneg r) fun ⟨inside, fresh, v, link, lt⟩ =>
        ⟨fun h => fresh (h.mono (List.subset_append_right ..)), v,
          (joins r inside).symm.trans (joins v (inside.trans link)), lt⟩)) fun _ h => h.mono old
  have circuits := σ.price_new E nonneg cover parts (New := New)
    (Pays := fun v => ¬ σ.Settled K v ∧ σ.Settled K' v) (peaks.mono fun C h => eq ▸
      List.mem_append_right _ (List.mem_append_left _ h))
    fun C hC ⟨inside, spread⟩ => ⟨free C hC inside, fun v hv => ⟨avoids v (inside v hv), fun least =>
      ⟨fun settled => spread v hv (settled.2 C (free C hC inside) v hv rfl least), settles v (inside v hv)⟩⟩⟩
  have settled := Rat.mul_le_mul_of_nonneg_left (sum_pays_once (l := all) (f := fun v => 2 * P.y v + peak v)
    (Before := σ.Settled K) (After := σ.Settled K') Rat.le_refl Rat.le_refl fun v h =>
      ⟨h.1, fun C free u hu same later w hw => (h.2 C free u hu same later w hw).grow old⟩) nonneg
  rw [congrArg (sum · _) eq, sum_append, sum_append, sum_select, sum_select]
  arith [run.price peak (peaks.mono old), connectors, circuits, settled]

/-- A round that ends at the backbone is the last. -/
theorem Run.finish (run : σ.Run K) (E : Excess P excess) (nonneg : 0 ≤ κ) (ratio : γ + 2 * κ ≤ α)
    (cover : Cover P K.flatten F) (parts : Decomposition F 𝓕) (paid : σ.Paid (𝓕 ++ K) X)
    (joins : ∀ v, ∃ b ∈ P.B, Linked (X ++ (𝓕 ++ K)) v b) : Solves P excess α (X ++ (𝓕 ++ K)) := by
  have real {C} (h : Free P C) : Circuit C ∧ C ⊆ P.E := ⟨h.circuit, fun e he => (h.outside e he).1⟩
  refine ⟨List.forall_mem_append.2 ⟨fun C h => real (paid.free C h), List.forall_mem_append.2
    ⟨fun C h => ⟨parts.1 C h, fun e he => cover.arcs (parts.2.subset (List.mem_flatten.2 ⟨C, h, he⟩))⟩,
      fun C h => real (run.free C h)⟩⟩, joins, fun peak peaks => ?_⟩
  have rest := peaks.mono (List.subset_append_right ..)
  have earlier := rest.mono (List.subset_append_right ..)
  have connectors : (∑ r with σ.Absorbed K r, σ.pay r) + sum X (circuitPrice P excess) ≤ sum all σ.pay := by
    have := paid.price (fun _ => True) fun _ _ _ => id
    simp only [implies_true, when_true] at this
    refine Rat.le_trans (Rat.add_le_add_left.2 this) (sum_add ▸ sum_le fun r _ => ?_)
    arith [σ.pay_nonneg r, fun h : σ.Absorbed K r => h.mono (List.subset_append_right 𝓕 K)]
  have weights : (∑ v with v ∉ P.B, (2 * P.y v + peak v)) = P.freeWeight + ∑ v with v ∉ P.B, peak v :=
    sum_when_add
  have settled := Rat.mul_le_mul_of_nonneg_left (sum_le (l := all) fun v _ =>
    when_le (P := σ.Settled K v) (weight_nonneg (P := P) (v := v) (peaks v).1) (·.1)) nonneg
  have factor := Rat.mul_le_mul_of_nonneg_right ratio (sum_nonneg (l := all) fun v _ =>
    when_nonneg (P := v ∉ P.B) fun _ => weight_nonneg (P := P) (v := v) (peaks v).1)
  have total := σ.total peak (earlier.mono run.grown)
  rw [weights] at settled factor total
  rw [sum_append, sum_append]
  arith [run.price peak earlier, connectors, settled, factor, total,
    cover.price_le E parts (rest.mono (List.subset_append_left ..))]

end Start

theorem Solves.arcs (h : Solves P excess α K) : K.flatten ⊆ P.E :=
  fun _ he => (List.mem_flatten.1 he).elim fun C mem => (h.circuits C mem.1).2 mem.2

theorem Solves.eulerian (h : Solves P excess α K) : Eulerian K.flatten :=
  eulerian_flatten fun C mem => (h.circuits C mem).1.eulerian

theorem Solves.finished (h : Solves P excess α K) : P.Finished K.flatten := fun u v =>
  have ⟨_, ha, first⟩ := h.joins u
  have ⟨_, hb, second⟩ := h.joins v
  ((Pair.joined_of_connected first).trans (Pair.joined_backbone ha hb)).trans
    (Pair.joined_of_connected second.symm)

theorem exists_constants (above : AboveThreshold α) : ∃ γ κ, Constants γ κ ∧ γ + 2 * κ ≤ α := by
  obtain ⟨γ, rfl⟩ : ∃ γ, α = 2 * γ + 1 := ⟨(α - 1) / 2, by arith⟩
  have gap : 0 < γ * γ - 2 * γ - 1 := by grind [AboveThreshold]
  have pos : 0 < γ - 1 := by arith [above.1]
  have two : 2 ≤ γ := Rat.not_lt.1 fun lt => by
    arith [gap, Rat.mul_le_mul_of_nonneg_left (Rat.le_of_lt lt) (show 0 ≤ γ by arith [pos])]
  have ⟨κ, nonneg, ratio⟩ : ∃ κ, 0 ≤ κ ∧ κ * (γ - 1) = γ :=
    ⟨_, div_nonneg (by arith [pos]) pos, Rat.div_mul_cancel (Rat.ne_of_gt pos)⟩
  exact ⟨γ, κ, ⟨two, nonneg, ratio⟩, Rat.le_of_mul_le_mul_right (by arith [gap, ratio]) pos⟩

/-- Take a run that links as much as possible. The next round is the last. -/
theorem exists_solution (above : AboveThreshold α) (backbone : P.B ≠ []) (E : Excess P excess) :
    ∃ K, Solves P excess α K := by
  have ⟨γ, κ, constants, ratio⟩ := exists_constants above
  have nonneg := constants.2.1
  have ⟨σ⟩ := exists_start E constants (· ∉ P.B)
  have ⟨K, run, most⟩ := exists_most_linked id (Good := σ.Run) ⟨σ.K, fun _ => id, σ.free, fun peak peaks => by
    arith [sum_nonneg (l := all) fun r _ => when_nonneg (P := σ.Absorbed σ.K r) fun _ => σ.pay_nonneg r,
      Rat.mul_nonneg nonneg (sum_nonneg (l := all) fun v _ =>
        when_nonneg (P := σ.Settled σ.K v) fun _ => weight_nonneg (P := P) (v := v) (peaks v).1)]⟩
  have ⟨F, cover⟩ := exists_cover (H := K.flatten) backbone
    (List.forall_mem_flatten.2 fun C h => (run.free C h).outside)
    (List.forall_mem_flatten.2 fun C h => (run.free C h).isLocal)
  have ⟨𝓕, parts⟩ := cover.eulerian.exists_decomposition
  have ⟨X, z, paid, largest, stopped⟩ := σ.exists_loop (run.grown.trans (List.subset_append_right 𝓕 K))
    (P.B.head backbone)
  by_cases last : z ∈ P.B
  · exact ⟨_, run.finish E nonneg ratio cover parts paid fun v => (largest.2 v).imp fun w h =>
      ⟨by arith [h.2, σ.idx_pos w, σ.idx_pos z, last], h.1⟩⟩
  -- The cover leaves the component of `z`, so the round links more.
  have ⟨K', next, old, joins⟩ := run.round E nonneg cover parts paid last largest.1 (stopped last)
  have ⟨e, he, crosses⟩ := cover.crosses z last
  have same (v) : Linked K z v ↔ Linked (X ++ (𝓕 ++ K)) z v :=
    ⟨(·.grow fun C h => by simp [h]), fun h => most K' next old z v (joins v h)⟩
  exact (crosses ((same _).trans ((closed_component e (by simp [parts.2.mem_iff, he])).trans (same _).symm))).elim

end Priced
