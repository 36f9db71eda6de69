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
    messages = list(read(LAYOUT).iter("osc"))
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
            for message in node.findall("messages/osc[receive='1']"):
                initial = float(node.findtext("values/value[key='x']/default"))
                assert app.receive(address(message)) == pytest.approx([initial], abs=1e-4)
