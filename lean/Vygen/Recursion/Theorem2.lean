import Vygen.Recursion.Call

/-! # Theorem 2 and the Remark: the induction over the laminar family -/

namespace Vygen
variable {V : Type} [FiniteType V] {I : Instance V} {W : List V} {u v : V} {η ρ D : Rat}

/-- The recurrence. A child of span `D` has a passage of coverage `A`. It keeps that passage as its
backbone, or takes a fresh one. One of the two is cheap enough. -/
theorem Recurrence.child (h : Recurrence η ρ) (nonneg : 0 ≤ D) (A : Rat) :
    A + 2 * D - (ρ - 2) * A ≤ D - (2 + η) * D ∨ A - (ρ - 6) * D ≤ D - (2 + η) * D := by
  have ⟨_, big, ratio⟩ := h
  have cleared := Rat.mul_le_mul_of_nonneg_right ratio (show 0 ≤ ρ - 2 by grind only)
  rw [Rat.sub_eq_add_neg (8 + η), Rat.add_mul, Rat.neg_mul, Rat.div_mul_cancel (by grind only)] at cleared
  have scaled := Rat.mul_le_mul_of_nonneg_right cleared nonneg
  refine Classical.or_iff_not_imp_right.2 fun dear => ?_
  have := Rat.mul_le_mul_of_nonneg_left (Rat.le_of_lt (Rat.not_le.1 dear)) (show 0 ≤ ρ - 3 by grind only)
  clear ratio cleared dear; grind only

theorem Recurrence.plain (nonneg : 0 ≤ η) : Recurrence η (8 + η) := by
  have := div_pos (a := 2) (b := 8 + η - 2) (by decide) (by grind only)
  unfold Recurrence; generalize 2 / (8 + η - 2) = saving at *; grind only

theorem Recurrence.singleton (h : Recurrence η ρ) : 2 + η ≤ ρ := by
  have ⟨_, big, ratio⟩ := h
  have : 2 / (ρ - 2) < 1 := (Rat.div_lt_iff (by grind only)).2 (by grind only)
  generalize 2 / (ρ - 2) = small at *; grind only

/-- The bound of the recursion: each backbone in `W` can be joined to all of `W` at this cost. -/
def Instance.Augments (I : Instance V) (ρ : Rat) (W : List V) (D : Rat) : Prop :=
  ∀ B : V → Prop, (∃ b, B b) → (∀ b, B b → b ∈ W) →
    ∃ F, I.Inside W F ∧ Eulerian F ∧ (∀ v ∈ W, ∃ b, B b ∧ Connected F v b) ∧
      I.cost F ≤ 2 * (I.mass W + D) + (ρ - 2) * (I.mass W - I.coverage W B)

/-- Take the vertices of a walk as the backbone. -/
theorem Instance.Augments.along {P : List (Arc V)} (augments : I.Augments ρ W D) (hu : u ∈ W)
    (inside : I.Inside W P) (walk : Walk u P v) :
    ∃ F, I.Inside W F ∧ Eulerian F ∧ (∀ w ∈ W, Connected (P ++ F) u w) ∧
      I.cost F ≤ 2 * (I.mass W + D) + (ρ - 2) * (I.mass W - I.coverage W (Visits u P)) := by
  have ⟨F, within, eulerian, joins, cost⟩ := augments (Visits u P) ⟨u, .inl rfl⟩ fun b h =>
    h.elim (· ▸ hu) fun ⟨e, he, ends⟩ => ends.elim (· ▸ (inside e he).2.1) (· ▸ (inside e he).2.2)
  refine ⟨F, within, eulerian, fun w hw => ?_, cost⟩
  have ⟨b, visited, link⟩ := joins w hw
  exact Connected.trans (visited.elim (· ▸ .refl b) fun h =>
    (walk.connected b (.inr h)).mono fun _ => List.mem_append_left _)
    (link.symm.mono fun _ => List.mem_append_right _)

/-- A fresh backbone, the widest walk and one back, gives a tour of `W`. -/
theorem Instance.Augments.tour (augments : I.Augments ρ W D) (span : I.Span W D) :
    ∃ F, I.Inside W F ∧ Eulerian F ∧ (∀ u ∈ W, ∀ w ∈ W, Connected F u w) ∧
      I.cost F ≤ ρ * I.mass W - (ρ - 6) * D := by
  have ⟨u, hu, v, hv, P, inside, walk, cheap, wide⟩ := span.widest
  have ⟨Q, within, back, short⟩ := span.short hv hu
  have ⟨F, rest, eulerian, joins, cost⟩ := augments.along hu inside walk
  refine ⟨Q ++ (P ++ F), within.append (inside.append rest),
    List.append_assoc .. ▸ (back.append walk).eulerian.append eulerian,
    fun a ha b hb => ((joins a ha).symm.trans (joins b hb)).mono fun _ => List.mem_append_right _, ?_⟩
  rw [wide] at cost
  rw [I.cost_append, I.cost_append]; clear joins wide; grind only

/-- A passage through a child can connect all of the child. -/
theorem Instance.Augments.passage (augments : I.Augments ρ W D) (span : I.Span W D)
    (recurrence : Recurrence η ρ) (hu : u ∈ W) (hv : v ∈ W) :
    ∃ R, I.Inside W R ∧ Carries R [u] [v] ∧ (∀ w ∈ W, Connected R u w) ∧
      I.cost R ≤ (D / 2 - I.depth W u) + (D / 2 - I.depth W v) + (ρ * I.mass W - (2 + η) * D) := by
  have ⟨P, inside, walk, cheap, _⟩ := span.walks u hu v hv
  have carries {F : List (Arc V)} (eulerian : Eulerian F) : Carries (P ++ F) [u] [v] :=
    walk.carries.append (ins' := []) (outs' := []) fun φ => by rw [eulerian.sum_tails]
  rcases recurrence.child span.nonneg (I.coverage W (Visits u P)) with inherit | fresh
  · have ⟨F, rest, eulerian, joins, cost⟩ := augments.along hu inside walk
    exact ⟨_, inside.append rest, carries eulerian, joins, by
      rw [I.cost_append]; clear joins carries; grind only⟩
  · have ⟨F, rest, eulerian, joins, cost⟩ := augments.tour span
    exact ⟨_, inside.append rest, carries eulerian,
      fun w hw => (joins u hu w hw).mono fun _ => List.mem_append_right _, by
      rw [I.cost_append]; clear joins carries; grind only⟩

theorem Instance.Region.augments (solvable : PairsSolvable η) (recurrence : Recurrence η ρ)
    (strong : I.StronglyLaminar) (region : I.Region W) (span : I.Span W D) : I.Augments ρ W D := by
  induction hn : count (· ∈ W) using Nat.strongRecOn generalizing W D with
  | _ n ih =>
    intro B backbone within
    obtain ⟨C, rfl, paid⟩ := exists_call strong region backbone within span
    have ⟨H, solution⟩ := C.contraction.exists_solution solvable recurrence.1 strong.1 backbone
    have ⟨F, inside, eulerian, joins, cost⟩ := C.lift solution.toSpanning
      (fun K => ρ * I.mass K - (2 + η) * C.span K) fun K hK =>
        C.fill solution.toSpanning hK (congrFun paid K) fun u hu v hv => by
          simpa only [Call.surplus, paid] using (ih _ (hn ▸ C.child_lt hK) (.inl (C.child K hK).1)
            (C.span_child hK) rfl).passage (C.span_child hK) recurrence hu hv
    refine ⟨F, inside, eulerian, joins, ?_⟩
    have quotient : sum H (price C.sets) ≤ _ := Rat.le_trans solution.cost (paid ▸ C.bound_le η)
    have charges : (∑ K ∈ C.children, (2 + η) * (2 * I.own K + C.span K))
        + (∑ K ∈ C.children, (ρ * I.mass K - (2 + η) * C.span K))
        ≤ ρ * (I.mass W - I.coverage W B) := by
      refine Rat.le_trans ?_ (Rat.mul_le_mul_of_nonneg_left C.children_mass
        (Rat.le_trans (by decide) recurrence.2.1))
      rw [← sum_add, ← sum_mul_left]
      refine sum_le fun K _ => ?_
      have := Rat.mul_le_mul_of_nonneg_right recurrence.singleton (I.own_nonneg (K := K))
      clear ih joins cost quotient; grind only
    clear ih joins
    generalize (∑ K ∈ C.children, (2 + η) * (2 * I.own K + C.span K)) = a at *
    generalize (∑ K ∈ C.children, (ρ * I.mass K - (2 + η) * C.span K)) = b at *
    grind only

/-- The first call of the recursion gives a tour within `ρ · LP`. -/
theorem Instance.StronglyLaminar.tour_of_augments (strong : I.StronglyLaminar) (six : 6 ≤ ρ)
    (augments : ∀ W D, I.Region W → I.Span W D → I.Augments ρ W D) :
    ∃ F, Tour I.E F ∧ I.cost F ≤ ρ * I.LP := by
  have ρ_nonneg : 0 ≤ ρ := Rat.le_trans (by decide) six
  by_cases some : ∃ v : V, v ∈ all
  · have region : I.Region all := .inr FiniteType.complete
    have ⟨D, span⟩ := region.exists_span strong some
    have ⟨F, inside, eulerian, joins, cost⟩ := (augments _ D region span).tour span
    refine ⟨F, ⟨fun e he => (inside e he).1, eulerian, fun u v => joins u (by simp) v (by simp)⟩, ?_⟩
    have mass : I.mass all ≤ I.LP := by
      rw [strong.1.LP]; exact sum_when_le fun L h => Rat.mul_nonneg (by decide) (I.y_nonneg L h)
    have := Rat.mul_le_mul_of_nonneg_left mass ρ_nonneg
    have := Rat.mul_nonneg (show 0 ≤ ρ - 6 by clear augments; grind only) span.nonneg
    clear joins some augments; grind only
  · exact ⟨[], ⟨by simp, fun _ => rfl, fun u => absurd ⟨u, by simp⟩ some⟩,
      Rat.mul_nonneg ρ_nonneg I.LP_nonneg⟩

end Vygen
