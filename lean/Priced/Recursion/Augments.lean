import Priced.Recursion.Quotient

/-! # The priced recursion: the bound of Theorem 2 on a call, for a smaller `ρ` -/

namespace Priced
open Vygen
variable {V : Type} [FiniteType V] {I : Instance V} {W : List V} {α θ ρ D : Rat}

theorem augments (above : AboveThreshold α) (conditions : Conditions α θ ρ) (strong : I.StronglyLaminar)
    (region : I.Region W) (span : I.Span W D) : I.Augments ρ W D := by
  induction hn : count (· ∈ W) using Nat.strongRecOn generalizing W D with
  | _ n ih =>
    intro B backbone within
    obtain ⟨C, rfl, fees⟩ : ∃ C : Call I W B, C.span W = D ∧ ∀ K, C.fee K = θ * C.span K :=
      have ⟨C, same, _⟩ := exists_call strong region backbone within span
      ⟨{ C with
        fee := (θ * C.span ·)
        fee_nonneg := fun _ hK => Rat.mul_nonneg (Rat.le_of_lt conditions.1) (C.span_child hK).nonneg },
        same, fun _ => rfl⟩
    have ⟨over, child⟩ := Classical.axiomOfChoice fun K => exists_when fun hK : K ∈ C.children =>
      fees K ▸ exists_passages (ih _ (hn ▸ C.child_lt hK) (.inl (C.child K hK).1) (C.span_child hK) rfl)
        (C.span_child hK) conditions
    have ⟨H, through, solution⟩ := solve_quotient C above (fun K hK => (child K hK).nonneg)
      fun K hK => (child K hK).fee_pos
    have ⟨peak, fills⟩ := Classical.axiomOfChoice fun K => exists_when fun hK : K ∈ C.children =>
      have ⟨ins, outs⟩ := solution.ends K hK
      (child K hK).fill (through K)
        (fun none => (C.passages solution.toSpanning hK).2 (by rw [← ins, ← outs, none]; rfl)) fun p hp =>
          have ⟨_, _, _, head, first⟩ := mem_arrivals.1 (ins ▸ List.mem_map_of_mem (f := Prod.fst) hp)
          have ⟨_, _, tail, _, second⟩ := mem_departures.1 (outs ▸ List.mem_map_of_mem (f := Prod.snd) hp)
          (⟨first ▸ head, second ▸ tail⟩ : p.1 ∈ K ∧ p.2 ∈ K)
    have ⟨F, inside, eulerian, joins, cost⟩ := C.lift solution.toSpanning
      (fun K => sum (through K) (over K) + (ρ * I.mass K - (2 + α) * C.fee K - (α + 4) * peak K))
      fun K hK => (fills K hK).imp fun R h => by
        rw [Call.Fills, ← (solution.ends K hK).1, ← (solution.ends K hK).2, sum_map, sum_map]
        exact h.2.2
    refine ⟨F, inside, eulerian, joins, ?_⟩
    have price := solution.price peak fun K hK => (fills K hK).elim fun _ h => ⟨h.1, h.2.1⟩
    have quotient := Rat.le_trans (C.contraction.bound_le (η := α) (by arith [above.1]) C.tight) (C.bound_le α)
    have charges : (∑ K ∈ C.children, (2 + α) * (2 * I.own K + C.fee K)) + (α + 4) * sum C.children peak
        + (∑ K ∈ C.children, (ρ * I.mass K - (2 + α) * C.fee K - (α + 4) * peak K))
        ≤ ρ * (I.mass W - I.coverage W B) := by
      refine Rat.le_trans ?_ (Rat.mul_le_mul_of_nonneg_left C.children_mass
        (by arith [above.1, conditions.inherited.1]))
      rw [← sum_mul_left, ← sum_add, ← sum_add, ← sum_mul_left]
      exact sum_le fun K _ => by
        arith [Rat.mul_le_mul_of_nonneg_right conditions.inherited.1 (I.own_nonneg (K := K)), I.own_nonneg (K := K)]
    rw [sum_add] at cost
    arith [cost, price, quotient, charges]

end Priced
