import Priced.Cover.Hub
import Priced.Cover.Plans

/-! # Each core has an anchor, or a bypass that pays for its own repair -/

namespace Priced
open Vygen
variable {V : Type} [FiniteType V] {U Heavy : V → Prop} {c : Arc V → Rat} {z b : Bool → Arc V → Rat}
  {hub : V} {β : Bool}

/-- An arc that `z` uses in this layer, or an arc into the core that it uses in the other. -/
def Usable (U : V → Prop) (z : Bool → Arc V → Rat) (β : Bool) (e : Arc V) : Prop :=
  0 < z β e ∨ U e.2 ∧ 0 < z (!β) e.swap

theorem Split.usable (split : Split U z b) {e : Arc V} (pos : 0 < b β e ∨ 0 < spare z b β e) :
    Usable U z β e := by
  have fits := split.fits β e
  have inner := split.spare_inner (β := β) (e := e)
  rw [spare] at pos fits inner
  unfold Usable
  arith [pos, fits, inner, split.stubs β e, split.nonneg β e, split.nonneg (!β) e.swap]

theorem Split.cost (symmetric : ∀ e, c e.swap = c e) (β : Bool) :
    dot (spare z b β) c + (∑ γ, dot (b γ) c) = ∑ γ, dot (z γ) c := by
  have turn (g : Arc V → Rat) : dot g c = ∑ e, g (Prod.swap e) * c e := by
    rw [dot, ← sum_swapped]; simp only [symmetric]
  rw [sum_layers β, sum_layers β, turn (b !β), turn (z !β)]
  simp only [dot, ← sum_add]
  exact sum_congr fun e _ => by rw [spare]; arith

theorem through_legs (flow : Leg V → Rat) : through legEnds flow none = (∑ e, flow (.inr (.inl e))) ∧
    ∀ v, through legEnds flow (some v) = through id (flow <| .inl ·) v + flow (.inr (.inr v)) := by
  simp [through, sum_sum, legEnds, Rat.add_zero, Rat.zero_add]

/-- A layer of a split, as it is. -/
theorem Split.plain (split : Split U z b) (β : Bool) (load : ∀ v, U v → Heavy v → through id (b β) v ≤ 2) :
    ∃ p : Plan U Heavy (Usable U z β) c (z β), dot p.flow p.weight = dot (b β) c ∧
      ((∃ v, U v ∧ 1 ≤ through id (b β) v) →
        (∃ ψ : V → Rat, ∀ e, 0 < b β e → U e.1 → ψ e.1 < ψ e.2) → p.Forces) := by
  have passes (v) : through legEnds (Sum.elim (b β) fun _ => 0) (some v) = through id (b β) v :=
    ((through_legs _).2 v).trans (Rat.add_zero _)
  exact ⟨{
    flow := Sum.elim (b β) fun _ => 0, tollIn := fun _ => 0, tollOut := fun _ => 0, bypassed := False
    nonneg := Sum.forall.2 ⟨split.nonneg β, fun _ => Rat.le_refl⟩
    plain := fun _ pos => split.usable (.inl pos)
    stub := fun _ => (absurd · Rat.lt_irrefl), onward := fun _ => (absurd · Rat.lt_irrefl)
    repair := fun _ _ => (absurd · Rat.lt_irrefl)
    excess := fun φ => by rw [← split.steps]; simp [climb, dot, sum_sum, legEnds, Rat.add_zero]
    once := by simp [(through_legs _).1]
    load := by simpa [passes, Rat.add_zero] using load },
    by simp [dot, sum_sum, Plan.weight, Rat.add_zero],
    fun anchor acyclic => .inr ⟨by simpa only [passes] using anchor, acyclic⟩⟩

/-- One unit that gets to the hub: `p` within the layer `g`, then `q` within the circulation `k`.
The amount `t v` switches at `v`. -/
structure Approach (U : V → Prop) (hub : V) (g k p q : Arc V → Rat) (t : V → Rat) : Prop where
  first : ∀ e, 0 ≤ p e ∧ p e ≤ g e
  second : ∀ e, 0 ≤ q e ∧ q e ≤ k e
  switches : ∀ v, 0 ≤ t v ∧ t v ≤ when (U v) 1
  arrives : ∀ φ : V → Rat, climb id p (fun v => when (U v) (φ v)) = ∑ v, t v * φ v
  gathers : ∀ φ : V → Rat, climb id q φ = φ hub - ∑ v, t v * φ v

theorem exists_approach {g k : Arc V → Rat} (g_nonneg : ∀ e, 0 ≤ g e) (k_nonneg : ∀ e, 0 ≤ k e)
    (inner : ∀ e, ¬ (U e.1 ∧ U e.2) → k e = 0) (inside : U hub)
    (cuts : ∀ S T : V → Prop, S hub → (∀ v, S v → T v) → (∀ v, T v → U v) →
      1 ≤ entering id k S + entering id g T) : ∃ p q t, Approach U hub g k p q t := by
  let ends : Arc V ⊕ Arc V ⊕ V → Arc (V ⊕ V) := Sum.elim (fun e => (.inl e.1, .inl e.2))
    (Sum.elim (fun e => (.inr e.1, .inr e.2)) fun v => (.inl v, .inr v))
  have one (v) : 0 ≤ when (U v) 1 := when_nonneg fun _ => by decide
  have ⟨f, bounds, moves⟩ := exists_unit ends (cap := Sum.elim g (Sum.elim k fun v => when (U v) 1))
    (Sum.elim U fun _ => True) (sink := .inr hub) (Sum.forall.2 ⟨g_nonneg, Sum.forall.2 ⟨k_nonneg, one⟩⟩)
    trivial fun S holds sub => by
      rw [show entering ends _ S = entering id g (S <| .inl ·) + (entering id k (S <| .inr ·)
        + ∑ v with ¬ S (.inl v) ∧ S (.inr v), when (U v) 1) by rw [entering, sum_sum, sum_sum]; rfl]
      have switches (v) (_ : v ∈ all) : 0 ≤ when (¬ S (.inl v) ∧ S (.inr v)) (when (U v) 1) :=
        when_nonneg fun _ => one v
      by_cases nested : ∀ v, S (.inr v) ∧ U v → S (.inl v)
      · have same : entering id k (fun v => S (.inr v) ∧ U v) = entering id k (S <| .inr ·) :=
          sum_congr fun e _ => by simp only [id]; arith [inner e]
        arith [cuts _ (S <| .inl ·) ⟨holds, inside⟩ nested fun v => sub (.inl v), same, sum_nonneg switches]
      · have ⟨v, h⟩ := Classical.not_forall.1 nested
        arith [h, le_sum (FiniteType.complete v) switches, entering_nonneg (S := (S <| .inl ·)) g_nonneg,
          entering_nonneg (S := (S <| .inr ·)) k_nonneg]
  have switches (v) : 0 ≤ f (.inr (.inr v)) ∧ f (.inr (.inr v)) ≤ when (U v) 1 := bounds _
  refine ⟨(f <| .inl ·), (f <| .inr <| .inl ·), (f <| .inr <| .inr ·), fun _ => bounds _, fun _ => bounds _,
    switches, fun φ => ?_, fun φ => ?_⟩
  · have := moves (Sum.elim φ fun _ => 0)
    have out : (∑ v, f (.inr (.inr v)) * (0 - when (U v) (φ v))) = -∑ v, f (.inr (.inr v)) * φ v :=
      (sum_congr fun v _ => by
        by_cases h : U v
        · rw [when_pos h]; arith
        · rw [show f (.inr (.inr v)) = 0 by arith [h, switches v]]; arith).trans sum_neg
    simp only [climb, dot, sum_sum, ends, Sum.elim_inl, Sum.elim_inr, when_zero, Rat.sub_self, Rat.mul_zero,
      sum_zero, out] at this
    rw [climb_def]; arith [this]
  · have := moves (Sum.elim (fun _ => 0) φ)
    simp only [climb, dot, sum_sum, ends, Sum.elim_inl, Sum.elim_inr, when_zero, when_true,
      Rat.mul_zero, sum_zero, show ∀ q : Rat, q - 0 = q by arith] at this
    rw [climb_def]; arith [this]

/-- Send the unit through the bypass, and drop the spare circulation. That pays the tolls. -/
theorem Split.bypass (split : Split U z b) (costs : ∀ e, 0 ≤ c e) (symmetric : ∀ e, c e.swap = c e)
    (owned : ∀ e, ¬ U e.2 → z β e = 0) (light : ∀ v, U v → through id (b β) v ≤ 1)
    {p q : Arc V → Rat} {t : V → Rat} (unit : Approach U hub (b β) (spare z b β) p q t) :
    ∃ plan : Plan U Heavy (Usable U z β) c (z β),
      dot plan.flow plan.weight ≤ dot (b β) c + dot (spare z b β) c ∧ plan.Forces := by
  have ⟨s, stubs⟩ : ∃ s : Arc V → Rat, ∀ e, s e = when (¬ U e.1) (p e) := ⟨_, fun _ => rfl⟩
  have bounds (e) : 0 ≤ s e ∧ s e ≤ p e := by arith [stubs e, unit.first e]
  -- The flow `p` inside the core leads from the heads of the stubs to the switches.
  have inside (φ : V → Rat) : climb id p φ - climb id s φ + (∑ e, s e * φ e.2) = ∑ v, t v * φ v := by
    rw [← unit.arrives, ← climb_sub, climb_def, climb_def, ← sum_add]
    refine sum_congr fun e _ => ?_
    by_cases head : U e.2
    · by_cases tail : U e.1 <;> simp [stubs, head, tail] <;> arith
    · have : p e = 0 := by arith [owned e head, split.stubs β e (head ·.2), unit.first e]
      simp [stubs, this, Rat.sub_self, Rat.add_zero]
  have one : (∑ v, t v) = 1 := by
    have := unit.gathers fun _ => 1
    simp only [climb_def, Rat.sub_self, Rat.mul_zero, sum_zero, Rat.mul_one] at this; arith [this]
  have one' : (∑ e, s e) = 1 := by
    simpa only [climb_def, Rat.sub_self, Rat.mul_zero, sum_zero, Rat.mul_one, Rat.zero_add, one]
      using inside fun _ => 1
  have ⟨tollIn, paidIn, toHub⟩ := exists_tolls (g := fun e => p e - s e + q e) (Usable := Usable U z β)
    (hub := hub) (supply := s) (·.2) costs (fun e => by arith [bounds e, unit.second e])
    (fun e => (bounds e).1) (fun e pos => split.usable (by arith [pos, bounds e, unit.first e, unit.second e]))
    fun φ => by rw [climb_add, climb_sub]; arith [inside φ, unit.gathers φ]
  have ⟨tollOut, paidOut, fromHub⟩ := exists_tolls (g := fun e => spare z b β e.swap - q e.swap)
    (Usable := (Usable U z β ·.swap)) (hub := hub) (supply := t) (·) costs
    (fun e => by arith [unit.second e.swap]) (fun v => (unit.switches v).1)
    (fun e pos => split.usable (by arith [pos, unit.second e.swap])) fun φ => by
      rw [climb_swap (g := fun e => spare z b β e - q e), climb_sub, split.circulation, unit.gathers]; arith
  refine ⟨{
    flow := Sum.elim (fun e => b β e - p e) (Sum.elim s t), tollIn, tollOut, bypassed := True
    nonneg := Sum.forall.2 ⟨fun e => (Rat.le_iff_sub_nonneg ..).1 (unit.first e).2,
      Sum.forall.2 ⟨fun e => (bounds e).1, fun v => (unit.switches v).1⟩⟩
    plain := fun e (pos : 0 < b β e - p e) => split.usable (by arith [pos, unit.first e])
    stub := fun e (pos : 0 < s e) =>
      ⟨split.usable (by arith [pos, bounds e, unit.first e]), by arith [pos, stubs e]⟩
    onward := fun v (pos : 0 < t v) => by arith [pos, unit.switches v]
    repair := fun e v enters leaves => ?repair, excess := fun φ => ?excess
    once := (through_legs _).1.trans (one'.trans when_true.symm)
    load := fun v hv _ => ?load }, ?cost, .inl trivial⟩
  case repair =>
    have ⟨Q, first, a⟩ := toHub e enters
    have ⟨R, second, b⟩ := fromHub v leaves
    refine ⟨_, first.append (second.reverse fun _ h => h), ?_⟩
    simpa only [sum_append, sum_perm (List.reverse_perm _), sum_map, symmetric] using add_le_add a b
  case excess =>
    have enter : (∑ e, s e * (φ none - φ (some e.1)))
        = sum all s * φ none + climb id s (φ <| some ·) - ∑ e, s e * φ (some e.2) := by
      rw [climb_def, ← sum_mul_right, ← sum_add, ← sum_sub]; exact sum_congr fun _ _ => by arith
    have leave : (∑ v, t v * (φ (some v) - φ none)) = (∑ v, t v * φ (some v)) - sum all t * φ none := by
      rw [← sum_mul_right, ← sum_sub]; exact sum_congr fun _ _ => by arith
    have rest := climb_sub (g := b β) (d := p) (φ := (φ <| some ·))
    rw [climb_def, split.steps] at rest
    rw [climb, dot, sum_sum, sum_sum]
    simp only [legEnds, Sum.elim_inl, Sum.elim_inr]
    rw [enter, leave, rest, one, one']; arith [inside (φ <| some ·)]
  case load =>
    have arrives := unit.arrives fun u => when (u = v) 1
    simp only [mul_when, Rat.mul_one, sum_eq_right] at arrives
    have le : t v ≤ through id p v := arrives ▸ sum_le fun e _ => by
      simp only [id, ← when_and]
      by_cases head : e.2 = v <;> by_cases tail : e.1 = v <;> simp [head, tail, hv] <;> arith [unit.first e]
    have full := light v hv
    rw [(through_legs _).2]
    simp only [Sum.elim_inl, Sum.elim_inr, through_def, sum_when_sub] at le full ⊢; arith [le, full]
  case cost =>
    rw [dot, ← sum_swapped] at paidOut
    simp only [Prod.swap_swap, symmetric] at paidOut
    have total : (∑ e, (b β e - p e) * c e) + (∑ e, s e * c e) + dot (fun e => p e - s e + q e) c
        + (∑ e, (spare z b β e - q e) * c e) = dot (b β) c + dot (spare z b β) c := by
      simp only [dot, ← sum_add]; exact sum_congr fun _ _ => by arith
    rw [dot, sum_sum, sum_sum]
    simp only [Plan.weight, Sum.elim_inl, Sum.elim_inr, Rat.mul_add, sum_add]
    arith [total, paidIn, paidOut]

/-- **The bypass lemma.** The flow on the arcs into `U` can be replaced at no greater cost, and in a
core so that one layer has an anchor or a bypass. -/
theorem exists_plans (costs : ∀ e, 0 ≤ c e) (symmetric : ∀ e, c e.swap = c e)
    (nonneg : ∀ β e, 0 ≤ z β e) (owned : ∀ β e, ¬ U e.2 → z β e = 0)
    (load : ∀ β v, Heavy v → through id (z β) v ≤ 2) :
    ∃ plan : ∀ β, Plan U Heavy (Usable U z β) c (z β),
      (∑ β, dot (plan β).flow (plan β).weight) ≤ (∑ β, dot (z β) c) ∧
      (Core U z → ∀ v, U v → ∃ β, (plan β).Forces) := by
  -- Cancel all cycles in the core.
  have ⟨b, cancelled⟩ := Classical.axiomOfChoice fun β => exists_potential_on id
    (fun e : Arc V => U e.1 ∧ U e.2) (z β) (fun _ => 1) fun e => ⟨nonneg β e, Rat.le_refl⟩
  have ⟨ψ, facts⟩ := Classical.axiomOfChoice cancelled
  have le (β e) : b β e ≤ z β e := ((facts β).2 e).2.1
  have split : Split U z b := ⟨fun β e => ((facts β).2 e).1,
    fun β e => by rw [spare]; arith [le β e, le (!β) e.swap], fun β e => ((facts β).2 e).2.2.1,
    fun β => (facts β).1⟩
  by_cases needed : Core U z ∧ (∃ v, U v) ∧ ∀ β v, U v → through id (b β) v ≤ 1
  · have ⟨core, ⟨hub, inside⟩, light⟩ := needed
    have ⟨b, _, best⟩ := split.exists_best inside light
    have ⟨β, cuts⟩ := best.reaches core
    have ⟨_, _, _, unit⟩ := exists_approach (best.nonneg β) (best.fits β) (fun _ => best.spare_inner)
      inside cuts
    have ⟨plan, each⟩ := Classical.axiomOfChoice fun γ => show ∃ plan : Plan U Heavy (Usable U z γ) c (z γ),
        dot plan.flow plan.weight ≤ dot (b γ) c + when (γ = β) (dot (spare z b β) c) ∧
        (γ = β → plan.Forces) by
      by_cases same : γ = β
      · subst same
        simpa using best.bypass (Heavy := Heavy) costs symmetric (owned γ) (best.light γ) unit
      · exact (best.plain γ fun v hv _ => Rat.le_trans (best.light γ v hv) (by decide)).imp
          fun _ h => ⟨by simp [same, h.1, Rat.add_zero], (absurd · same)⟩
    refine ⟨plan, Rat.le_trans (sum_le fun γ _ => (each γ).1) ?_, fun _ _ _ => ⟨β, (each β).2 rfl⟩⟩
    rw [sum_add, sum_eq_right, Rat.add_comm, Split.cost symmetric]; exact Rat.le_refl
  have ⟨plan, each⟩ := Classical.axiomOfChoice fun β => split.plain (Heavy := Heavy) (c := c) β
    fun v _ heavy => Rat.le_trans (sum_le fun e _ => when_le_when fun _ => le β e) (load β v heavy)
  refine ⟨plan, sum_le fun β _ => (each β).1 ▸ sum_le fun e _ =>
    Rat.mul_le_mul_of_nonneg_right (le β e) (costs e), fun core v hv => ?_⟩
  have ⟨β, w, hw, anchor⟩ : ∃ β w, U w ∧ 1 < through id (b β) w := Classical.byContradiction fun none =>
    needed ⟨core, ⟨v, hv⟩, fun β w hw => Rat.not_lt.1 fun h => none ⟨β, w, hw, h⟩⟩
  refine ⟨β, (each β).2 ⟨w, hw, Rat.le_of_lt anchor⟩ ⟨ψ β, fun e pos tail => ?_⟩⟩
  have : 1 ≤ ψ β e.2 - ψ β e.1 :=
    ((facts β).2 e).2.2.2.1 ⟨tail, by arith [pos, le β e, owned β e]⟩ pos
  arith [this]

end Priced
