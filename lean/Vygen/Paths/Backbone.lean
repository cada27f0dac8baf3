import Vygen.Paths.Disjoint

/-! # The backbone of a path, and the ratio

`D K` is the span of the component `K`. Two backbones are on offer, and one of them covers enough
to pay for itself, for the spans, and for the difference `Δ` between laminar and true costs. -/

namespace Vygen
variable {V : Type} [FiniteType V] {I : Instance V} {E P : List (Arc V)} {x c : Arc V → Rat} {s t : V}
  {D : (V → Prop) → Rat} {ρ : Rat}

namespace Instance.ForPath
variable (h : I.ForPath s t) (spans : ∀ u, I.Span (I.block s u) (D (Strong (forward I.E s) u)))
include h

section
include spans

/-- The two paths that share no set, merged. -/
theorem merged_backbone {Δ : Rat} (least : ∀ P, WalkIn (forward I.E s) s P t → Δ ≤ I.cost P) :
    ∃ P, WalkIn (forward I.E s) s P t ∧ 2 * Δ ≤ I.covered (· ∈ vertices s P) ∧
      I.cost P ≤ I.covered (· ∈ vertices s P) + ahead (forward I.E s) D s := by
  have ⟨P, Q, first, second, cheap⟩ := h.two_paths
  have ⟨M, walk, visits, cost⟩ := h.chain.merge (g := D) h.between (fun u v same =>
    ((spans u).short (I.mem_block.2 .refl) (I.mem_block.2 same)).imp fun J ⟨inside, walk, short⟩ =>
      ⟨⟨h.inside_block inside, walk⟩, Rat.le_trans short (by
        have := I.height_nonneg u; have := I.height_nonneg v; clear spans least; grind only)⟩)
    first second .refl
  have := I.covered_mono visits
  have := least P first; have := least Q second
  simp only [h.height_ends, ← Instance.cost.eq_1] at cost
  refine ⟨M, walk, ?_⟩; clear spans least visits; grind only

/-- In each component, go to the start of the widest nice walk, along it, and on to the exit. -/
theorem wide_backbone : ∃ P, WalkIn (forward I.E s) s P t ∧
    ahead (forward I.E s) D s ≤ I.covered (· ∈ vertices s P) ∧ I.cost P ≤ 3 * ahead (forward I.E s) D s := by
  have ⟨B, wide⟩ := Classical.axiomOfChoice fun K : V → Prop =>
    exists_when fun k : ∃ u, K = Strong (forward I.E s) u =>
    show ∃ B : V → Prop, I.coverage (select K all) B = D K ∧ ∀ u v, K u → K v →
      ∃ J, WalkIn (forward I.E s) u J v ∧ (∀ w, B w → w ∈ vertices u J) ∧
        I.height u + I.cost J + I.height v ≤ 3 * D K by
    obtain ⟨r, rfl⟩ := k
    have ⟨a, ha, b, hb, P, inside, walk, cheap, covers⟩ := (spans r).widest
    refine ⟨_, covers, fun u v hu hv => ?_⟩
    have ⟨P₁, inside₁, walk₁, nice₁, short₁⟩ := (spans r).walks u (I.mem_block.2 hu) a ha
    have ⟨P₂, inside₂, walk₂, nice₂, short₂⟩ := (spans r).walks b hb v (I.mem_block.2 hv)
    refine ⟨P₁ ++ (P ++ P₂), ⟨h.inside_block (inside₁.append (inside.append inside₂)),
      walk₁.append (walk.append walk₂)⟩, fun w visited => ?_, ?_⟩
    · rw [walk.visits] at visited
      exact walk₁.mem_append.2 (.inr (walk.mem_append.2 (.inl visited)))
    · have := I.depth_nonneg (W := I.block s r) (v := a); have := I.depth_nonneg (W := I.block s r) (v := b)
      rw [I.cost_append, I.cost_append, ← h.depth_block hu, ← h.depth_block hv]
      clear spans covers; grind only
  have ⟨_, any⟩ := h.chain.start t
  have ⟨M, walk, visits, cost⟩ := h.chain.detours (g := (3 * D ·))
    (Wanted := fun w => B (Strong (forward I.E s) w) w) h.between
    (fun u v same => ((wide _ ⟨u, rfl⟩).2 u v .refl same).imp fun _ k =>
      ⟨k.1, fun w here wanted => k.2.1 w (here.same ▸ wanted), k.2.2⟩) any
  refine ⟨M, walk, Rat.le_trans ?_ (I.covered_mono fun w => visits w (h.chain.start w)), ?_⟩
  · rw [← h.sum_coverage, h.chain.ahead_start]
    refine sum_le fun K _ => ?_
    by_cases k : ∃ u, K = Strong (forward I.E s) u
    · rw [(wide K k).1]; exact Rat.le_refl
    · simp only [when_neg k, Rat.le_refl]
  · simpa only [h.height_ends, Rat.zero_add, Rat.add_zero, ahead, ← mul_when, sum_mul_left,
      Instance.cost] using cost

/-- One of the two backbones gains enough. -/
theorem exists_backbone (large : 12 ≤ ρ) {Δ : Rat}
    (least : ∀ P, WalkIn (forward I.E s) s P t → Δ ≤ I.cost P) :
    ∃ P, WalkIn (forward I.E s) s P t ∧ I.cost P + 2 * ahead (forward I.E s) D s + (ρ - 1) * Δ
      ≤ (ρ - 2) * I.covered (· ∈ vertices s P) := by
  have nonneg : 0 ≤ ahead (forward I.E s) D s :=
    sum_nonneg fun _ _ => when_nonneg fun ⟨u, _, eq⟩ => eq ▸ (spans u).nonneg
  have wide := h.wide_backbone spans
  have merged := h.merged_backbone spans least
  generalize ahead (forward I.E s) D s = span at *
  clear spans least
  have scale {a b : Rat} (le : a ≤ b) := Rat.mul_le_mul_of_nonneg_left le ((Rat.le_iff_sub_nonneg ..).1 large)
  by_cases small : 11 * Δ ≤ 5 * span
  · refine wide.imp fun P ⟨walk, covers, cost⟩ => ⟨walk, ?_⟩
    have := scale (show Δ ≤ I.covered (· ∈ vertices s P) by clear wide merged scale; grind only)
    clear wide merged scale; grind only
  · refine merged.imp fun P ⟨walk, covers, cost⟩ => ⟨walk, ?_⟩
    have := scale (show Δ ≤ I.covered (· ∈ vertices s P) by clear wide merged scale; grind only)
    clear wide merged scale; grind only

end

/-- Call the recursion in each component, and take an Euler walk. -/
theorem complete (augments : ∀ u, I.Augments ρ (I.block s u) (D (Strong (forward I.E s) u)))
    (walk : WalkIn (forward I.E s) s P t) : ∃ Q, Spanning (forward I.E s) s Q t ∧ I.cost Q ≤ I.cost P +
      (2 * (I.LP + ahead (forward I.E s) D s) + (ρ - 2) * (I.LP - I.covered (· ∈ vertices s P))) := by
  have ⟨F, calls⟩ := Classical.axiomOfChoice fun K : V → Prop =>
    exists_when fun k : ∃ u, K = Strong (forward I.E s) u =>
    show ∃ F, F ⊆ forward I.E s ∧ Eulerian F ∧ (∀ v, K v → ∃ b ∈ vertices s P, Connected F v b) ∧
      I.cost F ≤ 2 * (I.mass (select K all) + D K)
        + (ρ - 2) * (I.mass (select K all) - I.coverage (select K all) fun v => v ∈ vertices s P ∧ K v) by
    obtain ⟨u, rfl⟩ := k
    exact (augments u _ (h.chain.meets walk (h.chain.start u)) fun _ k => I.mem_block.2 k.2).imp
      fun F ⟨inside, eulerian, joins, cost⟩ => ⟨h.inside_block inside, eulerian,
        fun v hv => (joins v (I.mem_block.2 hv)).imp fun _ k => ⟨k.1.1, k.2⟩, cost⟩
  let parts := (select (fun K => ∃ u, K = Strong (forward I.E s) u) all).map F
  have ⟨Q, long, perm, visits⟩ := walk.2.absorb (F := parts.flatten)
    (eulerian_flatten (List.forall_mem_map.2 fun K hK => (calls K (mem_select.1 hK).2).2.1)) fun v =>
      have ⟨b, visited, link⟩ := (calls _ ⟨v, rfl⟩).2.2.1 v .refl
      .trans ((mem_vertices.1 visited).elim (· ▸ .refl b) fun ⟨e, he, eq⟩ =>
          (walk.2.connected b (.inr ⟨e, he, .inr eq⟩)).mono fun _ => List.mem_append_left _)
        (link.symm.mono fun e he => List.mem_append_right _ (List.mem_flatten.2
          ⟨_, List.mem_map_of_mem (mem_select.2 ⟨FiniteType.complete _, v, rfl⟩), he⟩))
  refine ⟨Q, ⟨⟨perm.subset.trans (List.append_subset.2 ⟨walk.1, List.forall_mem_flatten.2
    (List.forall_mem_map.2 fun K hK _ he => (calls K (mem_select.1 hK).2).1 he)⟩), long⟩, visits⟩, ?_⟩
  rw [Instance.cost, sum_perm perm, sum_append, sum_flatten, sum_map]
  refine Rat.add_le_add_left.2 (Rat.le_trans (sum_le fun K hK => (calls K (mem_select.1 hK).2).2.2.2) ?_)
  simp only [sum_add, sum_mul_left, sum_sub]
  simp only [sum_select]
  rw [h.sum_mass, h.sum_coverage fun K v => v ∈ vertices s P ∧ K v, h.chain.ahead_start]
  simp only [Strong.refl, and_true, Rat.le_refl]

end Instance.ForPath

/-- The ratio of the recursion holds for paths too. -/
theorem Closable.within (h : Closable E s t) (recursion : RegionsAugment ρ) (large : 12 ≤ ρ)
    (feasible : Feasible E x) (once : x (t, s) = 1) (nonneg : ∀ e ∈ E, 0 ≤ c e) (free : c (t, s) = 0) :
    ClosedWithin ρ E c s t := by
  have ⟨I, φ, k, sub, optimal, shift⟩ := h.exists_forPath feasible once nonneg
  have true_cost {P} (walk : WalkIn (forward I.E s) s P t) : sum P c = I.cost P + (φ t - φ s) :=
    walk.2.sum_shift fun e he => shift e (walk.1 he)
  have true_value : dot c I.x = I.LP + climb id I.x φ + ∑ e with e = (t, s), (φ t - φ s) := by
    rw [Instance.LP, sumArcs_eq, climb, dot, dot, ← sum_add, ← sum_add]
    refine sum_congr fun e _ => ?_
    by_cases back : e = (t, s)
    · rw [when_pos back, back, free, k.once, I.c_eq_heights fun _ hL both => k.source_free hL both.2]
      simp only [k.height_ends, id]; clear optimal shift true_cost nonneg; grind only
    by_cases he : e ∈ I.E
    · rw [when_neg back, shift e (mem_forward.2 ⟨he, fun eq => back (k.ends e he (.inl eq))⟩)]
      simp only [id]; clear optimal shift true_cost nonneg; grind only
    · simp [when_neg back, I.feasible.support e he, Rat.add_zero]
  rw [I.feasible.circulation, sum_eq_right] at true_value
  have ⟨D, regions⟩ := Classical.axiomOfChoice fun K : V → Prop =>
    exists_when fun eq : ∃ u, K = Strong (forward I.E s) u =>
    show ∃ D, I.Span (select K all) D ∧ I.Augments ρ (select K all) D from
      eq.elim fun u eq => eq ▸ k.augments recursion u
  have ⟨P, walk, gain⟩ := k.exists_backbone (fun u => (regions _ ⟨u, rfl⟩).1) large
      (Δ := φ s - φ t) fun P walk => by
    have := true_cost walk ▸ sum_nonneg fun e he => nonneg e (sub (mem_forward.1 (walk.1 he)).1)
    clear optimal shift true_cost nonneg regions; grind only
  have ⟨Q, ⟨long, visits⟩, cost⟩ := k.complete (fun u => (regions _ ⟨u, rfl⟩).2) walk
  refine ⟨Q, ⟨⟨fun e he => mem_forward.2 ((mem_forward.1 (long.1 he)).imp_left (sub ·)), long.2⟩, visits⟩,
    fun x a b => Rat.le_trans ?_ (Rat.mul_le_mul_of_nonneg_left (optimal x a b)
      (Rat.le_trans (by decide) large))⟩
  rw [true_cost long, true_value]; clear optimal shift true_cost nonneg regions visits true_value; grind only

end Vygen
