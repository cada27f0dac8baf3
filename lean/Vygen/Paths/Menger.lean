import Vygen.Paths.Walks

/-! # Menger's theorem for two paths

For each of the `n` vertices take a path that avoids it, if it is guarded. With the weight
`1 / (n - 1)` each, these paths carry more than one unit, and at most one through a guarded vertex.
Rounding that flow upwards gives two units. -/

namespace Vygen
variable {V : Type} [FiniteType V] {E : List (Arc V)} {s t : V} {Guarded : V → Prop}

theorem two_le_size (different : s ≠ t) : 2 ≤ ∑ _v ∈ (all : List V), 1 := by
  have := sum_le_add (l := all) (f := fun v => when (v = s) 1) (g := fun _ => 1) (q := 1)
    (FiniteType.complete t) (by simp [different.symm, Rat.zero_add])
    fun v _ => by by_cases h : v = s <;> simp [h]; decide
  rw [sum_eq_right] at this; grind only

/-- A flow of more than one unit can be rounded to one of at least two. -/
theorem exists_two_units {x : Arc V → Rat} {amount : Rat} (arcs : OnArcs E x) (more : 1 < amount)
    (flows : ∀ φ, climb id x φ = amount * (φ t - φ s)) (thin : ∀ v, Guarded v → v ≠ s ∧ inflow x v ≤ 1) :
    ∃ (R : List (Arc V)) (k : Rat), R ⊆ E ∧ 2 ≤ k ∧ (∀ v, Guarded v → indegree R v ≤ 1) ∧
      ∀ φ : V → Rat, (∑ e ∈ R, φ e.2) + k * φ s = (∑ e ∈ R, φ e.1) + k * φ t := by
  -- One more arc leads back from `t` to `s`, and earns 1.
  let ends : Arc V ⊕ Unit → Arc V := Sum.elim id fun _ => (t, s)
  have ⟨M, used, gain, balanced, near⟩ := exists_multiset ends (z := Sum.elim x fun _ => amount)
    (Sum.elim (fun _ => 0) fun _ => -1)
      (Sum.forall.2 ⟨arcs.1, fun _ => Rat.le_trans (by decide) (Rat.le_of_lt more)⟩)
    fun φ => by
      rw [climb, dot, sum_sum, sum_unit]
      show climb id x φ + amount * (φ s - φ t) = 0
      rw [flows]; clear flows thin; grind only
  have ⟨R, k, sub, parts⟩ : ∃ (R : List (Arc V)) (k : Nat), (∀ e ∈ R, .inl e ∈ M) ∧
      ∀ g, sum M g = (∑ e ∈ R, g (.inl e)) + k * g (.inr ()) := by
    clear used gain balanced near
    induction M with
    | nil => exact ⟨[], 0, nofun, by simp [Rat.add_zero]⟩
    | cons a M ih =>
      have ⟨R, k, sub, parts⟩ := ih
      rcases a with e | _
      · exact ⟨e :: R, k, by simp +contextual [sub], fun g => by simp only [sum_cons, parts, Rat.add_assoc]⟩
      · exact ⟨R, k + 1, by simp +contextual [sub], fun g => by
          simp only [sum_cons, parts, Rat.natCast_add]; clear ih parts sub flows thin; grind only⟩
  refine ⟨R, k, fun e he => arcs.mem (used _ (sub e he)), ?_, fun v guarded => ?_, fun φ => ?_⟩
  · simp only [parts, dot, sum_sum, sum_unit, Sum.elim_inl, Sum.elim_inr, Rat.mul_zero, sum_zero] at gain
    have : ((1 : Nat) : Rat) < k := by clear parts sub near balanced used flows thin; grind only
    exact Rat.natCast_le_natCast (a := 2).2 (Rat.natCast_lt_natCast.1 this)
  · have ⟨other, small⟩ := thin v guarded
    have := (near v 1).2 (by
      rw [through, sum_sum, sum_unit, when_neg (P := (ends (.inr ())).2 = v) (Ne.symm other), Rat.add_zero]
      exact Rat.le_trans (through_id x v ▸ Rat.le_refl) small)
    rwa [parts, when_neg (P := (ends (.inr ())).2 = v) (Ne.symm other), Rat.mul_zero, Rat.add_zero] at this
  · have := balanced φ
    rw [parts, parts] at this; exact this.symm

/-- **Menger's theorem.** If no guarded vertex lies on all walks, two walks share none. -/
theorem menger (different : s ≠ t) (reach : Reach E s t)
    (avoidable : ∀ v, Guarded v → ∃ P, WalkIn E s P t ∧ v ∉ vertices s P) :
    ∃ P Q, WalkIn E s P t ∧ WalkIn E s Q t ∧ ∀ v, Guarded v → v ∈ vertices s P → v ∉ vertices s Q := by
  have ⟨path, paths⟩ := Classical.axiomOfChoice fun v : V =>
    show ∃ P, P ⊆ E ∧ Path s P t ∧ (Guarded v → v ∉ vertices s P) by
      have ⟨P, walk, avoids⟩ : ∃ P, WalkIn E s P t ∧ (Guarded v → v ∉ vertices s P) :=
        Classical.byCases (fun h => (avoidable v h).imp fun _ h => ⟨h.1, fun _ => h.2⟩)
          fun h => reach.imp fun _ walk => ⟨walk, (absurd · h)⟩
      have ⟨Q, sub, simple⟩ := walk.2.exists_path
      exact ⟨Q, sub.trans walk.1, simple, fun h => avoids h ∘ vertices_mono sub⟩
  have not_start {v : V} (h : Guarded v) : v ≠ s := fun eq => (paths v).2.2 h (by rw [eq]; exact start_mem)
  have ⟨n, total⟩ : ∃ n : Rat, (∑ _v ∈ (all : List V), 1) = n := ⟨_, rfl⟩
  have two : 2 ≤ n := total ▸ two_le_size different
  have ⟨share, pos, whole⟩ : ∃ share : Rat, 0 < share ∧ share * (n - 1) = 1 := by
    clear paths avoidable not_start total
    exact ⟨1 / (n - 1), div_pos (by decide) (by grind only), Rat.div_mul_cancel (by grind only)⟩
  have together := onArcs_copies (F := all.flatMap path) (E := E) fun e he =>
    (List.mem_flatMap.1 he).elim fun v h => (paths v).1 h.2
  have ⟨R, k, sub, many, thin, carries⟩ := exists_two_units (Guarded := Guarded) (s := s) (t := t) (E := E)
    (x := fun e => share * copies (all.flatMap path) e) (amount := share * n)
    ⟨fun e => Rat.mul_nonneg (Rat.le_of_lt pos) (together.1 e), fun e h => by simp [together.2 e h]⟩
    (by clear paths avoidable not_start total; grind only)
    (fun φ => by
      simp only [climb, dot, Rat.mul_assoc, sum_mul_left]
      rw [← dot, dot_copies, sum_flatMap, ← total, ← sum_mul_right]
      refine congrArg _ (sum_congr fun v _ => ?_)
      have := (paths v).2.1.1.telescope φ
      simp only [sum_sub, id]; clear paths avoidable not_start total whole; grind only)
    fun v guarded => ⟨not_start guarded, by
      have once (w : V) := indegree_of_nodup (v := v) (List.nodup_cons.1 (paths w).2.1.2).2
      have := sum_le_add (l := all) (f := fun w => indegree (path w) v) (g := fun _ => 1) (q := 1)
        (FiniteType.complete v) (by
          rw [once, when_neg fun h => (paths v).2.2 guarded (mem_vertices.2 (.inr h))]; decide +kernel)
        fun w _ => by
          rw [once]; exact Rat.le_trans (when_le (Q := True) (by decide) fun _ => trivial) (by simp)
      rw [inflow, sum_mul_left, ← inflow, ← through_id, through, sum_copies, sum_flatMap]
      refine Rat.le_trans (Rat.mul_le_mul_of_nonneg_left ?_ (Rat.le_of_lt pos)) (Std.le_of_eq whole)
      rw [total] at this; exact Rat.le_sub_iff.2 this⟩
  clear paths avoidable total whole together
  have ⟨P, R₁, first, perm₁, rest⟩ := exists_walk_of_carries (R := R) (u := s) (s := s) (t := t) (k := k - 1)
    (by clear carries thin; grind only) fun φ => by have := carries φ; clear carries thin; grind only
  have ⟨Q, R₂, second, perm₂, _⟩ := exists_walk_of_carries (R := R₁) (u := s) (s := s) (t := t) (k := k - 2)
    (by clear carries thin rest; grind only) fun φ => by have := rest φ; clear carries thin rest; grind only
  have ⟨inP, inR₁⟩ := List.append_subset.1 (perm₁.subset.trans sub)
  refine ⟨P, Q, ⟨inP, first⟩, ⟨(List.append_subset.1 (perm₂.subset.trans inR₁)).1, second⟩,
    fun v guarded onP onQ => ?_⟩
  have entered {F : List (Arc V)} (h : v ∈ vertices s F) : 1 ≤ indegree F v :=
    ((mem_vertices.1 h).resolve_left (not_start guarded)).elim fun e h =>
      Rat.le_trans (by simp [h.2]) (le_sum h.1 fun _ _ => when_nonneg fun _ => by decide)
  have a := entered onP; have b := entered onQ; have c := indegree_nonneg (F := R₂) (v := v)
  have d := thin v guarded
  simp only [indegree, ← sum_perm perm₁, sum_append, ← sum_perm perm₂] at a b c d
  clear carries thin rest entered not_start; grind only

end Vygen
