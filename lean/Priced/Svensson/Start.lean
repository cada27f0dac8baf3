import Priced.Svensson.Circuits

/-! # An initialization that no circuit improves

The algorithm restarts until no circuit satisfies (6) or (7), and needs `ε` and Φ to do so only
polynomially often. To prove that a solution exists, it is enough to take the connected list of
circuits with the most slack, then the one with the most slack on the other vertices, and so on. -/

namespace Priced
open Vygen
variable {V : Type} [FiniteType V] {P : Pair V} {excess : List (Arc V) → V → Rat} {γ κ : Rat}
  {R : V → Prop} {r : V} {K : List (List (Arc V))} {C : List (Arc V)}

/-- The circuits `K` are local and connected to `r`, and their component lies in `R`. -/
structure Group (P : Pair V) (R : V → Prop) (r : V) (K : List (List (Arc V))) : Prop where
  nodup : K.Nodup
  free : ∀ C ∈ K, Free P C
  linked : ∀ C ∈ K, ∀ v, verts C v → Linked K r v
  within : ∀ v, Linked K r v → R v

/-- The budget of a group, less its price. -/
noncomputable def slack (P : Pair V) (excess : List (Arc V) → V → Rat) (γ : Rat) (r : V)
    (K : List (List (Arc V))) : Rat :=
  γ * (∑ v with Linked K r v, (2 * P.y v + peakOf excess K v)) - sum K (circuitPrice P excess)

omit [FiniteType V] in
theorem linked_nil {v : V} : Linked [] r v ↔ r = v :=
  ⟨fun h => (h.closed (S := (r = ·)) nofun).1 rfl, (· ▸ .refl r)⟩

theorem Group.nil (h : R r) : Group P R r [] := ⟨.nil, nofun, nofun, fun _ l => linked_nil.1 l ▸ h⟩

theorem slack_nil : slack P excess γ r [] = γ * (2 * P.y r) := by
  simp only [slack, linked_nil, sum_eq_left, peakOf, sum_nil]; arith

/-- A circuit that meets a group extends it. Its new vertices bring their budgets. -/
theorem Group.extend (group : Group P R r K) (pos : 0 ≤ γ) (free : Free P C) (fresh : C ∉ K)
    (sub : ∀ v, verts C v → R v) {u : V} (hu : verts C u) (meets : Linked K r u) :
    Group P R r (C :: K) ∧ slack P excess γ r K - circuitPrice P excess C
      + γ * (∑ v with verts C v ∧ ¬ Linked K r v, (2 * P.y v + excess C v)) ≤ slack P excess γ r (C :: K) := by
  have old (v) (h : Linked K r v) : Linked (C :: K) r v := h.grow (List.subset_cons_self ..)
  have new (v) (h : verts C v) : Linked (C :: K) r v :=
    (old u meets).trans (linked_of_circuit free.circuit List.mem_cons_self hu h)
  have inside : ∀ D ∈ C :: K, ∀ v, verts D v → R v :=
    List.forall_mem_cons.2 ⟨sub, fun D hD v h => group.within v (group.linked D hD v h)⟩
  refine ⟨⟨List.nodup_cons.2 ⟨fresh, group.nodup⟩, List.forall_mem_cons.2 ⟨free, group.free⟩,
    List.forall_mem_cons.2 ⟨new, fun D hD v h => old v (group.linked D hD v h)⟩,
    fun v h => (h.closed fun e he => ?_).1 (group.within r (.refl r))⟩, ?_⟩
  · have ⟨D, hD, he⟩ := List.mem_flatten.1 he
    exact iff_of_true (inside D hD _ (verts_tail he)) (inside D hD _ (verts_head he))
  have budgets : (∑ v with Linked K r v, (2 * P.y v + peakOf excess K v))
      + (∑ v with verts C v ∧ ¬ Linked K r v, (2 * P.y v + excess C v))
      ≤ ∑ v with Linked (C :: K) r v, (2 * P.y v + peakOf excess (C :: K) v) := by
    rw [← sum_add]
    refine sum_le fun v _ => ?_
    have top := peaks_peakOf (excess := excess) (K := C :: K)
    arith [old v, new v, (top v).1, (top v).2 C List.mem_cons_self,
      (top.mono (List.subset_cons_self ..)).le v, P.y_vertex_nonneg v]
  rw [slack, slack, sum_cons]; arith [Rat.mul_le_mul_of_nonneg_left budgets pos]

/-- `γ ≥ 2` is the factor in the budgets, and `κ = γ / (γ - 1)` the one in (11). -/
def Constants (γ κ : Rat) : Prop := 2 ≤ γ ∧ 0 ≤ κ ∧ κ * (γ - 1) = γ

/-- A group of the most slack has slack for each local circuit, and (11) holds for those that meet it. -/
theorem exists_group (E : Excess P excess) (constants : Constants γ κ) (some : ∃ v, R v) :
    ∃ r K, Group P R r K ∧ 0 ≤ slack P excess γ r K ∧ ∀ C, Free P C → (∀ v, verts C v → R v) →
      circuitPrice P excess C ≤ slack P excess γ r K ∧ ∀ u, verts C u → Linked K r u →
        circuitPrice P excess C ≤ κ * ∑ v with verts C v ∧ Linked K r v, (2 * P.y v + excess C v) := by
  have ⟨two, κ_nonneg, ratio⟩ := constants
  have pos : 0 ≤ γ := Rat.le_trans (by decide) two
  have ⟨circuits, listed⟩ := exists_lists (all : List (Arc V))
  have ⟨lists, listed'⟩ := exists_lists circuits
  have ⟨⟨r, K⟩, group, best⟩ := exists_best (fun g : V × _ => slack P excess γ g.1 g.2)
    (Good := fun g => Group P R g.1 g.2) (all.flatMap fun r => lists.map (r, ·))
    (fun g h => List.mem_flatMap.2 ⟨g.1, FiniteType.complete g.1, List.mem_map_of_mem (f := (g.1, ·))
      (listed' g.2 h.nodup fun C hC =>
        listed C (nodup_of_heads (h.free C hC).circuit.2.2) fun e _ => FiniteType.complete e)⟩)
    (some.elim fun v h => ⟨(v, []), .nil h⟩)
  replace best (r' : V) (K') : Group P R r' K' → slack P excess γ r' K' ≤ slack P excess γ r K := best (r', K')
  refine ⟨r, K, group, Rat.le_trans ?_ (best r [] (.nil (group.within r (.refl r)))),
    fun C free sub => ⟨?_, fun u hu meets => ?_⟩⟩
  · rw [slack_nil]; exact Rat.mul_nonneg pos (by arith [P.y_vertex_nonneg r])
  · have ⟨u, hu⟩ := free.circuit.exists_vertex
    have alone := ((Group.nil (P := P) (sub u hu)).extend (excess := excess) pos free nofun sub hu (.refl u)).1
    have budget : circuitPrice P excess C ≤ ∑ v with Linked [C] u v, (2 * P.y v + peakOf excess [C] v) :=
      E.price_free free ▸ sum_le fun v _ => by
        have top := peaks_peakOf (excess := excess) (K := [C]) v
        arith [alone.linked C List.mem_cons_self v, top.1, top.2 C List.mem_cons_self, P.y_vertex_nonneg v]
    refine Rat.le_trans ?_ (best u [C] alone)
    rw [slack, sum_cons, sum_nil]
    arith [Rat.mul_le_mul_of_nonneg_left budget pos, Rat.mul_le_mul_of_nonneg_right two (E.price_nonneg C)]
  have split : circuitPrice P excess C = (∑ v with verts C v ∧ Linked K r v, (2 * P.y v + excess C v))
      + ∑ v with verts C v ∧ ¬ Linked K r v, (2 * P.y v + excess C v) := by
    rw [E.price_free free, ← sum_add]; exact sum_congr fun _ _ => by arith
  have outside : γ * (∑ v with verts C v ∧ ¬ Linked K r v, (2 * P.y v + excess C v))
      ≤ circuitPrice P excess C := by
    by_cases old : C ∈ K
    · rw [sum_eq_zero fun v _ => when_neg fun h => h.2 (group.linked C old v h.1), Rat.mul_zero]
      exact E.price_nonneg C
    · have ⟨larger, more⟩ := group.extend (excess := excess) pos free old sub hu meets
      arith [more, best r _ larger]
  generalize (∑ v with verts C v ∧ Linked K r v, (2 * P.y v + excess C v)) = a at split
  refine Rat.le_of_mul_le_mul_left (c := γ - 1) ?_ (by arith [two])
  rw [← Rat.mul_assoc, Rat.mul_comm _ κ, ratio]
  rw [split] at outside ⊢; arith [outside]

/-- An initialization `K` on the vertices `R`. Its components are numbered by `idx`, from 1 on, and
one vertex of each holds its slack in `pay`. -/
structure Start (P : Pair V) (excess : List (Arc V) → V → Rat) (γ κ : Rat) (R : V → Prop) where
  K : List (List (Arc V))
  idx : V → Nat
  pay : V → Rat
  free : ∀ C ∈ K, Free P C
  idx_pos : ∀ v, 0 < idx v ↔ R v
  linked : ∀ u v, R u → idx u = idx v → Linked K u v
  pay_nonneg : ∀ v, 0 ≤ pay v
  /-- The slack of a component pays for any local circuit of no smaller index. -/
  cheap : ∀ z, R z → ∃ r, idx r = idx z ∧
    ∀ C, Free P C → (∀ v, verts C v → idx z ≤ idx v) → circuitPrice P excess C ≤ pay r
  /-- Inequality (11). -/
  eleven : ∀ C, Free P C → ∀ z, R z → verts C z → (∀ v, verts C v → idx z ≤ idx v) →
    circuitPrice P excess C ≤ κ * ∑ v with verts C v ∧ idx v = idx z, (2 * P.y v + excess C v)
  total : ∀ peak, Peaks excess K peak →
    sum K (circuitPrice P excess) + sum all pay ≤ γ * ∑ v with R v, (2 * P.y v + peak v)

theorem exists_start (E : Excess P excess) (constants : Constants γ κ) (R : V → Prop) :
    Nonempty (Start P excess γ κ R) := by
  classical
  induction hn : count R using Nat.strongRecOn generalizing R with
  | _ n ih =>
    by_cases some : ¬ ∃ v, R v
    · have none := not_exists.1 some
      exact ⟨[], fun _ => 0, fun _ => 0, nofun, by simp [none], by simp [none], by simp, by simp [none],
        by simp [none], by simp [none, Rat.add_zero]⟩
    have ⟨r, K, group, light, circuits⟩ := exists_group E constants (Classical.not_not.1 some)
    have ⟨σ⟩ := ih _ (hn ▸ count_lt (P := fun v => R v ∧ ¬ Linked K r v) (fun _ => (·.1))
      (group.within r (.refl r)) (·.2 (.refl r))) _ rfl
    have ⟨idx, cases⟩ : ∃ idx : V → Nat, ∀ v, (Linked K r v ∧ R v ∧ idx v = 1 ∧ σ.idx v = 0) ∨
        (¬ Linked K r v ∧ R v ∧ idx v = σ.idx v + 1 ∧ 0 < σ.idx v) ∨
        (¬ Linked K r v ∧ ¬ R v ∧ idx v = 0 ∧ σ.idx v = 0) :=
      ⟨fun v => if R v then σ.idx v + 1 else 0, fun v => by arith [σ.idx_pos v, group.within v]⟩
    have paid (v) : 0 ≤ when (v = r) (slack P excess γ r K) := when_nonneg fun _ => light
    refine ⟨K ++ σ.K, idx, fun v => when (v = r) (slack P excess γ r K) + σ.pay v,
      List.forall_mem_append.2 ⟨group.free, σ.free⟩, fun v => by arith [cases v], fun u v hu same => ?_,
      fun v => Rat.add_nonneg (paid v) (σ.pay_nonneg v), fun z hz => ?_, fun C free z hz on later => ?_,
      fun peak peaks => ?_⟩
    · by_cases first : Linked K r u
      · exact Linked.grow (first.symm.trans (by arith [cases u, cases v, same, first]))
          (List.subset_append_left ..)
      · exact (σ.linked u v ⟨hu, first⟩ (by arith [cases u, cases v, same])).grow
          (List.subset_append_right ..)
    · by_cases first : Linked K r z
      · refine ⟨r, by arith [cases r, cases z, first, show Linked K r r from .refl r], fun C free later => ?_⟩
        arith [σ.pay_nonneg r, (circuits C free fun v h => by arith [cases v, cases z, hz, later v h]).1]
      · have ⟨s, same, cheap⟩ := σ.cheap z ⟨hz, first⟩
        refine ⟨s, by arith [cases s, cases z, same, hz, first], fun C free later => ?_⟩
        arith [paid s, cheap C free fun v h => by arith [cases v, cases z, hz, later v h]]
    · by_cases first : Linked K r z
      · have same (v) : idx v = idx z ↔ Linked K r v := by arith [cases v, cases z, first]
        simpa only [same] using
          (circuits C free fun v h => by arith [cases v, cases z, hz, later v h]).2 z on first
      · have same (v) : idx v = idx z ↔ σ.idx v = σ.idx z := by arith [cases v, cases z, first, hz]
        simpa only [same] using
          σ.eleven C free z ⟨hz, first⟩ on fun v h => by arith [cases v, cases z, hz, later v h]
    · have budgets : (∑ v with Linked K r v, (2 * P.y v + peakOf excess K v))
          + (∑ v with R v ∧ ¬ Linked K r v, (2 * P.y v + peak v)) ≤ ∑ v with R v, (2 * P.y v + peak v) :=
        sum_add ▸ sum_le fun v _ => by arith [group.within v, (peaks.mono (List.subset_append_left ..)).le v]
      rw [sum_append, sum_add, sum_eq_right, slack]
      arith [σ.total peak (peaks.mono (List.subset_append_right ..)),
        Rat.mul_le_mul_of_nonneg_left budgets (Rat.le_trans (by decide) constants.1)]

end Priced
