"""The rules that only the certificate of a single step has, named as in invariants.rules."""

STEP_RULES: dict[str, str] = {
    "pair.backbone": "the backbone lists its vertices in order, and meets each set",
    "state.initialization": "the declared initialization is what the restarts leave",
    "step2.no-restart(7)": "H is extended only if no circuit has significantly more slack",
    "step3.no-more": "Step 3 ends only if no cheap local circuit leaves Z",
}
