#include "tosc.h"

#include <fmt/core.h>

namespace descant::tosc {
namespace {

constexpr int kGap = 8;
constexpr Color kGrey = {0.25, 0.25, 0.25};
constexpr Color kWhite = {1, 1, 1};

std::string element(std::string_view name, std::string_view content) {
  return content.empty() ? "" : fmt::format("<{0}>{1}</{0}>", name, content);
}

std::string escaped(std::string_view text) {
  std::string result;
  for (const char letter : text) {
    const bool isMarkup = letter == '&' || letter == '<' || letter == '>';
    result += isMarkup ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
  }
  return result;
}

std::string property(char type, std::string_view key, const auto& value) {
  return fmt::format("<property type='{}'><key>{}</key><value>{}</value></property>", type, key,
                     value);
}

std::string colorProperty(std::string_view key, Color color) {
  return property(
      'c', key,
      fmt::format("<r>{}</r><g>{}</g><b>{}</b><a>1</a>", color.red, color.green, color.blue));
}

std::string controlValue(std::string_view key, std::string_view initial, int pull = 0) {
  return fmt::format(
      "<value><key>{}</key><locked>0</locked><lockedDefaultCurrent>{:d}</lockedDefaultCurrent>"
      "<default>{}</default><defaultPull>{}</defaultPull></value>",
      key, key == "text", escaped(initial), pull);
}

std::string partial(std::string_view type, std::string_view conversion, std::string_view value,
                    double low = 0, double high = 1) {
  return fmt::format(
      "<partial><type>{}</type><conversion>{}</conversion><value>{}</value>"
      "<scaleMin>{}</scaleMin><scaleMax>{}</scaleMax></partial>",
      type, conversion, escaped(value), low, high);
}

// On connection 1. `key` names the value of the control that it goes with; text is never sent.
std::string oscElement(std::string_view address, bool receives, std::string_view key,
                       std::string_view condition, std::string_view argument) {
  return fmt::format(
      "<osc><enabled>1</enabled><send>{:d}</send><receive>{:d}</receive><feedback>0</feedback>"
      "<connections>00001</connections>"
      "<triggers><trigger><var>{}</var><condition>{}</condition></trigger></triggers>"
      "<path>{}</path><arguments>{}</arguments></osc>",
      key != "text", receives, key, condition, partial("CONSTANT", "STRING", address), argument);
}

std::string buttonProperties(int type) {
  return property('i', "buttonType", type) + property('b', "press", 1) +
         property('b', "release", 1) + property('b', "valuePosition", 0);
}

std::string labelProperties(Align align, int textSize, bool clips) {
  return property('i', "font", 0) + property('i', "textAlignH", static_cast<int>(align)) +
         property('i', "textAlignV", 2) + property('b', "textClip", clips ? 1 : 0) +
         colorProperty("textColor", kWhite) + property('i', "textLength", 0) +
         property('i', "textSize", textSize);
}

}  // namespace

Frame cell(Frame area, int column, int columns, int row, int rows) {
  const int width = area.width / columns;
  const int height = area.height / rows;
  return {area.x + column * width + kGap / 2, area.y + row * height + kGap / 2, width - kGap,
          height - kGap};
}

std::string valueMessage(std::string_view address, bool receives, double low, double high) {
  return oscElement(address, receives, "x", "ANY", partial("VALUE", "FLOAT", "x", low, high));
}

std::string pressMessage(std::string_view address, std::string_view type, std::string_view value) {
  return oscElement(address, false, "x", "RISE", partial("CONSTANT", type, value));
}

std::string Nodes::node(std::string_view type, std::string_view name, Frame frame, Color color,
                        const Content& content) {
  const int isControl = content.message.empty() || type == "LABEL" ? 0 : 1;
  const bool runsRightwards = type == "FADER" && frame.width > frame.height;
  const std::string properties =
      property('b', "background", type == "LABEL" ? 0 : 1) + colorProperty("color", color) +
      property('f', "cornerRadius", 2) +
      property('r', "frame",
               fmt::format("<x>{}</x><y>{}</y><w>{}</w><h>{}</h>", frame.x, frame.y, frame.width,
                           frame.height)) +
      property('b', "grabFocus", isControl) +
      property('b', "interactive", type == "PAGER" ? 1 : isControl) + property('b', "locked", 0) +
      property('s', "name", escaped(name)) + property('i', "orientation", runsRightwards ? 1 : 0) +
      property('b', "outline", isControl) + property('i', "outlineStyle", 0) +
      property('i', "pointerPriority", 0) + property('i', "shape", 1) + property('b', "visible", 1);
  return fmt::format("<node ID='de5ca270-0000-4000-8000-{:012x}' type='{}'>{}{}{}{}</node>",
                     ++count_, type, element("properties", properties + content.properties),
                     element("values", controlValue("touch", "false") + content.values),
                     element("messages", content.message), element("children", content.children));
}

std::string Nodes::label(std::string_view text, Frame frame, Align align, int textSize) {
  return node("LABEL", "label", frame, kGrey,
              {labelProperties(align, textSize, false), controlValue("text", text)});
}

std::string Nodes::readout(std::string_view address, Frame frame, int textSize) {
  return node("LABEL", address, frame, kGrey,
              {labelProperties(Align::Centre, textSize, true), controlValue("text", ""),
               oscElement(address, true, "text", "ANY", partial("VALUE", "STRING", "text"))});
}

std::string Nodes::button(std::string_view name, Frame frame, Color color,
                          std::string_view message) {
  constexpr int kMomentary = 0;
  return node("BUTTON", name, frame, color,
              {buttonProperties(kMomentary), controlValue("x", "0"), message});
}

std::string Nodes::toggle(std::string_view name, Frame frame, double initial,
                          std::string_view message, Color color) {
  constexpr int kToggleOnPress = 2;
  return node(
      "BUTTON", name, frame, color,
      {buttonProperties(kToggleOnPress), controlValue("x", fmt::format("{}", initial)), message});
}

std::string Nodes::fader(std::string_view name, Frame frame, double initial,
                         std::string_view message, Touch touch) {
  const int pull = touch == Touch::Springs ? 100 : 0;
  return node("FADER", name, frame, kAccent,
              {property('b', "bar", 1) + property('i', "barDisplay", 0) +
                   property('b', "cursor", 1) + property('i', "cursorDisplay", 0) +
                   property('b', "grid", 0) + property('i', "gridSteps", 10) +
                   property('i', "response", touch == Touch::Slides ? 1 : 0) +
                   property('i', "responseFactor", 100),
               controlValue("x", fmt::format("{:.5f}", initial), pull), message});
}

std::string Nodes::pager(Frame frame, std::string_view pages) {
  return node("PAGER", "pager", frame, kGrey,
              {property('b', "tabLabels", 1) + property('b', "tabbar", 1) +
                   property('b', "tabbarDoubleTap", 0) + property('i', "tabbarSize", kTabHeight) +
                   property('i', "textSizeOff", 16) + property('i', "textSizeOn", 16),
               controlValue("page", "0"), "", pages});
}

std::string Nodes::page(std::string_view tab, Frame pagerFrame, std::string_view children) {
  return node("GROUP", tab, {0, kTabHeight, pagerFrame.width, pagerFrame.height - kTabHeight}, {},
              {colorProperty("tabColorOff", kGrey) + colorProperty("tabColorOn", {}) +
                   property('s', "tabLabel", escaped(tab)) + colorProperty("textColorOff", kWhite) +
                   colorProperty("textColorOn", kAccent),
               "", "", children});
}

std::string Nodes::document(Frame frame, std::string_view children) {
  return "<?xml version='1.0' encoding='UTF-8'?><lexml version='3'>" +
         node("GROUP", "Descant", frame, {}, {.children = children}) + "</lexml>";
}

}  // namespace descant::tosc
