#include "layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "mixer_page.h"
#include "protocol/osc/address.h"
#include "protocol/parameters/parameters.h"
#include "protocol/text/text.h"
#include "tosc.h"

namespace descant::tosc {
namespace {

constexpr Frame kScreen = {0, 0, 1024, 768};
constexpr Frame kPageArea = {0, 0, kScreen.width, kScreen.height - Nodes::kTabHeight};
constexpr Color kButtonColor = {0.3, 0.6, 0.9};
constexpr std::string_view kReceivePort = "9000";
constexpr std::array kWaves = {"sine", "triangle", "saw", "square", "pulse"};
constexpr std::array kRatios = {"0.5", "1", "2", "3", "4", "5", "7"};
constexpr std::array kPresets = {"epiano", "bass", "pad", "pluck", "bell", "lead", "drums", "init"};

// The parameters that a list of names and prefixes gives after `shared`; all if it is empty.
std::vector<const Parameter*> chooseParameters(std::string_view shared, std::string_view starts) {
  std::vector<const Parameter*> chosen;
  do {
    const std::string start = std::string(shared).append(takeWord(starts));
    if (const Parameter* exact = findParameter(start)) {
      chosen.push_back(exact);
      continue;
    }
    for (const Parameter& parameter : parameters()) {
      const bool hasControl = parameter.isNumber() || parameter.kind == ValueKind::Wave;
      if (hasControl && parameter.address.starts_with(start)) chosen.push_back(&parameter);
    }
  } while (!starts.empty());
  return chosen;
}

class Layout {
 public:
  explicit Layout(std::size_t part) : part_(part), prefix_(partPrefix(part)) {}

  std::string make() {
    std::string pages = nodes_.page("Keys", kScreen, keysPage());
    pages += nodes_.page("Macros", kScreen, controls("", "macro/ gain pan tempo master/"));
    pages += nodes_.page("Voice", kScreen, controls("", "algorithm voice/ noise/ filter/routing"));
    pages += tabbedPage("Operators", "op", "abcd");
    pages += tabbedPage("Filters", "filter", numerals(kFilters));
    pages += tabbedPage("Envelopes", "env", numerals(kEnvelopes),
                        "delay attack decay sustain release seg/1/rate seg/2/rate release_rate");
    pages += tabbedPage("LFOs", "lfo", numerals(kLfos));
    pages += tabbedPage("Effects", "fx", numerals(kEffectSlots));
    pages += nodes_.page("Mixer", kScreen, mixerPage(nodes_, kPageArea));
    return nodes_.document(kScreen, nodes_.pager(kScreen, pages));
  }

 private:
  static std::string_view numerals(std::size_t count) { return {"123456789", count}; }

  std::string tabbedPage(std::string_view title, std::string_view family, std::string_view copies,
                         std::string_view starts = "") {
    std::string pages;
    for (const char copy : copies) {
      const std::string prefix = fmt::format("{}/{}/", family, copy);
      pages += nodes_.page(fmt::format("{} {}", family, copy), kPageArea, controls(prefix, starts));
    }
    return nodes_.page(title, kScreen, nodes_.pager(kPageArea, pages));
  }

  std::string controls(std::string_view shared, std::string_view starts) {
    const std::vector<const Parameter*> shown = chooseParameters(shared, starts);
    const int count = static_cast<int>(shown.size());
    const int columns = count > 9 ? 2 : 1;
    const int rows = std::max((count + columns - 1) / columns, 7);
    const Frame area = {0, 0, kPageArea.width, kPageArea.height - Nodes::kTabHeight};
    std::string xml;
    for (int i = 0; i < count; ++i) {
      const Parameter& parameter = *shown[i];
      const std::string& name = parameter.alias.empty() ? parameter.address : parameter.alias;
      constexpr int kLabelWidth = 130;
      const Frame row = cell(area, i / rows, columns, i % rows, rows);
      xml += nodes_.label(name.substr(shared.size()), {row.x, row.y, kLabelWidth, row.height},
                          Align::Left);
      xml += control(parameter, {row.x + kLabelWidth, row.y, row.width - kLabelWidth, row.height});
    }
    return xml;
  }

  std::string control(const Parameter& parameter, Frame frame) {
    const std::string address = fullAddress(part_, parameter);
    if (parameter.kind == ValueKind::Wave) return nameButtons(address, kWaves, frame);
    const std::string message = valueMessage("/norm" + address, true);
    const double initial = parameter.toNormal(parameter.initial);
    if (parameter.kind == ValueKind::Toggle) {
      frame.width = 2 * frame.height;
      return nodes_.toggle(parameter.address, frame, initial, message);
    }
    std::string xml;
    if (parameter.name == "ratio") {  // a finger cannot find a harmonic on a fader
      frame.height /= 2;
      xml = nameButtons(address, kRatios, frame);
      frame.y += frame.height;
    }
    xml += nodes_.fader(parameter.address, frame, initial, message);
    return xml.append(scaleMarks(parameter, frame));
  }

  // Each choice where the fader selects it, or the values at its ends and its middle.
  std::string scaleMarks(const Parameter& parameter, Frame frame) {
    std::vector<std::string> marks = parameter.choiceNames;
    if (parameter.faderChoices != 0) marks.resize(parameter.faderChoices);
    if (marks.empty()) {
      for (const double normal : {0.0, 0.5, 1.0}) {
        const float value = parameter.fromNormal(normal);
        marks.push_back(std::abs(value) < 100 ? fmt::format("{:.3g}", value)
                                              : fmt::format("{:.0f}", value));
      }
      marks.back() = std::string(trim(fmt::format("{} {}", marks.back(), parameter.unit)));
    }
    const int last = static_cast<int>(marks.size()) - 1;
    const int step = frame.width / last;
    std::string xml;
    for (int i = 0; i <= last; ++i) {
      const int left = std::clamp(i * step - step / 2, 0, frame.width - step);
      const Align align = i == 0 ? Align::Left : i == last ? Align::Right : Align::Centre;
      xml += nodes_.label(marks[i], {frame.x + left, frame.y, step, frame.height}, align, 12);
    }
    return xml;
  }

  std::string namedButton(std::string_view name, Frame frame, const std::string& message,
                          Color color = kButtonColor) {
    std::string xml = nodes_.button(name, frame, color, message);
    return xml.append(nodes_.label(name, frame, Align::Centre));
  }

  std::string nameButtons(const std::string& address, std::span<const char* const> names,
                          Frame area) {
    const int count = static_cast<int>(names.size());
    std::string xml;
    for (int i = 0; i < count; ++i) {
      xml += namedButton(names[i], cell(area, i, count), pressMessage(address, "STRING", names[i]));
    }
    return xml;
  }

  std::string keysPage() {
    constexpr int kRow = 80;
    std::string xml = nameButtons(prefix_ + "/preset/load", kPresets, {0, 0, kScreen.width, kRow});
    const auto slot = [](int column) { return cell({0, kRow, kScreen.width, kRow}, column, 4); };
    xml += namedButton("sustain", slot(0), valueMessage(prefix_ + "/sustain", false));
    xml += nodes_.fader("bend", slot(1), 0.5, valueMessage(prefix_ + "/bend", false, -1, 1),
                        Touch::Springs);
    xml += nodes_.label("bend", slot(1), Align::Centre);
    xml +=
        namedButton("feedback", slot(2), pressMessage("/subscribe/norm", "INTEGER", kReceivePort));
    xml += namedButton("panic", slot(3), valueMessage("/panic", false), {0.9, 0.2, 0.2});
    const int height = (kPageArea.height - 2 * kRow) / 2;
    xml += keyboard(60, {0, 2 * kRow, kScreen.width, height});
    return xml + keyboard(36, {0, 2 * kRow + height, kScreen.width, height});
  }

  // Two octaves from a C, the black keys in a row above the white ones.
  std::string keyboard(int lowest, Frame area) {
    constexpr int kWhiteKeys = 14;
    constexpr double kStrength = 0.8;
    std::string xml;
    int white = 0;
    for (int note = lowest; note < lowest + 24; ++note) {
      const bool isBlack = "wbwbwwbwbwbw"[note % 12] == 'b';
      Frame frame = cell(area, white, kWhiteKeys, isBlack ? 0 : 1, 2);
      if (isBlack) frame.x -= area.width / kWhiteKeys / 2;
      const std::string key = fmt::format("key/{}", note);
      xml += nodes_.button(key, frame, isBlack ? Color{0.4, 0.4, 0.4} : Color{1, 1, 1},
                           valueMessage(fmt::format("{}/{}", prefix_, key), false, 0, kStrength));
      if (note % 12 == 0)
        xml += nodes_.label(fmt::format("C{}", note / 12 - 1), frame, Align::Centre);
      if (!isBlack) ++white;
    }
    return xml;
  }

  std::size_t part_;
  std::string prefix_;
  Nodes nodes_;
};

}  // namespace

std::string makeLayout(std::size_t part) { return Layout(part).make(); }

}  // namespace descant::tosc
