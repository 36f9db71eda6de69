"""A TouchOSC layout with one control of each kind, made from what is known of the format.

The app has no schema. Where a layout that it saved is at hand, a test checks this one against it.
"""
from xml.etree.ElementTree import Element, SubElement

# By type: b for boolean, c colour, f float, i integer, r rectangle, s string.
COMMON_PROPERTIES = {"b": "background grabFocus interactive locked outline visible", "c": "color",
                     "f": "cornerRadius", "i": "orientation outlineStyle pointerPriority shape",
                     "r": "frame", "s": "name"}
PROPERTIES = {
    "GROUP": {"c": "tabColorOff tabColorOn textColorOff textColorOn", "s": "tabLabel"},
    "PAGER": {"b": "tabLabels tabbar tabbarDoubleTap", "i": "tabbarSize textSizeOff textSizeOn"},
    "BUTTON": {"b": "press release valuePosition", "i": "buttonType"},
    "FADER": {"b": "bar cursor grid",
              "i": "barDisplay cursorDisplay gridSteps response responseFactor"},
    "LABEL": {"b": "textClip", "c": "textColor",
              "i": "font textAlignH textAlignV textLength textSize"}}
VALUES = {"GROUP": "touch", "PAGER": "page touch", "BUTTON": "x touch", "FADER": "x touch",
          "LABEL": "text touch"}
COMPONENTS = {"c": "r g b a", "r": "x y w h"}


def _add(parent, tag, children="", **attributes):
    element = SubElement(parent, tag, attributes)
    for child in children.split():
        SubElement(element, child)
    return element


def _add_node(parent, kind, more=""):
    node = _add(parent, "node", f"properties values {more}", type=kind)
    for letter, keys in [*COMMON_PROPERTIES.items(), *PROPERTIES[kind].items()]:
        for key in keys.split():
            item = _add(node.find("properties"), "property", type=letter)
            _add(item, "key").text = key
            _add(item, "value", COMPONENTS.get(letter, ""))
    for key in VALUES[kind].split():
        item = _add(node.find("values"), "value",
                    "key locked lockedDefaultCurrent default defaultPull")
        item.find("key").text = key
    return node


def _add_message(control):
    message = _add(control.find("messages"), "osc",
                   "enabled send receive feedback connections triggers path arguments")
    _add(message.find("triggers"), "trigger", "var condition")
    for place in "path", "arguments":
        _add(message.find(place), "partial", "type conversion value scaleMin scaleMax")


def example_layout():
    root = inside = Element("lexml", version="3")
    for kind in "GROUP", "PAGER", "GROUP":
        inside = _add_node(inside, kind, "children").find("children")
    _add_node(inside, "LABEL")
    for kind in "BUTTON", "FADER":
        _add_message(_add_node(inside, kind, "messages"))
    return root
