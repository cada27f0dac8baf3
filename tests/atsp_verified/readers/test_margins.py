"""What stands around the costs neither adds a town nor loses one."""

import pytest

from tests.atsp_verified.readers.reading import arcs, arcs_of, lines, parse, refusal

TOWNS = ["Graz", "Linz", "Wels", "Enns"]
ROADS = "Graz,Linz,12\nLinz,Wels,15\nWels,Enns,11\nEnns,Graz,25\nLinz,Graz,14\n"
MIRRORED = [[0, 12, 31, 24], [12, 0, 15, 22], [31, 15, 0, 11], [24, 22, 11, 0]]


@pytest.mark.parametrize(
    "text",
    [
        "from,to,2024\n" + ROADS,
        "0,1,2\n" + ROADS,
        ",0,1,2\n" + "".join(f"{i},{line}\n" for i, line in enumerate(ROADS.split())),
        "Road distances 2024\n" + ROADS.replace(",", " "),
        ROADS.replace(",", " ") + "\nSource: survey\n",
        "from,to,km\n" + ROADS + "\nAs of,04/11/2025\n",
    ],
)
def test_a_title_or_a_footnote_is_no_arc(text):
    assert arcs(parse(text)) == arcs(parse(ROADS))


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("Graz\nLinz,12\nWels,31,15\nEnns,24,22,11", TOWNS),
        ("Town,Linz,Wels,Enns\nGraz,12,31,24\nLinz,,15,22\nWels,,,11", TOWNS),
        (",1,2,3,4\n1,x,12,31,24\n2,,x,15,22\n3,,,x,11\n4,,,,x", "1234"),
        ("ID;A;B;C;D;\nA;0;;;;\nB;12;0;;;\nC;31;15;0;;\nD;24;22;11;0;", "ABCD"),
        ("1.2e-05,12,31,24\n12,0,15,22\n31,15,0,11\n24,22,11,0", None),
        ("9999,12,31,24\n12,99999,15,22\n31,15,99999,11\n24,22,11,99999", None),
        ("Graz,Linz,Wels,Enns\n-,12,31,24\n12,0,15,22\n31,15,0,11\n24,22,11,0", TOWNS),
        ("Graz,Linz,Wels,Enns\n0,12,31,24\n12,2,15,22\n31,15,0,11\n24,22,11,3", TOWNS),
        ("A,12,31,24\n,B,15,22\n,,C,11\n,,,D", None),
        ("-,1,2,3,4\n1,-,12,31,24\n2,12,-,15,22\n3,31,15,-,11\n4,24,22,11,-", "1234"),
        ("Hub,1,2,3\n0,12,31,24\n12,0,15,22\n31,15,0,11\n24,22,11,0", ["Hub", *"123"]),
        (
            "101,,12,31,24\n102,12,,15,22\n103,31,15,,11\n104,24,22,11,",
            ["101", "102", "103", "104"],
        ),
        (lines([""] * 20 + row for row in MIRRORED), None),
        ("x,12,31,24,\n12,x,15,22,\n31,15,x,11,\n24,22,11,x,", None),
        (",Hub,1,2,3\nHub,,12,31,24\n1,12,,15,22\n2,31,15,,11\n3,24,22,11,", ["Hub", *"123"]),
        (
            ",A,B,C,D,Min\nA,-,12,31,24,12\nB,12,-,15,22,12\nC,31,15,-,11,11\nD,24,22,11,-,11\n"
            "Min,12,12,11,11,",
            "ABCD",
        ),
    ],
)
def test_one_symmetric_matrix(text, labels):
    assert arcs(parse(text, two_way=True)) == arcs_of(MIRRORED, labels)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("CityA,CityB\n1,2\n2,3\n3,4\n4,1", "1234"),
        (",0.5,1,2\n0.5,,12,31\n1,14,,15\n2,33,17,", ["0.5", "1", "2"]),
        ("name,lat,lon\na,47,15\n#12 Main St,48,14\nc,49,13", ["a", "#12 Main St", "c"]),
        ("from,to,km\n%Fat,a,1\na,b,2\nb,%Fat,3", ["%Fat", "a", "b"]),
        ("name,lat,lon,open_from,open_to,kg\na,4,1,8,12,3\nb,5,1,12,16,4\nc,6,3,8,16,5", "abc"),
        ("name,x,y\na,47,15\nb,48,14\nTotal,49,13", ["a", "b", "Total"]),
        ("S0,S1,S2\n1,16,92\n16,1,51\n92,51,1", ["S0", "S1", "S2"]),
        (",b,a,c\na,84,x,217\nb,x,84,10\nc,10,217,x", "abc"),
        ("store,lon,lat,rank,lanes,weight\na,59,14,3,3,17\nb,50,43,1,3,18\nc,49,47,1,3,11", "abc"),
        ("name,x,y\na,47,15\nb,48,14\nc,49,13\nTotal,144,42", "abc"),
    ],
)
def test_the_vertices(text, labels):
    assert parse(text).labels == tuple(labels)


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("0\n1,0\n2,1,0\n3,2,1,0", 4),
        ("0,127,239,113\n127,0,77,48\n239,77,0,40\n113,48,40,0", 4),
        ("Start,Station,a,b,End\n0,1,2,3,4\n1,0,1,2,3\n2,1,0,1,2\n3,2,1,0,1\n4,3,2,1,0", 5),
    ],
)
def test_costs_that_resemble_names_and_names_that_resemble_captions(text, size):
    instance = parse(text, two_way=True)
    assert (instance.format, instance.vertex_count) == ("matrix", size)


def test_an_arc_that_looks_like_the_header_of_a_frame_is_kept():
    assert arcs(parse("0,1,2\n1,Depot,5\nDepot,0,4\n1,0,3\n0,Depot,7"))["0", "1"] == 2


def test_a_hemisphere_may_have_a_column_of_its_own():
    assert parse("City,Lat,NS,Lon,EW\na,41,N,80,W\nb,46,S,7,E").lon_lat == ((-80, 41), (7, -46))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",a,b,c,Service Centre\na,0,1,3,2\nb,4,0,5,2\nc,3,7,0,1", "'Service Centre', say --cells"),
        ("Ort,Breite,Länge,Höhe\na,47.1,15.4,353\nb,48.3,14.3,266\nc,48.2,14,317", "other names"),
        ("New York 0 12 31\nSan Diego 14 0 15\nLas Vegas 25 21 0", "need quotes"),
        (
            "     [,1] [,2] [,3]\n[1,]  0  12  31\n[2,]  14  0  15\n[3,]  33  17  0",
            "share no label",
        ),
        ("min,A,B,C,,km,A,B,C\nA,0,1,2,,A,0,7,8\nB,3,0,4,,B,9,0,6\nC,5,6,0,,C,5,4,0", "--cells"),
        (",327,180\n327,,60\n180,51,", "ambiguous"),
        ("Linz,12\nWels,31,15\nEnns,24,22,11", "lacks its diagonal"),
    ],
)
def test_refusals(text, message):
    assert message in refusal(text)
