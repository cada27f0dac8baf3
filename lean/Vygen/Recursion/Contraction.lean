import Vygen.Recursion.Paths

/-! # Theorem 2, second step: contraction

Contract the classes of an equivalence, solve the vertebrate pair that results, and read the
solution as arcs of `G`. -/

namespace Vygen
variable {V Q : Type} [FiniteType V] {I : Instance V} {η : Rat}

/-- The cost of an arc under the weighted sets `𝓜`. -/
noncomputable def price (𝓜 : List (WeightedSet V)) (e : Arc V) : Rat :=
  ∑ M ∈ 𝓜 with Crosses (· ∈ M.set) e, M.y

/-- Classes to contract, and newly weighted sets of the family that are unions of classes. Each
meets the backbone or is a single class. -/
structure Contraction (I : Instance V) where
  Same : V → V → Prop
  𝓜 : List (WeightedSet V)
  B : V → Prop
  equivalence : Equivalence Same
  member : ∀ M ∈ 𝓜, I.Member M.set
  nonneg : ∀ M ∈ 𝓜, 0 ≤ M.y
  saturated : ∀ M ∈ 𝓜, ∀ u v, Same u v → u ∈ M.set → v ∈ M.set
  meets : ∀ M ∈ 𝓜, (∃ b ∈ M.set, B b) ∨ ∀ u ∈ M.set, ∀ v ∈ M.set, Same u v

namespace Contraction
noncomputable section
variable (C : Contraction I)

def Node : Type := Quotient ⟨C.Same, C.equivalence⟩

def node (v : V) : C.Node := Quotient.mk _ v

theorem node_eq {u v : V} : C.node u = C.node v ↔ C.Same u v :=
  ⟨Quotient.exact, Quotient.sound (s := ⟨C.Same, C.equivalence⟩)⟩

theorem onto (k : C.Node) : ∃ v, C.node v = k := Quotient.exists_rep k

instance : FiniteType C.Node := .ofCover (all.map C.node) fun k => by simpa using C.onto k

def arc (e : Arc V) : Arc C.Node := (C.node e.1, C.node e.2)

def x (a : Arc C.Node) : Rat := ∑ e with C.arc e = a, when (a.1 ≠ a.2) (I.x e)

theorem dot_x (g : Arc C.Node → Rat) (loops : ∀ a, a.1 = a.2 → g a = 0) :
    dot C.x g = dot I.x (g <| C.arc ·) := by
  rw [dot, dot, sum_group all C.arc I.x g]
  exact sum_congr fun a _ => by by_cases h : a.1 = a.2 <;> simp [x, h, loops a]

theorem cut_x (S : C.Node → Prop) : cut C.x S = cut I.x (S <| C.node ·) := by
  have := C.dot_x (fun a => when (Crosses S a) 1) fun a h => by simp [Crosses, h]
  simpa only [cut, sumArcs_eq, dot, mul_when, Rat.mul_one, Crosses, arc] using this

theorem mem_image {M : WeightedSet V} (hM : M ∈ C.𝓜) (v : V) :
    C.node v ∈ M.set.map C.node ↔ v ∈ M.set :=
  ⟨fun h => (List.mem_map.1 h).elim fun u h => C.saturated M hM u v (C.node_eq.1 h.2) h.1,
    List.mem_map_of_mem⟩

theorem feasible : Feasible (select (fun a => a.1 ≠ a.2) (I.E.map C.arc)) C.x where
  nonneg _ := sum_nonneg fun e _ => when_nonneg fun _ => when_nonneg fun _ => I.feasible.nonneg e
  support a absent := sum_eq_zero fun e _ => by
    by_cases mem : e ∈ I.E
    · rw [← when_and]
      exact when_neg fun h => absent (mem_select.2 ⟨List.mem_map.2 ⟨e, mem, h.1⟩, h.2⟩)
    · simp [I.feasible.support e mem]
  conserved := Circulation.conserved fun φ =>
    (C.dot_x _ fun a h => by simp [h, Rat.sub_self]).trans (I.feasible.circulation (φ <| C.node ·))
  cuts S := fun ⟨k, inside⟩ ⟨l, outside⟩ => by
    obtain ⟨u, rfl⟩ := C.onto k
    obtain ⟨v, rfl⟩ := C.onto l
    rw [cut_x]; exact I.feasible.cuts _ ⟨u, inside⟩ ⟨v, outside⟩

def quotient : Instance C.Node where
  E := select (fun a => a.1 ≠ a.2) (I.E.map C.arc)
  x := C.x
  𝓛 := C.𝓜.map fun M => ⟨M.set.map C.node, M.y⟩
  loopless _ h := (mem_select.1 h).2
  feasible := C.feasible
  y_nonneg := by simpa only [List.forall_mem_map] using C.nonneg
  laminar := List.forall_mem_map.2 fun L hL => List.forall_mem_map.2 fun M hM =>
    (Instance.Region.laminar (.inl (C.member M hM)) (C.member L hL)).imp (List.map_subset _)
      (.imp (List.map_subset _) fun disjoint => List.forall_mem_map.2 fun v hv h =>
        disjoint v hv ((C.mem_image hM v).1 h))

theorem quotient_tight (tight : I.Tight) : C.quotient.Tight := List.forall_mem_map.2 fun M hM => by
  have ⟨L, hL, eq⟩ := C.member M hM
  refine (C.cut_x _).trans ?_
  simp only [C.mem_image hM]; exact eq ▸ tight L hL

theorem c_arc (e : Arc V) : C.quotient.c (C.arc e) = price C.𝓜 e :=
  sum_map.trans (sum_congr fun M hM => by simp only [Crosses, arc, C.mem_image hM])

def pair (tight : I.Tight) : Pair C.Node where
  toInstance := C.quotient
  B := (select C.B all).map C.node
  meets := List.forall_mem_map.2 fun M hM ⟨k, hk, l, hl, ne⟩ => by
    obtain ⟨u, hu, rfl⟩ := List.mem_map.1 hk
    obtain ⟨v, hv, rfl⟩ := List.mem_map.1 hl
    have ⟨b, hb, inB⟩ := (C.meets M hM).resolve_right fun single => ne (C.node_eq.2 (single u hu v hv))
    exact ⟨C.node b, List.mem_map_of_mem (by simpa), List.mem_map_of_mem hb⟩
  tight _ := C.quotient_tight tight

theorem freeWeight_le (tight : I.Tight) :
    (C.pair tight).freeWeight ≤ ∑ M ∈ C.𝓜 with ¬ ∃ b ∈ M.set, C.B b, 2 * M.y := by
  simp only [Pair.freeWeight, Instance.y, ← sum_mul_left, when_sum]
  rw [sum_swap]
  refine Rat.le_trans (by rw [show (C.pair tight).𝓛 = C.𝓜.map _ from rfl, sum_map]; exact Rat.le_refl)
    (sum_le fun M hM => ?_)
  simp only [mul_when, ← when_and]
  rw [sum_exclusive (FiniteType.nodup.imp fun ne h => h.1.2.2 ⟨_, h.1.2.1, _, h.2.2.1, ne⟩)]
  refine when_le (Rat.mul_nonneg (by decide) (C.nonneg M hM)) fun ⟨k, _, free, mem, small⟩ ⟨b, hb, inB⟩ =>
    small ⟨k, mem, C.node b, List.mem_map_of_mem hb, fun eq =>
      free (eq ▸ List.mem_map_of_mem (by simpa))⟩

/-- Arcs of `G` that complete the backbone of the contracted pair to a tour. -/
structure Spanning (H : List (Arc V)) : Prop where
  arcs : ∀ e ∈ H, e ∈ I.E ∧ ¬ C.Same e.1 e.2
  balanced : ∀ φ : V → Rat, (∀ u v, C.Same u v → φ u = φ v) → (∑ e ∈ H, φ e.1) = ∑ e ∈ H, φ e.2
  spreads : ∀ S : V → Prop, (∀ u v, C.Same u v → S u → S v) → Closed H S → (∀ b, C.B b → S b) → ∀ v, S v

/-- A solution of the contracted pair, as arcs of `G`. -/
structure Solution (η : Rat) (H : List (Arc V)) : Prop extends C.Spanning H where
  cost : sum H (price C.𝓜) ≤ ∑ M ∈ C.𝓜, (2 + when (¬ ∃ b ∈ M.set, C.B b) η) * (2 * M.y)

theorem spanning (tight : I.Tight) (backbone : ∃ b, C.B b) {H : List (Arc V)} (real : ∀ e ∈ H, e ∈ I.E)
    (arcs : H.map C.arc ⊆ (C.pair tight).E) (eulerian : Eulerian (H.map C.arc))
    (finished : (C.pair tight).Finished (H.map C.arc)) : C.Spanning H := by
  refine ⟨fun e he => ⟨real e he, (mem_select.1 (arcs (List.mem_map_of_mem he))).2 ∘ C.node_eq.2⟩,
    fun φ constant => ?_, fun S saturated closed holds v => ?_⟩
  · have := eulerian.sum_tails (Quotient.lift φ constant)
    rwa [sum_map, sum_map] at this
  · have ⟨b, hb⟩ := backbone
    let S' : C.Node → Prop := Quotient.lift S fun u v h =>
      propext ⟨saturated u v h, saturated v u (C.equivalence.symm h)⟩
    have onB : ∀ k ∈ (C.pair tight).B, S' k := List.forall_mem_map.2 fun b h => holds b (mem_select.1 h).2
    refine (Connected.closed (finished (C.node b) (C.node v)) (S := S') fun a ha => ?_).1 (holds b hb)
    rcases List.mem_append.1 ha with link | mem
    · obtain ⟨k, hk, mem⟩ := List.mem_flatMap.1 link
      obtain ⟨l, hl, rfl⟩ := List.mem_map.1 mem
      exact iff_of_true (onB k hk) (onB l hl)
    · obtain ⟨e, he, rfl⟩ := List.mem_map.1 mem
      exact closed e he

theorem cost_map (tight : I.Tight) (H : List (Arc V)) :
    (C.pair tight).cost (H.map C.arc) = sum H (price C.𝓜) := sum_map.trans (sum_congr fun e _ => C.c_arc e)

/-- The bound of Theorem 3 for the contracted pair, set by set. -/
theorem bound_le (η_nonneg : 0 ≤ η) (tight : I.Tight) : 2 * (C.pair tight).LP + η * (C.pair tight).freeWeight
    ≤ ∑ M ∈ C.𝓜, (2 + when (¬ ∃ b ∈ M.set, C.B b) η) * (2 * M.y) := by
  rw [show (C.pair tight).LP = ∑ M ∈ C.𝓜, 2 * M.y from (C.quotient_tight tight).LP.trans sum_map]
  refine Rat.le_trans
    (Rat.add_le_add_left.2 (Rat.mul_le_mul_of_nonneg_left (C.freeWeight_le tight) η_nonneg)) ?_
  rw [← sum_mul_left, ← sum_mul_left, ← sum_add]
  exact sum_le fun M _ => by rw [Rat.add_mul, when_mul, mul_when]; exact Rat.le_refl

theorem exists_solution (solvable : PairsSolvable η) (η_nonneg : 0 ≤ η) (tight : I.Tight)
    (backbone : ∃ b, C.B b) : ∃ H, C.Solution η H := by
  have ⟨H', arcs, eulerian, finished, cost⟩ := solvable _ (C.pair tight) (C.quotient_tight tight)
  obtain ⟨H, rfl, real⟩ : ∃ H : List (Arc V), H.map C.arc = H' ∧ ∀ e ∈ H, e ∈ I.E := by
    clear eulerian finished cost
    induction H' with
    | nil => exact ⟨[], rfl, nofun⟩
    | cons a H' ih =>
      have ⟨H, eq, real⟩ := ih (List.subset_of_cons_subset arcs)
      have ⟨e, he, image⟩ := List.mem_map.1 (mem_select.1 (arcs List.mem_cons_self)).1
      exact ⟨e :: H, by simp [eq, image], List.forall_mem_cons.2 ⟨he, real⟩⟩
  exact ⟨H, C.spanning tight backbone real arcs eulerian finished,
    C.cost_map tight H ▸ Rat.le_trans cost (C.bound_le η_nonneg tight)⟩

end
end Contraction
end Vygen
