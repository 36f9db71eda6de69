// The XML inside a .tosc file.
#pragma once

#include <string>
#include <string_view>

namespace descant::tosc {

struct Frame {
  int x = 0;  // from the parent's corner
  int y = 0;
  int width = 0;
  int height = 0;
};

struct Color {
  double red = 0;
  double green = 0;
  double blue = 0;
};

enum class Align : int { Left = 1, Centre = 2, Right = 3 };

// Sends a control's value, scaled to low..high, whenever it changes.
std::string valueMessage(std::string_view address, bool receives, double low = 0, double high = 1);

// Sends one fixed argument when a button is pressed. `type` is STRING or INTEGER.
std::string pressMessage(std::string_view address, std::string_view type, std::string_view value);

// Each function returns a node. Nodes are numbered as they are made, so the output is repeatable.
class Nodes {
 public:
  static constexpr int kTabHeight = 44;

  std::string label(std::string_view text, Frame frame, Align align, int textSize = 15);
  std::string button(std::string_view name, Frame frame, Color color, std::string_view message);
  std::string toggle(std::string_view name, Frame frame, double initial, std::string_view message);
  // Horizontal. One that springs goes back to `initial` when it is let go.
  std::string fader(std::string_view name, Frame frame, double initial, std::string_view message,
                    bool springs = false);
  std::string pager(Frame frame, std::string_view pages);
  std::string page(std::string_view tab, Frame pagerFrame, std::string_view children);
  std::string document(Frame frame, std::string_view children);

 private:
  struct Content {
    std::string properties;
    std::string values;
    std::string_view message;
    std::string_view children;
  };

  std::string node(std::string_view type, std::string_view name, Frame frame, Color color,
                   const Content& content);

  int count_ = 0;
};

}  // namespace descant::tosc
