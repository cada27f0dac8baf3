import Vygen.Paths.Relaxation
import Vygen.Reduction.Dual
import Vygen.Stops.Scaling

/-! # Splitting off

A circulation that crosses each cut between the `Kept` vertices `2k` times can be made to bypass all
other vertices: replace `u → w → v` by `u → v`, one unit at a time. -/

namespace Vygen
variable {T : Type} [FiniteType T] {Kept X Y : T → Prop} {k : Rat} {x : Arc T → Rat} {u w : T}

def Separates (Kept X : T → Prop) : Prop := (∃ a, Kept a ∧ X a) ∧ ∃ b, Kept b ∧ ¬ X b

/-- A circulation that links the kept vertices `k` times in each direction. -/
structure Links (Kept : T → Prop) (k : Rat) (x : Arc T → Rat) : Prop where
  nonneg : ∀ e, 0 ≤ x e
  circulation : Circulation id x
  cuts : ∀ X, Separates Kept X → 2 * k ≤ cut x X

theorem cut_eq_dot (x : Arc T → Rat) (X : T → Prop) : cut x X = dot x fun e => when (Crosses X e) 1 := by
  simp only [cut, sumArcs_eq, dot, mul_when, Rat.mul_one]

/-- Splitting an arc from `u` to `w` must not lower the cut of such a set. -/
structure Critical (Kept : T → Prop) (k : Rat) (x : Arc T → Rat) (u w : T) (X : T → Prop) : Prop where
  separates : Separates Kept X
  tail : X u
  head : ¬ X w
  tight : cut x X ≤ 2 * k

namespace Links
variable (h : Links Kept k x)
include h

/-- An arc that leaves a set shows that some arc enters it. -/
theorem exists_return {e : Arc T} (used : 0 < x e) (tail : X e.1) (head : ¬ X e.2) :
    ∃ f, 0 < x f ∧ ¬ X f.1 ∧ X f.2 := by
  have leaves : x e ≤ entering id x X := h.circulation.leaving X ▸ Rat.le_trans (by simp [tail, head])
    (le_sum (FiniteType.complete e) fun e _ => when_nonneg fun _ => h.nonneg e)
  exact (exists_of_sum_pos (Std.lt_of_lt_of_le used leaves)).imp fun _ k => (when_pos_iff.1 k.2).symm

/-- Two critical sets have a critical union. Their differences cannot both separate kept vertices,
because the arc from `u` to `w` crosses neither. -/
theorem union (used : 0 < x (u, w)) (a : Critical Kept k x u w X) (b : Critical Kept k x u w Y) :
    Critical Kept k x u w fun v => X v ∨ Y v := by
  have cases : (Separates Kept (fun v => X v ∧ Y v) ∧ Separates Kept fun v => X v ∨ Y v) ∨
      (Separates Kept (fun v => X v ∧ ¬ Y v) ∧ Separates Kept fun v => Y v ∧ ¬ X v) := by
    have ⟨⟨p, _⟩, q, _⟩ := a.separates; have ⟨⟨r, _⟩, s, _⟩ := b.separates
    unfold Separates; clear used; grind only
  have tightX := a.tight; have tightY := b.tight
  rcases cases with ⟨meet, join⟩ | ⟨left, right⟩
  · have : cut x (fun v => X v ∧ Y v) + cut x (fun v => X v ∨ Y v) ≤ cut x X + cut x Y := by
      simp only [cut, ← sumArcs_add]
      exact sumArcs_le fun e => by have := h.nonneg e; clear tightX tightY used; grind only [when, Crosses]
    exact ⟨join, .inl a.tail, (·.elim a.head b.head), by have := h.cuts _ meet; grind only⟩
  · have : cut x (fun v => X v ∧ ¬ Y v) + cut x (fun v => Y v ∧ ¬ X v) + x (u, w) ≤ cut x X + cut x Y := by
      simp only [cut, sumArcs_eq, ← sum_add]
      refine sum_le_add (FiniteType.complete (u, w)) ?_ fun e _ => ?_
      · simp [Crosses, a.tail, a.head, b.tail, b.head]; grind only
      · have := h.nonneg e; clear tightX tightY used; grind only [when, Crosses]
    have := h.cuts _ left; have := h.cuts _ right
    exact False.elim (by grind only)

/-- Some arc out of `w` leads into no critical set. -/
theorem exists_partner (used : 0 < x (u, w)) (other : u ≠ w) (dropped : ¬ Kept w) :
    ∃ v, v ≠ w ∧ 0 < x (w, v) ∧ ∀ X, Critical Kept k x u w X → ¬ X v := by
  by_cases some : ∃ X, Critical Kept k x u w X
  · have ⟨M, critical, largest⟩ := exists_greatest (fun X : T → Prop => (count X : Rat)) some
    have within (X) (hX : Critical Kept k x u w X) (v) (hv : X v) : M v :=
      Classical.byContradiction fun outside =>
      Rat.not_lt.2 (largest _ (h.union used critical hX))
        (Rat.natCast_lt_natCast.2 (count_lt (P := M) (fun _ => .inl) (.inr hv) outside))
    refine Classical.byContradiction fun none => ?_
    -- Otherwise less leaves `M` with `w` than `M` alone.
    have less : entering id x (fun v => M v ∨ v = w) + x (u, w) ≤ entering id x M := by
      rw [← h.circulation.leaving, ← h.circulation.leaving]
      refine sum_le_add (FiniteType.complete (u, w)) (by simp [critical.tail, critical.head, Rat.zero_add])
        fun (a, b) _ => ?_
      have : b ≠ w → 0 < x (w, b) → M b := fun ne pos => Classical.byContradiction fun outside =>
        none ⟨b, ne, pos, fun X hX => outside ∘ within X hX b⟩
      have := h.nonneg (a, b)
      simp only [id]; clear none within largest some; grind only [when]
    have more := h.cuts (fun v => M v ∨ v = w) ⟨critical.separates.1.imp fun _ k => ⟨k.1, .inl k.2⟩,
      critical.separates.2.imp fun _ k => ⟨k.1, (·.elim k.2 fun eq => dropped (eq ▸ k.1))⟩⟩
    have tight := critical.tight
    rw [h.circulation.cut_eq] at more tight; clear none within largest some; grind only
  · have ⟨(a, v), pos, tail, ne⟩ := h.exists_return (X := (· ≠ w)) used other (not_not_intro rfl)
    cases Classical.not_not.1 tail
    exact ⟨v, ne, pos, fun X hX => absurd ⟨X, hX⟩ some⟩

/-- One unit of a whole circulation is split off at `w`. -/
theorem split (whole : ∀ e, Whole (x e)) (wholeK : Whole k) (used : 0 < x (u, w)) (other : u ≠ w)
    (dropped : ¬ Kept w) :
    ∃ v x', 0 < x (w, v) ∧ Links Kept k x' ∧ (∀ e, Whole (x' e)) ∧ (∀ e, 0 < x' e → 0 < x e ∨ e = (u, v)) ∧
      ∀ g, dot x' g = dot x g - g (u, w) - g (w, v) + g (u, v) := by
  have ⟨v, ne, pos, safe⟩ := h.exists_partner used other dropped
  have one : Whole 1 := ⟨1, rfl⟩
  have ⟨x', moved⟩ : ∃ x' : Arc T → Rat, ∀ e,
      x' e = x e - when (e = (u, w)) 1 - when (e = (w, v)) 1 + when (e = (u, v)) 1 := ⟨_, fun _ => rfl⟩
  have change (g : Arc T → Rat) : dot x' g = dot x g - g (u, w) - g (w, v) + g (u, v) := by
    simp only [dot, moved, Rat.sub_eq_add_neg, Rat.add_mul, Rat.neg_mul, sum_add, sum_neg, when_mul,
      Rat.one_mul,
      sum_eq_right]
  have side (X : T → Prop) (separates : Separates Kept X) (head : ¬ X w) : 2 * k ≤ cut x' X := by
    have enough := h.cuts X separates
    have spare (tail : X u) (partner : X v) : k + 1 ≤ entering id x X :=
      wholeK.succ_le (whole_sum fun e _ => (whole e).when _) (Rat.not_le.1 fun le => safe X
        ⟨separates, tail, head, h.circulation.cut_eq X ▸
          Rat.mul_le_mul_of_nonneg_left le (by decide)⟩ partner)
    rw [cut_eq_dot, change, ← cut_eq_dot]
    rw [h.circulation.cut_eq] at enough ⊢; clear change moved safe whole; grind only [when, Crosses]
  refine ⟨v, x', pos, ⟨fun e => ?_, fun φ => ?_, fun X separates => ?_⟩,
    fun e => moved e ▸ (((whole e).sub (one.when _)).sub (one.when _)).add (one.when _), fun e => ?_, change⟩
  · have := Whole.succ_le ⟨0, rfl⟩ (whole _) used; have := Whole.succ_le ⟨0, rfl⟩ (whole _) pos; have :=
      h.nonneg e
    rw [moved]; clear side change moved safe whole; grind only [when]
  · rw [climb, change, ← climb, h.circulation]; simp only [id]; clear side change moved safe whole; grind only
  · by_cases head : X w
    · exact cut_compl x' X ▸ side _ ⟨separates.2, separates.1.imp fun _ k => ⟨k.1, not_not_intro k.2⟩⟩
        (not_not_intro head)
    · exact side X separates head
  · rw [moved]; clear side change moved safe whole; grind only [when]

/-- Split off until no arc enters a vertex that is not kept. -/
theorem exists_bypass (whole : ∀ e, Whole (x e)) (wholeK : Whole k) {Joins : Arc T → Prop} {d : Arc T → Rat}
    (triangle : ∀ u w v, Joins (u, w) → Joins (w, v) → Joins (u, v) ∧ d (u, v) ≤ d (u, w) + d (w, v))
    (support : ∀ e, 0 < x e → Joins e) : ∃ x', Links Kept k x' ∧ dot x' d ≤ dot x d ∧
      ∀ e, 0 < x' e → Joins e ∧ (e.1 ≠ e.2 → Kept e.2) := by
  have total {x} (h : Links Kept k x) : 0 ≤ dot x fun _ => 1 :=
    sum_nonneg fun e _ => (Rat.mul_one _).symm ▸ h.nonneg e
  have ⟨n, units⟩ := Whole.natural (whole_sum fun e _ => (whole e).mul ⟨1, rfl⟩) (total h)
  replace units : (dot x fun _ => 1) < n + 1 := by rw [show dot x (fun _ => 1) = n from units]; grind only
  rw [show (n + 1 : Rat) = (n + 1 : Nat) from (Rat.natCast_add n 1).symm] at units
  generalize n + 1 = n at units
  induction n generalizing x with
  | zero => exact absurd (total h) (Rat.not_le.2 units)
  | succ n ih =>
    by_cases more : ∃ e, 0 < x e ∧ e.1 ≠ e.2 ∧ ¬ Kept e.2
    · have ⟨(u, w), used, other, dropped⟩ := more
      have ⟨v, x', pos, links, whole', arcs, change⟩ := h.split whole wholeK used other dropped
      have ⟨joins, shorter⟩ := triangle u w v (support _ used) (support _ pos)
      have ⟨x'', final, cheaper, done⟩ :=
        ih links whole' (fun e he => (arcs e he).elim (support e) (· ▸ joins))
        (by
          rw [Rat.natCast_add] at units
          rw [change]; clear ih total triangle support more arcs change; grind only)
      refine ⟨x'', final, ?_, done⟩
      rw [change] at cheaper; clear ih total triangle support more arcs change done; grind only
    · exact ⟨x, h, Rat.le_refl, fun e pos =>
        ⟨support e pos, fun ne => Classical.not_not.1 (more ⟨e, pos, ne, ·⟩)⟩⟩

end Links
end Vygen
