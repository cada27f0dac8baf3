import Priced.Recursion.Child
import Priced.Svensson.Rounds

/-! # Solving the quotient of a call in prices

The quotient merges parallel arcs, and `lifted` fixes an arc of `G` for each of its arcs. So a
circuit of the quotient determines its passages through the children, and with them its excesses. -/

namespace Priced
open Vygen
variable {V : Type} [FiniteType V] {I : Instance V} {W K : List V} {B : V → Prop} {α : Rat}
  (C : Call I W B) {u : V}

/-- The vertebrate pair of a call. -/
noncomputable abbrev pair : Pair C.contraction.Node := C.contraction.pair C.tight

theorem node_child (hK : K ∈ C.children) (hu : u ∈ K) (v : V) :
    C.contraction.node v = C.contraction.node u ↔ v ∈ K :=
  C.contraction.node_eq.trans ⟨fun h => C.same_child hK (C.same_symm h) hu, fun hv => .inr (.inr ⟨K, hK, hv, hu⟩)⟩

/-- A child is one node, outside the backbone, and weighs at least half its fee. -/
theorem child_node (hK : K ∈ C.children) (hu : u ∈ K) :
    C.contraction.node u ∉ (pair C).B ∧ C.fee K / 2 ≤ (pair C).y (C.contraction.node u) := by
  constructor
  · intro h
    have ⟨b, hb, eq⟩ := List.mem_map.1 h
    exact (C.child K hK).2.2 b ((node_child C hK hu b).1 eq) (mem_select.1 hb).2
  · have mem : ⟨K.map C.contraction.node, I.own K + C.fee K / 2⟩ ∈ (pair C).𝓛 := List.mem_map.2
      ⟨⟨K, _⟩, List.mem_append_left _ (List.mem_append_right _ (List.mem_map_of_mem hK)), rfl⟩
    refine Rat.le_trans ?_ (le_sum mem fun L hL => when_nonneg fun _ => (pair C).y_nonneg L hL)
    refine Rat.le_trans (by arith [I.own_nonneg (K := K)])
      (Std.le_of_eq (when_pos ⟨List.mem_map_of_mem hu, fun ⟨k, hk, l, hl, ne⟩ => ?_⟩).symm)
    obtain ⟨v, hv, rfl⟩ := List.mem_map.1 hk
    obtain ⟨w, hw, rfl⟩ := List.mem_map.1 hl
    exact ne ((node_child C hK hw v).2 hv)

/-- The passages of the arcs `H` through `K`, if they arrive there at most once. -/
noncomputable def passages (H : List (Arc V)) (K : List V) : List (Arc V) :=
  (arrivals H K).zip (departures H K)

/-- A circuit of the quotient has one passage through a child that it visits, and otherwise none. -/
theorem passages_circuit (hK : K ∈ C.children) (hu : u ∈ K) {H : List (Arc V)}
    (circuit : Circuit (H.map C.contraction.arc)) (arcs : H.map C.contraction.arc ⊆ (pair C).E) :
    (passages H K).map (·.1) = arrivals H K ∧ (passages H K).map (·.2) = departures H K ∧
      (passages H K).length = when (verts (H.map C.contraction.arc) (C.contraction.node u)) 1 := by
  have apart (e) (he : e ∈ H) : ¬ (e.1 ∈ K ∧ e.2 ∈ K) := fun h =>
    (pair C).loopless _ (arcs (List.mem_map_of_mem he)) ((node_child C hK h.2 _).2 h.1)
  have ins : (arrivals H K).length = indegree (H.map C.contraction.arc) (C.contraction.node u) := by
    rw [← Rat.mul_one (List.length _ : Rat), ← sum_const, sum_arrivals, indegree, sum_map]
    exact sum_congr fun e he => by simp only [Contraction.arc, node_child C hK hu]; arith [apart e he]
  have outs : (departures H K).length = outdegree (H.map C.contraction.arc) (C.contraction.node u) := by
    rw [← Rat.mul_one (List.length _ : Rat), ← sum_const, sum_departures, outdegree, sum_map]
    exact sum_congr fun e he => by simp only [Contraction.arc, node_child C hK hu]; arith [apart e he]
  have equal := Rat.natCast_inj.1 (ins.trans ((circuit.eulerian _).trans outs.symm))
  refine ⟨List.map_fst_zip (Nat.le_of_eq equal), List.map_snd_zip (Nat.le_of_eq equal.symm), ?_⟩
  rw [passages, List.length_zip, ← equal, Nat.min_self, ins, circuit.indegree]

/-- A solution `H` of the quotient, with its passages `through` each child. Its price is within the
bound of Theorem 3, for any bounds `peak` on the excesses. -/
structure Solution (α : Rat) (over : List V → Arc V → Rat) (H : List (Arc V))
    (through : List V → List (Arc V)) : Prop extends C.contraction.Spanning H where
  ends : ∀ K ∈ C.children, (through K).map (·.1) = arrivals H K ∧ (through K).map (·.2) = departures H K
  price : ∀ peak : List V → Rat, (∀ K ∈ C.children, 0 ≤ peak K ∧ ∀ p ∈ through K, over K p ≤ peak K) →
    sum H (price C.sets) + (∑ K ∈ C.children, sum (through K) (over K))
      ≤ 2 * (pair C).LP + α * (pair C).freeWeight + (α + 4) * sum C.children peak

theorem solve_quotient (above : AboveThreshold α) {over : List V → Arc V → Rat}
    (nonneg : ∀ K ∈ C.children, ∀ p, 0 ≤ over K p)
    (fee_pos : ∀ K ∈ C.children, ∀ p, 0 < over K p → 0 < C.fee K) :
    ∃ H through, Solution C α over H through := by
  have ⟨b, hb⟩ := C.backbone
  have : Nonempty V := ⟨b⟩
  have ⟨vertex, inK⟩ := Classical.axiomOfChoice fun K =>
    exists_when fun hK : K ∈ C.children => (C.child K hK).1.nonempty C.tight
  have ⟨lifted, lifts⟩ := Classical.axiomOfChoice fun a => exists_when fun h : a ∈ (pair C).E =>
    List.mem_map.1 (mem_select.1 h).1
  have image {Z : List (Arc C.contraction.Node)} (arcs : Z ⊆ (pair C).E) :
      (Z.map lifted).map C.contraction.arc = Z := by
    rw [List.map_map]; exact (List.map_congr_left fun a ha => (lifts a (arcs ha)).2).trans Z.map_id
  have one (K) (hK : K ∈ C.children) {Z} (h : Circuit Z ∧ Z ⊆ (pair C).E) :=
    passages_circuit C hK (inK K hK) (H := Z.map lifted) ((image h.2).symm ▸ h.1) ((image h.2).symm ▸ h.2)
  have ⟨excess, excess_eq⟩ : ∃ excess : List (Arc C.contraction.Node) → C.contraction.Node → Rat, ∀ Z k,
      excess Z k = when (Circuit Z ∧ Z ⊆ (pair C).E) (∑ K ∈ C.children with
        C.contraction.node (vertex K) = k, sum (passages (Z.map lifted) K) (over K)) := ⟨_, fun _ _ => rfl⟩
  have ⟨𝓚, solves⟩ := exists_solution (P := pair C) (excess := excess) above
    (List.ne_nil_of_mem (List.mem_map_of_mem (mem_select.2 ⟨FiniteType.complete b, hb⟩)))
    ⟨fun Z k => excess_eq Z k ▸ when_nonneg fun _ => sum_nonneg fun K hK => when_nonneg fun _ =>
      sum_nonneg fun p _ => nonneg K hK p, fun Z k pos => by
      have ⟨good, pos⟩ := when_pos_iff.1 (excess_eq Z k ▸ pos)
      have ⟨K, hK, pos⟩ := exists_of_sum_pos pos
      obtain ⟨rfl, some⟩ := when_pos_iff.1 pos
      have ⟨p, hp, pos⟩ := exists_of_sum_pos some
      have visits := Rat.natCast_pos.2 (List.length_pos_of_mem hp)
      rw [(one K hK good).2.2, image good.2] at visits
      have ⟨free, weight⟩ := child_node C hK (inK K hK)
      exact ⟨(when_pos_iff.1 visits).1, free, by arith [weight, fee_pos K hK p pos]⟩⟩
  have arcs := solves.arcs
  refine ⟨𝓚.flatten.map lifted, fun K => 𝓚.flatMap fun Z => passages (Z.map lifted) K,
    C.contraction.spanning C.tight C.backbone (List.forall_mem_map.2 fun a ha => (lifts a (arcs ha)).1)
      ((image arcs).symm ▸ arcs) ((image arcs).symm ▸ solves.eulerian) ((image arcs).symm ▸ solves.finished),
    fun K hK => ?_, fun peak peaks => ?_⟩
  · have circuits := solves.circuits
    clear solves arcs
    induction 𝓚 with
    | nil => exact ⟨rfl, rfl⟩
    | cons Z 𝓚 ih =>
      have ⟨good, rest⟩ := List.forall_mem_cons.1 circuits
      simp only [List.flatMap_cons, List.flatten_cons, List.map_append, ih rest, one K hK good]
      simp only [arrivals, departures, select, List.filter_append, List.map_append, and_self]
  have total (g : List V → Rat) :
      (∑ k, ∑ K ∈ C.children with C.contraction.node (vertex K) = k, g K) = sum C.children g := by
    rw [sum_swap]; simp only [sum_eq_left]
  have peaks_nonneg (k) : 0 ≤ ∑ K ∈ C.children with C.contraction.node (vertex K) = k, peak K :=
    sum_nonneg fun K hK => when_nonneg fun _ => (peaks K hK).1
  have bound := solves.price _ fun k => ⟨peaks_nonneg k, fun Z hZ => by
    rw [excess_eq, when_pos (solves.circuits Z hZ)]
    refine sum_le fun K hK => when_le_when fun _ => Rat.le_trans
      (sum_le fun p hp => (peaks K hK).2 p (List.mem_flatMap.2 ⟨Z, hZ, hp⟩)) ?_
    rw [sum_const, (one K hK (solves.circuits Z hZ)).2.2, when_mul]; arith [(peaks K hK).1]⟩
  refine Rat.le_trans (Std.le_of_eq ?_) (Rat.le_trans bound (Rat.add_le_add_left.2
    (Rat.mul_le_mul_of_nonneg_left (total peak ▸ sum_when_le fun k _ => peaks_nonneg k) (by arith [above.1]))))
  unfold circuitPrice
  rw [sum_add, ← Instance.cost_flatten]
  congr 1
  · exact (C.contraction.cost_map C.tight _).symm.trans (by rw [image arcs])
  · simp only [sum_flatMap]; rw [sum_swap]
    exact sum_congr fun Z hZ => by simp only [excess_eq, when_pos (solves.circuits Z hZ), total]

end Priced
