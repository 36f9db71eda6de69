#include "mixer_page.h"

#include <fmt/core.h>

#include "protocol/osc/address.h"
#include "protocol/parameters/parameters.h"

namespace descant::tosc {
namespace {

constexpr int kStripsPerTab = 8;
constexpr int kStripWidth = 102;
constexpr int kRow = 52;  // a fingertip and a gap
constexpr int kTextRow = 26;
constexpr int kSmallText = 12;
constexpr Color kMuteColor = {0.9, 0.2, 0.2};
constexpr Color kSoloColor = {0.3, 0.6, 0.9};

// Cuts a row off the top of an area.
Frame takeRow(Frame& area, int height) {
  const Frame row = {area.x, area.y, area.width, height};
  area.y += height;
  area.height -= height;
  return row;
}

// A toggle or a fader, under its caption. A touch alone must not make a part leap to full level.
std::string control(Nodes& nodes, std::size_t part, ParamId id, Frame frame,
                    std::string_view caption) {
  const Parameter& parameter = parameters()[id];
  const std::string address = fullAddress(part, parameter);
  const std::string message = valueMessage("/norm" + address, true);
  const double initial = parameter.toNormal(parameter.initial);
  std::string xml = parameter.kind == ValueKind::Toggle
                        ? nodes.toggle(address, frame, initial, message,
                                       id == param::mixer<"mute">() ? kMuteColor : kSoloColor)
                        : nodes.fader(address, frame, initial, message, Touch::Slides);
  if (frame.height > 2 * kRow) {  // an upright fader's caption marks where it starts
    frame.y += static_cast<int>((1 - initial) * frame.height) - kTextRow / 2;
    frame.height = kTextRow;
  }
  return xml.append(nodes.label(caption, frame, Align::Centre, kSmallText));
}

std::string partStrip(Nodes& nodes, std::size_t part, Frame area) {
  std::string xml = nodes.label(std::to_string(part + 1), takeRow(area, kTextRow), Align::Centre);
  xml += nodes.readout(partPrefix(part) + "/preset/name", takeRow(area, kTextRow), kSmallText);
  const auto add = [&](ParamId id, Frame frame, std::string_view caption) {
    xml += control(nodes, part, id, frame, caption);
  };
  for (std::size_t bus = 0; bus < kBuses; ++bus) {
    add(param::kSend.id(bus, 0), cell(takeRow(area, kRow), 0, 1), fmt::format("send {}", bus + 1));
  }
  add(param::mixer<"pan">(), cell(takeRow(area, kRow), 0, 1), "balance");
  add(param::mixer<"mute">(), cell(takeRow(area, kRow), 0, 1), "mute");
  add(param::mixer<"solo">(), cell(takeRow(area, kRow), 0, 1), "solo");
  add(param::mixer<"level">(), cell(area, 0, 1), "0 dB");
  return xml;
}

std::string partTabs(Nodes& nodes, Frame area) {
  std::string pages;
  for (std::size_t first = 0; first < kParts; first += kStripsPerTab) {
    std::string strips;
    for (int n = 0; n < kStripsPerTab; ++n) {
      strips += partStrip(nodes, first + n,
                          {n * kStripWidth, 0, kStripWidth, area.height - Nodes::kTabHeight});
    }
    pages += nodes.page(fmt::format("Parts {}-{}", first + 1, first + kStripsPerTab), area, strips);
  }
  return nodes.pager(area, pages);
}

std::string setupAndBuses(Nodes& nodes, Frame area) {
  std::string xml = nodes.label("set-up", takeRow(area, Nodes::kTabHeight), Align::Centre);
  xml += nodes.readout("/setup/name", takeRow(area, kRow), 20);
  takeRow(area, 7 * kRow - kTextRow);  // so that all faders stand level
  const Frame captions = takeRow(area, kTextRow);
  for (int bus = 0; bus < static_cast<int>(kBuses); ++bus) {
    xml += nodes.label(fmt::format("bus {}", bus + 1), cell(captions, bus, kBuses), Align::Centre,
                       kSmallText);
    xml += control(nodes, 0, param::bus<"level">(bus), cell(area, bus, kBuses), "0 dB");
  }
  return xml;
}

}  // namespace

std::string mixerPage(Nodes& nodes, Frame area) {
  constexpr int kPartsWidth = kStripsPerTab * kStripWidth;
  std::string xml = partTabs(nodes, {0, 0, kPartsWidth, area.height});
  return xml.append(setupAndBuses(nodes, {kPartsWidth, 0, area.width - kPartsWidth, area.height}));
}

}  // namespace descant::tosc
