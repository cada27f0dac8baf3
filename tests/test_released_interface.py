"""Every name, keyword, flag and JSON key that a release has had. Add to this; never remove."""

import json
import shutil
import subprocess
import sys
from fractions import Fraction
from importlib.resources import files
from inspect import signature
from io import BytesIO
from pathlib import Path
from threading import Event

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import atsp_verified as atsp
import invariants
from atsp_verified import paper, strategies
from atsp_verified.cli import main
from atsp_verified.strategies.tight import star

ROOT = Path(__file__).parent.parent
COSTS = [[0, 1, 9], [1, 0, 1], [8, 1, 0]]
TABLE = "from;to;km;min\na;b;1,5;7\nb;c;1;7\nc;a;2;7\n"
READING = "--format edges --weight km --decimal comma --encoding utf-8"
VERDICT_KEYS = {"cost", "lower_bound", "gap", "rounded_cost", "guarantee", "optimal", "verified"}
VERDICT_KEYS |= {"kind", "visit_once", "problem"}
SOLUTION_KEYS = VERDICT_KEYS | {"walk", "revisits", "interrupted", "input"}
PLACE = "steps call child round restart connector index route row fix node vertices arcs sets"
INEQUALITY = "rule left right strict holds place"
FIVE = {(u, v): Fraction(1, 4) for u in "abcde" for v in "abcde" if u != v}
ONES = dict.fromkeys("abcde", 1)


@pytest.fixture(autouse=True)
def workplace(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    (tmp_path / "table.csv").write_text(TABLE)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command(capsys):
    def printed_json(line, status=0):
        with pytest.raises(SystemExit) as stop:
            main(line.split())
        assert stop.value.code == status
        printed = capsys.readouterr().out
        return json.loads(printed) if "--json" in line and printed else printed

    return printed_json


def values(thing, names):
    return [getattr(thing, name) for name in names.split()]


def has(thing, names):
    return all(hasattr(thing, name) for name in names.split())


def test_read_and_instance():
    keywords = {"format": "edges", "weight": "km", "decimal": "comma", "encoding": "utf-8"}
    table = atsp.read(source="table.csv", sheet=None, **keywords)
    assert isinstance(table, atsp.Instance)
    assert values(table, "labels vertex_count arc_count missing_arc_count") == [(*"abc",), 3, 3, 3]
    assert values(table, "format name depot capacity demands") == ["edge list", *[None] * 4]
    assert isinstance(table.notes, tuple)
    assert atsp.Instance(table.graph, table.labels, "mine", (), None, None, None, None).arc_count
    routing = atsp.read("groceries.vrp")
    assert routing.depot == 0 < routing.capacity < sum(routing.demands)


def test_solve_and_solution():
    options = {"improve": True, "alpha": "6", "seed": 1, "time_limit": 60, "weight": None}
    solution = atsp.solve(instance=COSTS, start=1, end=1, visit_once=False, **options)
    assert isinstance(solution, atsp.Solution)
    assert values(solution, "cost lower_bound gap optimal verified") == [4, 4, 0, True, True]
    assert values(solution, "revisits interrupted") == [1, False]
    assert values(solution, "stops routes served skipped") == [None] * 4
    assert solution.walk in ([1, 0, 1, 2, 1], [1, 2, 1, 0, 1])
    assert solution.cost <= solution.rounded_cost <= solution.guarantee * solution.lower_bound
    assert isinstance(solution.instance, atsp.Instance)
    solution.save_certificate(path="proof.json")
    solution.save_tour(path="best.tour")
    assert invariants.load(path="proof.json") == solution.certificate
    assert isinstance(solution.certificate, invariants.Certificate)
    assert invariants.verify(certificate=solution.certificate) == solution.verdict
    assert atsp.certify(COSTS, "best.tour").cost == 4


@pytest.mark.parametrize(
    ("problem", "kind", "cost", "lists"),
    [
        ({"start": 0, "end": 2, "visit_once": True}, "visit-all", 2, {"walk": [0, 1, 2]}),
        ({"stops": [0, 1]}, "stops", 2, {"stops": [0, 1]}),
        ({"start": 0, "penalties": {1: 5, 2: 1}}, "prizes", 3, {"skipped": [2]}),
        (
            {"demands": {0: 1}, "capacity": 1, "depot": 1},
            "routing",
            2,
            {"routes": [[1, 0, 1]], "served": [[0]]},
        ),
    ],
)
def test_each_problem_and_its_verdict(problem, kind, cost, lists):
    solution = atsp.solve(COSTS, **problem)
    assert {name: getattr(solution, name) for name in lists} == lists
    verdict = atsp.check(instance=COSTS, certificate=solution.certificate, weight=None, **problem)
    assert isinstance(verdict, atsp.Verdict)
    assert values(verdict, "kind cost visit_once") == [kind, cost, "visit_once" in problem]
    shared = "lower_bound gap guarantee rounded_cost optimal"
    assert values(verdict, shared) == values(solution, shared)
    assert verdict.problem in str(verdict)


def test_a_verdict_is_built_from_its_released_fields():
    verdict = atsp.Verdict("a tour", Fraction(5), Fraction(4), None, None, False, "visit-all", True)
    assert verdict.gap == Fraction(1, 4)
    assert "25.00%" in str(verdict)


def test_certify_keeps_the_given_tour_and_the_lp_as_its_bound():
    keywords = {"start": 0, "end": 0, "visit_once": True, "weight": None}
    solution = atsp.certify(instance=COSTS, tour=[0, 2, 1], **keywords)
    assert values(solution, "walk cost lower_bound gap") == [[0, 2, 1, 0], 11, 10, Fraction(1, 10)]


def test_networkx_method():
    ring = nx.cycle_graph(4, nx.DiGraph)
    nx.set_edge_attributes(ring, 1, "km")
    assert atsp.networkx_method(graph=ring, weight="km", seed=1) == [0, 1, 2, 3, 0]


def test_errors():
    with pytest.raises(atsp.InputError):
        atsp.solve([[0, -1], [1, 0]])
    with pytest.raises(atsp.InfeasibleError):
        atsp.solve([[0, None], [1, 0]])
    with pytest.raises(atsp.MalformedError):
        atsp.check(COSTS, "table.csv")
    with pytest.raises(atsp.RejectedError) as caught:
        atsp.check([[0]], atsp.solve(COSTS).certificate)
    assert values(caught.value, "step rule") == ["instance", "instance.same"]
    assert caught.value.detail
    assert issubclass(atsp.InputError, ValueError)
    assert issubclass(atsp.NoSolutionFoundError, Exception)
    assert issubclass(atsp.MalformedError, atsp.CertificateError)
    assert issubclass(atsp.RejectedError, atsp.CertificateError)
    for name in ("CertificateError", "MalformedError", "RejectedError", "Verdict"):
        assert getattr(invariants, name) is getattr(atsp, name)


@settings(max_examples=3)
@given(st.data())
def test_strategies(data):
    sizes = {"min_vertices": 3, "max_vertices": 3}
    laminar = data.draw(strategies.laminar_instances(strong=True, **sizes))
    assert isinstance(laminar, strategies.LaminarInstance)
    assert laminar.flow_unit and laminar.arcs and laminar.cost
    assert len(laminar.vertex_weights) == 3 > len(laminar.sets)
    pair = data.draw(strategies.vertebrate_pairs(**sizes))
    assert strategies.VertebratePair(pair.instance, pair.backbone) == pair
    assert isinstance(data.draw(strategies.local_multisets(pair=pair)), tuple)
    assert isinstance(data.draw(strategies.light_initializations(pair=pair, alpha=6)), tuple)
    assert len(data.draw(strategies.sparse_digraphs(equal_costs=True, **sizes))) == 3
    path = data.draw(strategies.path_instances(equal_costs=True, **sizes))
    assert strategies.PathInstance(path.costs, path.start, path.end) == path


def test_solve_check_certify_and_explain_commands(command):
    problem = f"{READING} --start a --end c --visit-once --json"
    search = "--no-improve --time-limit 60 --seed 1 --alpha 6"
    solved = command(f"solve table.csv {problem} {search} --certificate p.gz --tour t")
    assert solved.keys() >= SOLUTION_KEYS
    assert solved["input"].keys() >= {"format", "vertices", "arcs", "missing_arcs", "notes"}
    assert [solved[key] for key in ("walk", "cost", "gap")] == [[*"abc"], "5/2", "0"]
    assert command(f"check table.csv p.gz {problem}").keys() >= VERDICT_KEYS | {"notes"}
    assert command(f"certify table.csv t {problem} --certificate q").keys() >= SOLUTION_KEYS
    rejection = command("check town.csv q --json", status=1)
    assert rejection.keys() >= {"step", "rule", "detail"} and rejection["verified"] is False
    assert command("explain q --html page.html") and Path("page.html").exists()


@pytest.mark.parametrize(
    ("line", "keys"),
    [
        ("town.csv --stops Depot,Mill --stops-file stops.txt", {"stops"}),
        ("town.csv --start Depot --penalties town-penalties.csv", {"skipped"}),
        ("groceries.vrp", {"routes", "served"}),
    ],
)
def test_the_other_problems_on_the_command_line(command, line, keys):
    Path("stops.txt").write_text("Quay\n")
    solved = command(f"solve {line} --certificate p --json")
    assert solved.keys() >= SOLUTION_KEYS | keys
    assert command(f"check {line} p --json")["cost"] == solved["cost"]


def test_sheets(command):
    from openpyxl import Workbook

    book = Workbook()
    for row in COSTS:
        book.active.append(row)
    book.save("book.xlsx")
    assert command("solve book.xlsx --sheet Sheet --certificate p --tour t --json")["cost"] == "4"
    assert command("check book.xlsx p --sheet Sheet --json")["cost"] == "4"
    assert command("certify book.xlsx t --sheet Sheet --json")["cost"] == "4"


def test_audit_command(command):
    report = command("audit --json --export queries")
    assert report["passed"] and "z3" in report["solvers"] and any(Path("queries").iterdir())
    common = {"name", "status", "reference", "statement"}
    assert report["obligations"][0].keys() >= common | {"stronger", "counterexample", "reason"}
    assert report["errata"][0].keys() >= common | {"kind", "instance", "facts"}
    assert report["errata"][0]["facts"][0].keys() >= {"statement", "holds"}


def test_fuzz_command(command):
    report = command("fuzz --examples 2 --seconds 60 --seed 1 --jobs 1 --target theorem_1 --json")
    assert report.keys() >= {"seed", "instances", "cpu_seconds", "interrupted", "branches"}
    assert (report["targets"], report["failure"]) == ({"theorem_1": 2}, None)
    assert report["inequalities"]["rounding.ratio(T1)"].keys() >= {"checked", "least_margin"}
    assert all(option in command("fuzz -h") for option in ("--out FILE", "--replay FILE"))
    assert atsp.__version__ in command("--version")


def test_cells_places_and_the_read_command(command):
    Path("grid.csv").write_text(",a,b,c\na,0,1,9\nb,1,0,1\nc,8,1,0\n")
    Path("places.csv").write_text("name,lon,lat\na,7,50\nb,8,50\nc,7,51\n")
    grid = atsp.read("grid.csv", cells="B2:D4", places="places.csv")
    assert (grid.cells, grid.lon_lat[2]) == ("B2:D4", (7, 51))
    options = "--cells B2:D4 --places places.csv --json"
    read = command(f"read grid.csv {options} --out arcs.csv")
    assert (read["labels"], read["input"]["cells"]) == ([*"abc"], "B2:D4")
    assert Path("arcs.csv").read_text().startswith("from,to,cost\n")
    assert command(f"read table.csv {READING} --from from --to to --two-way --no-arc 9")
    command(f"solve grid.csv {options} --certificate p --legs legs.csv --geojson map.json")
    assert Path("legs.csv").read_text().startswith("route,leg,from,to,cost,total,stop,delivered\n")
    assert command(f"check grid.csv p {options}")["lp_optimal"] is True
    assert command(f"certify grid.csv legs.csv {options}")["cost"] == "4"


def test_steering(command):
    seen = []
    steering = {"target_gap": "1%", "progress": seen.append, "stop": Event()}
    assert atsp.solve(COSTS, initial=[2, 1, 0, 1], **steering).walk == [2, 1, 0, 1, 2]
    assert isinstance(seen[-1], atsp.Progress) and has(seen[-1], "stage seconds cost best_bound")
    assert atsp.certify(COSTS, [0, 1], stops=[0, 1], **steering).cost == 2
    assert atsp.certify(COSTS, [0, 1], start=0, penalties={1: 5, 2: 1}).cost == 3
    Path("stops.txt").write_text("Quay\n")
    for problem in ("--stops Mill --stops-file stops.txt", "--penalties town-penalties.csv"):
        line = f"{problem} --start Depot --target-gap 0.01 --json"
        cost = command(f"solve town.csv {line} --tour t")["cost"]
        assert command(f"solve town.csv {line} --initial t")["cost"] == cost
        assert command(f"certify town.csv t {line}")["cost"] == cost


def test_certificates_as_bytes_and_streams():
    solution, stream = atsp.solve(COSTS), BytesIO()
    solution.save_certificate(stream)
    content = solution.certificate_bytes()
    assert invariants.load(content) == invariants.load(BytesIO(stream.getvalue()))
    assert atsp.check(COSTS, content) == atsp.explain(BytesIO(content)).verdict == solution.verdict
    assert solution.verdict.lp_optimal is solution.verdict.to_dict()["lp_optimal"] is True
    assert has(atsp.ProvedInfeasibleError, "certificate_bytes save_certificate")


def test_places_and_inequalities(command):
    with pytest.raises(atsp.RejectedError) as caught:
        atsp.check([[0]], "lecture.certificate.json")
    assert isinstance(caught.value.place, invariants.Place)
    assert has(caught.value.place, f"{PLACE} step subject to_dict")
    rejection = command("check town.csv lecture.certificate.json --json", status=1)
    assert rejection.keys() == caught.value.to_dict().keys()
    assert rejection["place"].keys() >= {*PLACE.split(), "text"}

    explanation = atsp.explain("lecture.certificate.json")
    first = explanation.inequalities[0]
    assert isinstance(first, invariants.Inequality) and has(first, INEQUALITY)
    data = command("explain lecture.certificate.json --json")
    assert data == explanation.to_dict() and data.keys() >= VERDICT_KEYS | {"checks", "search"}
    assert data["inequalities"][0].keys() >= {*INEQUALITY.split()}


@pytest.mark.parametrize(
    ("file", "part", "keys"),
    [
        ("stored/format-3/given-stops.json", "stages", {"bound", "cuts", "arcs"}),
        ("stored/format-2/no-tour.json", "cases", {"bound", "cuts", "node", "conditions"}),
    ],
)
def test_the_search_in_the_json_of_explain(file, part, keys):
    search = atsp.explain(ROOT / "tests/invariants" / file).to_dict()["search"]
    assert search[part][0].keys() >= keys


def test_the_checker_alone(command):
    command("checker checker.pyz")
    line = "-I checker.pyz lecture.certificate.json --json --instance arcs.csv"
    printed = subprocess.run([sys.executable, *line.split()], capture_output=True, check=True)
    assert json.loads(printed.stdout).keys() >= VERDICT_KEYS
    assert Path("arcs.csv").read_text().startswith("from,to,cost\n")
    assert json.loads((files("invariants") / "certificate.schema.json").read_text())["$schema"]


def test_audit_of_one_result(command):
    (result,) = command("audit lemma-7 --json")["results"]
    assert result.keys() >= {"name", "statement", "lean", "caveat", "obligations"}


def test_the_papers_steps():
    pair = paper.pair(x=FIVE, y=ONES, sets=None, backbone=())
    state = paper.initialize(pair=pair, circuits=[["a", "b"]], rules=None)
    cover, run = paper.cover(state=state, cover=None), paper.run(state=state, cover=None)
    restart = paper.step(state=state, cover=[[*"acde"]])
    extension = paper.step(paper.initialize(pair, [[*"abcd"]]), cover=[[*"abe"]])
    laminar = paper.laminar_instance(x=FIVE, y=ONES, sets=None)
    tour = paper.tour(laminar=laminar, alpha=6)
    assert (restart.kind, extension.kind) == ("restart", "extension")
    assert paper.laminar(instance=COSTS, weight=None).lp == 4
    judged = "inequalities certificate save"
    for thing, kind, names in [
        (pair, paper.Pair, "vertices x y sets lp backbone"),
        (laminar, paper.Laminar, "vertices x y sets lp"),
        (state, paper.State, f"{judged} broken components potential cost finished rules"),
        (state, paper.State, "initialization arcs parts ledger pair"),
        (state.components[0], paper.Component, "index vertices budget cost slack"),
        (cover, paper.Cover, f"{judged} broken circuits cost state"),
        (extension, paper.Step, f"{judged} broken before after cover restarts connectors"),
        (restart.restarts[0], tuple, "circuit by case"),
        (run, paper.Run, f"{judged} broken steps before after cost ledger"),
        (run.ledger, paper.Ledger, "initialization circuits connectors last_cover"),
        (tour, paper.Tour, f"{judged} walk cost lp guarantee runs"),
    ]:
        assert isinstance(thing, kind) and has(thing, names), names
    assert has(paper.run(star(2)).steps[0].connectors[0], "circuit payer kept")
    with pytest.raises(paper.RuleError) as caught:
        paper.step(state, cover=[])
    assert isinstance(caught.value, atsp.InputError) and has(caught.value, "rule place")

    extension.save(path="step.json")
    assert isinstance(invariants.load("step.json"), invariants.StepCertificate)
    verdict = invariants.verify_step(certificate=extension.certificate)
    assert isinstance(verdict, invariants.StepVerdict)
    assert verdict == atsp.explain("step.json").step_verdict == atsp.explain(extension).step_verdict
    keys = "kind gamma epsilon alpha vertices backbone earlier_rounds cost_of_h components"
    assert has(verdict, keys) and verdict.to_dict().keys() >= {"verified", *keys.split()}


def test_what_ifs():
    rules = paper.Rules(gamma="5/2", epsilon="1/10", visits=1, threshold=1, skip=("(6)", "(7)"))
    assert rules == paper.Rules("5/2", "1/10", 1, 1, ("(6)", "(7)"))
    assert has(rules, "gamma epsilon visits threshold skip alpha p least_threshold")
    assert 4 < paper.best_rules(visits=1).alpha <= Fraction("4.01")
    assert [*signature(paper.refute).parameters][:2] == ["rules", "rule"]


@settings(max_examples=3)
@given(st.data())
def test_the_hard_strategies(data):
    rules = paper.Rules()
    pair = data.draw(strategies.hard_pairs(max_vertices=4))
    adversary = data.draw(strategies.adversaries(pair=pair, rules=rules))
    assert strategies.Adversary(wishes=adversary.wishes) == adversary
    assert isinstance(data.draw(strategies.light_initializations(pair, rules=rules)), tuple)
    case = data.draw(strategies.hard_runs(max_vertices=4, rules=rules))
    assert strategies.HardRun(case.pair, case.initialization, case.adversary, case.rules) == case


def test_the_private_names_that_a_releases_manual_has_shown():
    from atsp_verified.fuzz.registry import TARGETS
    from atsp_verified.fuzz.runs import ThresholdCase, least_threshold
    from atsp_verified.fuzz.tight import tower, twice_asked

    assert 0 < TARGETS["theorem_3"].run(tower(4, 2)).margins["run.bound(T3)"] < 1
    target, least = TARGETS["section_5_1"], least_threshold(None)
    assert target.run(ThresholdCase(twice_asked(), least)).instances == {"section_5_1": 1}
    with pytest.raises(atsp.RejectedError, match="pays twice"):
        target.run(ThresholdCase(twice_asked(), least * Fraction(99, 100)))
