"""The TouchOSC layout. The app is not free, so its messages are worked out from the XML."""
import subprocess
import zlib
from xml.etree import ElementTree

import pytest

import osc
from harness import DESCANTD, ROOT
from touchosc_format import example_layout

LAYOUT = ROOT / "clients/touchosc/descant.tosc"
SAMPLE = ROOT.parent / "shared/data/touchosc/controls.tosc"


def read(path):
    return ElementTree.fromstring(zlib.decompress(path.read_bytes()))


def setting(node, key):
    return node.find(f"properties/property[key='{key}']/value")


def argument(message, position):
    """What a message carries when its control is at that position."""
    partial = message.find("arguments/partial")
    low, high = (float(partial.findtext(end)) for end in ("scaleMin", "scaleMax"))
    is_constant = partial.findtext("type") == "CONSTANT"
    value = partial.findtext("value") if is_constant else low + position * (high - low)
    return {"STRING": str, "INTEGER": int, "FLOAT": float}[partial.findtext("conversion")](value)


def address(message):
    return message.findtext("path/partial/value")


def mixer_controls():
    """The faders and toggles of the mixer page, by the address that they send to."""
    [page] = [node for node in read(LAYOUT).iter("node") if setting(node, "name").text == "Mixer"]
    return {address(message): node for node in page.iter("node")
            for message in node.findall("messages/osc[send='1']")}


def test_the_layout_is_that_of_the_parameter_table():
    fresh = subprocess.check_output([DESCANTD.with_name("descant-touchosc")])
    is_current = zlib.decompress(fresh) == zlib.decompress(LAYOUT.read_bytes())
    assert is_current, "run: build/bin/descant-touchosc > clients/touchosc/descant.tosc"


def test_controls_lie_within_their_pages_and_apart():
    def box(node):
        x, y, width, height = (int(side.text) for side in setting(node, "frame"))
        return x, y, x + width, y + height

    for parent in read(LAYOUT).iter("node"):
        left, top, right, bottom = box(parent)
        for child in parent.findall("children/node"):
            x0, y0, x1, y1 = box(child)
            assert 0 <= x0 < x1 <= right - left and 0 <= y0 < y1 <= bottom - top
        boxes = [box(child) for child in parent.findall("children/node[messages]")]
        for index, (x0, y0, x1, y1) in enumerate(boxes):
            assert not any(x0 < b[2] and b[0] < x1 and y0 < b[3] and b[1] < y1
                           for b in boxes[:index])


def structure(root):
    facts = {(root.tag, root.get("version"))}
    for node in root.iter("node"):
        kind = node.get("type")
        items = node.findall("properties/property") + node.findall("values/value")
        facts |= {(kind, item.get("type"), item.findtext("key")) for item in items}
    for element in root.iter():
        if element.tag in ("osc", "partial", "trigger", "property", "value", "node"):
            facts.add((element.tag, *(child.tag for child in element)))
    return facts


def test_the_layout_has_the_structure_of_the_format():
    assert structure(read(LAYOUT)) - structure(example_layout()) == set()


@pytest.mark.skipif(not SAMPLE.exists(), reason="the public TouchOSC layout is absent")
def test_the_layout_and_the_example_have_the_structure_of_one_that_the_app_saved():
    for layout in read(LAYOUT), example_layout():
        assert structure(layout) - structure(read(SAMPLE)) == set()


def test_the_daemon_accepts_every_message(daemon):
    messages = read(LAYOUT).findall(".//osc[send='1']")
    assert len(messages) > 250
    for index, message in enumerate(messages):
        if address(message) == "/subscribe/norm":
            continue  # sent below, with a port that the test owns
        for position in (1, 0.4, 0):
            daemon.osc.send(address(message), argument(message, position))
        if index % 16 == 0:  # no more at once than a UDP socket holds
            assert daemon.osc.errors() == []
    assert daemon.osc.errors() == []


def test_feedback_reaches_every_fader_where_it_starts(daemon):
    layout = read(LAYOUT)
    assert [argument(message, 1) for message in layout.iter("osc")
            if address(message) == "/subscribe/norm"] == [9000]
    with osc.Client(daemon.port) as app:
        daemon.osc.send("/subscribe/norm", app.socket.getsockname()[1])
        for node in layout.iter("node"):
            for message in node.findall("messages/osc[send='1'][receive='1']"):
                initial = float(node.findtext("values/value[key='x']/default"))
                assert app.receive(address(message)) == pytest.approx([initial], abs=1e-4)


def test_each_control_of_the_mixer_sets_its_own_value(daemon):
    laws = {"level": lambda x: 4 * x ** 4, "pan": lambda x: 2 * x - 1, "mute": round, "solo": round,
            **{f"send/{bus}": lambda x: x for bus in range(1, 5)}}
    wanted = {f"/part/{part}/mixer/{name}": law
              for part in range(1, 17) for name, law in laws.items()}
    wanted |= {f"/bus/{bus}/level": laws["level"] for bus in range(1, 5)}
    controls = mixer_controls()
    assert set(controls) == {"/norm" + path for path in wanted}
    for path, law in wanted.items():
        node = controls["/norm" + path]
        message = node.find("messages/osc")
        assert node.get("type") == ("BUTTON" if law is round else "FADER")
        for position in (1, 0) if law is round else (1, 0.25):
            daemon.osc.send(address(message), argument(message, position))
            daemon.osc.send(path)
            assert daemon.osc.receive(path) == pytest.approx([law(position)], abs=1e-5), path


def test_the_mixer_suits_fingers():
    for path, node in mixer_controls().items():
        _, _, width, height = (int(side.text) for side in setting(node, "frame"))
        assert min(width, height) >= 44, path
        if node.get("type") == "FADER":
            assert setting(node, "response").text == "1", "a touch alone would move it"
            assert (setting(node, "orientation").text == "0") == path.endswith("/level")


def test_the_names_and_faders_of_the_mixer_follow_a_set_up(daemon):
    shown = [address(message) for message in read(LAYOUT).findall(".//osc[send='0'][receive='1']")]
    assert shown == [f"/part/{part}/preset/name" for part in range(1, 17)] + ["/setup/name"]
    send = address(mixer_controls()["/norm/part/1/mixer/send/1"].find("messages/osc"))
    with osc.Client(daemon.port) as app:
        daemon.osc.send("/subscribe/norm", app.socket.getsockname()[1])
        assert [app.receive(name) for name in shown] == [["init"]] * 16 + [[""]]
        assert app.receive(send) == [0]
        daemon.osc.send("/setup/load", "split")
        assert app.receive("/setup/name") == ["split"]
        assert app.receive("/part/2/preset/name") == ["upright_bass"]
        assert app.receive(send) == pytest.approx([0.2])
