import Vygen.Recursion.Contraction
import Vygen.Recursion.Lifting
import Vygen.Basic.Powers

/-! # Theorem 2, fourth step: one call of the recursion

A call works in a region `W`, with a backbone `B`. Its *children* are the maximal sets `L ⊊ W` that
`B` misses. It contracts each child, and the outside of `W`. -/

namespace Vygen
variable {V : Type} [FiniteType V] {I : Instance V} {W K K' : List V} {B : V → Prop} {u v : V}
  {e : Arc V} {H : List (Arc V)}

structure Call (I : Instance V) (W : List V) (B : V → Prop) where
  children : List (List V)
  span : List V → Rat
  /-- What a passage through a child pays. In the paper it is the span. -/
  fee : List V → Rat
  region : I.Region W
  backbone : ∃ b, B b
  within : ∀ b, B b → b ∈ W
  spans : ∀ K, I.Region K ∧ (∃ v, v ∈ K) → I.Span K (span K)
  child : ∀ K ∈ children, I.Member K ∧ Proper K W ∧ ∀ v ∈ K, ¬ B v
  disjoint : children.Pairwise fun K K' => ∀ v ∈ K, v ∉ K'
  covers : ∀ L ∈ I.𝓛, Proper L.set W → (∀ v ∈ L.set, ¬ B v) → ∃ K ∈ children, L.set ⊆ K
  tight : I.Tight
  fee_nonneg : ∀ K ∈ children, 0 ≤ fee K

/-- The maximal sets among some members of the family are disjoint. -/
theorem exists_maximal (Good : List V → Prop) (sets : List (WeightedSet V)) (sub : sets ⊆ I.𝓛) :
    ∃ tops : List (List V), (∀ K ∈ tops, I.Member K ∧ Good K) ∧
      (tops.Pairwise fun K K' => ∀ v ∈ K, v ∉ K') ∧ ∀ L ∈ sets, Good L.set → ∃ K ∈ tops, L.set ⊆ K := by
  induction sets with
  | nil => exact ⟨[], nofun, .nil, nofun⟩
  | cons L sets ih =>
    have ⟨tops, good, disjoint, covers⟩ := ih (List.subset_of_cons_subset sub)
    by_cases old : Good L.set → ∃ K ∈ tops, L.set ⊆ K
    · exact ⟨tops, good, disjoint, List.forall_mem_cons.2 ⟨old, covers⟩⟩
    have ⟨new, top⟩ := Classical.not_imp.1 old
    have member : I.Member L.set := ⟨L, sub List.mem_cons_self, rfl⟩
    refine ⟨L.set :: select (¬ · ⊆ L.set) tops,
      List.forall_mem_cons.2 ⟨⟨member, new⟩, fun K h => good K (mem_select.1 h).1⟩,
      .cons (fun K h => ?_) (disjoint.filter _),
      List.forall_mem_cons.2 ⟨fun _ => ⟨_, List.mem_cons_self, fun _ => id⟩, fun M hM h => ?_⟩⟩
    · have ⟨mem, outside⟩ := mem_select.1 h
      exact ((Instance.Region.laminar (.inl (good K mem).1) member).resolve_left
        (top ⟨K, mem, ·⟩)).resolve_left outside
    · have ⟨K, mem, inK⟩ := covers M hM h
      by_cases inside : K ⊆ L.set
      · exact ⟨_, List.mem_cons_self, inK.trans inside⟩
      · exact ⟨K, List.mem_cons_of_mem _ (mem_select.2 ⟨mem, inside⟩), inK⟩

theorem exists_call (strong : I.StronglyLaminar) (region : I.Region W) (backbone : ∃ b, B b)
    (within : ∀ b, B b → b ∈ W) {D : Rat} (wide : I.Span W D) :
    ∃ C : Call I W B, C.span W = D ∧ C.fee = C.span := by
  have ⟨span, spans⟩ := Classical.axiomOfChoice fun K : List V =>
    show ∃ d, (K = W → d = D) ∧ (I.Region K ∧ (∃ v, v ∈ K) → I.Span K d) by
      by_cases same : K = W
      · exact ⟨D, fun _ => rfl, fun _ => same ▸ wide⟩
      · exact (exists_when fun h : I.Region K ∧ ∃ v, v ∈ K => h.1.exists_span strong h.2).imp
          fun _ h => ⟨(absurd · same), h⟩
  have ⟨children, child, disjoint, covers⟩ :=
    exists_maximal (I := I) (fun K => Proper K W ∧ ∀ v ∈ K, ¬ B v) I.𝓛 fun _ => id
  exact ⟨⟨children, span, span, region, backbone, within, fun K => (spans K).2, child, disjoint,
    fun L hL proper missed => covers L hL ⟨proper, missed⟩, strong.1, fun K hK =>
      ((spans K).2 ⟨.inl (child K hK).1, (child K hK).1.nonempty strong.1⟩).nonneg⟩, (spans W).1 rfl, rfl⟩

/-- `y_K`. The list `𝓛` may name a set more than once. -/
noncomputable def Instance.own (I : Instance V) (K : List V) : Rat :=
  ∑ L ∈ I.𝓛 with L.set ⊆ K ∧ K ⊆ L.set, L.y

theorem Instance.own_nonneg : 0 ≤ I.own K := sum_nonneg fun L h => when_nonneg fun _ => I.y_nonneg L h

namespace Call
noncomputable section
variable (C : Call I W B)

theorem span_W : I.Span W (C.span W) := C.spans W ⟨C.region, C.backbone.imp C.within⟩

theorem span_child (hK : K ∈ C.children) : I.Span K (C.span K) :=
  C.spans K ⟨.inl (C.child K hK).1, (C.child K hK).1.nonempty C.tight⟩

theorem child_sub (hK : K ∈ C.children) (hv : v ∈ K) : v ∈ W := (C.child K hK).2.1.1 hv

theorem child_lt (hK : K ∈ C.children) : count (· ∈ K) < count (· ∈ W) :=
  have ⟨w, hw, outside⟩ : ∃ w, w ∈ W ∧ w ∉ K := by simpa [List.subset_def] using (C.child K hK).2.1.2
  count_lt (fun _ => C.child_sub hK) hw outside

theorem child_eq (hK : K ∈ C.children) (hK' : K' ∈ C.children) (hv : v ∈ K) (hv' : v ∈ K') : K = K' := by
  have disjoint := C.disjoint
  generalize C.children = l at *
  induction disjoint with
  | nil => contradiction
  | cons first _ ih =>
    rcases List.mem_cons.1 hK with rfl | a <;> rcases List.mem_cons.1 hK' with rfl | b
    · rfl
    · exact absurd hv' (first _ b v hv)
    · exact absurd hv (first _ a v hv')
    · exact ih a b

def Same (u v : V) : Prop := u = v ∨ (u ∉ W ∧ v ∉ W) ∨ ∃ K ∈ C.children, u ∈ K ∧ v ∈ K

theorem same_child (hK : K ∈ C.children) (same : C.Same u v) (hu : u ∈ K) : v ∈ K := by
  rcases same with rfl | outside | ⟨K', hK', first, second⟩
  · exact hu
  · exact absurd (C.child_sub hK hu) outside.1
  · exact C.child_eq hK' hK first hu ▸ second

theorem same_symm (same : C.Same u v) : C.Same v u :=
  same.imp .symm (.imp .symm (.imp fun _ h => ⟨h.1, h.2.symm⟩))

theorem same_W (same : C.Same u v) (hu : u ∈ W) : v ∈ W :=
  same.elim (· ▸ hu) (·.elim (absurd hu ·.1) fun ⟨_, hK, _, hv⟩ => C.child_sub hK hv)

/-- The sets that `B` meets keep their weights. A child gains half its fee, and `W` has half of
its span. -/
def sets : List (WeightedSet V) :=
  select (fun L => Proper L.set W ∧ ∃ b ∈ L.set, B b) I.𝓛
    ++ (C.children.map fun K => ⟨K, I.own K + C.fee K / 2⟩)
    ++ select (fun _ => ∃ v, v ∉ W) [⟨W, C.span W / 2⟩]

theorem forall_sets {Q : WeightedSet V → Prop}
    (met : ∀ L ∈ I.𝓛, Proper L.set W → (∃ b ∈ L.set, B b) → Q L)
    (child : ∀ K ∈ C.children, Q ⟨K, I.own K + C.fee K / 2⟩)
    (outer : (∃ v, v ∉ W) → Q ⟨W, C.span W / 2⟩) : ∀ M ∈ C.sets, Q M := by
  intro M hM
  simp only [sets, List.mem_append, mem_select, List.mem_map, List.mem_singleton] at hM
  rcases hM with (⟨hL, proper, meets⟩ | ⟨K, hK, rfl⟩) | ⟨rfl, some⟩
  · exact met M hL proper meets
  · exact child K hK
  · exact outer some

theorem sum_sets (f : WeightedSet V → Rat) : sum C.sets f
    = (∑ L ∈ I.𝓛 with Proper L.set W ∧ ∃ b ∈ L.set, B b, f L)
      + (∑ K ∈ C.children, f ⟨K, I.own K + C.fee K / 2⟩) + when (∃ v, v ∉ W) (f ⟨W, C.span W / 2⟩) := by
  simp only [sets, sum_append, sum_select, sum_map, sum_cons, sum_nil, Rat.add_zero]

def contraction : Contraction I where
  Same := C.Same
  𝓜 := C.sets
  B := B
  equivalence := ⟨fun _ => .inl rfl, C.same_symm, fun first second => by
    rcases first with rfl | outside | ⟨K, hK, hu, hv⟩
    · exact second
    · exact .inr (.inl ⟨outside.1, outside.2 ∘ C.same_W (C.same_symm second)⟩)
    · exact .inr (.inr ⟨K, hK, hu, C.same_child hK second hv⟩)⟩
  member := C.forall_sets (fun L hL _ _ => ⟨L, hL, rfl⟩) (fun K hK => (C.child K hK).1)
    fun ⟨v, outside⟩ => C.region.resolve_right (outside <| · v)
  nonneg := C.forall_sets (fun L hL _ _ => I.y_nonneg L hL)
    (fun _ hK => Rat.add_nonneg I.own_nonneg (div_nonneg (C.fee_nonneg _ hK) (by decide)))
    fun _ => div_nonneg C.span_W.nonneg (by decide)
  saturated := C.forall_sets (fun L hL proper ⟨b, hb, inB⟩ u v same hu => by
      rcases same with rfl | outside | ⟨K, hK, first, second⟩
      · exact hu
      · exact absurd (proper.1 hu) outside.1
      · rcases Instance.Region.laminar (.inl ⟨L, hL, rfl⟩) (C.child K hK).1 with sub | sub | disjoint
        · exact sub second
        · exact absurd inB ((C.child K hK).2.2 b (sub hb))
        · exact absurd hu (disjoint u first))
    (fun _ hK _ _ => C.same_child hK) fun _ _ _ => C.same_W
  meets := C.forall_sets (fun _ _ _ => .inl)
    (fun K hK => .inr fun _ hu _ hv => .inr (.inr ⟨K, hK, hu, hv⟩))
    fun _ => .inl (C.backbone.imp fun b h => ⟨C.within b h, h⟩)

/-- What an arc pays in the quotient at its end `v` in the child `K`, beyond its true cost. -/
def surplus (K : List V) (v : V) : Rat := C.fee K / 2 - I.depth K v

/-- A missed set around `v` is paid by the child that holds it. -/
theorem missed_le (v : V) :
    (∑ L ∈ I.𝓛 with Proper L.set W ∧ (¬ ∃ b ∈ L.set, B b) ∧ v ∈ L.set, L.y)
      ≤ ∑ K ∈ C.children with v ∈ K, (I.own K + I.depth K v) := by
  simp only [Instance.own, Instance.depth, ← sum_add, when_sum]
  rw [sum_swap]
  refine sum_le fun L hL => ?_
  have y := I.y_nonneg L hL
  have nonneg (K) (_ : K ∈ C.children) : 0 ≤ when (v ∈ K)
      (when (L.set ⊆ K ∧ K ⊆ L.set) L.y + when (Proper L.set K ∧ v ∈ L.set) L.y) :=
    when_nonneg fun _ => Rat.add_nonneg (when_nonneg fun _ => y) (when_nonneg fun _ => y)
  by_cases h : Proper L.set W ∧ (¬ ∃ b ∈ L.set, B b) ∧ v ∈ L.set
  · have ⟨K, hK, sub⟩ := C.covers L hL h.1 fun b hb inB => h.2.1 ⟨b, hb, inB⟩
    refine Rat.le_trans ?_ (le_sum hK nonneg)
    rw [when_pos h, when_pos (sub h.2.2)]
    by_cases back : K ⊆ L.set <;> simp [Proper, sub, back, h.2.2, Rat.add_zero, Rat.zero_add]
  · rw [when_neg h]; exact sum_nonneg nonneg

/-- The price of an arc pays for the arc and for its share of the passages at its ends. -/
theorem price_ge (apart : ¬ C.Same e.1 e.2) :
    when (e.1 ∈ W ∧ e.2 ∈ W) (I.c e) + (∑ K ∈ C.children with e.2 ∈ K, C.surplus K e.2)
      + (∑ K ∈ C.children with e.1 ∈ K, C.surplus K e.1) + when (Crosses (· ∈ W) e) (C.span W / 2)
      ≤ price C.sets e := by
  have outer : when (∃ v, v ∉ W) (when (Crosses (· ∈ W) e) (C.span W / 2))
      = when (Crosses (· ∈ W) e) (C.span W / 2) := by
    by_cases some : ∃ v, v ∉ W
    · exact when_pos some
    · have everything : ∀ v, v ∈ W := by simpa using some
      simp [Crosses, everything]
  have children : (∑ K ∈ C.children with Crosses (· ∈ K) e, (I.own K + C.fee K / 2))
      = (∑ K ∈ C.children with e.1 ∈ K, (I.own K + I.depth K e.1))
        + (∑ K ∈ C.children with e.2 ∈ K, (I.own K + I.depth K e.2))
        + (∑ K ∈ C.children with e.2 ∈ K, C.surplus K e.2)
        + ∑ K ∈ C.children with e.1 ∈ K, C.surplus K e.1 := by
    simp only [← sum_add]
    refine sum_congr fun K hK => ?_
    have : ¬ (e.1 ∈ K ∧ e.2 ∈ K) := fun h => apart (.inr (.inr ⟨K, hK, h⟩))
    clear outer; unfold surplus; generalize C.fee K / 2 = d; grind only [when, Crosses]
  have true_cost : when (e.1 ∈ W ∧ e.2 ∈ W) (I.c e)
      ≤ (∑ L ∈ I.𝓛 with Proper L.set W ∧ ∃ b ∈ L.set, B b, when (Crosses (· ∈ L.set) e) L.y)
        + (∑ L ∈ I.𝓛 with Proper L.set W ∧ (¬ ∃ b ∈ L.set, B b) ∧ e.1 ∈ L.set, L.y)
        + ∑ L ∈ I.𝓛 with Proper L.set W ∧ (¬ ∃ b ∈ L.set, B b) ∧ e.2 ∈ L.set, L.y := by
    simp only [Instance.c, when_sum, ← sum_add]
    refine sum_le fun L hL => ?_
    have nonneg {P : Prop} : 0 ≤ when P L.y := when_nonneg fun _ => I.y_nonneg L hL
    clear outer children
    generalize (∃ b ∈ L.set, B b) = met
    rw [← when_and]
    by_cases h : (e.1 ∈ W ∧ e.2 ∈ W) ∧ Crosses (· ∈ L.set) e
    · have proper := C.region.proper ⟨L, hL, rfl⟩ h.1.1 h.1.2 h.2
      have head : e.2 ∈ L.set ↔ e.1 ∉ L.set := by have := h.2; unfold Crosses at this; grind only
      by_cases hm : met <;> by_cases tail : e.1 ∈ L.set <;>
        simp [h, proper, head, hm, tail, Rat.add_zero, Rat.zero_add]
    · rw [when_neg h]
      exact Rat.add_nonneg (Rat.add_nonneg (when_nonneg fun _ => nonneg) nonneg) nonneg
  have tail := C.missed_le e.1
  have head := C.missed_le e.2
  rw [price, sum_sets]; dsimp only; rw [outer, children]
  have combine {c m a b a' b' s t d : Rat} : c ≤ m + a + b → a ≤ a' → b ≤ b' →
      c + s + t + d ≤ m + (a' + b' + s + t) + d := by
    clear outer children true_cost tail head; grind only
  exact combine true_cost tail head

/-- The children hold no more than the mass that `B` does not cover. -/
theorem children_mass :
    (∑ K ∈ C.children, (2 * I.own K + I.mass K)) ≤ I.mass W - I.coverage W B := by
  simp only [Instance.own, Instance.mass, Instance.coverage, ← sum_mul_left, ← sum_add, ← sum_sub]
  rw [sum_swap]
  refine sum_le fun L hL => ?_
  have ⟨v, hv⟩ := Instance.Member.nonempty ⟨L, hL, rfl⟩ C.tight
  rw [sum_congr (g := fun K => when (L.set ⊆ K) (2 * L.y)) fun K _ => by
    by_cases a : L.set ⊆ K <;> by_cases b : K ⊆ L.set <;> simp [Proper, a, b, Rat.add_zero, Rat.zero_add],
    sum_exclusive (P := (L.set ⊆ ·))
      (C.disjoint.imp fun disjoint h => disjoint v (h.1 hv) (h.2 hv))]
  have missed : (∃ K ∈ C.children, L.set ⊆ K) → Proper L.set W ∧ ¬ ∃ b ∈ L.set, B b :=
    fun ⟨K, hK, sub⟩ => have ⟨_, proper, free⟩ := C.child K hK
      ⟨⟨sub.trans proper.1, fun h => proper.2 (h.trans sub)⟩, fun ⟨b, hb, inB⟩ => free b (sub hb) inB⟩
  have := I.y_nonneg L hL
  generalize (∃ K ∈ C.children, L.set ⊆ K) = inChild at *
  generalize (∃ b ∈ L.set, B b) = met at *
  grind only [when]

theorem bound_le (η : Rat) : (∑ M ∈ C.sets, (2 + when (¬ ∃ b ∈ M.set, B b) η) * (2 * M.y))
    ≤ 2 * I.coverage W B + (∑ K ∈ C.children, (2 + η) * (2 * I.own K + C.fee K)) + 2 * C.span W := by
  rw [sum_sets, Instance.coverage, ← sum_mul_left]
  have add {a b c d : Rat} (h : a ≤ b) (k : c ≤ d) : a + c ≤ b + d := by grind only
  refine add (add (sum_le fun L _ => ?_) (sum_le fun K hK => ?_)) ?_
  · by_cases met : ∃ b ∈ L.set, B b
    · simp only [when_neg (not_not_intro met), Rat.add_zero, mul_when, Rat.le_refl]
    · simp only [met, and_false, when_false, Rat.mul_zero, Rat.le_refl]
  · rw [when_pos fun ⟨b, hb, inB⟩ => (C.child K hK).2.2 b hb inB]; dsimp only; clear add; grind only
  · rw [when_neg (not_not_intro (C.backbone.imp fun b h => ⟨C.within b h, h⟩))]
    have := C.span_W.nonneg
    dsimp only; clear add; generalize (∃ v, v ∉ W) = some; grind only [when]

theorem sum_arrivals (solution : C.contraction.Spanning H) (hK : K ∈ C.children) (φ : V → Rat) :
    sum (arrivals H K) φ = (∑ e ∈ H with e.2 ∈ K, φ e.2) ∧
      sum (departures H K) φ = ∑ e ∈ H with e.1 ∈ K, φ e.1 := by
  rw [Vygen.sum_arrivals, sum_departures]
  constructor <;> refine sum_congr fun e he => ?_ <;>
    have : ¬ (e.1 ∈ K ∧ e.2 ∈ K) := fun h => (solution.arcs e he).2 (.inr (.inr ⟨K, hK, h⟩))
  all_goals grind only [when]

/-- The solution arrives in each child as often as it departs, and at least once. -/
theorem passages (solution : C.contraction.Spanning H) (hK : K ∈ C.children) :
    (arrivals H K).length = (departures H K).length ∧ arrivals H K ++ departures H K ≠ [] := by
  constructor
  · have counts := C.sum_arrivals solution hK fun _ => 1
    have := solution.balanced (fun v => when (v ∈ K) 1) fun u v same => congrArg (when · 1)
      (propext ⟨C.same_child hK same, C.same_child hK (C.same_symm same)⟩)
    rw [← counts.1, ← counts.2, sum_const, sum_const, Rat.mul_one, Rat.mul_one] at this
    exact (Rat.natCast_inj.1 this).symm
  · intro none
    have ⟨v, hv⟩ := (C.child K hK).1.nonempty C.tight
    rw [List.append_eq_nil_iff] at none
    refine solution.spreads (· ∉ K) (fun u v same hu => hu ∘ C.same_child hK (C.same_symm same))
      (fun e he => ⟨fun tail head => ?_, fun head tail => ?_⟩)
      (fun b inB hb => (C.child K hK).2.2 b hb inB) v hv
    · exact List.not_mem_nil (none.1 ▸ mem_arrivals.2 ⟨e, he, tail, head, rfl⟩)
    · exact List.not_mem_nil (none.2 ▸ mem_departures.2 ⟨e, he, tail, head, rfl⟩)

/-- With its children filled, the solution is balanced at each vertex of `W`. -/
theorem balanced (solution : C.contraction.Spanning H) {R : List V → List (Arc V)}
    (carries : ∀ K ∈ C.children, Carries (R K) (arrivals H K) (departures H K)) (φ : V → Rat)
    (zero : ∀ v, v ∉ W → φ v = 0) :
    (∑ e ∈ H ++ C.children.flatMap R, φ e.1) = ∑ e ∈ H ++ C.children.flatMap R, φ e.2 := by
  have split (side : Arc V → V) : (∑ e ∈ H, φ (side e))
      = (∑ e ∈ H with ¬ ∃ K ∈ C.children, side e ∈ K, φ (side e))
        + ∑ K ∈ C.children, ∑ e ∈ H with side e ∈ K, φ (side e) := by
    rw [sum_swap, ← sum_add]
    refine sum_congr fun e _ => ?_
    rw [sum_exclusive (C.disjoint.imp fun disjoint h => disjoint _ h.1 h.2)]
    generalize (∃ K ∈ C.children, side e ∈ K) = inChild; clear zero carries; grind only [when]
  have rest := solution.balanced (fun v => when (¬ ∃ K ∈ C.children, v ∈ K) (φ v)) fun u v same => by
    rcases same with rfl | outside | ⟨K, hK, hu, hv⟩
    · rfl
    · simp only [zero u outside.1, zero v outside.2, when_zero]
    · exact (when_neg (not_not_intro ⟨K, hK, hu⟩)).trans (when_neg (not_not_intro ⟨K, hK, hv⟩)).symm
  rw [sum_append, sum_append, sum_flatMap, sum_flatMap, split (·.1), split (·.2), rest, Rat.add_assoc,
    Rat.add_assoc, ← sum_add, ← sum_add]
  refine congrArg _ (sum_congr fun K hK => ?_)
  rw [← (C.sum_arrivals solution hK φ).1, ← (C.sum_arrivals solution hK φ).2, Rat.add_comm,
    ← carries K hK φ, Rat.add_comm]

/-- What connects the children and the passages through the outside joins all of `W` to `B`. -/
theorem attached (solution : C.contraction.Spanning H) {F : List (Arc V)} {ends : V → Prop}
    (inner : ∀ e ∈ H, e.1 ∈ W → e.2 ∈ W → e ∈ F)
    (outer : ∀ e ∈ H, (e.1 ∈ W → e.2 ∉ W → ends e.1) ∧ (e.1 ∉ W → e.2 ∈ W → ends e.2))
    (linked : ∀ u v, ends u → ends v → Connected F u v)
    (children : ∀ K ∈ C.children, ∀ u ∈ K, ∀ v ∈ K, Connected F u v) (hv : v ∈ W) :
    ∃ b, B b ∧ Connected F v b := by
  have ⟨Good, good⟩ : ∃ Good : V → Prop, ∀ v, Good v ↔ ∃ b, B b ∧ Connected F v b := ⟨_, fun _ => .rfl⟩
  have spread {u v : V} (c : Connected F u v) : Good u ↔ Good v := by simp only [good, c.same]
  have port {u : V} (h : ends u) : Good u ↔ ∃ w, ends w ∧ Good w :=
    ⟨(⟨u, h, ·⟩), fun ⟨w, hw, g⟩ => (spread (linked w u hw h)).1 g⟩
  generalize (∃ w, ends w ∧ Good w) = Outer at port
  refine (good v).1 ((solution.spreads (fun v => (v ∈ W → Good v) ∧ (v ∉ W → Outer)) ?_ (fun e he => ?_)
    (fun b h => ⟨fun _ => (good b).2 ⟨b, h, .refl b⟩, (absurd (C.within b h) ·)⟩) v).1 hv)
  · rintro u v (rfl | outside | ⟨K, hK, hu, hv⟩) h
    · exact h
    · exact ⟨(absurd · outside.2), fun _ => h.2 outside.1⟩
    · exact ⟨fun _ => (spread (children K hK u hu v hv)).1 (h.1 (C.child_sub hK hu)),
        (absurd (C.child_sub hK hv) ·)⟩
  · by_cases s : e.1 ∈ W <;> by_cases t : e.2 ∈ W <;> simp [s, t]
    · exact spread (.arc (inner e he s t))
    · exact port ((outer e he).1 s t)
    · exact (port ((outer e he).2 s t)).symm

/-- `R` fills the child `K` between the arcs `H`, and connects it at the extra cost `extra`. -/
def Fills (H : List (Arc V)) (K : List V) (extra : Rat) (R : List (Arc V)) : Prop :=
  I.Inside K R ∧ Carries R (arrivals H K) (departures H K) ∧ (∀ u ∈ K, ∀ w ∈ K, Connected R u w) ∧
    I.cost R ≤ sum (arrivals H K) (C.surplus K) + sum (departures H K) (C.surplus K) + extra

/-- If each passage pays the span, it is enough that one passage can connect the child. -/
theorem fill (solution : C.contraction.Spanning H) (hK : K ∈ C.children) (paid : C.fee K = C.span K)
    {extra : Rat} (full : ∀ u ∈ K, ∀ v ∈ K, ∃ R, I.Inside K R ∧ Carries R [u] [v] ∧
      (∀ w ∈ K, Connected R u w) ∧ I.cost R ≤ C.surplus K u + C.surplus K v + extra) :
    ∃ R, C.Fills H K extra R :=
  fill_child (g := C.surplus K) (fun u hu v hv => ((C.span_child hK).walks u hu v hv).imp
    fun _ ⟨inside, walk, a, b⟩ => ⟨inside, walk, by clear full; unfold surplus; grind only⟩) full
    (C.passages solution hK).1 (C.passages solution hK).2 fun v hv => by
      rw [List.mem_append, mem_arrivals, mem_departures] at hv; clear full; grind only

/-- Lift a solution of the quotient, if each child can be filled. -/
theorem lift (solution : C.contraction.Spanning H) (extra : List V → Rat)
    (full : ∀ K ∈ C.children, ∃ R, C.Fills H K (extra K) R) :
    ∃ F, I.Inside W F ∧ Eulerian F ∧ (∀ v ∈ W, ∃ b, B b ∧ Connected F v b) ∧
      I.cost F ≤ sum H (price C.sets) + sum C.children extra := by
  have ⟨R, fills⟩ := Classical.axiomOfChoice fun K => exists_when (full K)
  have filled : I.Inside W (C.children.flatMap R) := fun e he =>
    have ⟨K, hK, mem⟩ := List.mem_flatMap.1 he
    (fills K hK).1.mono (C.child K hK).2.1.1 e mem
  have ⟨O, inside, eulerian, outer, linked⟩ := skip_outside (F := H ++ C.children.flatMap R) C.span_W
    fun φ => C.balanced solution (fun K hK => (fills K hK).2.1) (fun v => when (v ∈ W) (φ v))
      fun _ => when_neg
  refine ⟨_, .append (fun e he => ?_) inside, eulerian, fun v => C.attached solution
    (fun e he s t => List.mem_append_left _ (mem_induced.2 ⟨List.mem_append_left _ he, s, t⟩))
    (fun e he => ⟨fun s t => ?_, fun s t => ?_⟩) (fun u v hu hv => linked u hu v hv)
    fun K hK u hu v hv => ((fills K hK).2.2.1 u hu v hv).mono fun e he => ?_, ?_⟩
  · have ⟨mem, ends⟩ := mem_induced.1 he
    exact ⟨(List.mem_append.1 mem).elim (solution.arcs e · |>.1) (filled e · |>.1), ends⟩
  · exact List.mem_append_right _ (mem_departures.2 ⟨e, List.mem_append_left _ he, s, t, rfl⟩)
  · exact List.mem_append_left _ (mem_arrivals.2 ⟨e, List.mem_append_left _ he, s, t, rfl⟩)
  · have mem := List.mem_flatMap.2 ⟨K, hK, he⟩
    exact List.mem_append_left _ (mem_induced.2 ⟨List.mem_append_right _ mem, (filled e mem).2⟩)
  have stays : (∑ e ∈ C.children.flatMap R with Crosses (· ∈ W) e, C.span W / 2) = 0 :=
    sum_eq_zero fun e he => when_neg (not_not_intro (iff_of_true (filled e he).2.1 (filled e he).2.2))
  rw [sum_append, stays] at outer
  have children : I.cost (induced (C.children.flatMap R) (· ∈ W))
      ≤ (∑ e ∈ H, ∑ K ∈ C.children with e.2 ∈ K, C.surplus K e.2)
        + (∑ e ∈ H, ∑ K ∈ C.children with e.1 ∈ K, C.surplus K e.1) + sum C.children extra := by
    refine Rat.le_trans I.cost_induced_le ?_
    rw [Instance.cost, sum_flatMap, sum_swap H, sum_swap H, ← sum_add, ← sum_add]
    refine sum_le fun K hK => ?_
    rw [← (C.sum_arrivals solution hK _).1, ← (C.sum_arrivals solution hK _).2]
    exact (fills K hK).2.2.2
  have paid := sum_le fun e he => C.price_ge (solution.arcs e he).2
  rw [sum_add, sum_add, sum_add] at paid
  rw [I.cost_append, induced_append, I.cost_append, I.cost_induced (F := H)]
  have combine {h r o a b x d p : Rat} : r ≤ a + b + x → o ≤ d + 0 → h + a + b + d ≤ p →
      h + r + o ≤ p + x := by
    clear paid children outer stays linked fills full filled; grind only
  exact combine children outer paid

end
end Call
end Vygen
