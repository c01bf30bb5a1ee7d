import json
import re
import signal
import subprocess
from pathlib import Path

from lxml import etree

from tests.support import needs
from tests.support.waiting import eventually


def start_demo(hub, *options):
    hub.start("demo", *options)
    manifest = json.loads((hub.data / "demo.json").read_text())
    assert manifest["url"] == hub.url
    hub.tokens = manifest["tokens"]
    return hub


def test_the_demo_flies_an_order_and_delivers_a_card_and_the_readmes_call_works(new_hub, tmp_path):
    needs.program("curl", "curl")
    hub = start_demo(new_hub(name=".demo"))
    call = re.search(r"```sh\n(curl .*?)```", (needs.ROOT / "README.md").read_text(), re.S)[1]

    reply = subprocess.run(
        ["sh", "-c", call.replace("http://127.0.0.1:8080", hub.url)],
        cwd=tmp_path,
        env=hub.environment | {"no_proxy": "*"},
        capture_output=True,
    )

    assert b"<status>ok</status>" in reply.stdout
    eventually(lambda: hub.output.count("is flown") == 2 and "delivered by REST" in hub.output)
    file = eventually(lambda: re.search(r"delivered by SCP: (.*)", hub.output))[1]
    assert etree.parse(file).findtext("ksm_pac_nazwisko") == "Fikcyjny"
    message = Path(eventually(lambda: re.search(r"delivered by HL7: (.*)", hub.output))[1])
    assert "Lecznica Fikcyjna, Tarnów" in message.read_text()
    assert "Fikcyjny" not in message.read_text()
    assert (len(hub.call("GetAllHemsInfo")), len(hub.call("GetAllEMSInfo"))) == (22, 1)
    assert hub.stop(signal.SIGINT) == 0
    assert "Traceback" not in hub.output


def test_a_still_demo_waits_for_the_user_and_keeps_its_state_and_tokens(new_hub):
    hub = start_demo(new_hub(), "--still")
    tokens = hub.tokens
    hub.order()
    hub.stop()

    start_demo(hub, "--still")
    hub.post_card(topsor_uuid="w1", ksm_prio=4)

    eventually(lambda: list(hub.data.glob("hospital/his/*.xml")))
    assert hub.tokens == tokens
    assert [order["state"] for order in hub.listing("orders", "list")] == ["pending"]


def test_the_demo_refuses_real_data(new_hub, database_url):
    hub = new_hub(database_url).seed()

    assert "holds real data" in hub.run("demo", "--port", "0", status=1).stderr

    assert not (hub.data / "demo.json").exists()
