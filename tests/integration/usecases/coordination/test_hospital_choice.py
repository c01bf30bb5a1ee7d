"""Naming the hospital, with a real OSRM on a small invented map."""

from functools import partial

import pytest

from hub.clients import osrm
from hub.core.audit import COMMAND_LINE
from hub.usecases.coordination import hospitals
from hub.usecases.dictionaries.importing import import_file
from hub.usecases.incidents import ledger
from mappings.coordinates import Point
from mappings.dictionaries.kinds import KINDS
from mappings.errors import InvalidFields, Refusal
from tests.support.osrm import ACROSS_THE_RIVER, DOWN_THE_ROAD, SCENE, Osrm
from tests.support.waiting import free_port


@pytest.fixture(scope="module")
def router(tmp_path_factory):
    server = Osrm(tmp_path_factory.mktemp("osrm"))
    yield server
    server.stop()


@pytest.fixture
def refused(hub, centres):
    rows = [("Za rzeką", ACROSS_THE_RIVER, "SOR"), ("Przy drodze", DOWN_THE_ROAD, "SOR CU")]
    rows += [
        ("Odmawia", SCENE, "SOR"),
        *((f"Daleki {n}", (52 + n / 10, 20), "IP") for n in range(12)),
    ]
    table = "\n".join(
        ["name,latitude,longitude,type", *(f"{n},{a},{b},{t}" for n, (a, b), t in rows)]
    )
    import_file(hub.core, COMMAND_LINE, KINDS["hospitals"], table.encode(), [], replace=True)
    centres.position(latitude=SCENE[0], longitude=SCENE[1])
    centres.refusal(hospital="odmawia")


def offers(hub, url=None, types=()):
    with hub.reading() as work:
        incident = work.tx.incidents.numbered("Z/1")
        near = hospitals.nearest(work, incident, work.tx.hospital_cases.of(incident.id)[0], types)
    found = hospitals.quickest(near, Point(*SCENE), url and partial(osrm.table, url))
    return [(offer.hospital.cells["name"], offer.is_by_road) for offer in found]


def test_by_road_the_nearest_is_not_the_quickest(hub, refused, router):
    assert offers(hub)[:2] == [("Za rzeką", False), ("Przy drodze", False)]

    by_road = offers(hub, router.url)

    assert by_road[:3] == [("Przy drodze", True), ("Za rzeką", True), ("Daleki 0", False)]
    assert len(by_road) == 10
    assert len(osrm.route(router.url, Point(*SCENE), Point(*ACROSS_THE_RIVER))) == 4


def test_without_an_answer_from_the_router_each_time_is_an_estimate(hub, refused, receiver):
    for url in (f"http://127.0.0.1:{free_port()}", receiver.url):
        assert offers(hub, url, ["cu"]) == [("Przy drodze", False)]


def test_a_hospital_is_named_once_not_before_the_scene_and_three_times_are_kept(
    hub, centres, refused
):
    def decide():
        with hub.writing() as work:
            incident = ledger.take(work, 1)
            (case,) = work.tx.hospital_cases.of(1)
            hospital = hospitals.nearest(work, incident, case, ["CU"])[0].hospital
            hospitals.decide(work, "WKRM", incident, case, "Czekają", hospital, [])

    with hub.writing() as work:
        hospitals.acknowledge(work, work.tx.hospital_cases.of(1)[0])
    with pytest.raises(Refusal, match="once the team is on scene"):
        decide()
    centres.status("on_scene")
    hub.wait(60), decide()
    with pytest.raises(Refusal, match="already"):
        decide()
    for _ in range(2):
        hub.wait(60)
        (told,) = hub.call("GetDecisions")

    assert (told["callSign"], told["hospitalName"], told["text"]) == (
        "D01-02",
        "Przy drodze",
        "Czekają",
    )
    with hub.reading() as work:
        (case,) = work.tx.hospital_cases.of(1)
    assert [at.minute for at in (case.acknowledged_at, case.decided_at, case.passed_on_at)] == [
        0,
        1,
        2,
    ]


def test_one_that_refuses_while_the_page_is_open_can_no_longer_be_named(hub, centres, refused):
    centres.status("on_scene")
    with hub.reading() as work:
        incident, (case,) = work.tx.incidents.numbered("Z/1"), work.tx.hospital_cases.of(1)
        offered = hospitals.nearest(work, incident, case, [])[0].hospital.id
    centres.refusal(hospital="Za rzeką", case="2")

    with hub.writing() as work:
        hospital = work.tx.dictionaries.get("hospitals", offered)
        incident, case = ledger.take(work, 1), work.tx.hospital_cases.of(1)[0]
        with pytest.raises(InvalidFields, match="has refused this team"):
            hospitals.decide(work, "WKRM", incident, case, "", hospital, [])


def test_a_refusal_under_an_unknown_name_is_warned_of_and_its_like_goes_last(hub, centres, refused):
    centres.refusal(hospital="SOR szpitala za rzeka", case="2")

    names = [name for name, _ in offers(hub)]

    assert (names[0], names[-1]) == ("Przy drodze", "Za rzeką")
    with hub.reading() as work:
        incident, case = work.tx.incidents.numbered("Z/1"), work.tx.hospital_cases.of(1)[0]
        assert hospitals.refusals(work, incident, case)[1] == ["SOR szpitala za rzeka"]


def test_hospitals_are_never_ranked_from_an_old_fix(hub, centres, refused):
    def origin():
        with hub.reading() as work:
            incident = work.tx.incidents.numbered("Z/1")
            return hospitals.origin(work, incident, work.tx.hospital_cases.of(1)[0])

    centres.position(latitude="49.48", longitude="20.03")
    assert origin() == Point(49.48, 20.03)

    hub.wait(6 * 60)

    assert origin() == pytest.approx(Point(50.9406, 17.2986), abs=0.001)
