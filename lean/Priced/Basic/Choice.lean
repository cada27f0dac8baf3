import Vygen.Flows.Cuts
import Vygen.Basic.Subsets

/-! # Best choices among finitely many, and shortest walks -/

namespace Priced
open Vygen
variable {α V : Type} {P : List (Arc V)} {u v : V}

/-- `arith [h₁, …]` proves the goal from the given facts alone. Without the rest of the context,
`grind` is much faster. -/
scoped syntax "arith" (" [" term,* "]")? : tactic
macro_rules
  | `(tactic| arith) => `(tactic| ((repeat clear ‹(_ : Prop)›); grind only [when]))
  | `(tactic| arith [$h]) => `(tactic| (have fact := $h; revert fact; arith))
  | `(tactic| arith [$h, $hs,*]) => `(tactic| (have fact := $h; revert fact; arith [$hs,*]))

theorem add_le_add {a b c d : Rat} (h : a ≤ b) (k : c ≤ d) : a + c ≤ b + d := by arith [h, k]

theorem when_le_when {A : Prop} {q r : Rat} (h : A → q ≤ r) : when A q ≤ when A r := by arith [h]

theorem count_nonneg {l : List α} {A : α → Prop} : 0 ≤ ∑ a ∈ l with A a, 1 :=
  sum_nonneg fun _ _ => when_nonneg fun _ => by decide

theorem one_le_count {l : List α} {A : α → Prop} {a : α} (mem : a ∈ l) (holds : A a) :
    1 ≤ ∑ a ∈ l with A a, 1 :=
  Rat.le_trans (by simp [holds]) (le_sum mem fun _ _ => when_nonneg fun _ => by decide)

theorem exists_of_count {l : List α} {A : α → Prop} (h : 1 ≤ ∑ a ∈ l with A a, 1) : ∃ a ∈ l, A a :=
  (exists_of_sum_pos (Std.lt_of_lt_of_le (by decide) h)).imp fun _ h => ⟨h.1, (when_pos_iff.1 h.2).1⟩

theorem sum_swapped [FiniteType V] (g : Arc V → Rat) : (∑ e, g (Prod.swap e)) = sum all g := by
  rw [sum_prod, sum_prod, sum_swap]; rfl

theorem sum_le_of_subset {l m : List α} {f : α → Rat} (nodup : l.Nodup) (sub : l ⊆ m)
    (nonneg : ∀ a, 0 ≤ f a) : sum l f ≤ sum m f := by
  classical
  induction nodup generalizing m with
  | nil => exact sum_nonneg fun a _ => nonneg a
  | @cons a l fresh _ ih =>
    rw [sum_perm (List.perm_cons_erase (sub List.mem_cons_self)), sum_cons, sum_cons]
    exact Rat.add_le_add_left.2 (ih fun b hb =>
      (List.mem_erase_of_ne (fresh b hb).symm).2 (sub (List.mem_cons_of_mem a hb)))

noncomputable instance [FiniteType α] : FiniteType (α → Prop) :=
  .ofCover ((sublists all).map fun l => (· ∈ l)) fun A =>
    List.mem_map.2 ((exists_sublist A).imp fun _ h => ⟨h.1, h.2.symm⟩)

noncomputable instance [FiniteType α] : FiniteType (Bool → α) :=
  .ofCover (all.map fun (p : α × α) b => bif b then p.1 else p.2) fun f =>
    List.mem_map.2 ⟨(f true, f false), FiniteType.complete _, funext fun b => by cases b <;> rfl⟩

/-- There are finitely many lists without repeats. -/
theorem exists_lists (univ : List α) : ∃ L : List (List α), ∀ l, l.Nodup → l ⊆ univ → l ∈ L := by
  suffices ∀ n, ∃ L : List (List α), ∀ l, l.length ≤ n → l ⊆ univ → l ∈ L from
    (this univ.length).imp fun _ h l nodup sub => h l (nodup.length_le_of_subset sub) sub
  intro n
  induction n with
  | zero => exact ⟨[[]], by simp +contextual⟩
  | succ n ih =>
    have ⟨L, shorter⟩ := ih
    refine ⟨[] :: univ.flatMap fun a => L.map (a :: ·), fun l le sub => ?_⟩
    obtain _ | ⟨a, l⟩ := l
    · exact List.mem_cons_self
    · exact List.mem_cons_of_mem _ (List.mem_flatMap.2 ⟨a, sub List.mem_cons_self, List.mem_map_of_mem
        (shorter l (Nat.le_of_succ_le_succ le) (List.subset_of_cons_subset sub))⟩)

theorem exists_best (f : α → Rat) {Good : α → Prop} (L : List α) (listed : ∀ a, Good a → a ∈ L)
    (some : ∃ a, Good a) : ∃ a, Good a ∧ ∀ b, Good b → f b ≤ f a :=
  have ⟨a, good⟩ := some
  (exists_max f (List.ne_nil_of_mem (mem_select.2 ⟨listed a good, good⟩))).imp fun _ h =>
    ⟨(mem_select.1 h.1).2, fun b good => h.2 b (mem_select.2 ⟨listed b good, good⟩)⟩

theorem nodup_of_heads (h : (P.map (·.2)).Nodup) : P.Nodup :=
  (List.pairwise_map.1 h).imp (S := (· ≠ ·)) fun ne eq => ne (congrArg _ eq)

/-- A walk from `u` to `v` on arcs with the property `A`. -/
def Along (A : Arc V → Prop) (u : V) (P : List (Arc V)) (v : V) : Prop := Walk u P v ∧ ∀ e ∈ P, A e

namespace Along
variable {A A' : Arc V → Prop} {c : Arc V → Rat}

theorem nil : Along A u [] u := ⟨rfl, nofun⟩

theorem cons {e : Arc V} (arc : A e) (h : Along A e.2 P v) : Along A e.1 (e :: P) v :=
  ⟨⟨rfl, h.1⟩, List.forall_mem_cons.2 ⟨arc, h.2⟩⟩

theorem append {Q : List (Arc V)} {w : V} (h : Along A u P v) (k : Along A v Q w) :
    Along A u (P ++ Q) w :=
  ⟨h.1.append k.1, fun e he => (List.mem_append.1 he).elim (h.2 e) (k.2 e)⟩

theorem reverse (h : Along A u P v) (turned : ∀ e, A e → A' e.swap) :
    Along A' v (P.map Prod.swap).reverse u := by
  induction P generalizing u with
  | nil => exact ⟨h.1.symm, nofun⟩
  | cons e P ih =>
    have ⟨first, rest⟩ := List.forall_mem_cons.1 h.2
    rw [List.map_cons, List.reverse_cons, ← h.1.1]
    exact (ih ⟨h.1.2, rest⟩).append (cons (turned e first) nil)

theorem exists_path (h : Along A u P v) (nonneg : ∀ e, 0 ≤ c e) :
    ∃ Q, Along A u Q v ∧ Path u Q v ∧ sum Q c ≤ sum P c :=
  h.1.exists_path.imp fun _ ⟨sub, path⟩ => ⟨⟨path.1, fun e he => h.2 e (sub he)⟩, path,
    sum_le_of_subset (nodup_of_heads (List.nodup_cons.1 path.2).2) sub nonneg⟩

theorem exists_shortest [FiniteType V] (h : Along A u P v) (nonneg : ∀ e, 0 ≤ c e) :
    ∃ Q, Along A u Q v ∧ ∀ R, Along A u R v → sum Q c ≤ sum R c := by
  have ⟨L, listed⟩ := exists_lists (all : List (Arc V))
  have ⟨Q, good, best⟩ := exists_best (-sum · c) (Good := fun Q => Along A u Q v ∧ Path u Q v) L
    (fun Q h => listed Q (nodup_of_heads (List.nodup_cons.1 h.2.2).2) fun _ _ => FiniteType.complete _)
    ((h.exists_path nonneg).imp fun _ h => ⟨h.1, h.2.1⟩)
  refine ⟨Q, good.1, fun R walk => ?_⟩
  have ⟨R', along, path, le⟩ := walk.exists_path nonneg
  exact Rat.le_trans (Rat.neg_le_neg_iff.1 (best R' ⟨along, path⟩)) le

end Along
end Priced
