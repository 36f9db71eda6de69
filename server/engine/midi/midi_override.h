// A parameter of a part's sound that MIDI has taken over. Its value outlasts a change of sound,
// until somebody sets the parameter or a reset gives the sound its own back. Audio thread.
#pragma once

#include <optional>

#include "engine/commands/mailbox.h"
#include "engine/parts/part.h"

namespace descant {

class MidiOverride {
 public:
  // The part, and how the model is told of a change.
  struct Target {
    Part& part;
    Mailbox& mailbox;
    std::uint8_t index;
    Frame frame;        // as commands count
    Frame reportDelay;  // the longest that the control thread may take to read a report
  };

  explicit MidiOverride(ParamId id) : id_(id) {}

  void take(const Target& target, float value, bool outlastsSound = true) {
    outlastsSound_ = outlastsSound;
    if (!value_) own_ = target.part.parameters().value(id_);
    value_ = value;
    set(target, value);
  }

  void giveBack(const Target& target) {
    if (std::exchange(value_, std::nullopt)) set(target, own_);
  }

  // Leaves the parameter as it is.
  void forget() { value_.reset(); }

  void afterLoad(const Target& target) {
    own_ = target.part.parameters().value(id_);
    if (!outlastsSound_) forget();
    value_ ? set(target, *value_) : correctReport(target, own_);
  }

  void afterSet(const Target& target, const SetParameter& change) {
    if (change.id != id_) return;
    forget();
    correctReport(target, change.value);
  }

 private:
  void set(const Target& target, float value) {
    target.part.set({id_, value});
    report(target, value);
  }

  void report(const Target& target, float value) {
    reportedAt_ = target.frame;
    target.mailbox.report(ParameterReport{target.frame, target.index, id_, value});
  }

  // The model may have taken this change before an earlier report, which then undoes it.
  void correctReport(const Target& target, float value) {
    if (reportedAt_ && target.frame - *reportedAt_ < target.reportDelay) report(target, value);
  }

  ParamId id_;
  std::optional<float> value_;
  bool outlastsSound_ = true;
  float own_ = 0;
  std::optional<Frame> reportedAt_;
};

}  // namespace descant
