// The XML inside a .tosc file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace descant::tosc {

struct Frame {
  int x = 0;  // from the parent's corner
  int y = 0;
  int width = 0;
  int height = 0;
};

// One cell of a grid over the area, with a gap around it.
Frame cell(Frame area, int column, int columns, int row = 0, int rows = 1);

struct Color {
  double red = 0;
  double green = 0;
  double blue = 0;
};

inline constexpr Color kAccent = {0.95, 0.62, 0.2};

enum class Align : int { Left = 1, Centre = 2, Right = 3 };

// How a fader takes a finger.
enum class Touch : std::uint8_t {
  Jumps,    // to where it is touched
  Springs,  // jumps, and goes back when it is let go
  Slides,   // from where it stands
};

// Sends a control's value, scaled to low..high, whenever it changes.
std::string valueMessage(std::string_view address, bool receives, double low = 0, double high = 1);

// Sends one fixed argument when a button is pressed. `type` is STRING or INTEGER.
std::string pressMessage(std::string_view address, std::string_view type, std::string_view value);

// Each function returns a node. Nodes are numbered as they are made, so the output is repeatable.
class Nodes {
 public:
  static constexpr int kTabHeight = 44;

  std::string label(std::string_view text, Frame frame, Align align, int textSize = 15);
  // A label that shows the text last received at the address.
  std::string readout(std::string_view address, Frame frame, int textSize);
  std::string button(std::string_view name, Frame frame, Color color, std::string_view message);
  std::string toggle(std::string_view name, Frame frame, double initial, std::string_view message,
                     Color color = kAccent);
  // Runs along the longer side of its frame.
  std::string fader(std::string_view name, Frame frame, double initial, std::string_view message,
                    Touch touch = Touch::Jumps);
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
