import Priced.Cover.Bypass

/-! # Rounding the plans of all cells at once -/

namespace Priced
open Vygen
variable {V : Type} [FiniteType V] {cell : V → V} {Free Heavy : V → Prop} {c : Arc V → Rat}
  {z : Bool → Arc V → Rat}

/-- Two layers of flow, on vertices that are divided into cells. `Free` are the cells outside the
backbone, and `Heavy` the weighted vertices. -/
structure Layered (cell : V → V) (Free Heavy : V → Prop) (z : Bool → Arc V → Rat) : Prop where
  nonneg : ∀ β e, 0 ≤ z β e
  loopless : ∀ β v, z β (v, v) = 0
  same : ∀ β φ, climb id (z β) φ = climb id (z true) φ
  free : ∀ u v, cell u = cell v → Free v → Free u
  absorbs : ∀ v, Free v → 0 ≤ climb id (z true) fun u => when (u = v) 1
  cuts : ∀ S : V → Prop, (∃ v, S v) → (∀ v, S v → Free v) → 2 ≤ ∑ β, entering id (z β) S
  load : ∀ β v, Heavy v → through id (z β) v ≤ 2

/-- Two layers of arcs that cost no more, and that leave each free cell. -/
structure Integral (cell : V → V) (Free Heavy : V → Prop) (c : Arc V → Rat) (z : Bool → Arc V → Rat)
    (A : Bool → List (Arc V)) : Prop where
  usable : ∀ β, ∀ e ∈ A β, 0 < z β e ∨ cell e.1 = cell e.2 ∧ 0 < z (!β) e.swap
  same : ∀ β φ, gain id (A β) φ = gain id (A true) φ
  absorbs : ∀ β v, Free v → outdegree (A β) v ≤ indegree (A β) v
  load : ∀ β v, Free v → Heavy v → indegree (A β) v ≤ 2
  cost : (∑ β, sum (A β) c) ≤ ∑ β, dot (z β) c
  leaves : ∀ v, Free v → ∃ β, ¬ Closed (A β) (cell · = cell v)

/-- The flow on the arcs that end in the cell `k`. -/
noncomputable def owned (cell : V → V) (z : Bool → Arc V → Rat) (k : V) (β : Bool) (e : Arc V) : Rat :=
  when (cell e.2 = k) (z β e)

theorem sum_owned (β : Bool) (g : Arc V → Rat) : (∑ k, dot (owned cell z k β) g) = dot (z β) g := by
  simp only [dot, owned, when_mul]; rw [sum_swap]; simp only [sum_eq_left]

omit [FiniteType V] in
theorem Usable.owned {k : V} {β : Bool} {e : Arc V} (h : Usable (cell · = k) (owned cell z k) β e) :
    cell e.2 = k ∧ (0 < z β e ∨ cell e.1 = cell e.2 ∧ 0 < z (!β) e.swap) := by
  simp only [Usable, Priced.owned, when_pos_iff, Prod.snd_swap] at h; arith [h]

theorem Layered.core (h : Layered cell Free Heavy z) {v : V} (hv : Free v) :
    Core (cell · = cell v) (owned cell z (cell v)) where
  loopless β u := by rw [owned, h.loopless, when_zero]
  absorbs β R sub := by
    refine Rat.le_trans (h.same β _ ▸ climb_set_nonneg fun u hu => h.absorbs u (h.free u v (sub u hu) hv))
      (show climb id (z β) (fun v => when (R v) 1) ≤ _ from sum_le fun e _ => ?_)
    by_cases head : cell e.2 = cell v
    · simp [owned, head]
    · by_cases tail : R e.1 <;> simp [owned, head, tail, mt (sub _) head] <;> arith [h.nonneg β e]
  cuts S some sub := Rat.le_trans (h.cuts S some fun u hu => h.free u v (sub u hu) hv)
    (sum_le fun β _ => sum_le fun e _ => when_le_when fun enters => by simp [owned, sub e.2 enters.2])

/-- The nodes of the network are the vertices and a bypass for each cell. -/
def place (k : V) (u : Option V) : V ⊕ V := u.elim (.inr k) .inl

def networkEnds (a : V × Leg V) : Arc (V ⊕ V) := (place a.1 (legEnds a.2).1, place a.1 (legEnds a.2).2)

/-- The rounded legs, cell by cell. -/
theorem Layered.round_plans (h : Layered cell Free Heavy z)
    (plan : ∀ k β, Plan (cell · = k) Heavy (Usable (cell · = k) (owned cell z k) β) c (owned cell z k β)) :
    ∃ M : V → Bool → List (Leg V), (∀ k β, ∀ a ∈ M k β, 0 < (plan k β).flow a) ∧
      (∑ β, ∑ k, sum (M k β) (plan k β).weight) ≤ (∑ β, ∑ k, dot (plan k β).flow (plan k β).weight) ∧
      (∃ δ : (V → Rat) → Rat, (∀ v, Free v → 0 ≤ δ fun u => when (u = v) 1) ∧
        ∀ β φ, (∑ k, gain legEnds (M k β) (·.elim 0 φ)) = δ φ) ∧
      ∀ k β, gain legEnds (M k β) (fun u => when (u = none) 1) = 0 ∧
        ∀ u, (∀ v, u = some v → cell v = k ∧ Free v) →
          Near (through legEnds (plan k β).flow u) (∑ a ∈ M k β with (legEnds a).2 = u, 1) := by
  have excess (β φ) : climb networkEnds (fun a => (plan a.1 β).flow a.2) φ
      = climb id (z true) (φ <| .inl ·) := by
    rw [← h.same β, climb, dot, sum_prod]
    exact (sum_congr fun k _ => (plan k β).excess (φ <| place k ·)).trans
      (sum_owned (cell := cell) (z := z) β fun e => φ (.inl e.2) - φ (.inl e.1))
  have ⟨M, support, cost, same, nodes⟩ := round_layers networkEnds (fun β a => (plan a.1 β).flow a.2)
    (fun β a => (plan a.1 β).weight a.2) (fun β a => (plan a.1 β).nonneg a.2)
    fun φ => by rw [excess, excess]
  simp only [excess] at nodes
  have ⟨part, members, parts⟩ : ∃ part : V → Bool → List (Leg V), (∀ k β, ∀ a ∈ part k β, (k, a) ∈ M β) ∧
      ∀ β (g : V × Leg V → Rat), (∑ k, ∑ a ∈ part k β, g (k, a)) = sum (M β) g := by
    refine ⟨fun k β => (select (·.1 = k) (M β)).map (·.2), fun k β => List.forall_mem_map.2 fun a ha =>
      (mem_select.1 ha).2 ▸ (mem_select.1 ha).1, fun β g => ?_⟩
    simp only [sum_map, sum_select]; rw [sum_swap]; simp only [sum_eq_left]
  have passed (k) : climb id (z true) (fun v => when ((.inl v : V ⊕ V) = .inr k) 1) = 0 := by
    simp [climb_def, Rat.sub_self]
  refine ⟨part, fun k β a ha => support β _ (members k β a ha), ?_,
    ⟨fun φ => gain networkEnds (M true) (Sum.elim φ fun _ => 0), fun v hv => ?_, fun β φ => ?_⟩,
    fun k β => ⟨?_, fun u inside => ?_⟩⟩
  · simpa only [← parts, dot, sum_prod] using cost
  · refine Rat.le_trans ((nodes (.inl v)).2 (by simpa using h.absorbs v hv)).1 (sum_le fun a _ => ?_)
    rcases (networkEnds a).1 with _ | _ <;> rcases (networkEnds a).2 with _ | _ <;> simp
  · dsimp only; rw [← same β, gain, ← parts]
    exact sum_congr fun k _ => sum_congr fun a _ => by rcases a with _ | _ | _ <;> rfl
  · have zero := Rat.le_antisymm ((nodes (.inr k)).1 (passed k ▸ Rat.le_refl))
      ((nodes (.inr k)).2 (passed k ▸ Rat.le_refl)).1
    rw [← same β, gain, ← parts, sum_only k fun j ne => sum_eq_zero fun a _ => by
      rcases a with _ | _ | _ <;> simp [networkEnds, place, legEnds, ne, Rat.sub_self]] at zero
    exact Eq.trans (sum_congr fun a _ => by rcases a with _ | _ | _ <;> simp [networkEnds, place, legEnds]) zero
  -- Only the plan of the cell `k` leads to its nodes.
  have only (j a) (pos : 0 < (plan j β).flow a) :
      (networkEnds (j, a)).2 = place k u ↔ j = k ∧ (legEnds a).2 = u := by
    rcases u with _ | v
    · rcases a with _ | _ | _ <;> simp [networkEnds, place, legEnds]
    have mine := (inside v rfl).1
    rcases a with e | _ | w <;> simp [networkEnds, place, legEnds]
    · exact fun eq => ((plan j β).plain e pos).owned.1.symm.trans (eq ▸ mine)
    · exact fun eq => ((plan j β).onward w pos).symm.trans (eq ▸ mine)
  have near := ((nodes (place k u)).2 (by
    rcases u with _ | v
    · exact passed k ▸ Rat.le_refl
    · simpa [place] using h.absorbs v (inside v rfl).2)).2 β
  rwa [← parts, through, sum_prod,
    sum_congr (g := fun j => when (j = k) (through legEnds (plan j β).flow u)) fun j _ => by
      rw [through, when_sum]
      exact sum_congr fun a _ => by dsimp only; arith [only j a, (plan j β).nonneg a],
    sum_eq_right,
    sum_congr (l := (all : List V)) (g := fun j => when (j = k) (∑ a ∈ part j β with (legEnds a).2 = u, 1))
      fun j _ => by
        rw [when_sum]
        exact sum_congr fun a ha => by rw [only j a (support β _ (members j β a ha)), when_and],
    sum_eq_right] at near

theorem Layered.exists_integral (h : Layered cell Free Heavy z) (costs : ∀ e, 0 ≤ c e)
    (symmetric : ∀ e, c e.swap = c e) : ∃ A, Integral cell Free Heavy c z A := by
  have ⟨plan, planned⟩ := Classical.axiomOfChoice fun k => exists_plans (U := (cell · = k))
    (Heavy := Heavy) (z := owned cell z k) costs symmetric (fun β e => when_nonneg fun _ => h.nonneg β e)
    (fun _ _ => when_neg) fun β v heavy => Rat.le_trans (sum_le fun e _ => when_le_when fun _ => by
      rw [owned]; arith [h.nonneg β e]) (h.load β v heavy)
  have ⟨M, support, cost, ⟨δ, absorbs, gains⟩, nodes⟩ := h.round_plans plan
  have ⟨L, real⟩ := Classical.axiomOfChoice fun k => Classical.axiomOfChoice fun β =>
    (plan k β).realise costs (M k β) (support k β) (nodes k β).1 ((nodes k β).2 none nofun)
  have mine (k β e) (he : e ∈ L k β) := ((real k β).1 e he).owned
  have free (v) (hv : Free v) (β) := (real (cell v) β).2.2.2 fun u hu =>
    (nodes _ β).2 _ fun w eq => Option.some.inj eq ▸ ⟨hu, h.free u v hu hv⟩
  have total (β φ) : gain id (all.flatMap (L · β)) φ = δ φ :=
    (sum_flatMap.trans (sum_congr fun k _ => (real k β).2.1 (·.elim 0 φ))).trans (gains β φ)
  have ends (β v) (hv : Free v) : outdegree (all.flatMap (L · β)) v ≤ indegree (all.flatMap (L · β)) v :=
    (Rat.le_iff_sub_nonneg ..).2 (by rw [← gain_vertex, total]; exact absorbs v hv)
  refine ⟨fun β => all.flatMap (L · β), fun β e he => (List.mem_flatMap.1 he).elim fun k h => (mine k β e h.2).2,
    fun β φ => by rw [total, total], ends, fun β v hv heavy => ?_, ?_, fun v hv => ?_⟩
  · rw [indegree, sum_flatMap, sum_only (cell v) fun k ne => sum_eq_zero fun e he =>
      when_neg fun eq : e.2 = v => ne (eq ▸ (mine k β e he).1.symm)]
    exact (free v hv β).1 v rfl heavy
  · simp only [sum_flatMap]
    refine Rat.le_trans (sum_le fun β _ => sum_le fun k _ => (real k β).2.2.1) (Rat.le_trans cost ?_)
    rw [sum_swap]
    refine Rat.le_trans (sum_le fun k _ => (planned k).1) ?_
    rw [sum_swap]; simp only [sum_owned, Rat.le_refl]
  -- Otherwise the arcs in the cell are Eulerian, and all of them climb.
  have ⟨β, forces⟩ := (planned (cell v)).2 (h.core hv) v rfl
  refine ⟨β, fun closed => ?_⟩
  have mem (e) (he : e ∈ L (cell v) β) : e ∈ all.flatMap (L · β) :=
    List.mem_flatMap.2 ⟨_, FiniteType.complete _, he⟩
  have tails (e) (he : e ∈ L (cell v) β) := (closed e (mem e he)).2 (mine _ β e he).1
  have ⟨⟨e, he⟩, ψ, climbs⟩ := (free v hv β).2 forces tails
  refine Rat.ne_of_lt (climbs e he) ((eulerian_induced closed fun u hu => ends β u (h.free u v hu hv)).flat
    (S := fun _ => True) (fun _ _ => .rfl) ψ (fun a ha _ => ?_)
    (mem_induced.2 ⟨mem e he, tails e he, (mine _ β e he).1⟩) trivial)
  have ⟨ha, _, head⟩ := mem_induced.1 ha
  have ⟨k, _, ha⟩ := List.mem_flatMap.1 ha
  exact Rat.le_of_lt (climbs a ((mine k β a ha).1.symm.trans head ▸ ha))

end Priced
