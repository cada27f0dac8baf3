import Priced.Basic.Flows
import Priced.Basic.Polyhedra

/-! # The splits of a core, and a best one

The two layers are indexed by `Bool`, with `true` for the upper one. **The lower layer is written
backwards**, so that flow ends in both layers where it steps down, and one proof serves both. -/

namespace Priced
open Vygen
variable {V : Type} [FiniteType V] {U S : V → Prop} {T : Bool → V → Prop} {hub : V}
  {z b : Bool → Arc V → Rat}

/-- The flow `z` on the arcs that end in a core `U`. -/
structure Core (U : V → Prop) (z : Bool → Arc V → Rat) : Prop where
  loopless : ∀ β v, z β (v, v) = 0
  absorbs : ∀ β (R : V → Prop), (∀ v, R v → U v) → 0 ≤ climb id (z β) fun v => when (R v) 1
  cuts : ∀ S : V → Prop, (∃ v, S v) → (∀ v, S v → U v) → 2 ≤ ∑ β, entering id (z β) S

/-- The circulation `k` that the layers `b` leave of `z`, in the direction of the layer `β`. -/
def spare (z b : Bool → Arc V → Rat) (β : Bool) (e : Arc V) : Rat :=
  (z β e - b β e) + (z (!β) e.swap - b (!β) e.swap)

omit [FiniteType V] in
theorem spare_swap (β : Bool) (e : Arc V) : spare z b (!β) e.swap = spare z b β e := by
  simp only [spare, Bool.not_not, Prod.swap_swap]; exact Rat.add_comm ..

theorem sum_layers (β : Bool) (f : Bool → Rat) : sum all f = f β + f (!β) := by
  cases β <;> simp only [sum_bool, Bool.not_true, Bool.not_false, Rat.add_comm]

/-- The layers `b` have the stubs and the steps of `z`, and together they fit into `z`. -/
structure Split (U : V → Prop) (z b : Bool → Arc V → Rat) : Prop where
  nonneg : ∀ β e, 0 ≤ b β e
  fits : ∀ β e, 0 ≤ spare z b β e
  stubs : ∀ β e, ¬ (U e.1 ∧ U e.2) → b β e = z β e
  steps : ∀ β φ, climb id (b β) φ = climb id (z β) φ

/-- `hub ∈ S ⊆ T ∩ T′`, all in the core. -/
def Nested (U : V → Prop) (hub : V) (S : V → Prop) (T : Bool → V → Prop) : Prop :=
  S hub ∧ ∀ β v, (S v → T β v) ∧ (T β v → U v)

/-- `g(S, T, T′)`. -/
noncomputable def value (z b : Bool → Arc V → Rat) (S : V → Prop) (T : Bool → V → Prop) : Rat :=
  ∑ β, (entering id (z β) S - entering id (b β) S + entering id (b β) (T β))

namespace Split

theorem circulation (split : Split U z b) (β : Bool) : Circulation id (spare z b β) := fun φ => by
  unfold spare
  rw [climb_add, climb_swap (g := fun e => z (!β) e - b (!β) e), climb_sub, climb_sub, split.steps,
    split.steps]
  arith

theorem spare_inner (split : Split U z b) {β : Bool} {e : Arc V} (h : ¬ (U e.1 ∧ U e.2)) :
    spare z b β e = 0 := by
  rw [spare, split.stubs β e h, split.stubs _ e.swap (h ∘ .symm)]; arith

theorem value_eq (split : Split U z b) (β : Bool) : value z b S T
    = entering id (spare z b β) S + entering id (b β) (T β) + entering id (b !β) (T !β) := by
  have turned := climb_set (g := fun e => z (!β) e - b (!β) e) (S := S)
  rw [climb_sub, split.steps] at turned
  simp only [value, sum_layers β, entering_def, spare, sum_when_add, sum_when_sub] at turned ⊢
  arith [turned]

end Split

/-- A split that passes at most 1 through each copy, with the largest minimum `m` of `g`, and with
as few minimisers and full copies as possible. So moving a circulation `d` from `k` into a layer, if
it is allowed and harms nothing, helps nothing. -/
structure BestSplit (U : V → Prop) (hub : V) (z b : Bool → Arc V → Rat) (m : Rat) : Prop
    extends Split U z b where
  light : ∀ β v, U v → through id (b β) v ≤ 1
  least : ∀ S T, Nested U hub S T → m ≤ value z b S T
  attained : ∃ S T, Nested U hub S T ∧ value z b S T = m
  rigid : ∀ β d, Circulation id d → (∀ e, ¬ (U e.1 ∧ U e.2) → d e = 0) →
    (∀ e, b β e = 0 → 0 ≤ d e) → (∀ e, spare z b β e = 0 → d e ≤ 0) →
    (∀ v, U v → through id (b β) v = 1 → through id d v ≤ 0) →
    (∀ S T, Nested U hub S T → value z b S T = m → entering id d S ≤ entering id d (T β)) →
    (∀ v, U v → through id (b β) v = 1 → through id d v = 0) ∧
    ∀ S T, Nested U hub S T → value z b S T = m → entering id d S = entering id d (T β)

/-! ## The linear program

Its unknowns are the layers and `m`. -/

namespace SplitProgram
noncomputable section

abbrev Point (V : Type) := (Bool × Arc V) ⊕ Unit → Rat

def point (b : Bool → Arc V → Rat) (m : Rat) : Point V := Sum.elim (fun p => b p.1 p.2) fun _ => m

def layers (x : Point V) (β : Bool) (e : Arc V) : Rat := x (.inl (β, e))

def row (U : V → Prop) (hub : V) (z b : Bool → Arc V → Rat) (m : Rat) :
    (Bool × Arc V) ⊕ (Bool × Arc V) ⊕ (Bool × V) ⊕ (V → Prop) × (Bool → V → Prop) → Rat
  | .inl (β, e) => b β e
  | .inr (.inl (β, e)) => spare z b β e
  | .inr (.inr (.inl (β, v))) => when (U v) (1 - through id (b β) v)
  | .inr (.inr (.inr (S, T))) => when (Nested U hub S T) (value z b S T - m)

def equation (U : V → Prop) (z b : Bool → Arc V → Rat) : (Bool × Arc V) ⊕ (Bool × V) → Rat
  | .inl (β, e) => when (¬ (U e.1 ∧ U e.2)) (b β e - z β e)
  | .inr (β, v) => dot (incidence id v) (b β) - dot (incidence id v) (z β)

theorem row_affine (j) : Affine fun x : Point V => row U hub z (layers x) (x (.inr ())) j := by
  have part (β) (A : Arc V → Prop) : Affine fun x : Point V => ∑ e with A e, layers x β e :=
    .total _ fun _ => .guard _ (.coordinate _)
  rcases j with ⟨β, e⟩ | ⟨β, e⟩ | ⟨β, v⟩ | ⟨S, T⟩
  · exact .coordinate _
  · exact .add (.sub (.const _) (.coordinate _)) (.sub (.const _) (.coordinate _))
  · exact .guard _ (.sub (.const _) (part β _))
  · exact .guard _ (.sub (.total _ fun β => .add (.sub (.const _) (part β _)) (part β _)) (.coordinate _))

theorem equation_affine (q) : Affine fun x : Point V => equation U z (layers x) q := by
  rcases q with ⟨β, e⟩ | ⟨β, v⟩
  · exact .guard _ (.sub (.coordinate _) (.const _))
  · exact .sub (.total _ fun _ => .scale _ (.coordinate _)) (.const _)

theorem equations_iff : (∀ q, equation U z b q = 0) ↔
    (∀ β e, ¬ (U e.1 ∧ U e.2) → b β e = z β e) ∧ ∀ β φ, climb id (b β) φ = climb id (z β) φ := by
  refine ⟨fun h => ⟨fun β e out => ?_, fun β φ => ?_⟩, fun h => ?_⟩
  · have := h (.inl (β, e)); rw [equation] at this; arith [this, out]
  · rw [climb_eq, climb_eq]
    exact congrArg _ (funext fun v => by have := h (.inr (β, v)); rw [equation] at this; arith [this])
  rintro (⟨β, e⟩ | ⟨β, v⟩) <;> rw [equation]
  · arith [h.1 β e]
  · have := h.2 β fun u => when (u = v) 1
    rw [climb_eq, climb_eq, dot_unit, dot_unit] at this; arith [this]

theorem rows_iff {m : Rat} : (∀ j, 0 ≤ row U hub z b m j) ↔ (∀ β e, 0 ≤ b β e) ∧
    (∀ β e, 0 ≤ spare z b β e) ∧ (∀ β v, U v → through id (b β) v ≤ 1) ∧
    ∀ S T, Nested U hub S T → m ≤ value z b S T := by
  have guard (A : Prop) (p q : Rat) : 0 ≤ when A (q - p) ↔ A → p ≤ q := by arith
  simp only [Sum.forall, Prod.forall, row, guard]

end
end SplitProgram

open SplitProgram in
theorem Split.exists_best (split : Split U z b) (inside : U hub)
    (light : ∀ β v, U v → through id (b β) v ≤ 1) : ∃ b m, BestSplit U hub z b m := by
  have ⟨x, ge, exact, rigid⟩ := exists_rigid (row_affine (U := U) (hub := hub) (z := z))
    (equation_affine (U := U) (z := z)) (.inr ()) (top := ∑ β, entering id (z β) U)
    ⟨point b 0, (rows_iff (b := b) (m := 0)).2 ⟨split.nonneg, split.fits, light, fun S T _ =>
      split.value_eq true ▸ Rat.add_nonneg (Rat.add_nonneg (entering_nonneg (split.fits _))
        (entering_nonneg (split.nonneg _))) (entering_nonneg (split.nonneg _))⟩,
      (equations_iff (b := b)).2 ⟨split.stubs, split.steps⟩⟩
    fun x ge _ => Rat.le_trans ((rows_iff.1 ge).2.2.2 U (fun _ => U) ⟨inside, fun _ _ => ⟨id, id⟩⟩)
      (sum_le fun _ _ => by arith)
  clear split light
  generalize layers x = b, x (.inr ()) = m at *
  replace rigid (b' m') : m ≤ m' → (∀ q, equation U z b' q = 0) →
      (∀ j, row U hub z b m j = 0 → 0 ≤ row U hub z b' m' j) →
      m' = m ∧ ∀ j, row U hub z b m j = 0 → row U hub z b' m' j = 0 := rigid (point b' m')
  have ⟨nonneg, fits, light, least⟩ := rows_iff.1 ge
  have ⟨stubs, steps⟩ := equations_iff.1 exact
  refine ⟨b, m, ⟨nonneg, fits, stubs, steps⟩, light, least, Classical.byContradiction fun none => ?_,
    fun β d circulation inner empty used full minimisers => ?_⟩
  · refine absurd (rigid b (m + 1) (by arith) exact fun j tight => ?_).1 (by arith)
    rcases j with _ | _ | _ | ⟨S, T⟩
    iterate 3 exact Std.le_of_eq tight.symm
    rw [row] at tight ⊢
    exact when_nonneg fun h => absurd ⟨S, T, h, by arith [tight, h]⟩ none
  obtain ⟨b', same, other⟩ : ∃ b' : Bool → Arc V → Rat, (b' β = fun e => b β e + d e) ∧ b' (!β) = b (!β) :=
    ⟨fun γ => if γ = β then fun e => b β e + d e else b γ, by simp, by simp⟩
  have both {A : Bool → Prop} (h : A β) (k : A !β) (γ) : A γ := by cases β <;> cases γ <;> assumption
  have passes (v) : through id (b' β) v = through id (b β) v + through id d v := same ▸ sum_when_add
  have values (S T) : value z b' S T = value z b S T - entering id d S + entering id d (T β) := by
    simp only [value, sum_layers β, same, other, entering_def, sum_when_add]; arith
  have rest (e) (h : spare z b β e = 0) : 0 ≤ spare z b' β e := by
    have := used e h
    simp only [spare, same, other] at h ⊢; arith [h, this]
  have tight := (rigid b' m Rat.le_refl (equations_iff.2
    ⟨both (fun e h => by simp only [same, inner e h, stubs β e h, Rat.add_zero]) (other ▸ stubs _),
      both (fun φ => by rw [same, climb_add, circulation, steps, Rat.add_zero]) (other ▸ steps _)⟩) (by
    rintro (⟨γ, e⟩ | ⟨γ, e⟩ | ⟨γ, v⟩ | ⟨S, T⟩) <;> simp only [row]
    · revert γ; refine both (fun h => ?_) fun _ => other ▸ nonneg _ e
      rw [same]; arith [h, empty e h]
    · revert γ; refine both (rest e) ?_
      rw [← Prod.swap_swap e, spare_swap, spare_swap]; exact rest _
    · revert γ; refine both ?_ fun h => by rw [other, h]; exact Rat.le_refl
      arith [passes v, full v]
    · arith [values S T, minimisers S T])).2
  refine ⟨fun v hv one => ?_, fun S T nested eq => ?_⟩
  · have := tight (.inr (.inr (.inl (β, v))))
    simp only [row] at this; arith [this, hv, one, passes v]
  · have := tight (.inr (.inr (.inr (S, T))))
    simp only [row] at this; arith [this, nested, eq, values S T]

end Priced
